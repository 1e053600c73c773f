import { timeAxisOf } from "../io/band-axes";
import type { Band } from "../io/read-band";
import { checkChoice } from "../numerics/checks";
import { inverseTransform } from "../numerics/fourier";
import { checkChartOptions, colourBy, finishChart, rounded } from "./frame";
import { type FrequencyAxis, frequencyChannel } from "./spectra";
import { type Chart, type ChartOptions, INK, type Style, WIDTH } from "./theme";

export interface BandPowerOptions extends ChartOptions {
  /** Frequencies or times to mark with dashed lines, in the files' units. */
  marks?: readonly number[];
  /** "time" shows the band's inverse transform, where bursts and glitches stand out. Default "frequency". */
  domain?: "frequency" | "time";
}

const STYLES: Style[] = [
  { label: "s₁", colour: "#AA4499", shape: "circle" },
  { label: "s₂", colour: "#56B4E9", shape: "circle" },
  { label: "s₁ − s₂", colour: INK, shape: "circle" },
];
/** Beyond this many points a line is a smear, so bins are grouped and the loudest of each group is drawn. */
const MOST_POINTS = 512;

export function frequencyAxisOf({ frequencies: { start, step, unit } }: Band): FrequencyAxis {
  return { start, step, title: unit ? `Frequency (${unit})` : "Frequency" };
}

/** From the start of the stretch, since a GPS time is too long for a tick's label. */
function sampleAxisOf(band: Band): FrequencyAxis {
  const { start, duration, unit } = timeAxisOf(band);
  const title = unit ? `Time (s${start === 0 ? "" : ` after ${start}`})` : "Time (fraction of the stretch)";
  return { start: 0, step: duration / band.bins, title };
}

/**
 * The power in each channel of a band from `readBand`, and below it in their difference, where a common signal cancels.
 *
 * @example await show(charts.bandPower(await readBand("spectra.csv")))
 */
export function bandPower(band: Band, options: BandPowerOptions = {}): Chart {
  checkChartOptions("bandPower", options, ["marks", "domain"]);
  const domain = checkChoice("domain", options.domain ?? "frequency", ["frequency", "time"]);
  const isInTime = domain === "time";
  const [s1, s2] = [band.s1, band.s2].map((samples) =>
    samples && isInTime ? inverseTransform(samples) : samples,
  ) as Float64Array[];
  const { bins } = band;
  const axis = isInTime ? sampleAxisOf(band) : frequencyAxisOf(band);
  const origin = isInTime ? timeAxisOf(band).start : 0;
  const unit = isInTime ? "sample" : "bin";
  const group = Math.ceil(bins / MOST_POINTS);
  const series = s2 ? [s1, s2, s1.map((value, i) => value - s2[i])] : [s1];
  const values = series.flatMap((samples, index) => {
    const power = (k: number) => samples[2 * k] ** 2 + samples[2 * k + 1] ** 2;
    const points = Array.from({ length: Math.ceil(bins / group) }, (_, i) => {
      let loudest = i * group;
      for (let k = loudest; k < Math.min(bins, (i + 1) * group); k++) if (power(k) > power(loudest)) loudest = k;
      return {
        channel: STYLES[index].label,
        [domain]: axis.start + loudest * axis.step,
        power: rounded(power(loudest)),
      };
    });
    return points.filter((point) => point.power > 0);
  });

  const x = frequencyChannel(domain, bins, axis);
  const decades = Array.from({ length: 121 }, (_, i) => Number(`1e${i - 60}`));
  const marks = {
    data: { values: (options.marks ?? []).map((place) => ({ [domain]: place - origin })) },
    mark: { type: "rule" as const, color: "#666666", strokeDash: [4, 3] },
    encoding: { x },
  };
  const panel = (styles: Style[], title: string) => ({
    width: WIDTH,
    height: 160,
    layer: [
      ...(marks.data.values.length > 0 ? [marks] : []),
      {
        transform: [{ filter: { field: "channel", oneOf: styles.map(({ label }) => label) } }],
        mark: {
          type: "line" as const,
          strokeWidth: 1.3,
          strokeJoin: "round" as const,
          point: bins <= 128 && { size: 16 },
        },
        encoding: {
          x,
          y: {
            field: "power",
            type: "quantitative" as const,
            title,
            scale: { type: "log" as const },
            axis: { values: decades, labelExpr: "format(datum.value, '~g')" },
          },
          color: colourBy("channel", STYLES.slice(0, series.length)),
          tooltip: [
            { field: "channel", title: "Channel" },
            { field: domain, title: axis.title, format: ".10~g" },
            { field: "power", title: "Power", format: ".3~g" },
          ],
        },
      },
    ],
  });
  const vconcat = [panel(STYLES.slice(0, 2), "Power, after scaling")];
  if (s2) vconcat.push(panel(STYLES.slice(2), "Power of s₁ − s₂"));
  return finishChart(
    { data: { values }, vconcat, resolve: { scale: { y: "shared" } } },
    {
      name: isInTime ? "band-power-in-time" : "band-power",
      title: s2
        ? `Power ${isInTime ? "over time " : ""}in each channel, and in their difference`
        : `Power in each ${unit}`,
      subtitle: group > 1 ? `The loudest of every ${group} ${unit}s` : undefined,
    },
    options,
  );
}
