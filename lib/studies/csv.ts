import Papa from "papaparse";
import type { Cell, Columns, ColumnType, Outcome } from "./columns";

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe in front. So does text that starts with an
 * apostrophe, which lets the reader undo it exactly.
 */
const NEEDS_APOSTROPHE = /^(\s*[=+\-@]|')/;

export function csvHeader(columns: Columns): string {
  return `${Object.keys(columns).join(",")}\n`;
}

function textOf(cell: Cell | undefined, type: ColumnType): Cell | undefined {
  if (typeof cell === "string") return NEEDS_APOSTROPHE.test(cell) ? `'${cell}` : cell;
  // With a decimal point, readers that guess types take the column for floats from its first row on.
  return type === "float" && /^-?\d+$/.test(String(cell)) ? `${cell}.0` : cell;
}

export function csvLines(columns: Columns, rows: Outcome[]): string {
  const types = Object.entries(columns);
  const cells = rows.map((row) => types.map(([name, type]) => textOf(row[name], type)));
  // Spreadsheets in some locales split at semicolons, which could start a new cell inside a label.
  const quotes = (cell: unknown) => typeof cell === "string" && cell.includes(";");
  return `${Papa.unparse(cells, { newline: "\n", quotes })}\n`;
}

function cellOf(text: string, type: ColumnType): Cell {
  if (text === "") return null;
  return type === "text" ? text.replace(/^'/, "") : Number(text);
}

/** The inverse of `csvLines`. It parses a few rows at a time, as they are asked for. */
export function* parseCsvLines(columns: Columns, lines: string): Iterable<Outcome> {
  const types = Object.entries(columns);
  for (let start = 0; start < lines.length; ) {
    const options = { delimiter: ",", newline: "\n", skipEmptyLines: true, fastMode: false, preview: 1024 } as const;
    const { data, meta } = Papa.parse<string[]>(lines.slice(start), options);
    start += meta.cursor;
    for (const cells of data) yield Object.fromEntries(types.map(([name, type], i) => [name, cellOf(cells[i], type)]));
  }
}
