import gammainc from "@stdlib/math-base-special-gammainc";
import kstest from "@stdlib/stats-kstest";
import { mean } from "../numerics/moments";

/** The Kolmogorov–Smirnov p-value of independent values that should be uniform on (0, 1). */
export function uniformityPValue(values: readonly number[]): number {
  return Math.max(0, kstest([...values], "uniform", 0, 1).pValue);
}

/** Pearson's χ² p-value of counts that should be equal. */
export function equalCountsPValue(counts: readonly number[]): number {
  const expected = mean(counts);
  const chiSquared = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  return gammainc(chiSquared / 2, (counts.length - 1) / 2, true, true);
}
