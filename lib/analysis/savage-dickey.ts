import { lnGaussianLikelihood } from "../models/likelihoods";
import { type Priors, resolvePriors } from "../models/priors";
import { checkKeys, checkNumber, InputError } from "../numerics/checks";
import { type Estimate, logSumExp } from "../numerics/log-space";
import { lnVarianceIntegral } from "../numerics/variance-integral";
import { DetectorPair } from "../samplers/background/observation";
import { backgroundDraws } from "../samplers/backgrounds";
import type { DetectorInput } from "../simulation/types";
import { checkDetectorData } from "./check-data";
import { scaleWarnings } from "./scale-warning";

/** With fewer effective draws, the average has probably missed the draws that matter most. */
const FEWEST_EFFECTIVE = 100;

export interface SavageDickeyOptions {
  seed?: number;
  /** How many draws of the Gaussian model's posterior to use. Default 4000. */
  draws?: number;
  /** Changes to the default prior bounds. That of `signalVariance` must start at 0. */
  priors?: Partial<Priors>;
}

export interface SavageDickey {
  /** ln B of the Gaussian model against noise. */
  lnBayes: Estimate;
  /** ln of the prior and posterior densities of σh² at 0. Their difference is ln B. */
  lnPriorDensity: number;
  lnPosteriorDensity: number;
  /** How many of the draws carry the estimate. */
  effectiveDraws: number;
  warnings: string[];
}

/**
 * The Savage–Dickey ratio (the paper's appendix A 2). Noise alone is the Gaussian model at σh² = 0, so B is the prior
 * density there over the posterior density, and only the Gaussian model need be sampled. The posterior density is the
 * average, over the draws, of its exact value given their noise variances. That fails, with a warning, once a signal
 * is so clear that no draw comes near noise alone.
 *
 * @example savageDickey(sim.data).lnBayes
 */
export function savageDickey(data: DetectorInput, options: SavageDickeyOptions = {}): SavageDickey {
  checkKeys("savageDickey", options, ["seed", "draws", "priors"]);
  const seed = checkNumber("seed", options.seed ?? 1, { integer: true });
  const draws = checkNumber("draws", options.draws ?? 4000, { integer: true, min: 200, max: 200_000 });
  const priors = resolvePriors(options.priors);
  const [lower, upper] = priors.signalVariance;
  if (lower > 0) {
    throw new InputError(
      `The Savage–Dickey ratio needs noise alone to be a case of the Gaussian model, so priors.signalVariance must start at 0; got ${lower}.`,
    );
  }
  const checked = checkDetectorData(data);
  const pair = new DetectorPair(checked);
  const lnDensities = backgroundDraws("gaussian", checked, priors, { seed, draws }).map((draw) => {
    const lnDifference = pair.setNoise(draw.noiseVariance1, draw.noiseVariance2);
    const lnIntegral = lnDifference + lnVarianceIntegral(pair.count, pair.sumOfSquares(), pair.blur, pair.blur + upper);
    return lnGaussianLikelihood(checked, { ...draw, signalVariance: 0 }) - lnIntegral;
  });
  const lnSum = logSumExp(lnDensities);
  const effectiveDraws = Math.exp(2 * lnSum - logSumExp(lnDensities.map((lnDensity) => 2 * lnDensity)));
  const lnPriorDensity = -Math.log(upper);
  const lnPosteriorDensity = lnSum - Math.log(draws);
  const error = Math.sqrt(Math.max(0, 1 / effectiveDraws - 1 / draws));
  const warnings = scaleWarnings(checked, priors);
  if (effectiveDraws < FEWEST_EFFECTIVE) {
    warnings.push(
      `The Savage–Dickey ratio rests on ${effectiveDraws.toFixed(0)} of its ${draws} draws, because σh² = 0 is far ` +
        "out in the posterior's tail. ln B is probably too high, by more than its error. Use compareModels.",
    );
  }
  const lnBayes = { value: lnPriorDensity - lnPosteriorDensity, error };
  return { lnBayes, lnPriorDensity, lnPosteriorDensity, effectiveDraws, warnings };
}
