import { InputError } from "../numerics/checks";
import type { AnyComparison } from "../pulsars/compare-models";
import { checkChartOptions, colourBy, finishChart, rounded } from "./frame";
import { type Chart, type ChartOptions, MODEL_STYLES, type Style, WIDTH } from "./theme";

const FREQUENCY = {
  field: "frequency",
  type: "quantitative",
  title: "Frequency (nHz)",
  scale: { type: "log", nice: false, padding: 20 },
  axis: { values: [0.5, 1, 2, 3, 5, 10, 20, 30, 50, 100, 200] as number[], labelExpr: "format(datum.value, '~g')" },
} as const;
const FREQUENCY_TIP = { field: "frequency", title: FREQUENCY.title, format: ".2f" };

const needs = (chart: string, what: string): InputError =>
  new InputError(`charts.${chart} takes a result of pulsars.compareModels with ${what}.`);

/** The background's power at each frequency, with its 90% interval, beside the Gaussian model's power law. */
export function arraySpectrum(result: Pick<AnyComparison, "background">, options: ChartOptions = {}): Chart {
  checkChartOptions("arraySpectrum", options);
  const { background } = result;
  if (!background) throw needs("arraySpectrum", 'the model "gaussian"');
  const law: Style = { ...MODEL_STYLES.gaussian, label: "Power law of the Gaussian (M1)" };
  const free: Style = { ...MODEL_STYLES[background.spectrumModel] };
  const values = background.spectrum.map((bin) => ({
    ...Object.fromEntries(
      Object.entries(bin).map(([key, value]) => [key, rounded(key === "frequency" ? 1e9 * value : value)]),
    ),
    law: law.label,
    free: free.label,
  }));
  const y = { type: "quantitative", title: "log₁₀ of the timing residual (s)", scale: { zero: false } } as const;
  const tooltip = [FREQUENCY_TIP, ...["lower", "median", "upper"].map((field) => ({ field, format: ".2f" }))];
  return finishChart(
    {
      data: { values },
      width: WIDTH,
      height: 260,
      encoding: { x: FREQUENCY, color: colourBy("free", [law, free]) },
      layer: [
        { mark: "line", encoding: { y: { ...y, field: "powerLaw" }, color: colourBy("law", [law, free]) } },
        { mark: { type: "rule", strokeWidth: 2 }, encoding: { y: { ...y, field: "lower" }, y2: { field: "upper" } } },
        {
          mark: { type: "point", filled: true, size: 60, opacity: 1, shape: free.shape },
          encoding: { y: { ...y, field: "median" }, tooltip },
        },
      ],
    },
    {
      name: "array-spectrum",
      title: "The background's spectrum",
      subtitle: "Posterior medians, with 90% intervals",
      result,
    },
    options,
  );
}

/** The posterior of the Gaussian background's amplitude: a histogram, or against the slope if that was free. */
export function arrayBackground(result: Pick<AnyComparison, "posteriors">, options: ChartOptions = {}): Chart {
  checkChartOptions("arrayBackground", options);
  const { posteriors } = result;
  if (!posteriors?.gaussian) throw needs("arrayBackground", 'the model "gaussian"');
  const values = posteriors.gaussian
    .flatMap((draw) => draw.background ?? [])
    .map(({ log10A, gamma }) => ({ log10A: rounded(log10A), gamma: rounded(gamma) }));
  const amplitude = {
    field: "log10A",
    type: "quantitative",
    title: "log₁₀ A, at one cycle per year",
    scale: { zero: false },
  } as const;
  const { colour } = MODEL_STYLES.gaussian;
  const view = values.some(({ gamma }) => gamma !== values[0].gamma)
    ? ({
        mark: { type: "circle", color: colour, size: 14, opacity: 0.4 },
        encoding: {
          x: { field: "gamma", type: "quantitative", title: "Slope γ", scale: { zero: false }, axis: { tickCount: 8 } },
          y: amplitude,
        },
      } as const)
    : ({
        mark: { type: "bar", color: colour },
        encoding: {
          x: { ...amplitude, bin: { maxbins: 30 }, axis: { format: "~f" } },
          y: { aggregate: "count", title: "Draws" },
        },
      } as const);
  return finishChart(
    { data: { values }, width: WIDTH, height: 220, ...view },
    { name: "array-background", title: "The Gaussian background's posterior", result },
    options,
  );
}

/** The upper limit on one source's strain against its frequency, and any sources that are more probable than not. */
export function strainLimits(
  result: Pick<AnyComparison, "strainLimits" | "sources">,
  options: ChartOptions = {},
): Chart {
  checkChartOptions("strainLimits", options);
  if (!result.strainLimits) throw needs("strainLimits", "strainLimits: true");
  const limit: Style = { ...MODEL_STYLES.hybrid, label: "95% upper limit" };
  const found: Style = { ...MODEL_STYLES.sinusoids, label: "Sources found" };
  const likely = result.sources.filter(({ probability, correlated }) => probability > 0.5 && correlated !== false);
  const values = [result.strainLimits, likely].flatMap((points, i) =>
    points.map(({ frequency, log10Strain }) => ({
      series: [limit, found][i].label,
      frequency: rounded(1e9 * frequency),
      log10Strain: rounded(log10Strain),
    })),
  );
  const title = "log₁₀ of the strain";
  return finishChart(
    {
      data: { values },
      width: WIDTH,
      height: 240,
      encoding: {
        x: FREQUENCY,
        y: { field: "log10Strain", type: "quantitative", title, scale: { zero: false } },
        color: colourBy("series", likely.length > 0 ? [limit, found] : [limit]),
      },
      layer: [
        { transform: [{ filter: { field: "series", equal: limit.label } }], mark: "line" },
        {
          mark: { type: "point", filled: true, size: 60, opacity: 1 },
          encoding: { tooltip: [FREQUENCY_TIP, { field: "log10Strain", title, format: ".2f" }] },
        },
      ],
    },
    {
      name: "strain-limits",
      title: "How loud one binary could be",
      result,
      subtitle: "Over the whole sky, beside a Gaussian background",
    },
    options,
  );
}
