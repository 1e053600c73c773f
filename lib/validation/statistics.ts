import gammainc from "@stdlib/math-base-special-gammainc";
import kstest from "@stdlib/stats-kstest";

export const mean = (values: readonly number[]): number => values.reduce((sum, x) => sum + x, 0) / values.length;

export const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(mean(values.map((x) => x * x)));

export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return rootMeanSquare(values.map((x) => x - centre)) * Math.sqrt(values.length / (values.length - 1));
}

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
