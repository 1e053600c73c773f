import type { ResidualSums, SinusoidSpace } from "./space";
import { dot, type Tone } from "./tone";

/** A sinusoid whose amplitude and phase are yet to be chosen. */
export type Slot = Pick<Tone, "frequency" | "template">;

/** One template, made orthonormal to those before it, and the components of r1 and of s1 − s2 along it. */
export interface Direction extends Slot {
  /** Its row of L, the Cholesky factor of the templates' overlaps. */
  row: number[];
  firstRe: number;
  firstIm: number;
  differenceRe: number;
  differenceIm: number;
}

/**
 * A basis with further templates added by Gram–Schmidt. It grows a row at a time, so a move and its reverse share the
 * work on the sinusoids that stay.
 */
export function extendBasis(
  space: SinusoidSpace,
  residual: readonly number[],
  known: readonly Direction[],
  slots: readonly Slot[],
): Direction[] {
  const { difference } = space;
  // A weak pull towards zero keeps the fit of nearly equal frequencies inside the amplitude prior.
  const ridge = 1e-12 + space.differencePower / space.samples / space.priors.amplitude[1] ** 2;
  const basis = known.slice();
  for (const { frequency, template } of slots) {
    let norm = ridge;
    let firstRe = 0;
    let firstIm = 0;
    let differenceRe = 0;
    let differenceIm = 0;
    for (let bin = 0; bin < template.length; bin++) {
      const value = template[bin];
      norm += value * value;
      firstRe += value * residual[2 * bin];
      firstIm += value * residual[2 * bin + 1];
      differenceRe += value * difference[2 * bin];
      differenceIm += value * difference[2 * bin + 1];
    }
    const row: number[] = [];
    for (const earlier of basis) {
      const along = (dot(template, earlier.template) - dot(row, earlier.row)) / earlier.row[row.length];
      row.push(along);
      norm -= along * along;
      firstRe -= along * earlier.firstRe;
      firstIm -= along * earlier.firstIm;
      differenceRe -= along * earlier.differenceRe;
      differenceIm -= along * earlier.differenceIm;
    }
    const pivot = Math.sqrt(Math.max(norm, ridge));
    row.push(pivot);
    basis.push({
      frequency,
      template,
      row,
      firstRe: firstRe / pivot,
      firstIm: firstIm / pivot,
      differenceRe: differenceRe / pivot,
      differenceIm: differenceIm / pivot,
    });
  }
  return basis;
}

/** The sums of what is left once the basis is projected out. */
export function sumsOutside(basis: readonly Direction[], sums: ResidualSums): ResidualSums {
  let { power, cross, difference } = sums;
  for (const { firstRe, firstIm, differenceRe, differenceIm } of basis) {
    power -= firstRe * firstRe + firstIm * firstIm;
    cross -= firstRe * differenceRe + firstIm * differenceIm;
    difference -= differenceRe * differenceRe + differenceIm * differenceIm;
  }
  return { power, cross, difference };
}
