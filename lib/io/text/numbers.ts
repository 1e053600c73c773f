/** How a file writes its numbers. */
export interface NumberStyle {
  decimal: "." | ",";
  /** Whether the other mark separates thousands. */
  grouped: boolean;
}

export type Cell = number | [re: number, im: number];

const REAL = String.raw`(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|nan|inf)`;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const COMPLEX = new RegExp(String.raw`^\(?(?:([+-]?${REAL})(?=[+-]))?\+?([+-]?${REAL})[ij]\)?$`, "i");
const MISSING = /^(?:[+-]?(?:nan|inf|infinity)|#?n\/?a|null|none)$/i;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/ };

/** The number in a cell, NaN for a cell that says it has none, and undefined for any other text. */
export function parseCell(cell: string, { decimal, grouped }: NumberStyle): Cell | undefined {
  if (decimal === "." && PLAIN.test(cell)) return Number(cell);
  if (MISSING.test(cell)) return Number.NaN;
  let text = cell
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "")
    .replace(/(?<=[\d.])d(?=[+-]?\d)/i, "e");
  const proven = ([".", ","] as const).find((mark) => provesGrouping([text], mark));
  if (proven) text = text.replaceAll(proven === "." ? "," : ".", "");
  else if (grouped && GROUPED[decimal].test(text)) text = text.replaceAll(decimal === "." ? "," : ".", "");
  // Unproven thousands are no number. Any other lone mark can only be a decimal one, even in a file that mixes them.
  else if (GROUPED[decimal].test(text) && text.includes(decimal === "." ? "," : ".")) return undefined;
  text = text.replaceAll(",", ".");
  if (PLAIN.test(text)) return Number(text);
  const parts = COMPLEX.exec(text.replace(/\s*([+-])\s*/g, "$1"));
  return parts ? [Number(parts[1] ?? 0), Number(parts[2])] : undefined;
}

const reads = (cell: string, decimal: "." | ","): boolean =>
  parseCell(cell, { decimal, grouped: true }) !== undefined &&
  (!cell.includes(decimal === "." ? "," : ".") || GROUPED[decimal].test(cell.replace("−", "-")));

/** Whether a cell is a number in any style. */
export const isNumeric = (cell: string): boolean => reads(cell, ".") || reads(cell, ",");

/** The decimal mark that most cells allow, if any cell allows only one. */
export function decimalMarkOf(cells: string[]): "." | "," | undefined {
  const lead = cells.reduce((sum, cell) => sum + Number(reads(cell, ".")) - Number(reads(cell, ",")), 0);
  if (lead === 0) return undefined;
  return lead > 0 ? "." : ",";
}

/** Thousands are believed only where a cell such as 1,234.5 proves them, so that a stray 1,234 is never misread. */
export function provesGrouping(cells: string[], decimal: "." | ","): boolean {
  return cells.some((cell) => GROUPED[decimal].test(cell) && /[.,].*[.,]/.test(cell));
}
