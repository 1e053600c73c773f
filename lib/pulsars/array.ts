import { checkNumber, InputError } from "../numerics/checks";
import type { Clock, PowerLaw } from "./physics";
import { project, squareRoot } from "./square-root";

export const MAX_PULSARS = 200;
export const MAX_FREQUENCIES = 100;
/** The frequencies that a reduction keeps, and those of them that a background uses by default. */
export const FREQUENCIES = 30;
export const BACKGROUND_FREQUENCIES = 14;

export type DispersionUnit = "enterprise" | "temponest";

/** A pulsar timing array, reduced to what its residuals say about their lowest Fourier coefficients. */
export interface PulsarArray extends Clock {
  names: string[];
  /** Unit vectors, in equatorial coordinates. */
  positions: number[][];
  /** Fᵀ D⁻¹ F for each pulsar, row by row. F has sines and cosines, and D is the covariance of the fixed noise. */
  precision: Float64Array[];
  /** Fᵀ D⁻¹ r for each pulsar, where r are its residuals. */
  projection: Float64Array[];
  /** The values that `redNoise: "fixed"` uses. */
  redNoise?: PowerLaw[];
  /** Set by `simulateArray`, whose red noise is the truth and not a fit. */
  isSimulated?: boolean;
  /** The unit that the reduction took, if any pulsar had dispersion noise. */
  dispersionUnit?: DispersionUnit;
  /** What the reduction assumed or ignored. */
  warnings?: string[];
  /** Noise that the files describe and the reduction cannot model, so that it may pass for a signal. */
  unmodelled?: { pulsar: string; term: string }[];
}

/** The number of frequencies that an array holds. */
export const frequencyCount = (array: PulsarArray): number => array.projection[0].length / 2;

/** The number of frequencies that a background on this array uses. */
export function backgroundBins(array: PulsarArray, asked: number | undefined): number {
  const max = frequencyCount(array);
  const bins = asked ?? Math.min(BACKGROUND_FREQUENCIES, max);
  return checkNumber("backgroundFrequencies", bins, { integer: true, min: 1, max });
}

export function checkPowerLaw(name: string, law: PowerLaw): void {
  checkNumber(`${name}.log10A`, law?.log10A, { min: -100, max: -8 });
  checkNumber(`${name}.gamma`, law.gamma, { min: -10, max: 10 });
}

/** Why so many pulsars are not an array that can be analysed, if they are not. */
export function countFault(count: number): string | undefined {
  if (count > MAX_PULSARS) return `there are ${count} pulsars, and the limit is ${MAX_PULSARS}. Leave out the weakest.`;
  if (count >= 2) return undefined;
  return `there is ${count === 1 ? "a single" : "no"} pulsar, and a signal shows only in the correlations of two or more.`;
}

export const isDirection = (position: unknown): position is number[] =>
  Array.isArray(position) &&
  position.length === 3 &&
  position.every(Number.isFinite) &&
  Math.abs(Math.hypot(...position) - 1) < 1e-4;

/** How far rounding may take a precision from being symmetric and positive, as a share of its diagonal. */
const ROUNDING = 1e-4;
/** ln L is about half the square of this S/N, and past it float64 cannot hold ln L to 0.01. */
const MAX_SNR = 1e7;
/** That of a coefficient known to a femtosecond, in 1/s². */
const MAX_PRECISION = 1e30;

function matrixFault(precision: Float64Array, projection: Float64Array): string | undefined {
  if (!precision.every(Number.isFinite)) return "precision holds NaN or infinity";
  if (!projection.every(Number.isFinite)) return "projection holds NaN or infinity";
  if (precision.some((value) => value > MAX_PRECISION)) return "precision is far too large to be in 1/s²";
  const width = projection.length;
  const root = squareRoot(precision, projection);
  const sizes = projection.map((_, j) => Math.sqrt(precision[j * (width + 1)]));
  for (let j = 0; j < width; j++) {
    const column = project(root, Float64Array.from(root.rows.map((row) => row[j])), width);
    if (!column.every((value, k) => Math.abs(value - precision[j * width + k]) <= ROUNDING * sizes[j] * sizes[k])) {
      return "precision is not symmetric and positive semidefinite";
    }
  }
  const snr = Math.hypot(...root.data);
  if (!(snr <= MAX_SNR)) {
    const size = `an S/N of ${snr.toPrecision(2)}, and the limit is ${MAX_SNR.toExponential()}`;
    return `projection has ${size}. Residuals and their errors must both be in seconds`;
  }
  // What the precision cannot account for would be a measurement without an error.
  const slack = 0.01 + ROUNDING * snr;
  const rebuilt = project(root, root.data, width);
  if (rebuilt.every((value, j) => Math.abs(value - projection[j]) <= slack * sizes[j])) return undefined;
  return "projection has a part in which its precision is zero, so the two are not from one reduction";
}

/** Throws an InputError that begins with `label`, unless `array` can be analysed. */
export function checkArray(array: PulsarArray, label: string = "The array"): void {
  const refuse = (cause: string): never => {
    throw new InputError(`${label}: ${cause}`);
  };
  if (!Array.isArray(array?.names)) refuse("it must come from `await pulsars.readArray` or `pulsars.simulateArray`.");
  const { names, positions, precision, projection, redNoise } = array;
  const fault = countFault(names.length);
  if (fault) refuse(fault);
  checkNumber(`${label}: span, in seconds,`, array.span, { min: 1e6, max: 1e11 });
  checkNumber(`${label}: start`, array.start);
  for (const [key, list] of Object.entries({ positions, precision, projection, redNoise: redNoise ?? names })) {
    if (list?.length !== names.length) refuse(`${key} must have one entry for each of the ${names.length} pulsars.`);
  }
  const width = projection[0].length;
  if (!(width >= 2 && width % 2 === 0 && width <= 2 * MAX_FREQUENCIES)) {
    refuse(
      `a projection has a sine and a cosine for each of 1 to ${MAX_FREQUENCIES} frequencies; got ${width} values.`,
    );
  }
  names.forEach((name, a) => {
    if (names.indexOf(name) < a) refuse(`pulsar ${name} is there twice. Keep one of the two.`);
    if (!isDirection(positions[a])) refuse(`the position of ${name} must be a unit vector; got [${positions[a]}].`);
    if (projection[a].length !== width || precision[a].length !== width * width) {
      refuse(
        `${name} has the wrong shape: its projection needs ${width} values and its precision ${width} × ${width}.`,
      );
    }
    const cause = matrixFault(precision[a], projection[a]);
    if (cause) refuse(`for ${name}, the ${cause}. Reduce it again.`);
    if (redNoise) checkPowerLaw(`${label}: the red noise of ${name}`, redNoise[a]);
  });
}
