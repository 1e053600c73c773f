import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { bootstrap, median } from "../../lib/studies/claims";
import { readStudy } from "../../lib/studies/results-reader";
import { finishedRows } from "../../lib/studies/summaries";

/**
 * The independent reference implementation's figures for binaries in 32 bins at SNR 2, from 128 realizations of its
 * own. Medians are of ln B1 to ln B4; shares are in the order of CONTESTS.
 */
const REFERENCE = [
  { density: 0.1, medians: [17, 32, 40, 40], shares: [1.0, 1.0, 0.0, 0.22, 0.78, 0.79, 0.02] },
  { density: 1, medians: [16, 23, 15, 20], shares: [0.51, 0.96, 0.04, 0.75, 0.21, 0.32, 0.01] },
  { density: 10, medians: [16, 18, 2, 17], shares: [0.12, 0.76, 0.24, 0.71, 0.05, 0.35, 0.01] },
  { density: 100, medians: [16, 16, -2, 16], shares: [0.04, 0.42, 0.58, 0.42, 0.0, 0.62, 0.0] },
];
const REFERENCE_COUNT = 128;
/** With 44 comparisons, a right implementation exceeds this somewhere about once in 50 sets of realizations. */
const STANDARD_ERRORS = 3.5;

const MODELS = ["gaussian", "mixture", "sinusoids", "hybrid"];
const CONTESTS = {
  "M3 beats M1": ([m1, , m3]) => m3 > m1,
  "M2 beats M1": ([m1, m2]) => m2 > m1,
  "M1 is the best of three": ([m1, m2, m3]) => m1 > Math.max(m2, m3),
  "M2 is the best of three": ([m1, m2, m3]) => m2 > Math.max(m1, m3),
  "M3 is the best of three": ([m1, m2, m3]) => m3 > Math.max(m1, m2),
  "M4 is best": ([m1, m2, m3, m4]) => m4 >= Math.max(m1, m2, m3),
  "M4 is best, normalized": ([m1, m2, m3, m4]) => m4 - Math.log(201) >= Math.max(m1, m2, m3 - Math.log(100)),
};

const stored = finishedRows(readStudy(join(__dirname, "../../data/figure8")));

describe.each(REFERENCE)("the stored density sweep at $density sources per bin", ({ density, medians, shares }) => {
  const rows = stored.filter((row) => row.density === density).map((row) => MODELS.map((model) => row[`lnB_${model}`]));

  it("has the reference's median ln B, within sampling error", () => {
    MODELS.forEach((model, i) => {
      const { value, low, high } = bootstrap([rows.map((row) => row[i])], ([values]) => median(values));
      const error = ((high - low) / (2 * 1.96)) * Math.sqrt(1 + rows.length / REFERENCE_COUNT);
      // The reference is rounded to whole numbers.
      expect.soft(Math.abs(value - medians[i]), `${model}: ${value}`).toBeLessThan(STANDARD_ERRORS * error + 0.5);
    });
  });

  it("has the reference's win fractions, within sampling error", () => {
    Object.entries(CONTESTS).forEach(([contest, wins], i) => {
      const share = rows.filter(wins).length / rows.length;
      const pooled = (share * rows.length + shares[i] * REFERENCE_COUNT) / (rows.length + REFERENCE_COUNT);
      const error = Math.sqrt(pooled * (1 - pooled) * (1 / rows.length + 1 / REFERENCE_COUNT));
      expect.soft(Math.abs(share - shares[i]), `${contest}: ${share}`).toBeLessThan(STANDARD_ERRORS * error + 0.005);
    });
  });
});
