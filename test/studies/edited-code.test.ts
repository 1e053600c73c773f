import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { compareRows } from "../../lib/studies/build";
import { built, csvOf, journalFiles, ROOT, SMALL, scratchFolders, start, studyFile } from "./helpers";

const newFolder = scratchFolders();
const [original, copy] = [newFolder(), newFolder()];

beforeAll(async () => {
  await built.sweep(SMALL, { out: original, workers: 1 });
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
});

/** Edits the copy of the package, so that every ln B is higher by `shift`, an expression in its `value`. */
function edit(shift: string) {
  const file = join("dist", "studies", "kinds", "kind.js");
  const source = readFileSync(join(ROOT, file), "utf8");
  const edited = source.replace("exports.toDecimals)(value)", `exports.toDecimals)(value + ${shift})`);
  expect(edited).not.toBe(source);
  writeFileSync(join(copy, file), edited);
}

/** A copy of the finished sweep. The releases recorded no build. */
function finishedSweep({ asReleased = false } = {}) {
  const out = newFolder();
  cpSync(original, out, { recursive: true });
  if (!asReleased) return out;
  for (const file of journalFiles(out)) renameSync(file, file.replace(/\+[\w-]+\.log$/, ".log"));
  const { build: _, ...manifest } = JSON.parse(readFileSync(join(out, "results.json"), "utf8"));
  writeFileSync(join(out, "results.json"), JSON.stringify(manifest));
  return out;
}

function sweep(root: string, out: string, ...more: string[]) {
  const args = ["sweep", studyFile(newFolder(), SMALL), "--out", out, "--workers", "1", ...more];
  return start([process.execPath, join(root, "dist", "cli", "main.js"), ...args]).finished;
}

const lnB = (out: string): number[] => [...built.readStudy(out).getColumn("lnB_gaussian")];
const raisedBy = (shift: number) => lnB(original).map((value) => expect.closeTo(value + shift, 3));

test("an edit that changes no number costs no row, even of a release's sweep", async () => {
  edit("0");
  const out = finishedSweep({ asReleased: true });
  expect(await sweep(copy, out)).toMatchObject({ stdout: expect.stringContaining("reused 12"), stderr: "" });
  expect(csvOf(out)).toBe(csvOf(original));
});

test("after an edit that does, old and new rows never mix, and undoing it finds the old ones", async () => {
  edit("30");
  const out = finishedSweep({ asReleased: true });
  // This leaves the first row up to date and others not, as an interrupted run would.
  expect((await sweep(copy, out, "--shard", "1/2")).stderr).toMatch(/out of date.*lnB_gaussian = /);
  expect((await sweep(copy, out)).stdout).toContain("Computed 6 realizations and reused 6");
  expect(lnB(out)).toEqual(raisedBy(30));
  expect((await sweep(ROOT, out)).stdout).toContain("reused 12");
  expect(csvOf(out)).toBe(csvOf(original));
});

test("runStudy does not show the stored numbers after an edit, however small", async () => {
  edit("0.001");
  const cwd = newFolder();
  mkdirSync(join(cwd, "data"));
  renameSync(finishedSweep(), join(cwd, "data", "small"));
  rmSync(join(cwd, "data", "small", "rows"), { recursive: true });
  const script = `require(process.argv[1]).runStudy(${JSON.stringify(SMALL)}, { workers: 1, quiet: true })
    .then((table) => console.log(JSON.stringify([...table.getColumn("lnB_gaussian")])))`;
  const { stdout } = await start([process.execPath, "-e", script, join(copy, "dist")], { cwd }).finished;
  const [said, values] = stdout.trim().split("\n");
  expect(said).toContain("Stored rows are out of date");
  expect(JSON.parse(values)).toEqual(raisedBy(0.001));
});

test("rows that another Node may have rounded differently are kept, with a warning", async () => {
  edit("0.0001");
  const out = finishedSweep({ asReleased: true });
  expect((await sweep(copy, out)).stderr).toContain("within their errors");
  expect(csvOf(out)).toBe(csvOf(original));
  expect(JSON.parse(readFileSync(join(out, "results.json"), "utf8")).build).toBeUndefined();
});

test("only a sampler's other path is excused, and only on another runtime", () => {
  const row = { lnB: 3, lnB_error: 0.1, label: "noise", warnings: "Some words." };
  fc.assert(
    fc.property(fc.double({ min: 0.001, max: 0.7, noNaN: true }), (step) => {
      const moved = { ...row, lnB: 3 + step, label: "stochastic" };
      expect(compareRows(row, moved, false)).toEqual(["within errors", "lnB"]);
      expect(compareRows(row, moved, true)).toEqual(["changed", "lnB"]);
      expect(compareRows(row, { ...row, lnB: 2.29 - step }, false)).toEqual(["changed", "lnB"]);
    }),
    { seed: 1 },
  );
  expect(compareRows(row, { ...row, warnings: "Other words." }, true)).toEqual(["same"]);
  expect(compareRows(row, { ...row, label: "stochastic" }, false)).toEqual(["changed", "label"]);
  expect(compareRows(row, { ...row, more: 1, more_error: 1 }, false)).toEqual(["changed", "more"]);
  expect(compareRows(row, { failure: "It threw." }, false)).toEqual(["changed", "failure"]);
});
