import type { Outcome } from "../analysis/answer";
import type { Strength, Verdict } from "../analysis/results";

/** One point of a study's grid. */
export interface GridPoint {
  /** The population's label. */
  population: string;
  bins: number;
  /** Sources per bin. */
  density: number;
  /** SNR per bin. */
  snr: number;
  /** A study of pulsar arrays has these four in place of the three above. */
  pulsars?: number;
  years?: number;
  log10A?: number;
  binaries?: number;
}

/**
 * One realization: a row of a study's table. A study has the columns of its own kind and models. ln B is against
 * noise in a noisy study and against the Gaussian in a pure-signal one. The results are null where `failure` is not.
 */
export interface StudyRow extends GridPoint {
  /** Counts from 1 at each grid point. */
  realization: number;
  /** The seed of this realization's simulation and analysis. */
  seed: number;
  lnB_gaussian?: number | null;
  lnB_gaussian_error?: number | null;
  lnB_mixture?: number | null;
  lnB_mixture_error?: number | null;
  lnB_sinusoids?: number | null;
  lnB_sinusoids_error?: number | null;
  lnB_hybrid?: number | null;
  lnB_hybrid_error?: number | null;
  lnB_student?: number | null;
  lnB_student_error?: number | null;
  /** Any other model, and its `_error`. */
  [lnBayes: `lnB_${string}`]: number | null | undefined;
  /** ln Σ(K ≥ 1) Z[off, K] / Z0, whatever the count prior: the deterministic class. */
  lnSum_off?: number | null;
  /** ln Σ(K ≥ 1) Z[on, K] / Z0, whatever the count prior: the hybrid class. */
  lnSum_on?: number | null;
  verdict?: Verdict | null;
  /** ln B of the best class over the runner-up. */
  lead?: number | null;
  strength?: Strength | null;
  /** With `answer`: the label of `classify`, each question's outcome and ln B, the background's power, and how many sources. */
  label?: Verdict | null;
  signal?: Outcome | null;
  signal_lnB?: number | null;
  signal_lnB_error?: number | null;
  nonGaussian?: Outcome | null;
  nonGaussian_lnB?: number | null;
  nonGaussian_lnB_error?: number | null;
  sources?: Outcome | null;
  sources_lnB?: number | null;
  sources_lnB_error?: number | null;
  power_low?: number | null;
  power_high?: number | null;
  resolved?: number | null;
  /** Of a pulsar array: ln B of `gaussian` against `common`, and the 90% interval of the Gaussian background's amplitude. */
  correlations_lnB?: number | null;
  correlations_lnB_error?: number | null;
  log10A_low?: number | null;
  log10A_high?: number | null;
  /** Of a pulsar array: the best explanation that is no signal. */
  rival?: string | null;
  /** Excess kurtosis of a pure signal. */
  kurtosis?: number | null;
  kurtosis_p?: number | null;
  /** Kolmogorov–Smirnov distance of a pure signal from a Gaussian. */
  ks?: number | null;
  ks_p?: number | null;
  /** The analysis's warnings, joined by " | ". */
  warnings: string | null;
  /** Why this realization has no result. */
  failure: string | null;
}

/** A study's table: a polars DataFrame, or its rows as plain objects. */
export type StudyTable = { toRecords(): object[] } | readonly object[];
