import type { DataFrame } from "nodejs-polars";
import type { Columns, Outcome } from "./columns";

/** Rows become columns in chunks of about this many: polars is slow to start a column, and objects are bulky. */
const CHUNK_ROWS = 20_000;

/** A polars table of the rows of some grid points. */
export function tableOf<Point>(columns: Columns, points: Point[], rowsOf: (point: Point) => Outcome[]): DataFrame {
  const pl: typeof import("nodejs-polars") = require("nodejs-polars");
  // Left to infer types, polars would take a column that starts with nulls for a column of nulls.
  const types = { text: pl.String, integer: pl.Int32, float: pl.Float64 };
  const frames: DataFrame[] = [];
  let rows: Outcome[] = [];
  for (const [index, point] of points.entries()) {
    for (const row of rowsOf(point)) rows.push(row);
    if (rows.length < CHUNK_ROWS && index + 1 < points.length) continue;
    const cells = (name: string) => rows.map((row) => row[name] ?? null);
    frames.push(pl.DataFrame(Object.entries(columns).map(([name, type]) => pl.Series(name, cells(name), types[type]))));
    rows = [];
  }
  return pl.concat(frames, { how: "vertical", rechunk: true });
}
