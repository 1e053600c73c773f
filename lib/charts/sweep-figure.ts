import type { StudyTable } from "../studies/rows";
import { finishedRows, quantileIntervals, winFractions } from "../studies/summaries";
import { checkChartOptions } from "./frame";
import { distinct, type SweepVariable } from "./grid";
import { stack } from "./stack";
import { fractions, intervals } from "./sweeps";
import type { Chart, ChartOptions } from "./theme";

export interface SweepFigureOptions extends ChartOptions {
  /** The horizontal axis. Default: the setting that varies. */
  x?: SweepVariable;
  /** The scale of ln B. Default "linear". */
  scale?: "linear" | "symlog";
}

/**
 * A whole sweep in one figure, as the paper's Figures 8 to 10: the spread of ln B, and how often each model wins. The
 * hybrid contains M1 and M3 and so hides them; where it competes, a third panel shows the contest without it.
 *
 * @example await show(charts.sweep(await runStudy(PAPER_STUDIES.figure8)))
 */
export function sweep(table: StudyTable, options: SweepFigureOptions = {}): Chart {
  checkChartOptions("sweep", options, ["x", "scale"]);
  const { x, scale, ...heading } = options;
  const rows = finishedRows(table);
  const yTitle = `ln B against ${"kurtosis" in rows[0] ? "the Gaussian" : "noise alone"}`;
  const spread = quantileIntervals(rows);
  const models = distinct(spread, "model");
  const panels = [
    intervals(spread, {
      x,
      scale,
      yTitle,
      centre: "mean",
      title: "Mean ln B, with the 10% to 90% range of realizations",
    }),
    fractions(winFractions(rows), { x, title: "How often each model is best, with 95% intervals" }),
  ];
  const among = models.filter((model) => model !== "hybrid");
  if (models.includes("hybrid") && among.length > 1) {
    panels.push(fractions(winFractions(rows, { among }), { x, title: "The same contest without the hybrid" }));
  }
  return stack(panels, { name: "sweep", title: "The models along a sweep", ...heading });
}
