/** What the page asks of its workers. Arguments and results are plain data. */
import { type Answer, classify } from "../analysis/classify";
import { samplePosterior } from "../analysis/posterior";
import type { Comparison } from "../analysis/results";
import { bayesFactors } from "../charts/bayes-factors";
import { chartsByPart } from "../charts/report-charts";
import { crossPower } from "../charts/spectra";
import type { Chart } from "../charts/theme";
import { analyzeBand } from "../io/analyze-band";
import type { ReadOptions } from "../io/options";
import { bandFromBytes } from "../io/read-band";
import { type Summary, summarize } from "../io/summary";
import { checkWholeSize } from "../io/table";
import type { Simulation } from "../simulation/simulate";
import { KINDS } from "../studies/kinds/list";
import { planStudy } from "../studies/plan";
import { computeOutcome } from "../studies/realization";
import { rebuildRealization } from "../studies/rebuild";
import type { StudyRow } from "../studies/rows";
import type { Study } from "../studies/study";
import { taskOf } from "../studies/tasks";
import { pointStudy, type Settings } from "./settings";

/** Enough to place the sources to the eye. */
export const DRAWS = 300;

export interface Fit {
  seed: number;
  comparison: Comparison;
  spectrum: Chart;
  bayesFactors: Chart;
}

function locate(study: Study, point: number, realization: number) {
  const { analysis, points } = planStudy(study);
  return { analysis, grid: points[point].grid, task: taskOf(points[point], realization) };
}

export const JOBS = {
  /** The models of one data set, under the chosen priors. */
  fit(settings: Settings): Fit {
    const study = pointStudy(settings);
    const { grid, task } = locate(study, 0, settings.realization);
    const { simulation, result } = rebuildRealization({ ...grid, realization: settings.realization }, study);
    const posterior = samplePosterior(simulation.data, { seed: task.seed, matched: study.matched, draws: DRAWS });
    return {
      seed: task.seed,
      comparison: { ...result, warnings: [...result.warnings, ...posterior.warnings] },
      spectrum: crossPower(simulation.data, posterior, { truth: simulation.sources }),
      bayesFactors: bayesFactors(result),
    };
  },

  /** The answer takes longest and needs nothing of the fit, so another core finds it meanwhile. */
  answer(settings: Settings): Answer {
    const { analysis, task } = locate(pointStudy(settings), 0, settings.realization);
    return classify((KINDS[analysis.kind].simulate(task, analysis) as Simulation).data, { seed: task.seed });
  },

  /** One row of a study's table. */
  async row({ study, point, realization }: { study: Study; point: number; realization: number }): Promise<StudyRow> {
    const { analysis, grid, task } = locate(study, point, realization);
    return {
      ...grid,
      realization,
      seed: task.seed,
      warnings: null,
      failure: null,
      ...(await computeOutcome(task, analysis)),
    };
  },

  async files({ files, options }: { files: File[]; options: ReadOptions }): Promise<Summary & { charts: Chart[][] }> {
    const read = async (file: File) => {
      checkWholeSize(file.name, file.size);
      return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    };
    const analysis = analyzeBand(await bandFromBytes(await Promise.all(files.map(read)), options));
    return { ...summarize(analysis), charts: chartsByPart(analysis) };
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
