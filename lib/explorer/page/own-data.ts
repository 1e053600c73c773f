/** "Your own data": what `gw-stochastic analyze` gives, for files that never leave the browser. */
import type { ReadOptions } from "../../io/options";
import { InputError } from "../../numerics/checks";
import { filesCell } from "../cells";
import { byId, element, paragraphs, table } from "./dom";
import { Figure } from "./figure";
import { Lane, run } from "./workers";

const form = byId<HTMLFormElement>("reading");
const picker = byId<HTMLInputElement>("files");
const figures: Figure[] = [];

/** The `headline` is what a screen reader announces. */
function show(isBusy: boolean, headline: HTMLElement[], ...details: (Node | string)[]): void {
  byId("file-status").replaceChildren(...headline);
  byId("file-result").replaceChildren(...details);
  byId("stop-reading").hidden = !isBusy;
}

const lane = new Lane((message) => show(false, paragraphs("output error", message)));

/** The readers check the values, in the command's words. */
function readOptions(): ReadOptions {
  const fields = new FormData(form);
  const text = (name: string) => String(fields.get(name)).trim() || undefined;
  const number = (name: string) => (text(name) === undefined ? undefined : Number(text(name)));
  const list = (name: string) => text(name)?.split(/\s*,\s*/);
  const range = (name: string): [number, number] | undefined => {
    const [low, high] = [number(`${name}-start`), number(`${name}-end`)];
    if (low !== undefined && high !== undefined) return [low, high];
    if (low === high) return undefined;
    throw new InputError(`Give both ends of the ${name}, or neither to use all of it.`);
  };
  return {
    band: range("band"),
    span: range("span"),
    sampleRate: number("sample-rate"),
    taper: number("taper"),
    scale: number("scale"),
    columns: list("columns"),
    channels: list("channels"),
    decimal: text("decimal") as ReadOptions["decimal"],
  };
}

async function analyze(files: File[], signal: AbortSignal): Promise<void> {
  const options = readOptions();
  const summary = await run("files", { files, options }, signal);
  signal.throwIfAborted();
  const charts = summary.charts.flat();
  while (figures.length < charts.length) figures.push(new Figure());
  const frames = charts.map((_, i) => figures[i].element);
  show(
    false,
    [element("h3", "", `Answer: ${summary.answer}`), ...paragraphs("", summary.explanation)],
    table(summary.questions),
    ...paragraphs("note", ...summary.notes),
    ...paragraphs("output warning", ...summary.warnings),
    element("dl", "", ...summary.facts.flatMap(([label, text]) => [element("dt", "", label), element("dd", "", text)])),
    ...frames.slice(0, summary.charts[0].length),
    element("h3", "", summary.comparison),
    ...paragraphs("", `Verdict: ${summary.verdict}`, summary.verdictNote),
    table(summary.models),
    table(summary.sources),
    ...paragraphs("output warning", ...summary.comparisonWarnings),
    ...frames.slice(summary.charts[0].length),
  );
  const names = files.map(({ name }) => name);
  for (const [i, chart] of charts.entries()) await figures[i].show(chart, filesCell(names, options, i));
}

export function setUpOwnData(): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const files = [...(picker.files ?? [])];
    show(true, paragraphs("note", "Analysing… A wide band can take minutes."));
    lane.start((signal) => analyze(files, signal));
  });
  picker.addEventListener("change", () => form.requestSubmit());
  byId("stop-reading").addEventListener("click", () => {
    lane.cancel();
    show(false, paragraphs("note", "Stopped."));
  });
  // Anywhere on the page, or the browser would leave it to show a file that missed the mark.
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type !== "drop") return;
      picker.files = event.dataTransfer.files;
      form.scrollIntoView();
      form.requestSubmit();
    });
  }
}
