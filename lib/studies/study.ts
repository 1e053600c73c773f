import type { CompareOptions } from "../analysis/results";
import type { AnalysisOptions } from "../pulsars/settings";
import type { StudyPopulation } from "./populations";

/**
 * "noisy" gives two detectors' data to `compareModels`. "signal" gives the signal alone to `compareSignalModels` and
 * the classical tests. "background" is "noisy" on an exactly Gaussian background, and has no population or density.
 */
export type StudyKind = "noisy" | "signal" | "background";

/**
 * A grid of simulations, and how to analyse each. The grid is every combination of population, bins, density and SNR.
 *
 * @example { population: ["binaries"], bins: [32], density: [0.1, 1], snr: [2], realizations: 16, seed: 1 }
 */
export interface Study extends CompareOptions<string> {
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
  /** Also record what `classify` answers. Default false. */
  answer?: boolean;
  /** Realizations at each grid point. */
  realizations: number;
  /** A realization's own seed follows from this one, its grid point and its number. Default 1. */
  seed?: number;
}

/**
 * A grid of made-up pulsar timing arrays, each with a population of binaries, that go to `pulsars.classify`. The
 * grid is every combination of population, pulsars, years, log10A and binaries.
 *
 * @example { kind: "array", pulsars: [10, 30], binaries: [10, 1000], realizations: 16, seed: 1 }
 */
export interface ArrayStudy
  extends Omit<AnalysisOptions, "models" | "redNoise">,
    Pick<Study, "population" | "realizations"> {
  kind: "array";
  /** Default 20. */
  pulsars?: number | readonly number[];
  /** Default 15. */
  years?: number | readonly number[];
  /** The amplitude of the background that the binaries stand for. Default −14.6. */
  log10A?: number | readonly number[];
  /** How many there are in the band. Default 1000. */
  binaries?: number | readonly number[];
  /** As for `pulsars.simulateArray`. */
  whiteNoise?: number;
  frequencies?: number;
  /** "fixed" holds it at the true values. Default "integrated". */
  redNoise?: "integrated" | "fixed";
}
