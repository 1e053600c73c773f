import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../lib/numerics/checks";
import { PAPER_STUDIES } from "../../lib/studies/paper-studies";
import { planStudy, seedOf } from "../../lib/studies/plan";

const point = (changes: object = {}) => planStudy({ realizations: 4, ...changes }).points[0];

describe("what names a stored row", () => {
  test.each([
    { population: ["binaries"], bins: [32], density: [1], snr: [2], seed: 1, kind: "noisy" },
    { population: { name: "binaries", minMass: 1e8 } },
    { population: { label: "mine", population: "binaries" } },
    { priors: { amplitude: [0, 1000] }, tolerance: 0.1, countPrior: "paper", method: "fast" },
    { models: ["hybrid", "noise", "sinusoids", "mixture", "gaussian"] },
    { realizations: 100, density: [1, 3] },
  ])("%j spells the defaults", (changes) => {
    expect(point(changes)).toMatchObject({ key: point().key, firstSeed: point().firstSeed });
  });

  test.each([
    { priors: { amplitude: [0, 30] } },
    { priors: { maxSinusoids: 5 } },
    { tolerance: 0.05 },
    { countPrior: "normalized" },
    { models: ["student"] },
    { method: "rjmcmc" },
    { kind: "signal" },
  ])("%j gives new rows for the same data", (changes) => {
    expect(point(changes).key).not.toBe(point().key);
    expect(point(changes).firstSeed).toBe(point().firstSeed);
  });

  test.each([
    { seed: 2 },
    { bins: 16 },
    { density: 2 },
    { snr: 1 },
    { population: "uniform" },
    { population: { name: "binaries", minMass: 1e7 } },
    { population: [1, 2, 3] },
  ])("%j gives new data", (changes) => {
    expect(point(changes).key).not.toBe(point().key);
    expect(point(changes).firstSeed).not.toBe(point().firstSeed);
  });

  test("a list is known by its numbers", () => {
    expect(point({ population: Float64Array.of(1, 2, 3) }).key).toBe(point({ population: [1, 2, 3] }).key);
    expect(point({ population: [1, 2, 4] }).key).not.toBe(point({ population: [1, 2, 3] }).key);
  });

  test("seeds fit a 32-bit integer and never repeat at a point", () => {
    const property = fc.property(fc.integer({ min: 0, max: 2 ** 31 - 1 }), (firstSeed) => {
      const seeds = [1, 2, 100_000].map((realization) => seedOf({ ...point(), firstSeed }, realization));
      expect([...new Set(Int32Array.from(seeds))]).toEqual(seeds);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test("Figure 8 is part of Figure 7", () => {
    const keys = (study: typeof PAPER_STUDIES.figure7) => planStudy(study).points.map(({ key }) => key);
    expect(keys(PAPER_STUDIES.figure7).slice(-8)).toEqual(keys(PAPER_STUDIES.figure8));
  });
});

test("populations get labels", () => {
  const pareto = (random: { uniform(): number }) => 1 / random.uniform();
  const population = ["uniform", { name: "binaries", minMass: 1e7 } as const, pareto, [1, 2]];
  const labels = planStudy({ population: population as never, realizations: 1 }).populations.map(({ label }) => label);
  expect(labels).toEqual(["uniform", "binaries (minMass=10000000)", "pareto", "custom"]);
});

const range = (length: number) => Array.from({ length }, (_, i) => i + 1);

test.each([
  [{ densty: 1 }, /Did you mean "density"/],
  [{ population: "binarys" }, /Did you mean "binaries"/],
  [{ population: [] }, /empty list/],
  [{ population: ["uniform", { name: "uniform" }] }, /Two populations have the label "uniform"/],
  [{ population: { label: "a\nb", population: "uniform" } }, /one line/],
  [{ population: { label: "a", name: "uniform" } }, /Unknown option "name"/],
  [{ population: () => Math.random() }, /Math.random/],
  [{ population: () => Number.NaN }, /amplitude.*NaN/],
  [{ density: [1, -1] }, /density must be.*at least 0; got -1/],
  [{ density: [1, 1] }, /twice/],
  [{ density: 1e9 }, /limit is/],
  [{ snr: [] }, /empty list/],
  [{ snr: "2" }, /snr must be/],
  [{ bins: 2 }, /bins must be/],
  [{ bins: 1e9 }, /at most/],
  [{ realizations: undefined }, /realizations must be/],
  [{ realizations: 1e9 }, /at most 100000/],
  [{ density: range(200), snr: range(200) }, /40000 grid points/],
  [{ density: range(100), realizations: 100_000 }, /10000000 rows/],
  [{ models: ["students"] }, /Did you mean "student"/],
  [{ models: ["noise"] }, /at least one/],
  [{ priors: { amplitude: [5, 1] } }, /priors.amplitude/],
  [{ kind: "signal", countPrior: "paper" }, /countPrior.*pure-signal/],
  [{ kind: "signal", snr: 0 }, /above 0/],
])("bad study %# is refused: %o", (changes, message) => {
  expect(() => point(changes)).toThrow(InputError);
  expect(() => point(changes)).toThrow(message);
});
