import type { CompareOptions } from "../analysis/results";
import type { StudyPopulation } from "./populations";

/**
 * "noisy" gives two detectors' data to `compareModels`. "signal" gives the signal alone to `compareSignalModels` and
 * the classical tests.
 */
export type StudyKind = "noisy" | "signal";

/**
 * A grid of simulations, and how to analyse each. The grid is every combination of population, bins, density and SNR.
 *
 * @example { population: ["binaries"], bins: [32], density: [0.1, 1], snr: [2], realizations: 16, seed: 1 }
 */
export interface Study extends CompareOptions {
  /** Default "noisy". */
  kind?: StudyKind;
  /** One population or several. Default "binaries". */
  population?: StudyPopulation | readonly StudyPopulation[];
  /** Complex Fourier bins per detector. Default 32. */
  bins?: number | readonly number[];
  /** Sources per bin. Default 1. */
  density?: number | readonly number[];
  /** SNR per bin. Default 2. */
  snr?: number | readonly number[];
  /** Realizations at each grid point. */
  realizations: number;
  /** A realization's own seed follows from this one, its grid point and its number. Default 1. */
  seed?: number;
}
