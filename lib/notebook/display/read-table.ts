/** The view of a table that display needs. Rows are fetched on demand, since a frame may hold millions. */
export interface Table {
  columns: string[];
  height: number;
  row(index: number): unknown[];
}

// Frames are known by their shape, so that showing one never loads either library.
interface PolarsFrame {
  columns: string[];
  height: number;
  row(index: number): unknown[];
}

interface DanfoFrame {
  columns: string[];
  index: (string | number)[];
  values: unknown[];
  $isSeries: boolean;
}

function fromDanfo({ columns, index, values, $isSeries }: DanfoFrame): Table {
  const labelled = index.some((label) => typeof label === "string");
  return {
    columns: labelled ? ["", ...columns] : columns,
    height: index.length,
    row: (i) => [...(labelled ? [index[i]] : []), ...($isSeries ? [values[i]] : (values[i] as unknown[]))],
  };
}

function fromRows(rows: Record<string, unknown>[]): Table {
  const names = new Set<string>();
  for (const row of rows) for (const name of Object.keys(row)) names.add(name);
  const columns = [...names];
  return { columns, height: rows.length, row: (i) => columns.map((name) => rows[i][name]) };
}

/** A polars frame, a danfo frame or series, or an array of objects as a table; undefined for anything else. */
export function readTable(value: unknown): Table | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (Array.isArray(value)) {
    return value.every((row) => typeof row === "object" && row !== null) ? fromRows(value) : undefined;
  }
  if (typeof (value as DanfoFrame).$isSeries === "boolean") return fromDanfo(value as DanfoFrame);
  const frame = value as PolarsFrame;
  if (typeof frame.row !== "function" || !Array.isArray(frame.columns)) return undefined;
  return { columns: frame.columns, height: frame.height, row: (i) => frame.row(i) };
}
