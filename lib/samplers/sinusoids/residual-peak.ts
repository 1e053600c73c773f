import type { Band } from "./band";
import { Row, type State } from "./state";

/** weight·s1 + (1 − weight)·s2 − h, bin by bin. */
function residualOf({ data: { s1, s2 } }: Band, { rows, count }: State, weight: number): Float64Array {
  const residual = new Float64Array(s1.length);
  for (let i = 0; i < s1.length; i++) residual[i] = weight * s1[i] + (1 - weight) * s2[i];
  for (let row = 0; row < count * Row.Size; row += Row.Size) {
    const frequency = rows[row + Row.Frequency];
    const re = rows[row + Row.Re] * rows[row + Row.Sine];
    const im = rows[row + Row.Im] * rows[row + Row.Sine];
    for (let i = 0, bin = 0; i < residual.length; i += 2, bin++) {
      const reciprocal = 1 / (frequency - bin);
      residual[i] -= re * reciprocal;
      residual[i + 1] -= im * reciprocal;
    }
  }
  return residual;
}

/** Roughly where one more sinusoid would fit best. At k + x, it fills bins k and k + 1 in the ratio 1 − x to −x. */
export function residualPeak(band: Band, state: State, weight: number): number {
  const residual = residualOf(band, state, weight);
  let loudest = 0;
  let frequency = 0;
  for (let i = 0; i + 2 < residual.length; i += 2) {
    const left = residual[i] ** 2 + residual[i + 1] ** 2;
    const right = residual[i + 2] ** 2 + residual[i + 3] ** 2;
    if (1.2 * (left + right) < loudest) continue;
    const opposed = Math.max(1e-3 * (left + right), -residual[i] * residual[i + 2] - residual[i + 1] * residual[i + 3]);
    const captured = (left + right) / 2 + Math.sqrt(((left - right) / 2) ** 2 + opposed ** 2);
    const offset = opposed / (opposed + captured - right);
    // Half-way between bins, a fifth of the power leaks further.
    const power = captured * (1 + 0.8 * offset * (1 - offset));
    if (power > loudest) [loudest, frequency] = [power, i / 2 + offset];
  }
  return frequency;
}
