import type { DataFrame } from "nodejs-polars";
import type { Columns, Outcome } from "./columns";

/** A polars table of the rows of some grid points. Only one point's rows at a time are held as objects. */
export function tableOf<Point>(columns: Columns, points: Point[], rowsOf: (point: Point) => Outcome[]): DataFrame {
  const pl: typeof import("nodejs-polars") = require("nodejs-polars");
  // Left to infer types, polars would take a column that starts with nulls for a column of nulls.
  const types = { text: pl.String, integer: pl.Int32, float: pl.Float64 };
  const frames = points.map((point) => {
    const rows = rowsOf(point);
    const cells = (name: string) => rows.map((row) => row[name] ?? null);
    return pl.DataFrame(Object.entries(columns).map(([name, type]) => pl.Series(name, cells(name), types[type])));
  });
  return pl.concat(frames, { how: "vertical", rechunk: true });
}
