/** Whether the background is white, and its slope, with any sources taken out first. */
import type { CountEvidence } from "../inference/counts/model";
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
import type { Settings } from "./settings";
import { spectraOf } from "./time-domain";
import type { Domain, Weighed } from "./weigh";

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

interface Candidate {
  lnEvidence: number;
  /** The spectra with that candidate's sources taken out. */
  rest: Channels;
}

/**
 * Sources on a slope, roughly: the best 1, 2, … are taken out in turn, and the white hybrid's evidence for that many is
 * multiplied by what a slope gains on the rest, in Laplace's approximation. That slope is of any curvature, so that it finds a
 * tilt which is no power law in frequency too.
 */
function sourcesOnSlope(
  { settings, evidences, classes }: Domain,
  { priors }: Settings,
  inFrequency: (rest: Channels) => Channels,
): Candidate[] {
  const { values, total } = evidences.withSinusoids.get(GAUSSIAN) as CountEvidence;
  const lnPrior = lnCountPrior(settings.countPrior, settings.priors.maxSinusoids);
  const lnShares = values.map((value, count) => (count === 0 ? -Infinity : value + lnPrior(count) - total.value));
  const { fits } = evidences.best as BestFits;
  const last = Math.min(fits.length - 1, lnShares.indexOf(Math.max(...lnShares)));
  const candidates: Candidate[] = [];
  for (let count = 1; count <= last; count += 1 + (count >> 2)) {
    const rest = inFrequency(without(settings.channels, fits[count].sinusoids));
    const lnEvidence = (one: Background): number => lnMass(findModes(new BackgroundTarget(one, rest, priors))[0]);
    const gain = lnEvidence(slopedBackground(rest.count / 2)) - lnEvidence(GAUSSIAN);
    candidates.push({ lnEvidence: classes.hybrid.value + lnShares[count] + gain, rest });
  }
  return candidates;
}

/** A white model takes the loud end of a slope for sources, and a loud source or burst can hide a slope or pass for one. */
export function findSlope(
  { frequency, time, white, sloped, classes }: Weighed,
  hasSources: boolean,
): { isDetected: boolean; rest: Channels } {
  const { settings } = frequency;
  const lnWhite = logSumExp(
    [white, classes["non-gaussian"], classes.deterministic, classes.hybrid].map(({ value }) => value),
  );
  // A slope can invent sources, so beside any, even odds are worth a warning.
  const lnNeeded = lnWhite + (hasSources ? 0 : Math.log(3));
  const alone = { lnEvidence: sloped.lnBayes.value, rest: settings.channels };
  if (!hasSources && alone.lnEvidence > lnNeeded) return { isDetected: true, rest: alone.rest };
  const candidates = [
    alone,
    ...sourcesOnSlope(frequency, settings, (rest) => rest),
    ...(time.classes.hybrid.value > white.value ? sourcesOnSlope(time, settings, spectraOf) : []),
  ];
  const isDetected = logSumExp(candidates.map(({ lnEvidence }) => lnEvidence)) > lnNeeded;
  const best = candidates.reduce((most, one) => (one.lnEvidence > most.lnEvidence ? one : most));
  return { isDetected, rest: (isDetected ? best : alone).rest };
}

export function slopeWarning({ low, median, high }: Slope): string {
  const isPressed = Math.max(low, -high) > 0.9 * STEEPEST_SLOPE;
  return (
    `The band is not white: the background's power ${median < 0 ? "falls" : "rises"} with frequency` +
    `${isPressed ? `, perhaps more steeply than the prior's limit of ${STEEPEST_SLOPE} on the slope allows` : ""}. Sources, spikes and ` +
    "bursts are sought on a white background only, so here they can be missed, or invented at the loud end. To look for them, " +
    "take a narrower band."
  );
}
