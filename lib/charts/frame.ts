import type { Config, TopLevelSpec } from "vega-lite" with { "resolution-mode": "import" };
import { checkKeys, describe, InputError } from "../numerics/checks";
import { safeHeading, withSafeTitles } from "./text";
import { type Chart, type ChartOptions, INK, type Style } from "./theme";

const CONFIG: Config = {
  font: "DejaVu Sans, Verdana, sans-serif",
  background: "white",
  padding: 12,
  lineBreak: "\n",
  view: { stroke: null },
  title: {
    anchor: "start",
    fontSize: 13,
    color: INK,
    subtitleFontSize: 11,
    subtitleColor: "#555555",
    subtitlePadding: 5,
    offset: 10,
  },
  axis: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titlePadding: 8,
    labelLimit: 0,
    gridColor: "#ECECEC",
    domainColor: "#666666",
    tickColor: "#666666",
  },
  legend: {
    orient: "top",
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: "normal",
    labelLimit: 0,
    titleLimit: 0,
    columnPadding: 16,
    offset: 10,
    symbolOpacity: 1,
    symbolSize: 75,
  },
  header: { labelFontSize: 12, labelLimit: 0 },
  concat: { spacing: 22 },
};

/** Refuses an option that is neither common to all charts nor among this chart's `own`. */
export function checkChartOptions(chart: string, options: ChartOptions, own: readonly string[] = []): void {
  checkKeys(`charts.${chart}`, options, [...own, "title", "subtitle", "name"]);
}

/** Where a chart keeps the provenance of its result, for `saveChart`. JSON leaves it out, so notebooks stay alike. */
const PROVENANCE: symbol = Symbol.for("gw-stochastic.provenance");

export const provenanceOf = (chart: object): object | undefined => Reflect.get(chart, PROVENANCE);

/** A chart with the provenance of the `result` that it shows, if that has one. */
export function chartOf<Spec extends object>(result: object, chart: Spec): Spec {
  return "provenance" in result && result.provenance ? { ...chart, [PROVENANCE]: result.provenance } : chart;
}

/** Gives a specification the shared look, its heading and its name, and makes its titles safe for any text. */
export function finishChart(
  spec: TopLevelSpec,
  defaults: ChartOptions & { name: string; title: string; result?: object },
  options: ChartOptions = {},
): Chart {
  const name = options.name ?? defaults.name;
  if (typeof name !== "string" || !/^[A-Za-z0-9][\w-]*$/.test(name)) {
    throw new InputError(
      `A chart's name becomes a file name, so use letters, digits, "-" and "_"; got ${describe(name)}.`,
    );
  }
  const text = safeHeading(options.title ?? defaults.title);
  const subtitle = options.subtitle ?? defaults.subtitle;
  return chartOf(defaults.result ?? {}, {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    ...withSafeTitles(spec),
    name,
    description: text,
    title: { text, ...(subtitle ? { subtitle: safeHeading(subtitle) } : {}), fontSize: 15, offset: 14 },
    config: CONFIG,
  });
}

/** The default name of a chart of one model, whatever that is called. */
export function nameAfter(chart: string, model: string): string {
  return `${chart}-${model.replace(/[^\w-]+/g, "-")}`;
}

export interface StyleChannel {
  field: string;
  type: "nominal";
  title: null;
  scale: { domain: string[]; range: string[] };
}

function styleChannel(field: string, styles: readonly Style[], part: "colour" | "shape"): StyleChannel {
  const scale = { domain: styles.map((style) => style.label), range: styles.map((style) => style[part]) };
  return { field, type: "nominal", title: null, scale };
}

/** The colour channel for a field that holds the labels of `styles`. */
export function colourBy(field: string, styles: readonly Style[]): StyleChannel {
  return styleChannel(field, styles, "colour");
}

/** The shape channel for a field that holds the labels of `styles`. */
export function shapeBy(field: string, styles: readonly Style[]): StyleChannel {
  return styleChannel(field, styles, "shape");
}

/** Six significant digits: more than a picture shows, and it keeps notebooks small and alike on every platform. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
