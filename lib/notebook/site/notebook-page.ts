import { stripVTControlCharacters } from "node:util";
import type { Provenance } from "../../io/provenance";
import { VEGA_LITE_MIME } from "../display/chart";
import { escapeHtml } from "../display/escape";
import { type Cell, hasTag, joinText, type Notebook, notebookTitle, type Output } from "../execution/ipynb";
import { readParameters } from "../execution/parameters";
import { highlight } from "./markdown";
import { type Block, renderPage } from "./page";

/** The file name of a notebook's page. The index and the live page keep their names whatever a notebook is called. */
export function pageFile(name: string): string {
  return /^(index|explorer)$/i.test(name) ? `${name.toLowerCase()}-notebook.html` : `${name}.html`;
}

export function pageLink(name: string): string {
  return escapeHtml(encodeURIComponent(pageFile(name)));
}

function plainText(text: unknown, kind: string): Block {
  return { html: `<pre class="output ${kind}">${escapeHtml(stripVTControlCharacters(joinText(text)))}</pre>` };
}

function outputBlocks(output: Output): Block[] {
  if (output.output_type === "stream") return [plainText(output.text, output.name === "stderr" ? "warning" : "")];
  if (output.output_type === "error") return [plainText(`${output.ename}: ${output.evalue}`, "error")];
  const { data } = output;
  if (data[VEGA_LITE_MIME]) return [{ chart: data[VEGA_LITE_MIME] as object }];
  if (data["text/html"]) return [{ html: `<div class="table">${joinText(data["text/html"])}</div>` }];
  if (data["text/markdown"]) {
    return [{ html: '<div class="computed">' }, { markdown: joinText(data["text/markdown"]) }, { html: "</div>" }];
  }
  const type = ["image/svg+xml", "image/png", "image/jpeg", "image/gif"].find((type) => data[type]);
  if (!type) return data["text/plain"] ? [plainText(data["text/plain"], "")] : [];
  const base64 = type === "image/svg+xml" ? Buffer.from(joinText(data[type])).toString("base64") : joinText(data[type]);
  return [{ html: `<img src="data:${type};base64,${escapeHtml(base64)}" alt="">` }];
}

function cellBlocks(cell: Cell): Block[] {
  const source = joinText(cell.source).trimEnd();
  if (cell.cell_type === "raw" || source === "") return [];
  if (cell.cell_type === "markdown") return [{ markdown: source, attachments: cell.attachments }];
  const kind = hasTag(cell, "parameters") ? "parameters" : "code";
  return [{ html: `<div class="${kind}">${highlight(source)}</div>` }, ...(cell.outputs ?? []).flatMap(outputBlocks)];
}

/** The page of an executed notebook, with links to its neighbours among `names`. */
export function notebookPage(
  name: string,
  notebook: Notebook,
  names: string[],
  provenance?: Provenance,
): Promise<string> {
  const place = names.indexOf(name);
  const link = (other: string | undefined, label: string) => (other ? `<a href="${pageLink(other)}">${label}</a>` : "");
  const neighbours = link(names[place - 1], "← Previous") + link(names[place + 1], "Next →");
  const seed = readParameters(notebook).get("seed");
  return renderPage({
    title: notebookTitle(notebook) ?? name,
    navigation: `<a class="home" href="index.html">All notebooks</a><a href="explorer.html">Try it live</a>${neighbours}`,
    blocks: [...notebook.cells.flatMap(cellBlocks), { html: `<nav class="onward">${neighbours}</nav>` }],
    provenance,
    footer: [`${name}.ipynb`, seed && `seed ${seed}`].filter(Boolean).join(" · "),
  });
}
