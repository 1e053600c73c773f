import { type Priors, resolvePriors } from "../models/priors";
import { checkKeys, checkNumber } from "../numerics/checks";
import { MAX_BINS, MIN_BINS } from "../simulation/limits";
import { NARROW_PRIORS } from "./prior-draws";

/** What the checks on data drawn from the priors have in common. */
export interface TrialOptions {
  /** How many data sets to draw. Default 100. */
  trials?: number;
  /** Default 16. */
  bins?: number;
  seed?: number;
  /** Changes to `NARROW_PRIORS`, from which the data are drawn. */
  priors?: Partial<Priors>;
  /** Further changes for the analysis alone. They make its priors wrong, so the check should then fail. */
  assumedPriors?: Partial<Priors>;
}

export function resolveTrials(
  owner: string,
  options: TrialOptions,
  own: readonly string[],
): { trials: number; bins: number; seed: number; priors: Priors; assumed: Priors } {
  checkKeys(owner, options, [...own, "trials", "bins", "seed", "priors", "assumedPriors"]);
  const changed = (base: Priors, changes: Partial<Priors> = {}) => {
    resolvePriors(changes);
    return resolvePriors({ ...base, ...changes });
  };
  const priors = changed(NARROW_PRIORS, options.priors);
  return {
    trials: checkNumber("trials", options.trials ?? 100, { integer: true, min: 10 }),
    bins: checkNumber("bins", options.bins ?? 16, { integer: true, min: MIN_BINS, max: MAX_BINS }),
    seed: checkNumber("seed", options.seed ?? 1, { integer: true }),
    priors,
    assumed: changed(priors, options.assumedPriors),
  };
}
