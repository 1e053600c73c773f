import type { Priors } from "../models/priors";
import type { DetectorData } from "../simulation/types";

/** Variances outside this range, as fractions of the priors' upper bounds, are far from the priors' scale. */
const FAINT = 1e-3;
const LOUD = 10;

/** A warning if the Bayes factors would mostly measure the data's units. */
export function scaleWarnings({ s1, s2 }: DetectorData, priors: Priors): string[] {
  // Only s1 − s2 tells the noise level: a loud signal raises both channels.
  const noise = s1.reduce((sum, sample, i) => sum + (sample - s2[i]) ** 2, 0) / (2 * s1.length);
  const upper = priors.noiseVariance[1];
  if (noise > FAINT * upper && noise < LOUD * upper) return [];
  return [
    `The noise variance, about ${noise.toPrecision(2)}, is far ${noise < upper ? "below" : "above"} the scale of the ` +
      `priors (up to ${upper}), so the Bayes factors mostly measure the data's units. Divide both channels by ` +
      `${Math.sqrt(noise).toPrecision(2)}, or set priors to suit.`,
  ];
}
