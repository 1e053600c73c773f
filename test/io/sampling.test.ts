import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBand, saveStrain } from "../../lib/io";
import { bandFromBytes } from "../../lib/io/read-band";
import { csv, expectRefusal, scratch, whiteNoise } from "./files";

const { path, write } = scratch();

describe("times rounded to hundredths of a second", () => {
  const samples = whiteNoise(1000, 1);
  const rowsAt = (rate: number, start: number) => Array.from(samples, (s, i) => [(start + i / rate).toFixed(2), s]);
  const read = (rows: unknown[][]) => bandFromBytes([{ name: "a.csv", bytes: csv("time,s1", rows) }]);
  const starts = fc.integer({ min: 0, max: 1e6 }).map((ticks) => 1e9 + ticks / 4096);
  const rates = fc.double({ min: 21, max: 94, noNaN: true });

  test("give the rate and the start", () =>
    fc.assert(
      fc.asyncProperty(rates, starts, async (rate, start) => {
        const { timeSeries } = await read(rowsAt(rate, start));
        // Neither end of the grid is further off than the stamps themselves.
        expect(Math.abs(timeSeries.start - start)).toBeLessThan(0.0051);
        expect(Math.abs(timeSeries.duration - 1000 / rate)).toBeLessThan(0.011);
      }),
      { seed: 1, numRuns: 40 },
    ));

  test("do not hide a missing row", () =>
    fc.assert(
      fc.asyncProperty(rates, starts, fc.integer({ min: 1, max: 998 }), (rate, start, row) =>
        expectRefusal(read(rowsAt(rate, start).toSpliced(row, 1)), "uneven sampling"),
      ),
      { seed: 1, numRuns: 40 },
    ));

  test("get no warning if they are exact", async () => {
    expect((await read(rowsAt(50, 1e9))).warnings).toEqual([]);
  });
});

test("a band in the roll-off of GWOSC's 4096 Hz files gets a warning, and no other does", async () => {
  const samples = whiteNoise(16_384, 2);
  for (const sampleRate of [4096, 16_384]) await saveStrain(path(`${sampleRate}.hdf5`), samples, { sampleRate });
  const text = write(
    "H1.txt",
    `# This file has 4096 samples per second\n# starting GPS 9 duration 4\n${samples.join("\n")}`,
  );
  const warnings = async (file: string, low: number, sampleRate?: number) =>
    (await readBand(file, { band: [low, low + 10], sampleRate })).warnings.join();
  expect(await warnings(path("4096.hdf5"), 1695)).toMatch(/anti-aliasing/);
  expect(await warnings(text, 1900)).toMatch(/anti-aliasing/);
  expect(await warnings(path("4096.hdf5"), 1690)).toBe("");
  expect(await warnings(path("16384.hdf5"), 1900)).toBe("");
  expect(await warnings(write("mine.txt", samples.join("\n")), 1900, 4096)).toBe("");
});
