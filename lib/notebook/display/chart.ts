import type { Bundle } from "../cell";
import { chartToPng } from "../figures/render";
import { type ChartSpec, chartTitle } from "../figures/spec";

/** The newest Vega-Lite type that both JupyterLab and VS Code draw. */
export const VEGA_LITE_MIME = "application/vnd.vegalite.v5+json";

/** What stands for a chart where only text can be shown. */
export function chartSummary(chart: ChartSpec): string {
  return `[${["Chart", chartTitle(chart)].filter(Boolean).join(": ")}]`;
}

/** A chart as Vega-Lite for live front ends, a PNG for GitHub and nbviewer, and a line of text. */
export async function chartBundle(chart: ChartSpec): Promise<Bundle> {
  const { png, width, height } = await chartToPng(chart, 1.5);
  return {
    data: { [VEGA_LITE_MIME]: chart, "image/png": png.toString("base64"), "text/plain": chartSummary(chart) },
    metadata: { "image/png": { width, height } },
  };
}
