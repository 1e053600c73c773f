import type { Range } from "../../models/priors";
import { lnVarianceIntegral } from "../../numerics/variance-integral";
import type { Observation } from "./observation";
import { type Background, signalShare } from "./target";

function lnWhite(observation: Observation, signalVariance: number): number {
  const variance = signalVariance + observation.blur;
  return -0.5 * (observation.count * Math.log(2 * Math.PI * variance) + observation.sumOfSquares() / variance);
}

export const NO_BACKGROUND: Background = {
  names: [],
  lnLikelihood: (observation) => lnWhite(observation, 0),
  guesses: () => [[]],
};

export const GAUSSIAN: Background = {
  names: ["signalVariance"],
  lnLikelihood: (observation, values) => lnWhite(observation, values[0]),
  guesses: (observation) => [[signalShare(observation.sumOfSquares() / observation.count, observation)]],
};

/** The Gaussian background's likelihood, averaged in closed form over the prior on σh². */
export function lnGaussianAverage(observation: Observation, [lower, upper]: Range): number {
  const { count, blur } = observation;
  // Beside so much noise, the two ends of the range would round to the same variance.
  if (upper - lower < 1e-9 * blur) return lnWhite(observation, (lower + upper) / 2);
  return lnVarianceIntegral(count, observation.sumOfSquares(), lower + blur, upper + blur) - Math.log(upper - lower);
}

/** The Gaussian background with σh² integrated out, which leaves only the noise to integrate. */
export function averagedGaussian(signalVariance: Range): Background {
  return { ...NO_BACKGROUND, lnLikelihood: (observation) => lnGaussianAverage(observation, signalVariance) };
}
