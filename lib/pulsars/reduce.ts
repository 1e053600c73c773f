import { dotAt } from "../numerics/packed";
import type { DispersionUnit } from "./array";
import { filter } from "./likelihood";
import { type NoiseModel, noiseModel } from "./noise-model";
import { type Clock, type PowerLaw, powerLawVariances } from "./physics";
import { project, squareRoot } from "./square-root";
import type { Timing } from "./timing";

/** What the amplitude of dispersion noise is multiplied by. Files do not record which convention they follow. */
export const DISPERSION_UNITS: Readonly<Record<DispersionUnit, number>> = {
  enterprise: 1,
  temponest: (Math.sqrt(12) * Math.PI) / (1400 * 1400 * 2.41e-4),
};

export interface Reduced {
  precision: Float64Array;
  projection: Float64Array;
  /** With the red noise that fits best, and up to a constant that is the same for both units. */
  lnLikelihood: number;
  /** What the timing model and the lowest frequencies leave of the residuals, and its degrees of freedom. */
  chiSquared: number;
  freedom: number;
}

const BLOCK = 128;
/** A column of the design matrix of which the others leave less than this adds nothing to them. */
const DEPENDENT = 1e-13;
const RED_NOISE_TRIALS: readonly PowerLaw[] = [1, 3, 5].flatMap((gamma) =>
  [-20, -15, -14.5, -14, -13.5, -13, -12.5, -12].map((log10A) => ({ log10A, gamma })),
);

/**
 * Adds the rows of `columns` to the upper triangle R of a QR factorization, by Householder reflections. A block of
 * rows stays in the cache, and the leading columns that are zero in it cost nothing.
 */
function absorb(upper: Float64Array[], columns: readonly Float64Array[]): void {
  const width = columns.length;
  for (let first = 0; first < columns[0].length; first += BLOCK) {
    const block = columns.map((column) => column.slice(first, first + BLOCK));
    const height = block[0].length;
    for (let j = 0; j < width; j++) {
      const [row, pivot] = [upper[j], block[j]];
      const below = dotAt(pivot, 0, pivot, 0, height);
      if (below < 1e-200) continue;
      const length = Math.sqrt(row[j] * row[j] + below) * (row[j] < 0 ? -1 : 1);
      const head = row[j] + length;
      for (let k = j + 1; k < width; k++) {
        const column = block[k];
        const overlap = dotAt(pivot, 0, column, 0, height);
        if (overlap === 0 && row[k] === 0) continue;
        const share = (head * row[k] + overlap) / (head * length);
        row[k] -= share * head;
        for (let i = 0; i < height; i++) column[i] -= share * pivot[i];
      }
      row[j] = -length;
    }
  }
}

function triangularize(columns: readonly Float64Array[]): Float64Array[] {
  const upper = columns.map(() => new Float64Array(columns.length));
  absorb(upper, columns);
  return upper;
}

/** Multiplies by the inverse square root of the white and epoch noise, and puts the rows in `order`. */
function whiten(column: Float64Array, { deviations, epochs }: NoiseModel, order: Int32Array): Float64Array {
  const white = column.map((value, row) => value / deviations[row]);
  for (const { members, deviation } of epochs) {
    let [weight, overlap] = [0, 0];
    for (const row of members) {
      weight += 1 / deviations[row] ** 2;
      overlap += white[row] / deviations[row];
    }
    const shared = (overlap / weight) * (1 - 1 / Math.sqrt(1 + deviation * deviation * weight));
    for (const row of members) white[row] -= shared / deviations[row];
  }
  return white.map((_, i) => white[order[i]]);
}

function* fourierColumns(toas: Float64Array, span: number, bins: number): Generator<Float64Array> {
  for (let k = 1; k <= bins; k++) {
    for (const wave of [Math.sin, Math.cos]) yield toas.map((toa) => wave((2 * Math.PI * k * toa) / span));
  }
}

/** The usual indices are exact products. */
function colourOf(ratio: number, index: number): number {
  if (index === 2 || index === 4) return index === 2 ? ratio ** 2 : (ratio ** 2) ** 2;
  return index === 0 ? 1 : Math.exp(index * Math.log(ratio));
}

/** The first arrival time, and the time from it to the last. */
export function clockOf(toas: Float64Array): Clock {
  const start = toas.reduce((a, b) => Math.min(a, b));
  return { start, span: toas.reduce((a, b) => Math.max(a, b)) - start };
}

