/** "Copy as code": notebook cells that repeat what the page shows. */
import type { SweepFigureOptions } from "../charts/sweep-figure";
import { literal } from "../io/literal";
import type { ReadOptions } from "../io/options";
import type { Study } from "../studies/study";
import { DRAWS } from "./jobs";
import type { Settings } from "./settings";

const cell = (imports: string, ...lines: string[]): string =>
  [`import { ${imports} } from "gw-stochastic";`, "", ...lines].join("\n");

export function dataSetCells(settings: Settings, seed: number): { spectrum: string; bayesFactors: string } {
  const { population, density, snr, bins, priors } = settings;
  const signal =
    population === "background" ? { sources: [], backgroundVariance: (snr * snr) / 2 } : { population, density, snr };
  const simulation = `const sim = simulate(${literal({ ...signal, bins, seed })});`;
  const options = { seed, matched: priors === "matched" || undefined };
  return {
    spectrum: cell(
      "charts, samplePosterior, show, simulate",
      simulation,
      `const posterior = samplePosterior(sim.data, ${literal({ ...options, draws: DRAWS })});`,
      "await show(charts.crossPower(sim.data, posterior, { truth: sim.sources }));",
    ),
    bayesFactors: cell(
      "charts, classify, compareModels, show, simulate",
      simulation,
      `await show(charts.bayesFactors(compareModels(sim.data, ${literal(options)})));`,
      `await show(\`Answer: \${classify(sim.data, ${literal({ seed })}).label}\`);`,
    ),
  };
}

export function studyCell(study: Study, chart: "sweep" | "realizations", options: SweepFigureOptions): string {
  return cell(
    "charts, runStudy, show",
    `const table = await runStudy(${literal(study)});`,
    `await show(charts.${chart}(table, ${literal(options)}));`,
  );
}

export function filesCell(names: string[], options: ReadOptions, chart: number): string {
  return cell(
    "analyzeFiles, reportCharts, show",
    `const analysis = await analyzeFiles(${literal(names)}, ${literal(options)});`,
    `await show(reportCharts(analysis)[${chart}]);`,
  );
}
