import { expect, test } from "vitest";
import { progressLine } from "../../lib/studies/progress";
import { binomialInterval, quantileIntervals, verdictFractions, winFractions } from "../../lib/studies/summaries";

const at = (density: number, cells: object) => ({ population: "p", bins: 8, density, snr: 2, failure: null, ...cells });
const rows = [
  at(1, { lnB_gaussian: 10, lnB_hybrid: 10, verdict: "gaussian" }),
  at(3, { lnB_gaussian: 7, lnB_hybrid: 1, verdict: "gaussian" }),
  at(1, { lnB_gaussian: -2, lnB_hybrid: -1, verdict: "noise" }),
  at(1, { lnB_gaussian: null, lnB_hybrid: null, verdict: null, failure: "broken" }),
  at(1, { lnB_gaussian: 4, lnB_hybrid: 3, verdict: "gaussian" }),
  at(1, { lnB_gaussian: 0, lnB_hybrid: 9, verdict: "hybrid" }),
];

test("quantiles are NumPy's, at each grid point, without failed rows", () => {
  // numpy.quantile([10, -2, 4, 0], [0.1, 0.5, 0.9])
  const near = (value: number) => expect.closeTo(value, 12);
  expect(quantileIntervals(rows, { models: ["gaussian"] })).toMatchObject([
    { density: 1, model: "gaussian", count: 4, low: near(-1.4), median: 2, high: near(8.2), mean: 3 },
    { density: 3, count: 1, low: 7, median: 7, high: 7, mean: 7 },
  ]);
  expect(quantileIntervals(rows, { interval: [0, 1] })[1]).toMatchObject({ model: "hybrid", low: -1, high: 10 });
});

test("wins go to the largest ln B, to the hybrid in a tie, and to the baseline if it takes part", () => {
  const wins = (options = {}) => winFractions(rows, options).flatMap((row) => (row.density === 1 ? [row.wins] : []));
  expect(wins()).toEqual([1, 3]);
  expect(wins({ among: ["noise", "gaussian", "hybrid"] })).toEqual([1, 1, 2]);
  const signal = [at(1, { lnB_mixture: -1, lnB_student: -2, kurtosis: 0 })];
  expect(winFractions(signal, { among: ["gaussian", "mixture"] }).map((row) => row.wins)).toEqual([1, 0]);
});

test("verdicts are counted for every class", () => {
  const first = verdictFractions(rows).filter((row) => row.density === 1);
  expect(Object.fromEntries(first.map((row) => [row.verdict, row.fraction]))).toEqual({
    noise: 0.25,
    gaussian: 0.5,
    "non-gaussian": 0,
    deterministic: 0,
    hybrid: 0.25,
  });
});

test("the binomial interval's ends leave 2.5% in each tail", () => {
  const { low, high } = binomialInterval(1, 10);
  expect(1 - (1 - low) ** 10).toBeCloseTo(0.025, 10);
  expect((1 - high) ** 10 + 10 * high * (1 - high) ** 9).toBeCloseTo(0.025, 10);
  expect(binomialInterval(0, 20, 0.9)).toEqual({ fraction: 0, low: 0, high: expect.closeTo(1 - 0.05 ** (1 / 20), 10) });
  expect(binomialInterval(20, 20).high).toBe(1);
});

test("summaries name what is wrong", () => {
  expect(() => winFractions(rows, { among: ["student"] })).toThrow(/"student".*noise, gaussian, hybrid/);
  expect(() => quantileIntervals([])).toThrow(/no finished rows/);
  expect(() => quantileIntervals([{ lnB_gaussian: 1 }])).toThrow(/lacks the column "population"/);
  expect(() => binomialInterval(3, 2)).toThrow(/wins must be/);
});

test("the progress line gives the time left at the pace so far", () => {
  expect(progressLine(25, 100, 30)).toBe(`${"█".repeat(6)}${"░".repeat(18)} 25/100, 1 min 30 s left`);
  expect(progressLine(0, 100, 30)).not.toMatch(/left/);
});