/**
 * A pulsar's precision Fᵀ D⁻¹ F and projection Fᵀ D⁻¹ r, under each unit of dispersion. One QR factorization of the
 * whitened columns [timing model, chromatic noise, F, r] leaves in its last rows what the first two cannot absorb.
 */
export function reduce(
  timing: Timing,
  span: number,
  bins: number,
  components?: number,
): Record<DispersionUnit, Reduced> {
  const { toas, freqs } = timing;
  const model = noiseModel(timing, components);
  const order = Int32Array.from(toas.keys()).sort((a, b) => toas[a] - toas[b]);
  const filled = (column: Float64Array): number => column.reduce((count, value) => count + Number(value !== 0), 0);
  // Most columns are steps in dispersion, which last for days. Taken first, they keep the factorization sparse.
  const design = timing.design
    .map((column) => ({ column: whiten(column, model, order), filled: filled(column) }))
    .sort((a, b) => a.filled - b.filled)
    .flatMap(({ column }) => {
      const length = Math.sqrt(dotAt(column, 0, column, 0, column.length));
      return length > 0 ? [column.map((value) => value / length)] : [];
    });

  const ownSpan = clockOf(toas).span;
  const chromatic = model.chromatic.flatMap((noise) => {
    const variances = powerLawVariances(noise, ownSpan, noise.components);
    const colours = freqs.map((freq) => colourOf(1400 / freq, noise.index));
    return Array.from(fourierColumns(toas, ownSpan, noise.components), (wave, j) => {
      const column = wave.map((value, row) => value * colours[row] * Math.sqrt(variances[j >> 1]));
      return { column: whiten(column, model, order), isDispersion: noise.isDispersion };
    });
  });
  const fourier = Array.from(fourierColumns(toas, span, bins), (wave) => whiten(wave, model, order));
  const rest = [...chromatic.map(({ column }) => column), ...fourier, whiten(model.residuals, model, order)];

  let upper = triangularize([...design, ...rest]);
  // Dropping a dependent column needs only the triangle, which has the same scalar products as the data.
  for (let j = 0; j < upper.length - rest.length; j++) {
    if (Math.abs(upper[j][j]) > DEPENDENT) continue;
    const columns = upper.map((_, k) => Float64Array.from(upper, (row) => row[k]));
    upper = triangularize(columns.toSpliced(j--, 1));
  }

  // Red noise and signals must not count as misfit, so their columns are fitted freely, as far as the data allow.
  const spare = toas.length - (upper.length - rest.length);
  const fitted = Math.min(2 * bins, spare >> 1);

  const under = (unit: number): Reduced => {
    const rows = upper.slice(-rest.length).map((row) => row.slice(-rest.length));
    // The chromatic noise's prior is one more measurement of each of its coefficients.
    const priors = chromatic.map(({ isDispersion }) => (isDispersion ? 1 / unit : 1));
    absorb(
      rows,
      rest.map((_, j) => Float64Array.from(priors, (prior, i) => (i === j ? prior : 0))),
    );
    const lnOccam = priors.reduce((sum, prior, j) => sum + Math.log(prior / Math.abs(rows[j][j])), 0);
    const last = rows.slice(priors.length).map((row) => row.subarray(priors.length));
    const data = last.map((row) => row[2 * bins]);
    const times = (values: number[]): Float64Array => project({ rows: last, data }, values, 2 * bins);
    const precision = Float64Array.from(fourier.flatMap((_, j) => [...times(last.map((row) => row[j]))]));
    const projection = times(data);
    const root = squareRoot(precision, projection);
    const trials = model.redNoise ? [model.redNoise, ...RED_NOISE_TRIALS] : RED_NOISE_TRIALS;
    const lnRed = Math.max(...trials.map((law) => filter(root, powerLawVariances(law, span, bins)).lnRatio));
    const lnLikelihood = lnOccam + lnRed - Math.hypot(...data) ** 2 / 2;
    const chiSquared = Math.hypot(...data.slice(fitted)) ** 2;
    return { precision, projection, lnLikelihood, chiSquared, freedom: spare - fitted };
  };
  const enterprise = under(DISPERSION_UNITS.enterprise);
  const hasDispersion = chromatic.some(({ isDispersion }) => isDispersion);
  return { enterprise, temponest: hasDispersion ? under(DISPERSION_UNITS.temponest) : enterprise };
}
