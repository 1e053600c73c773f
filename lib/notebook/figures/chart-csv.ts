import type { ChartSpec } from "./spec";

type Row = Record<string, unknown>;

/** Every table of inline data in a chart, outermost first. */
function* inlineTables(node: unknown): Generator<unknown[]> {
  if (typeof node !== "object" || node === null) return;
  const { data, datasets, ...rest } = node as { data?: { values?: unknown }; datasets?: object };
  for (const values of [data?.values, ...Object.values(datasets ?? {})]) if (Array.isArray(values)) yield values;
  for (const child of Object.values(rest)) yield* inlineTables(child);
}

const field = (value: unknown) => (typeof value === "object" && value !== null ? JSON.stringify(value) : value);

/** The numbers behind a chart, unrounded. If it draws on several tables, a first column says which each row is from. */
export function chartToCsv(chart: ChartSpec): string {
  const distinct = new Map([...inlineTables(chart)].map((values) => [JSON.stringify(values), values]));
  const tables = [...distinct.values()]
    .map((values) => values.map((row) => (typeof row === "object" && row !== null ? row : { data: row }) as Row))
    .filter((rows) => rows.some((row) => Object.keys(row).length > 0));
  const columns = [...new Set(tables.flat().flatMap(Object.keys))];
  const label = (value: string | number) => (tables.length > 1 ? [value] : []);
  const lines = tables.flatMap((rows, i) =>
    rows.map((row) => [...label(i + 1), ...columns.map((name) => field(row[name]))]),
  );
  const papa: typeof import("papaparse") = require("papaparse");
  // Text that a spreadsheet would run as a formula gets an apostrophe.
  return `${papa.unparse([[...label("table"), ...columns], ...lines], { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}
