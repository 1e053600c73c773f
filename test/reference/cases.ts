import { readFileSync } from "node:fs";
import { join } from "node:path";

export const expected = JSON.parse(readFileSync(join(__dirname, "expected.json"), "utf8"));

/** Two columns of a reference file, interleaved as re, im, re, im, … */
function channel(name: string, firstColumn: number): Float64Array {
  const rows = readFileSync(join(__dirname, `${name}.csv`), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  return Float64Array.from(
    rows.flatMap((row) =>
      row
        .split(",")
        .slice(firstColumn, firstColumn + 2)
        .map(Number),
    ),
  );
}

export const readPair = (name: string) => ({ s1: channel(name, 1), s2: channel(name, 3) });
export const readSignal = (name: string) => channel(name, 1);
