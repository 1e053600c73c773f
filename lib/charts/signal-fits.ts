import { fittedDensity, type SignalComparison } from "../analysis/compare-signal-models";
import { checkChartOptions, colourBy, finishChart, rounded } from "./frame";
import { extent, histogram } from "./histogram";
import { type Chart, type ChartOptions, MODEL_STYLES, WIDTH } from "./theme";

const MODELS = ["gaussian", "mixture", "student"] as const;
/** Odd, so that one bar is centred on 0. */
const BARS = 81;
const CURVE_POINTS = 301;

/**
 * A histogram of a pure signal's samples under the best fits of `compareSignalModels`: the paper's Figure 3. The
 * vertical axis is logarithmic, because the models differ most in their tails.
 *
 * @example await show(charts.signalFits(sim.signal, compareSignalModels(sim.signal)))
 */
export function signalFits(
  signal: ArrayLike<number>,
  result: Pick<SignalComparison, "bestFits">,
  options: ChartOptions = {},
): Chart {
  checkChartOptions("signalFits", options);
  const reach = 1.03 * Math.max(...extent(signal).map(Math.abs));
  const bars = histogram(signal, [-reach, reach], BARS).filter((bar) => bar.density > 0);
  const floor = rounded(BARS / (2 * reach * signal.length) / 10);
  const curves = MODELS.flatMap((model) =>
    Array.from({ length: CURVE_POINTS }, (_, i) => {
      // The cube crowds the points near 0, where a sparse signal's fits have a narrow spike.
      const h = reach * ((2 * i) / (CURVE_POINTS - 1) - 1) ** 3;
      return {
        model: MODEL_STYLES[model].label,
        h: rounded(h),
        density: rounded(fittedDensity(result.bestFits, model, h)),
      };
    }),
  ).filter((point) => point.density > floor / 1e3);
  const ceiling = 1.5 * extent([...bars, ...curves].map((row) => row.density))[1];
  const x = {
    type: "quantitative",
    title: "Signal sample, h",
    scale: { domain: [-reach, reach] as number[], nice: false },
    axis: { grid: false, tickCount: 10 },
  } as const;
  const decades = Array.from({ length: 25 }, (_, i) => Number(`1e${i - 12}`));
  const y = {
    field: "density",
    type: "quantitative",
    title: "Probability density",
    scale: { type: "log", domain: [floor, ceiling] as number[], nice: false },
    axis: { values: decades, labelExpr: "format(datum.value, '~g')" },
  } as const;
  const density = { field: "density", title: "Density", format: ".3~g" };
  return finishChart(
    {
      width: WIDTH,
      height: 320,
      layer: [
        {
          data: { values: bars },
          mark: { type: "rect", color: "#D0D0D0", stroke: "white", strokeWidth: 0.5 },
          encoding: { x: { ...x, field: "from" }, x2: { field: "to" }, y, y2: { datum: floor }, tooltip: [density] },
        },
        {
          data: { values: curves },
          mark: { type: "line", strokeWidth: 2, clip: true },
          encoding: {
            x: { ...x, field: "h" },
            y,
            color: colourBy(
              "model",
              MODELS.map((model) => MODEL_STYLES[model]),
            ),
            tooltip: [{ field: "model", title: "Best fit" }, { field: "h", format: ".3~g" }, density],
          },
        },
      ],
    },
    { name: "signal-fits", title: "The signal's samples and three best fits" },
    options,
  );
}
