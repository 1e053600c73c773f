import type { Comparison } from "../analysis/results";
import { MODEL_NAMES } from "../models/names";
import type { Estimate } from "../numerics/log-space";
import { checkChartOptions, colourBy, finishChart, rounded, shapeBy } from "./frame";
import { type Chart, type ChartOptions, INK, MODEL_STYLES, paletteOf, WIDTH } from "./theme";

const ERROR_BAR = [
  { calculate: "datum.lnBayes - datum.error", as: "low" },
  { calculate: "datum.lnBayes + datum.error", as: "high" },
];

function caption({ value, error }: Estimate): string {
  const number = value.toFixed(2).replace("-", "−");
  if (!Number.isFinite(error)) return `${number} (only a bound)`;
  return `${number} ± ${error < 0.005 ? "<0.01" : error.toFixed(2)}`;
}

/**
 * A bar for the ln B of each model, with its standard error. It takes the result of `compareModels`, whose reference
 * is noise, or of `compareSignalModels`, whose reference is the Gaussian.
 *
 * @example await show(charts.bayesFactors(compareModels(sim.data)))
 */
export function bayesFactors(
  result: { lnBayes: Partial<Record<string, Estimate>> },
  options: ChartOptions = {},
): Chart {
  checkChartOptions("bayesFactors", options);
  const estimates = new Map(Object.entries(result.lnBayes));
  const models = [...new Set([...MODEL_NAMES, ...estimates.keys()])].filter((name) => estimates.get(name));
  const { styles, styleOf } = paletteOf(models, MODEL_STYLES);
  const values = models.map((name) => {
    const estimate = estimates.get(name) as Estimate;
    const error = Number.isFinite(estimate.error) ? rounded(estimate.error) : null;
    return { model: styleOf(name).label, lnBayes: rounded(estimate.value), error, text: caption(estimate) };
  });
  const reference = "lnEvidenceNoise" in result || "comparison" in result ? "noise alone" : "the Gaussian";
  const title = `ln B against ${reference}`;
  return finishChart(
    {
      data: { values },
      width: WIDTH - 160,
      height: { step: 30 },
      transform: [...ERROR_BAR, { calculate: "max(datum.high, 0)", as: "end" }],
      encoding: {
        y: {
          field: "model",
          type: "nominal",
          sort: null,
          title: "Model",
          axis: { ticks: false, labelPadding: 8, domain: false },
        },
      },
      layer: [
        {
          mark: { type: "bar", height: 20 },
          encoding: {
            x: { field: "lnBayes", type: "quantitative", title, stack: null, axis: { tickCount: 8 } },
            color: { ...colourBy("model", styles), legend: null },
            tooltip: [
              { field: "model", title: "Model" },
              { field: "text", title },
            ],
          },
        },
        {
          mark: { type: "rule", color: INK, strokeWidth: 1.5 },
          encoding: { x: { field: "low", type: "quantitative" }, x2: { field: "high" } },
        },
        {
          mark: { type: "text", align: "left", dx: 6, color: INK },
          encoding: { x: { field: "end", type: "quantitative" }, text: { field: "text" } },
        },
      ],
    },
    { name: "bayes-factors", title: "Bayes factors", result },
    options,
  );
}

const BACKGROUND_STYLES = {
  backgroundOff: { ...MODEL_STYLES.sinusoids, label: "Sinusoids alone" },
  backgroundOn: { ...MODEL_STYLES.hybrid, label: "Sinusoids on a Gaussian background" },
};

/**
 * ln B of exactly K sinusoids against K, with the Gaussian background off and on. These are the terms that M3 and M4
 * add up. K = 0 is noise alone (off) or the Gaussian model (on). A count that a chain never visited has only a bound,
 * and is left out.
 */
export function evidenceByCount(
  result: Pick<Comparison, "lnBayesByCount" | "lnBayesByCountError">,
  options: ChartOptions = {},
): Chart {
  checkChartOptions("evidenceByCount", options);
  const states = (["backgroundOff", "backgroundOn"] as const).filter(
    (state) => result.lnBayesByCount[state].length > 0,
  );
  const styles = states.map((state) => BACKGROUND_STYLES[state]);
  const values = states.flatMap((state) =>
    result.lnBayesByCount[state]
      .map((lnBayes, count) => ({
        model: BACKGROUND_STYLES[state].label,
        count,
        lnBayes: rounded(lnBayes),
        error: rounded(result.lnBayesByCountError[state][count]),
      }))
      .filter((row) => Number.isFinite(row.lnBayes) && Number.isFinite(row.error)),
  );
  const most = Math.max(1, ...values.map((row) => row.count));
  return finishChart(
    {
      data: { values },
      width: WIDTH,
      height: 260,
      transform: ERROR_BAR,
      encoding: {
        x: {
          field: "count",
          type: "quantitative",
          title: "Number of sinusoids, K",
          scale: { padding: 12, nice: false },
          axis: { format: "d", tickCount: Math.min(most, 12) },
        },
        y: { field: "lnBayes", type: "quantitative", title: "ln B against noise alone" },
        color: colourBy("model", styles),
      },
      layer: [
        { mark: { type: "line", strokeWidth: 1.5 } },
        { mark: "rule", encoding: { y: { field: "low", type: "quantitative" }, y2: { field: "high" } } },
        {
          mark: { type: "point", filled: true, size: 60, opacity: 1 },
          encoding: {
            shape: shapeBy("model", styles),
            tooltip: [
              { field: "model", title: "Model" },
              { field: "count", title: "Sinusoids" },
              { field: "lnBayes", title: "ln B", format: ".2f" },
              { field: "error", title: "Standard error", format: ".2f" },
            ],
          },
        },
      ],
    },
    { name: "evidence-by-count", title: "Evidence for each number of sinusoids", result },
    options,
  );
}
