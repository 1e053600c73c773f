import fc from "fast-check";
import { expect, test } from "vitest";
import { logAddExp, logSumExp } from "../../lib/numerics/log-space";
import { lnVarianceIntegral } from "../../lib/numerics/variance-integral";

test("agrees with the midpoint rule below, across and above the peak", () => {
  for (const [count, sum, lower, upper] of [
    [8, 5, 0, 10],
    [64, 60, 0.9, 1.1],
    [64, 60, 3, 5],
    [64, 3000, 0, 10],
    [6400, 6400, 0.5, 0.6],
    [64, 0, 1, 2],
    [64, 60, 1, 1 + 1e-12],
  ]) {
    const step = (upper - lower) / 100_000;
    const terms = Float64Array.from({ length: 100_000 }, (_, i) => {
      const variance = lower + (i + 0.5) * step;
      return -0.5 * (count * Math.log(2 * Math.PI * variance) + sum / variance);
    });
    expect(lnVarianceIntegral(count, sum, lower, upper)).toBeCloseTo(logSumExp(terms) + Math.log(step), 5);
  }
});

test("is finite and additive at any scale", () => {
  const holds = (bins, exponent, split) => {
    const integral = (lower, upper) => lnVarianceIntegral(2 * bins, bins * 10 ** (exponent / 4), lower, upper);
    const whole = integral(0, 10);
    return Math.abs(logAddExp(integral(0, split), integral(split, 10)) - whole) < 1e-9 * (1 + Math.abs(whole));
  };
  const exponent = fc.oneof(fc.integer({ min: -400, max: 400 }), fc.integer({ min: -4, max: 8 }));
  fc.assert(fc.property(fc.integer({ min: 4, max: 16_384 }), exponent, fc.integer({ min: 1, max: 9 }), holds), {
    seed: 1,
    numRuns: 500,
  });
});
