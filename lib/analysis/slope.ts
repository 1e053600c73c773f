/** Whether the background is white, and its slope, with any sources taken out first. */
import { findModes, lnMass } from "../inference/importance/modes";
import type { Background } from "../models/backgrounds/background";
import { GAUSSIAN } from "../models/backgrounds/gaussian";
import { STEEPEST_SLOPE, slopedBackground } from "../models/backgrounds/sloped";
import { lnCountPrior } from "../models/names";
import { type Channels, channelsLike } from "../models/observation";
import type { BestFits } from "../models/sinusoids/best-fits";
import { type Sinusoid, subtract } from "../models/sinusoids/templates";
import { BackgroundTarget } from "../models/target";
import { logSumExp } from "../numerics/log-space";
import type { Weighed } from "./weigh";

/** The background's power goes as frequency to this power. */
export interface Slope {
  /** True if the data favour a slope over every white model. */
  isDetected: boolean;
  /** The posterior's 5, 50 and 95% points, under a flat prior from −5 to 5. */
  low: number;
  median: number;
  high: number;
}

export function without(channels: Channels, sinusoids: readonly Sinusoid[]): Channels {
  return channelsLike(
    channels,
    [channels.s1, channels.s2].map((samples) => subtract(samples.slice(), sinusoids)),
  );
}

/**
 * A white model takes the loud end of a slope for sources, and a loud source can pass for a slope. So with `hasStructure`, the
 * best 0, 1, 2, … sinusoids are taken out in turn, and the hybrid's evidence for that many is multiplied by what a slope gains
 * on the rest, in Laplace's approximation. That slope is of any curvature, so that it finds a tilt which is no power law in
 * frequency too. `rest` is what the likeliest number leaves.
 */
export function findSlope(
  { frequency: { settings, evidences }, white, sloped, classes }: Weighed,
  hasStructure: boolean,
): { isDetected: boolean; rest: Channels } {
  const { channels, priors } = settings;
  const found = [{ lnTerm: sloped.lnBayes.value, rest: channels }];
  if (hasStructure) {
    const lnPrior = lnCountPrior(settings.countPrior, priors.maxSinusoids);
    const lnTerms = (evidences.withSinusoids.get(GAUSSIAN)?.values ?? []).map(
      (value, count) => value + (count && lnPrior(count)),
    );
    const { fits } = evidences.best as BestFits;
    const last = Math.min(fits.length - 1, lnTerms.indexOf(Math.max(...lnTerms)));
    const tilted = slopedBackground(channels.count / 2);
    for (let count = 0; count <= last; count += 1 + (count >> 2)) {
      const rest = without(channels, fits[count].sinusoids);
      const lnEvidence = (one: Background): number => lnMass(findModes(new BackgroundTarget(one, rest, priors))[0]);
      found.push({ lnTerm: lnTerms[count] + lnEvidence(tilted) - lnEvidence(GAUSSIAN), rest });
    }
  }
  const lnWhite = logSumExp(
    [white, classes["non-gaussian"], classes.deterministic, classes.hybrid].map(({ value }) => value),
  );
  const best = found.reduce((most, one) => (one.lnTerm > most.lnTerm ? one : most));
  // A slope can invent structure, so beside any, even odds are worth a warning.
  return { isDetected: best.lnTerm > lnWhite + (hasStructure ? 0 : Math.log(3)), rest: best.rest };
}

export function slopeWarning({ low, median, high }: Slope): string {
  const isPressed = Math.max(low, -high) > 0.9 * STEEPEST_SLOPE;
  return (
    `The band is not white: the background's power ${median < 0 ? "falls" : "rises"} with frequency` +
    `${isPressed ? `, perhaps more steeply than the prior's limit of ${STEEPEST_SLOPE} on the slope allows` : ""}. Sources and spikes ` +
    "are sought on a white background only, so here they can be missed at the faint end and invented at the loud end. To look " +
    "for them, take a narrower band."
  );
}
