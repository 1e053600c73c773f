/** A Vega-Lite specification. Vega-Lite's own type is left out, since loading it would slow every notebook. */
export type ChartSpec = Record<string, unknown>;

const VIEW_KEYS = ["mark", "layer", "concat", "hconcat", "vconcat", "facet", "repeat"];

/** Whether `value` has the shape of a Vega-Lite specification. */
export function isChart(value: unknown): value is ChartSpec {
  if (typeof value !== "object" || value === null) return false;
  const spec = value as ChartSpec;
  // A data frame offers its columns as properties, and one of them may be called "layer".
  return !Array.isArray(spec.columns) && VIEW_KEYS.some((key) => ["string", "object"].includes(typeof spec[key]));
}

/** A chart's title on one line, or "" if it has none. */
export function chartTitle({ title, description }: ChartSpec): string {
  const text = typeof title === "object" && title !== null && "text" in title ? title.text : title;
  return [text ?? description ?? []].flat().join(" ");
}

/** A file name, safe on every system, from a chart's name or else from its title. */
export function figureName(chart: ChartSpec): string {
  if (typeof chart.name === "string" && /^[A-Za-z0-9][\w-]{0,79}$/.test(chart.name)) return chart.name;
  const words = String(chart.name ?? chartTitle(chart))
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.slice(0, 8).join("-").slice(0, 80) ?? "chart";
}
