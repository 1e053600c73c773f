import type { Priors } from "../../models/priors";
import type { Batch } from "./importance";
import type { DetectorPair } from "./observation";
import type { Target } from "./target";

const DESCRIPTIONS = {
  noiseVariance: "a detector's noise variance",
  signalVariance: "the Gaussian background's variance",
  wideVariance: "the mixture's wide variance",
  studentScaleSquared: "the scale of Student's t",
};
type Bounded = keyof typeof DESCRIPTIONS;

/** A posterior is pressed when its mean is within this fraction of a bound, and within two standard deviations. */
const CLOSE = 0.1;

function warning(name: Bounded, side: "lower" | "upper", priors: Priors): string {
  const bound = priors[name][side === "lower" ? 0 : 1];
  return (
    `The posterior of ${DESCRIPTIONS[name]} is pressed against its prior's ${side} bound, ${bound}, so the Bayes ` +
    `factors depend on that bound. Widen priors.${name}, or rescale the data.`
  );
}

/** A warning if the data's own estimate of a variance lies beyond its prior. A lower bound of 0 is no constraint. */
export function pressedEstimateWarnings(name: Bounded, estimate: number, priors: Priors): string[] {
  const [lower, upper] = priors[name];
  if (estimate > upper) return [warning(name, "upper", priors)];
  return lower > 0 && estimate < lower ? [warning(name, "lower", priors)] : [];
}

export function pressedNoiseWarnings({ noiseGuess }: DetectorPair, priors: Priors): string[] {
  return [...new Set(noiseGuess.flatMap((guess) => pressedEstimateWarnings("noiseVariance", guess, priors)))];
}

/**
 * A warning if weighted draws pile up at a bound of the model's overall scale, its first parameter. The shape
 * parameters β², ξ and ν reach their bounds in ordinary use, whenever a signal is nearly Gaussian or very sparse.
 */
export function pressedBackgroundWarnings(target: Target, { points, weights, sum }: Batch, priors: Priors): string[] {
  const name = target.names[0] as Bounded;
  const [lower, upper] = priors[name];
  let mean = 0;
  let meanSquare = 0;
  for (let n = 0; n < weights.length; n++) {
    const fraction = 1 / (1 + Math.exp(-points[n * target.dimension]));
    mean += (weights[n] * fraction) / sum;
    meanSquare += (weights[n] * fraction * fraction) / sum;
  }
  const reach = 2 * Math.sqrt(Math.max(meanSquare - mean * mean, 1e-8));
  if (1 - mean < Math.min(CLOSE, reach)) return [warning(name, "upper", priors)];
  const nearLower = CLOSE * Math.min(1, (3 * lower) / (upper - lower));
  return mean < Math.min(nearLower, reach) ? [warning(name, "lower", priors)] : [];
}
