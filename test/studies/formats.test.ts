import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvLines, parseCsvLines } from "../../lib/studies/csv";
import { Journal } from "../../lib/studies/journal";
import { readStudy } from "../../lib/studies/results-reader";
import { verdictFractions } from "../../lib/studies/summaries";
import { journalFiles, scratchFolders } from "./helpers";

const newFolder = scratchFolders();
const columns = { label: "text", count: "integer", value: "float" } as const;

test("any row survives the CSV", () => {
  const label = fc.string({ unit: fc.constantFrom(...`=+-@'",; a1é`), minLength: 1 });
  const value = fc.option(fc.double({ noNaN: true }).map((number) => number + 0));
  const rows = fc.array(fc.record({ label, count: fc.nat(), value }), { minLength: 1 });
  fc.assert(
    fc.property(rows, (given) => void expect([...parseCsvLines(columns, csvLines(columns, given))]).toEqual(given)),
    { seed: 1 },
  );
});

test("text never becomes a formula, and numbers stay numbers", () => {
  const rows = [
    { label: "=1+1", count: 1, value: -2 },
    { label: "a;=b", count: 2, value: null },
  ];
  expect(csvLines(columns, rows)).toBe(`'=1+1,1,-2.0\n"a;=b",2,\n`);
});

test("a journal cut at any byte keeps exactly its whole lines, and takes more", () => {
  const folder = newFolder();
  const journal = new Journal(folder);
  const entries = [1, 2].map((realization) => ({
    realization,
    outcome: { lnB_mixture: 1.5, lnB_mixture_error: Infinity },
  }));
  const extra = { realization: 3, outcome: {} };
  journal.append("key", {}, entries);
  const [file] = journalFiles(folder);
  const whole = readFileSync(file, "utf8");
  for (let length = 0; length <= whole.length; length++) {
    const kept = whole.slice(0, length);
    writeFileSync(file, kept);
    journal.append("key", {}, [extra]);
    expect(journal.read("key")).toEqual([...entries.slice(0, kept.split('"}}').length - 1), extra]);
  }
});

test("a changed digit, or a file in the wrong folder, is not believed", () => {
  const folder = newFolder();
  const journal = new Journal(folder);
  journal.append("key", {}, [{ realization: 1, outcome: { lead: 1.25 } }]);
  const [file] = journalFiles(folder);
  cpSync(join(folder, "key"), join(folder, "other"), { recursive: true });
  expect(journal.read("other")).toEqual([]);
  writeFileSync(file, readFileSync(file, "utf8").replace("1.25", "1.26"));
  expect(journal.read("key")).toEqual([]);
});

// Never regenerate this folder: it stands for the results that users already have.
const VERSION_1 = join(__dirname, "format-1");

test("results of format version 1 open", () => {
  const lines = readFileSync(join(VERSION_1, "results.csv"), "utf8").trim().split("\n");
  const table = readStudy(VERSION_1);
  expect(table.columns).toEqual(lines[0].split(","));
  expect([...table.getColumn("lnB_gaussian")]).toEqual(lines.slice(1).map((line) => Number(line.split(",")[6])));
  expect([...table.getColumn("density")]).toEqual([1, 1, 2.5, 2.5]);
});

test("a study of arrays from before the rivals opens, and its labels can be counted", () => {
  const folder = join(__dirname, "format-1-arrays");
  const table = readStudy(folder);
  expect(table.columns).toEqual(readFileSync(join(folder, "results.csv"), "utf8").split("\n")[0].split(","));
  expect(verdictFractions(table).reduce((sum, { wins }) => sum + wins, 0)).toBe(2);
});

test("the reader refuses a later format, a cut file and an unfinished folder", () => {
  const folder = newFolder();
  expect(() => readStudy(folder)).toThrow(/no finished study/);
  cpSync(VERSION_1, folder, { recursive: true });
  const edit = (name: string, change: (text: string) => string) =>
    writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  edit("results.csv", (text) => text.slice(0, -5));
  expect(() => readStudy(folder)).toThrow(/cut short/);
  edit("results.json", (text) => text.replace('"formatVersion": 1', '"formatVersion": 99'));
  expect(() => readStudy(folder)).toThrow(/format version 99/);
});

test("reads back more rows than it parses at a time", () => {
  const columns = { label: "text", n: "integer" };
  const rows = Array.from({ length: 2500 }, (_, n) => ({ label: n % 7 ? "plain" : 'two\nlines, "quoted"', n }));
  expect([...parseCsvLines(columns, csvLines(columns, rows))]).toEqual(rows);
});
