import type { TopLevelSpec } from "vega-lite" with { "resolution-mode": "import" };
import { describe, InputError } from "../numerics/checks";
import { checkChartOptions, finishChart, provenanceOf } from "./frame";
import type { Chart, ChartOptions } from "./theme";

type Heading = { text: string; subtitle?: string };

/** A copy of `view` without the legends whose entries are all in `listed`, to which it adds its own. */
function withoutRepeatedLegends(view: object, listed: Set<string>): object {
  const earlier = new Set(listed);
  return JSON.parse(JSON.stringify(view), (key, channel) => {
    const labels: unknown = key === "color" || key === "shape" ? channel?.scale?.domain : undefined;
    if (!Array.isArray(labels) || channel.legend === null) return channel;
    const entries = labels.map((label, i) => JSON.stringify([label, channel.scale.range?.[i]]));
    for (const entry of entries) listed.add(entry);
    return entries.every((entry) => earlier.has(entry)) ? { ...channel, legend: null } : channel;
  });
}

/**
 * Charts one above another as a single figure, with lettered panels. A subtitle or legend that they share appears once.
 *
 * @example charts.stack([upper, lower], { title: "Figure 8", name: "figure-08" })
 */
export function stack(panels: readonly Chart[], options: ChartOptions = {}): Chart {
  checkChartOptions("stack", options);
  if (!Array.isArray(panels) || panels.length === 0 || !panels.every((panel) => panel?.title?.text !== undefined)) {
    throw new InputError(`charts.stack takes a list of one or more charts made by charts; got ${describe(panels)}.`);
  }
  const subtitles = new Set(panels.map((panel) => (panel.title as Heading).subtitle));
  const subtitle = subtitles.size === 1 ? [...subtitles][0] : undefined;
  const listed = new Set<string>();
  const vconcat = panels.map(({ $schema, name, description, config, title, ...view }, i) => {
    const heading = title as Heading;
    const text = `(${String.fromCharCode(97 + i)}) ${heading.text}`;
    const own = subtitle === undefined && heading.subtitle ? { subtitle: heading.subtitle } : {};
    return { ...withoutRepeatedLegends(view, listed), title: { text, ...own, fontSize: 12, frame: "group" } };
  });
  const resolve = { scale: { color: "independent", shape: "independent" } };
  const [provenance, ...others] = new Set(panels.map(provenanceOf));
  const result = others.length === 0 ? { provenance } : {};
  return finishChart({ vconcat, resolve } as TopLevelSpec, { name: "panels", title: "", subtitle, result }, options);
}
