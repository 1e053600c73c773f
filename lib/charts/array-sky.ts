import type { AnyComparison } from "../pulsars/compare-models";
import type { Source } from "../pulsars/physics";
import { checkChartOptions, colourBy, finishChart, rounded, shapeBy } from "./frame";
import { type Chart, type ChartOptions, INK, MODEL_STYLES, type Style, WIDTH } from "./theme";

export interface SkyMapOptions extends ChartOptions {
  /** Places to mark, such as those of injected sources. */
  marks?: readonly Pick<Source, "ra" | "dec">[];
}

const PULSAR: Style = { label: "Pulsars", colour: "#56B4E9", shape: MODEL_STYLES.hybrid.shape };
const MARK: Style = { label: "True place", colour: INK, shape: "cross" };
const DEGREES = 180 / Math.PI;

/** Right ascension grows to the left, as on the sky, with 12 h in the middle. */
function place(ra: number, dec: number): { longitude: number; latitude: number } {
  return { longitude: rounded(180 - ((ra * DEGREES + 360) % 360)), latitude: rounded(dec * DEGREES) };
}

/**
 * The pulsars on an equal-area map of the sky, with the posterior of the most probable source's place.
 *
 * @example await show(charts.skyMap(result, { marks: array.binaries }))
 */
export function skyMap(
  result: Pick<AnyComparison, "array" | "sources" | "posteriors" | "lnBayes">,
  options: SkyMapOptions = {},
): Chart {
  checkChartOptions("skyMap", options, ["marks"]);
  const { array, sources, posteriors, lnBayes } = result;
  const { marks = [] } = options;
  const peak = sources.at(0);
  const model = (lnBayes.sinusoids?.value ?? -Infinity) > (lnBayes.hybrid?.value ?? -Infinity) ? "sinusoids" : "hybrid";
  const draws = (posteriors[model] ?? []).flatMap(
    (draw) =>
      draw.sources.find(
        ({ frequency, snr }) => peak && snr > 3 && Math.abs(frequency - peak.frequency) * array.span < 0.5,
      ) ?? [],
  );
  const source: Style = { label: "Draws of the source", colour: MODEL_STYLES[model].colour, shape: "circle" };
  const styles = [PULSAR, ...(draws.length > 0 ? [source] : []), ...(marks.length > 0 ? [MARK] : [])];
  const values = [
    ...draws.map(({ ra, dec }) => ({ series: source.label, ...place(ra, dec) })),
    ...array.positions.map(([x, y, z], a) => ({
      series: PULSAR.label,
      name: array.names[a],
      ...place(Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))),
    })),
    ...marks.map(({ ra, dec }) => ({ series: MARK.label, ...place(ra, dec) })),
  ];
  const labels = [
    ...[3, 6, 9, 12, 15, 18, 21].map((hour) => ({ ...place((hour * Math.PI) / 12, 0), text: `${hour} h` })),
    ...[-60, -30, 30, 60].map((latitude) => ({ longitude: -180, latitude, text: `${latitude}°`.replace("-", "−") })),
  ];
  const position = { longitude: { field: "longitude" }, latitude: { field: "latitude" } } as const;
  const points = (style: Style, size: number, opacity: number) => ({
    transform: [{ filter: { field: "series", equal: style.label } }],
    mark: { type: "point" as const, filled: true, size, opacity },
    encoding: {
      ...position,
      color: colourBy("series", styles),
      shape: shapeBy("series", styles),
      ...(style === PULSAR && { tooltip: { field: "name" } }),
    },
  });
  const about =
    peak &&
    `the source near ${(1e9 * peak.frequency).toPrecision(3)} nHz, whose probability is ${peak.probability.toFixed(2)}`;
  return finishChart(
    {
      data: { values },
      width: WIDTH,
      height: 300,
      projection: { type: "equalEarth" },
      layer: [
        { data: { graticule: { step: [45, 30] } }, mark: { type: "geoshape", filled: false, stroke: "#DDDDDD" } },
        { data: { sphere: true }, mark: { type: "geoshape", filled: false, stroke: "#666666" } },
        // A crowd of draws shows its density, and a few must still be seen.
        draws.length > 200 ? points(source, 16, 0.35) : points(source, 24, 0.7),
        points(PULSAR, 45, 1),
        points(MARK, 130, 1),
        {
          data: { values: labels },
          mark: { type: "text", color: "#555555", fontSize: 10, align: "left", dx: 3, dy: -6 },
          encoding: { ...position, text: { field: "text" } },
        },
      ],
    },
    {
      name: "sky-map",
      title: "The sky",
      result,
      subtitle: `Right ascension and declination of the pulsars${about ? `, and of ${about}` : ""}`,
    },
    options,
  );
}
