import { expect, test } from "vitest";
import { lnVolume, squaredDistance } from "../../lib/numerics/cholesky";
import { findPeak } from "../../lib/numerics/peak";

test("recovers a narrow, correlated Gaussian from far away", () => {
  const distance = ([x, y, z]) => ((x - 1) / 0.01) ** 2 + ((y - 3 * x) / 0.5) ** 2 + ((z + y) / 0.1) ** 2;
  const peak = findPeak((point) => 7 - distance(point) / 2, Float64Array.of(-4, 9, 20), { precision: 1e-8 });
  expect(peak.height).toBeCloseTo(7, 6);
  expect(lnVolume(peak)).toBeCloseTo(Math.log(0.01 * 0.5 * 0.1), 5);
  expect(squaredDistance(peak, Float64Array.of(1.02, 3, -2.9))).toBeCloseTo(distance([1.02, 3, -2.9]), 3);
});

test("climbs out of a region that curves the wrong way", () => {
  const cauchy = ([x, y]) => -3 * Math.log1p((x - 5) ** 2 + (y + 2) ** 2);
  const { centre } = findPeak(cauchy, Float64Array.of(-6, 4), { probe: 0.05, precision: 1e-6 });
  expect(Math.hypot(centre[0] - 5, centre[1] + 2)).toBeLessThan(0.01);
});
