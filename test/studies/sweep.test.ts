import { existsSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import type { Random, Study, StudyRow } from "../../lib";
import { built, csvOf, journalFiles, SMALL, scratchFolders } from "./helpers";

const { compareModels, readStudy, rebuildRealization, simulate, sweep } = built;
const newFolder = scratchFolders();
const run = (study: Study, out: string, options = {}) => sweep(study, { out, workers: 1, ...options });
const rowsOf = (out: string) => readStudy(out).toRecords() as unknown as StudyRow[];

let expected: string;
beforeAll(async () => {
  const out = newFolder();
  await run(SMALL, out);
  expected = csvOf(out);
});

describe("results.csv is the same", () => {
  test("with more workers, and with two runs at once on one folder", async () => {
    const out = newFolder();
    await Promise.all([run(SMALL, out, { workers: 2 }), run(SMALL, out)]);
    expect(csvOf(out)).toBe(expected);
  });

  test("in shards, one of which never ran", async () => {
    const out = newFolder();
    for (const index of [3, 1]) {
      expect(await run(SMALL, out, { shard: { index, count: 3 } })).toMatchObject({ computed: 4, reused: 0 });
    }
    expect(existsSync(join(out, "results.csv"))).toBe(false);
    expect(await run(SMALL, out)).toMatchObject({ computed: 4, reused: 8 });
    expect(csvOf(out)).toBe(expected);
  });

  test("after an interruption, which keeps what was done", async () => {
    const out = newFolder();
    const controller = new AbortController();
    const onProgress = (done: number) => done >= 3 && controller.abort(new Error("enough"));
    await expect(run(SMALL, out, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
    const { reused } = await run(SMALL, out);
    expect(reused).toBeGreaterThanOrEqual(3);
    expect(reused).toBeLessThan(12);
    expect(csvOf(out)).toBe(expected);
  });

  test("when the study has grown, changed its priors and changed back, or lost files", async () => {
    const out = newFolder();
    await run({ ...SMALL, density: [2], realizations: 4 }, out);
    expect(await run(SMALL, out)).toMatchObject({ computed: 8, reused: 4 });
    expect(csvOf(out)).toBe(expected);

    // Now results.csv has the only copy, and other priors are about to replace it.
    rmSync(join(out, "rows"), { recursive: true });
    const narrower = { ...SMALL, priors: { signalVariance: [0, 5] as const } };
    expect(await run(narrower, out)).toMatchObject({ computed: 12, reused: 0 });
    expect(csvOf(out)).not.toBe(expected);
    expect(await run(SMALL, out)).toMatchObject({ computed: 0, reused: 12 });
    expect(csvOf(out)).toBe(expected);

    const results = ["csv", "json", "parquet"].map((extension) => join(out, `results.${extension}`));
    for (const file of [...journalFiles(out), ...results]) truncateSync(file, statSync(file).size - 10);
    expect(await run(SMALL, out)).toMatchObject({ computed: 2, reused: 10 });
    expect(csvOf(out)).toBe(expected);
  });
});

test("a row holds what simulate and compareModels give for its seed, and rebuilds", async () => {
  const out = newFolder();
  const options = {
    models: ["gaussian", "mixture", "sinusoids", "hybrid", "student"],
    countPrior: "normalized",
  } as const;
  const study = { population: "uniform", bins: 8, realizations: 2, ...options } as const;
  await run(study, out);
  const row = rowsOf(out)[1];
  const simulation = simulate({ population: "uniform", bins: 8, density: 1, snr: 2, seed: row.seed });
  const result = compareModels(simulation.data, { seed: row.seed, ...options });
  expect(rebuildRealization(row, study)).toEqual({ simulation, result });
  for (const model of options.models) {
    expect(row[`lnB_${model}`]).toBeCloseTo(result.lnBayes[model].value, 3);
    expect((row[`lnB_${model}_error`] as number) / result.lnBayes[model].error).toBeCloseTo(1, 1);
  }
  expect(row).toMatchObject({ verdict: result.verdict, strength: result.strength, failure: null });

  // The sums give B3 and B4 under any count prior: here 100 and 201 equal weights.
  const [gaussian, off, on] = [row.lnB_gaussian, row.lnSum_off, row.lnSum_on].map((ln) => Math.exp(ln as number));
  expect(Math.log(off / 100)).toBeCloseTo(row.lnB_sinusoids as number, 3);
  expect(Math.log((gaussian + off + on) / 201)).toBeCloseTo(row.lnB_hybrid as number, 3);
  expect(() => rebuildRealization(row, { ...study, seed: 2 })).toThrow(/not from this study/);
});

test("a pure-signal study of a list of amplitudes has the classical tests", async () => {
  const out = newFolder();
  const population = [1, 1, 30];
  const study = { kind: "signal", population: { label: "=list", population }, realizations: 1 } as const;
  await run(study, out);
  const [row] = rowsOf(out);
  const { simulation, result } = rebuildRealization(row, study);
  expect(simulation).toEqual(simulate({ population, seed: row.seed }));
  expect(row.population).toBe("=list");
  expect(row.lnB_student).toBeCloseTo(result.lnBayes.student.value, 3);
  const tests = built.classicalTests(simulation.signal);
  expect(row.kurtosis).toBeCloseTo(tests.kurtosis.statistic, 3);
  expect(row.ks).toBeCloseTo(tests.kolmogorovSmirnov.statistic, 3);
});

test("a function's rows are reused only where it still draws the same amplitudes", async () => {
  const out = newFolder();
  let ceiling = Infinity;
  const population = (random: Random) => Math.min(ceiling, 1 / random.uniform());
  const study = { ...SMALL, population, density: 20, realizations: 12 };
  await run(study, out);
  expect(await run(study, out)).toMatchObject({ computed: 0, reused: 12 });
  const before = rowsOf(out);
  const { data } = simulate({ population, bins: 8, density: 20, seed: before[0].seed });
  expect(before[0].lnB_gaussian).toBeCloseTo(compareModels(data, { models: ["gaussian"] }).lnBayes.gaussian.value, 3);

  // The same text, and a change to one draw in 400.
  const touched = before.filter(
    ({ seed }) => Math.max(...built.drawAmplitudes(population, { count: 160, seed })) > 400,
  );
  expect(touched.length).toBeGreaterThan(0);
  ceiling = 400;
  expect(await run(study, out)).toMatchObject({ computed: touched.length, reused: 12 - touched.length });
  expect(rowsOf(out).filter((row, i) => row.lnB_gaussian !== before[i].lnB_gaussian)).toHaveLength(touched.length);
});

test("somebody else's results.csv is left alone", async () => {
  const out = newFolder();
  writeFileSync(join(out, "results.csv"), "mine");
  await expect(run(SMALL, out)).rejects.toThrow(/not from a sweep/);
  await expect(run(SMALL, join(out, "results.csv"))).rejects.toThrow(/must be a folder/);
  expect(readFileSync(join(out, "results.csv"), "utf8")).toBe("mine");
});
