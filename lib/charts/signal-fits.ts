import { fittedDensity, type SignalComparison } from "../analysis/compare-signal-models";
import { checkChartOptions, colourBy, finishChart, rounded } from "./frame";
import { extent, histogram } from "./histogram";
import { type Chart, type ChartOptions, MODEL_STYLES, paletteOf, WIDTH } from "./theme";

const BARS = 80;
const CURVE_POINTS = 241;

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
  const [least, most] = extent([0, ...extent(signal)]);
  const width = (most - least) / BARS;
  // One bar is centred on 0, and there is a spare one at each end.
  const [left, right] = [Math.round(least / width) - 1.5, Math.round(most / width) + 1.5];
  const range: [number, number] = [rounded(left * width), rounded(right * width)];
  const bars = histogram(signal, range, right - left).filter((bar) => bar.density > 0);
  const floor = rounded(0.1 / (width * signal.length));
  const models = Object.keys(result.bestFits) as (keyof SignalComparison["bestFits"])[];
  const { styles, styleOf } = paletteOf(models, MODEL_STYLES);
  const curves = models
    .flatMap((model) =>
      Array.from({ length: CURVE_POINTS }, (_, i) => {
        // The cube crowds the points near 0, where a sparse signal's fits have a narrow spike.
        const even = (2 * i) / (CURVE_POINTS - 1) - 1;
        const along = even * even * even;
        const h = Math.abs(along) * range[along < 0 ? 0 : 1];
        return {
          model: styleOf(model).label,
          h: rounded(h),
          density: rounded(fittedDensity(result.bestFits, model, h)),
        };
      }),
    )
    .filter((point) => point.density > floor / 1e3);
  const ceiling = rounded(1.5 * extent([...bars, ...curves].map((row) => row.density))[1]);
  const x = {
    type: "quantitative",
    title: "Signal sample, h",
    scale: { domain: range, nice: false },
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
            color: colourBy("model", styles),
            tooltip: [{ field: "model", title: "Best fit" }, { field: "h", format: ".3~g" }, density],
          },
        },
      ],
    },
    { name: "signal-fits", title: "The signal's samples and the best fits", result },
    options,
  );
}
