import type { DetectorData } from "../simulation/types";

/** Standard deviations; three one-sided tests then raise a false alarm in 1 of 10,000 data sets at most. */
const THRESHOLD = 4;

/** Whether two series are anticorrelated beyond chance, by Fisher's transformation. */
function areOpposed(a: Float64Array, b: Float64Array): boolean {
  const dot = (x: Float64Array, y: Float64Array) => x.reduce((sum, value, i) => sum + value * y[i], 0);
  const correlation = Math.max(-1, dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)));
  return Math.atanh(correlation) * Math.sqrt(a.length - 2) < -THRESHOLD;
}

/**
 * A broadband signal seen with unequal gains leaves s1 − s2 white, so `findInconsistency` cannot see it. But under the
 * models the covariance of s1 and s2 lies between zero and the variance of each, and a large mismatch breaks that.
 */
export function mismatchWarnings({ s1, s2 }: DetectorData): string[] {
  if (areOpposed(s1, s2)) {
    return [
      "The channels are anticorrelated, which no model allows. If one detector has the opposite sign, negate it.",
    ];
  }
  const excess = (a: Float64Array, b: Float64Array) => a.map((value, i) => value - b[i]);
  const [firstIsLouder, secondIsLouder] = [areOpposed(s2, excess(s2, s1)), areOpposed(s1, excess(s1, s2))];
  if (!firstIsLouder && !secondIsLouder) return [];
  return [
    `The common signal is stronger in ${firstIsLouder ? "s1" : "s2"}, but the models assume equal gains, so the ` +
      "excess counts as noise. Calibrate both channels to the same units.",
  ];
}
