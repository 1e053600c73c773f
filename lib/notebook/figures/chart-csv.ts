import type { ChartSpec } from "./spec";

type Row = Record<string, unknown>;

/** Every table of inline data in a chart, outermost first. */
function* inlineTables(node: unknown): Generator<unknown[]> {
  if (typeof node !== "object" || node === null) return;
  const { data, datasets, ...rest } = node as { data?: { values?: unknown }; datasets?: object };
  for (const values of [data?.values, ...Object.values(datasets ?? {})]) if (Array.isArray(values)) yield values;
  for (const child of Object.values(rest)) yield* inlineTables(child);
}

function field(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(value);
  const raw = typeof value === "object" ? JSON.stringify(value) : String(value);
  // A spreadsheet would run such text as a formula.
  const text = /^[=+\-@\t\r]/.test(raw) && Number.isNaN(Number(raw)) ? `'${raw}` : raw;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The numbers behind a chart, unrounded. If it draws on several tables, a first column says which each row is from. */
export function chartToCsv(chart: ChartSpec): string {
  const distinct = new Map([...inlineTables(chart)].map((values) => [JSON.stringify(values), values]));
  const tables = [...distinct.values()]
    .map((values) => values.map((row) => (typeof row === "object" && row !== null ? row : { data: row }) as Row))
    .filter((rows) => rows.some((row) => Object.keys(row).length > 0));
  const columns = [...new Set(tables.flat().flatMap(Object.keys))];
  const label = (value: string | number) => (tables.length > 1 ? [value] : []);
  const lines = tables.flatMap((rows, i) => rows.map((row) => [...label(i + 1), ...columns.map((name) => row[name])]));
  return [[...label("table"), ...columns], ...lines].map((cells) => `${cells.map(field).join(",")}\n`).join("");
}
