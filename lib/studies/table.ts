import type { DataFrame } from "nodejs-polars";
import type { Columns, Outcome } from "./columns";

/** Rows are bulky as objects, so only so many are at a time. Far fewer would be slow: polars is slow to start a column. */
const CHUNK_ROWS = 2048;

export function* inChunks(rows: Iterable<Outcome>): Iterable<Outcome[]> {
  let chunk: Outcome[] = [];
  for (const row of rows) {
    if (chunk.push(row) < CHUNK_ROWS) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

/** A polars table of the rows of some grid points. */
export function tableOf<Point>(
  columns: Columns,
  points: Point[],
  rowsOf: (point: Point) => Iterable<Outcome>,
): DataFrame {
  const pl: typeof import("nodejs-polars") = require("nodejs-polars");
  // Left to infer types, polars would take a column that starts with nulls for a column of nulls.
  const types = { text: pl.String, integer: pl.Int32, float: pl.Float64 };
  function* allRows(): Iterable<Outcome> {
    for (const point of points) yield* rowsOf(point);
  }
  const frames = Array.from(inChunks(allRows()), (rows) => {
    const cells = (name: string) => rows.map((row) => row[name] ?? null);
    return pl.DataFrame(Object.entries(columns).map(([name, type]) => pl.Series(name, cells(name), types[type])));
  });
  return pl.concat(frames, { how: "vertical", rechunk: true });
}
