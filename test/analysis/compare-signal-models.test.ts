import { describe, expect, test } from "vitest";
import { classicalTests } from "../../lib/analysis/classical-tests";
import { compareSignalModels, fittedDensity } from "../../lib/analysis/compare-signal-models";
import { randomStream } from "../../lib/numerics/random";
import { simulate } from "../../lib/simulation";
import { expected, readSignal } from "../reference/cases";

describe("compareSignalModels", () => {
  test.each(Object.keys(expected.signals))("%s matches the reference", (name) => {
    const reference = expected.signals[name];
    for (const seed of [1, 2, 3, 4]) {
      const result = compareSignalModels(readSignal(name), { seed });
      expect(result.lnEvidenceGaussian).toBeCloseTo(reference.lnEvidenceGaussian, 5);
      expect(result.warnings).toEqual([]);
      for (const model of ["mixture", "student"]) {
        const { value, error } = result.lnBayes[model];
        const known = reference.lnBayes[model];
        expect(error).toBeLessThanOrEqual(0.1);
        expect(Math.abs(value - known.value)).toBeLessThan(4 * Math.hypot(error, known.error));
      }
    }
  });

  test("the paper's method agrees with the default", () => {
    const signal = readSignal("signal-dense").slice(0, 64);
    const [fast, chain] = ["fast", "rjmcmc"].map((method) => compareSignalModels(signal, { method }).lnBayes.mixture);
    expect(chain.value).not.toBe(fast.value);
    expect(Math.abs(chain.value - fast.value)).toBeLessThan(4 * Math.hypot(chain.error, fast.error));
  });

  test("no nearby parameters fit better than the best fits", () => {
    const signal = readSignal("signal-sparse");
    const { bestFits } = compareSignalModels(signal);
    for (const [model, fit] of Object.entries(bestFits)) {
      const lnLikelihood = (parameters) =>
        signal.reduce((sum, h) => sum + Math.log(fittedDensity({ ...bestFits, [model]: parameters }, model, h)), 0);
      for (const name of Object.keys(fit)) {
        for (const factor of [0.97, 1.03]) {
          expect(lnLikelihood({ ...fit, [name]: fit[name] * factor })).toBeLessThan(lnLikelihood(fit));
        }
      }
    }
  });

  test("a narrow component of no width only dilutes the Gaussian, by ∫ξⁿ dξ", () => {
    const signal = readSignal("signal-dense");
    const { mixture } = compareSignalModels(signal, { priors: { narrowVariance: [0, 0] }, tolerance: 0.01 }).lnBayes;
    expect(Math.abs(mixture.value + Math.log(signal.length + 1))).toBeLessThan(4 * mixture.error);
  });

  test("a source exactly on a bin gives a finite bound and a warning", () => {
    const result = compareSignalModels(simulate({ sources: [{ amplitude: 5, frequency: 3, phase: 1 }] }).signal);
    for (const { value, error } of Object.values(result.lnBayes)) {
      expect(value).toBeGreaterThan(1000);
      expect(value + error).toBeLessThan(Infinity);
    }
    expect(result.warnings.join()).toMatch(/62 of the 64 samples are zero/);
  });

  test.each([
    [1e-23, /far below the scale/],
    [1e6, /upper bound/],
  ])("a signal scaled by %d gives finite results and a warning", (scale, message) => {
    const result = compareSignalModels(readSignal("signal-dense").map((h) => h * scale));
    const numbers = [result.lnEvidenceGaussian, ...Object.values(result.lnBayes).flatMap(Object.values)];
    expect(numbers.every(Number.isFinite)).toBe(true);
    expect(result.warnings.join()).toMatch(message);
  });

  test("refuses a mistyped option", () => {
    expect(() => compareSignalModels(readSignal("signal-dense"), { tolerence: 1 })).toThrow(/"tolerance"/);
  });
});

describe("classicalTests", () => {
  test("agrees with SciPy's kurtosistest and its Monte Carlo goodness_of_fit", () => {
    const { kurtosis, kolmogorovSmirnov } = classicalTests(readSignal("signal-transition"));
    expect(kurtosis.statistic).toBeCloseTo(0.1634507941, 9);
    expect(kurtosis.pValue).toBeCloseTo(0.4651014578, 9);
    expect(kolmogorovSmirnov.statistic).toBeCloseTo(0.0342923952, 9);
    expect(kolmogorovSmirnov.pValue).toBeCloseTo(0.666, 2);
  });

  test("Gaussian samples are rejected at the stated rate, and a sparse signal always", () => {
    const random = randomStream(1);
    const trials = 2000;
    const results = Array.from({ length: trials }, () =>
      classicalTests(new Float64Array(64).map(() => random.normal())),
    );
    for (const name of ["kurtosis", "kolmogorovSmirnov"]) {
      for (const level of [0.05, 0.5]) {
        const rate = results.filter((result) => result[name].pValue < level).length / trials;
        expect(Math.abs(rate - level)).toBeLessThan(4 * Math.sqrt((level * (1 - level)) / trials));
      }
      expect(classicalTests(readSignal("signal-sparse"))[name].pValue).toBeLessThan(1e-10);
    }
  });

  test("refuses a constant signal", () => {
    expect(() => classicalTests(new Array(8).fill(2))).toThrow(/same value/);
  });
});
