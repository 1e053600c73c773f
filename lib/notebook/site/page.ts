import { type Provenance, software } from "../../io/provenance";
import { escapeHtml } from "../display/escape";
import { readTable } from "../display/read-table";
import { tableBundle } from "../display/table";
import { chartToCsv } from "../figures/chart-csv";
import { drawChart } from "../figures/render";
import { type ChartSpec, chartTitle, figureName } from "../figures/spec";
import { pngChunk, svgMetadata } from "../figures/stamp";
import { packageInfo } from "../package-info";
import { pageScripts, pageStyles } from "./assets";
import { type Attachments, markdownToHtml } from "./markdown";

/** A part of a page. Only `html` is trusted: pass users' text through `escapeHtml` or `escapeMarkdown`. */
export type Block =
  { markdown: string; attachments?: Attachments } | { chart: object } | { table: object[] } | { html: string };

export interface Page {
  /** Plain text for the browser's tab. The heading on the page is the first block's business. */
  title: string;
  blocks: Block[];
  /** Plain text to follow the version at the foot, such as the seed. */
  footer?: string;
  /** For the figures that are saved from it. */
  provenance?: Provenance;
  /** HTML for the bar at the top. */
  navigation?: string;
  /** For a page that computes: its own styles, and a script that may start workers. */
  program?: { styles: string; script: string };
}

// The page may fetch nothing. Vega compiles its expressions to functions, hence the eval.
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:";

/** Data for a page's script. */
export function jsonScript(value: object, id?: string): string {
  const json = JSON.stringify(value).replaceAll("<", "\\u003c");
  return `<script type="application/json"${id ? ` id="${id}"` : ""}>${json}</script>`;
}

/** A still picture, which the page's script replaces by the live chart. */
async function figureHtml(chart: ChartSpec): Promise<string> {
  const { vega, svg } = await drawChart(chart);
  const still = Buffer.from(svg).toString("base64");
  return `<figure class="chart">
<div class="plot"><img src="data:image/svg+xml;base64,${still}" alt="${escapeHtml(chartTitle(chart) || "Chart")}"></div>
${jsonScript({ name: figureName(chart), spec: vega, csv: chartToCsv(chart) })}
</figure>`;
}

function tableHtml(rows: object[]): string {
  const table = readTable(rows);
  return table ? `<div class="table">${tableBundle(table, { rows: 200 }).data["text/html"]}</div>` : "";
}

function blockHtml(block: Block): string | Promise<string> {
  if ("markdown" in block) return markdownToHtml(block.markdown, block.attachments);
  if ("chart" in block) return figureHtml(block.chart as ChartSpec);
  return "table" in block ? tableHtml(block.table) : block.html;
}

/** One HTML file that holds all it needs: fonts, typeset math and interactive charts. */
export async function renderPage({ title, blocks, footer, provenance, navigation, program }: Page): Promise<string> {
  const parts: string[] = [];
  for (const block of blocks) parts.push(await blockHtml(block));
  if (blocks.some((block) => "chart" in block)) {
    const record = provenance ?? software();
    parts.push(jsonScript({ svg: svgMetadata(record), png: [...pngChunk(record)] }, "stamps"));
  }
  const body = parts.join("\n");
  const note = [`gw-stochastic ${packageInfo().version}`, footer].filter(Boolean).join(" · ");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${program ? "; worker-src blob:" : ""}">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${pageStyles(body)}${program?.styles ?? ""}</style>
</head>
<body>
${navigation ? `<nav class="bar">${navigation}</nav>` : ""}
<main>
${body}
</main>
<footer>${escapeHtml(note)}</footer>
${pageScripts(body, program?.script)
  .map((script) => `<script>${script}</script>`)
  .join("\n")}
</body>
</html>
`;
}
