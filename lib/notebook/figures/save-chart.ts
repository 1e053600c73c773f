import { extname } from "node:path";
import { provenanceOf } from "../../charts/frame";
import { type Provenance, software } from "../../io/provenance";
import { replaceFile } from "../../io/replace-file";
import { checkChoice, describe, InputError } from "../../numerics/checks";
import { renderPage } from "../site/page";
import { provenanceBlocks } from "../site/provenance-blocks";
import { chartToCsv } from "./chart-csv";
import { chartToPng, chartToSvg } from "./render";
import { type ChartSpec, chartTitle, isChart } from "./spec";
import { stampPng, stampSvg } from "./stamp";

/** About 300 dots per inch, for a chart printed at its size on screen. */
const PRINT_ZOOM = 3;

type Writer = (chart: ChartSpec, provenance?: Provenance) => string | Promise<string | Buffer>;

const WRITERS: Record<string, Writer> = {
  ".svg": async (chart, provenance) => stampSvg(await chartToSvg(chart), provenance ?? software()),
  ".png": async (chart, provenance) => stampPng((await chartToPng(chart, PRINT_ZOOM)).png, provenance ?? software()),
  ".csv": chartToCsv,
  ".html": (chart, provenance) => {
    const blocks = [{ chart }, ...(provenance ? provenanceBlocks(provenance) : [])];
    return renderPage({ title: chartTitle(chart) || "Chart", blocks, provenance });
  },
};

/**
 * Saves a Vega-Lite chart, creating folders as needed. The extension sets the form: `.svg`, `.png` (at three times the
 * size on screen), `.csv` (its numbers) or `.html` (interactive, and opens offline). All but the CSV record the
 * version, and the `provenance` of a result that has one.
 *
 * @example
 * await saveChart(chart, "paper/figure-7.svg");
 */
export async function saveChart(chart: object, path: string): Promise<void> {
  if (!isChart(chart)) throw new InputError(`saveChart takes a Vega-Lite chart and a path; got ${describe(chart)}.`);
  const form = checkChoice("file extension", extname(String(path)).toLowerCase(), Object.keys(WRITERS));
  replaceFile(path, await WRITERS[form](chart, provenanceOf(chart) as Provenance | undefined));
}
