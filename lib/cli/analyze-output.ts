import type { FileAnalysis } from "../io/analyze-band";
import { summarize } from "../io/summary";

const LISTED_SOURCES = 20;

export function table(rows: Record<string, string>[]): string {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
  const widths = lines[0].map((_, j) => Math.max(...lines.map((cells) => cells[j].length)));
  const pad = (cell: string, j: number) => (j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]));
  return lines.map((cells) => cells.map(pad).join("   ")).join("\n");
}

export const wrapped = (text: string): string => text.replace(/(?=.{101})(.{1,100}) /g, "$1\n");

export function asText(analysis: FileAnalysis): string {
  const summary = summarize(analysis);
  const { questions, comparison, sources } = summary;
  const unlisted = sources.length - LISTED_SOURCES;
  const sourceList = sources.length > 0 ? `Sources in this comparison\n${table(sources.slice(0, LISTED_SOURCES))}` : "";
  const warned = (warnings: string[]): string => warnings.map((warning) => wrapped(`Warning: ${warning}`)).join("\n");
  return [
    `Answer: ${summary.answer}\n${wrapped(summary.explanation)}`,
    questions.length > 0 ? table(questions) : "",
    summary.notes.map(wrapped).join("\n"),
    warned(summary.warnings),
    summary.facts.map(([label, text]) => label.padEnd(7) + wrapped(text).replaceAll("\n", "\n       ")).join("\n"),
    `${comparison}\n${"-".repeat(comparison.length)}\nVerdict: ${summary.verdict}\n${wrapped(summary.verdictNote)}`.trim(),
    table(summary.models),
    unlisted > 0 ? `${sourceList}\nand ${unlisted} more, which --json lists` : sourceList,
    warned(summary.comparisonWarnings),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The whole result but for the bins and the posterior draws. JSON has no infinity, so the error of a bound is null. */
export function asJson(analysis: FileAnalysis): string {
  const { s1: _s1, s2: _s2, warnings: _warnings, ...band } = analysis.band;
  return JSON.stringify({ ...analysis, posterior: undefined, scale: band.scale, band }, null, 2);
}
