import { describe, InputError } from "../numerics/checks";
import { type AmplitudeList, drawAmplitudes } from "../simulation/amplitudes";
import { checkChartOptions, colourBy, finishChart, rounded } from "./frame";
import { extent, histogram } from "./histogram";
import { type Chart, type ChartOptions, POPULATION_STYLES, paletteOf, WIDTH } from "./theme";

const BARS = 70;

/** log₁₀ of each amplitude over the median. A log axis has no place for amplitudes of 0. */
function decadesFromMedian(name: string, amplitudes: AmplitudeList): Float64Array {
  const sample = amplitudes?.weights ? drawAmplitudes(amplitudes, { count: 100_000 }) : amplitudes;
  const sorted = Float64Array.from(sample ?? []).sort();
  if (sorted.length === 0 || !sorted.every((amplitude) => amplitude > 0 && amplitude < Infinity)) {
    throw new InputError(`The amplitudes of ${describe(name)} must be a list of finite numbers above 0.`);
  }
  const median = sorted[sorted.length >> 1];
  return sorted.map((amplitude) => Math.log10(amplitude / median));
}

/**
 * The distribution of each population's amplitudes, relative to its median, on log axes: the paper's Figure 2.
 *
 * @example await show(charts.amplitudes({ binaries: drawAmplitudes("binaries"), mine: drawAmplitudes(mine) }))
 */
export function amplitudes(
  populations: Readonly<Record<string, ArrayLike<number>>>,
  options: ChartOptions = {},
): Chart {
  checkChartOptions("amplitudes", options);
  const names = Object.keys(populations);
  if (names.length === 0) throw new InputError("charts.amplitudes needs a population, as in { mine: amplitudes }.");
  const { styles } = paletteOf(names, POPULATION_STYLES);
  const decades = names.map((name) => decadesFromMedian(name, populations[name]));
  const range = extent(decades.flatMap(extent));
  const width = (range[1] - range[0]) / BARS;
  const values = decades.flatMap((sample, i) => {
    // A bar with only a few of many draws is mostly noise, and an empty one has no logarithm: both leave a gap.
    const faintest = (Math.min(20, Math.ceil(sample.length / 5000)) - 0.5) / (width * sample.length);
    const points = histogram(sample, range, BARS).map(({ from, to, density }) => ({
      population: styles[i].label,
      amplitude: rounded(Math.exp((Math.LN10 * (from + to)) / 2)),
      density: density > faintest ? density : null,
    }));
    const drawn = points.map((point) => point.density !== null);
    return points.slice(drawn.indexOf(true), drawn.lastIndexOf(true) + 1);
  });
  const powers = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => Number(`1e${from + i}`));
  return finishChart(
    {
      data: { values },
      width: WIDTH,
      height: 300,
      mark: { type: "line", strokeWidth: 2, point: { size: 14 } },
      encoding: {
        x: {
          field: "amplitude",
          type: "quantitative",
          title: "Amplitude / median amplitude",
          scale: { type: "log", nice: false, padding: 12 },
          axis: {
            values: powers(-9, 9).flatMap((power) => [power, 3 * power]),
            labelExpr: "format(datum.value, '~g')",
          },
        },
        y: {
          field: "density",
          type: "quantitative",
          title: "Probability per decade",
          scale: { type: "log", nice: false, padding: 12 },
          axis: { values: powers(-9, 3), labelExpr: "format(datum.value, '~g')" },
        },
        color: colourBy("population", styles),
        tooltip: [
          { field: "population", title: "Population" },
          { field: "amplitude", title: "Amplitude / median", format: ".3~g" },
          { field: "density", title: "Per decade", format: ".3~g" },
        ],
      },
    },
    { name: "amplitudes", title: "Amplitude distributions" },
    options,
  );
}
