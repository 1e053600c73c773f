import { chartsByPart } from "../charts/report-charts";
import type { FileAnalysis } from "../io/analyze-band";
import { replaceFile } from "../io/replace-file";
import { ASSUMPTIONS, summarize } from "../io/summary";
import { describe, InputError } from "../numerics/checks";
import { escapeMarkdown } from "./display/escape";
import { type Block, renderPage } from "./site/page";
import { provenanceBlocks } from "./site/provenance-blocks";

/** The extension also keeps a slip of the hand from replacing a data file. */
export function checkReportName(file: string): void {
  if (typeof file === "string" && /\.html?$/i.test(file)) return;
  throw new InputError(`The name of a report must end in .html; got ${describe(file)}.`);
}

/**
 * Saves the result of `analyzeFiles` as one HTML page with its charts, which opens offline. It replaces any file of
 * that name, and ends with how the result was made.
 *
 * @example await saveReport("report.html", await analyzeFiles("spectra.csv"))
 */
export async function saveReport(file: string, analysis: FileAnalysis): Promise<void> {
  checkReportName(file);
  if (!analysis?.band)
    throw new InputError("saveReport takes a file name, and then the awaited result of analyzeFiles.");
  const { provenance } = analysis;
  const summary = summarize(analysis);
  const { answer, explanation, questions, notes, verdict, verdictNote, facts, models, sources, warnings } = summary;
  const [charts, comparisonCharts] = chartsByPart(analysis).map((part) => part.map((chart) => ({ chart })));
  const title = "Is the signal stochastic?";
  const section = (heading: string, block: Block): Block[] => [{ markdown: `## ${heading}` }, block];
  const list = (items: string[]) => ({ markdown: items.map((item) => `- ${item}`).join("\n") });
  const blocks: Block[] = [
    { markdown: `# ${title}\n\n**Answer: ${escapeMarkdown(answer)}**\n\n${escapeMarkdown(explanation)}` },
    ...(questions.length > 0 ? [{ table: questions }, list(notes.map(escapeMarkdown))] : []),
    ...(warnings.length > 0 ? section("Warnings", list(warnings.map(escapeMarkdown))) : []),
    ...section("Data", list(facts.map(([label, text]) => `**${label}:** ${escapeMarkdown(text)}`))),
    ...charts,
    ...section(escapeMarkdown(summary.comparison), {
      markdown: `Verdict: ${escapeMarkdown(verdict)}\n\n${escapeMarkdown(verdictNote)}`,
    }),
    { table: models },
    ...(sources.length > 0 ? [{ markdown: "### Sources in this comparison" }, { table: sources }] : []),
    ...summary.comparisonWarnings.map((warning) => ({ markdown: `**Warning:** ${escapeMarkdown(warning)}` })),
    ...comparisonCharts,
    ...section("Assumptions", { markdown: ASSUMPTIONS }),
    ...(provenance ? provenanceBlocks(provenance) : []),
  ];
  const page = await renderPage({ title, blocks, provenance, footer: `seed ${analysis.seed}` });
  replaceFile(file, page);
}
