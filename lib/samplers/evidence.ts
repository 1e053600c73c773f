import type { Estimate } from "../numerics/log-space";

/** A list for each state of the Gaussian background, indexed by the number of sinusoids. */
export interface ByCount {
  backgroundOff: number[];
  backgroundOn: number[];
}

/** ln(Z[background, K] / Z0) from K = 0 to the last count that matters. */
export interface CountEvidence {
  lnBayes: number[];
  errors: number[];
  /** ln Σ(K ≥ 1) Z[background, K] / Z0. Its error allows for the correlation between counts. */
  total: Estimate;
}

/** What any method hands to the analysis: ln B against noise, for the parts that the chosen models need. */
export interface Evidences {
  gaussian?: Estimate;
  mixture?: Estimate;
  student?: Estimate;
  backgroundOff?: CountEvidence;
  backgroundOn?: CountEvidence;
  warnings: string[];
}
