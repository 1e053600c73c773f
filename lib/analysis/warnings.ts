/** What the data alone say against an analysis, whatever the method. Every analysis of two detectors starts here. */
import { GAUSSIAN } from "../models/backgrounds/gaussian";
import type { Channels, PureSignal } from "../models/observation";
import { findInconsistency } from "./consistency";
import { pressedVarianceWarnings } from "./pressed";
import type { Inconsistency } from "./results";
import type { Settings } from "./settings";

/** Standard deviations; three one-sided tests then raise a false alarm in 1 of 10,000 data sets at most. */
const THRESHOLD = 4;
/** Variances outside this range, as fractions of the prior's upper bound, are far from the priors' scale. */
const FAINT = 1e-3;
const LOUD = 10;

/** Whether two series, with these summed squares and product, are anticorrelated beyond chance, by Fisher's transformation. */
function areOpposed(first: number, second: number, product: number, count: number): boolean {
  return Math.atanh(Math.max(-1, product / Math.sqrt(first * second))) * Math.sqrt(count - 2) < -THRESHOLD;
}

export function areAnticorrelated({ energy1, energy2, differenceEnergy, count }: Channels): boolean {
  return areOpposed(energy1, energy2, (energy1 + energy2 - differenceEnergy) / 2, count);
}

/**
 * A broadband signal seen with unequal gains leaves s1 − s2 white, so `findInconsistency` cannot see it. But under the
 * models the covariance of s1 and s2 lies between zero and the variance of each, and a large mismatch breaks that.
 */
function mismatchWarnings(channels: Channels): string[] {
  if (areAnticorrelated(channels)) {
    return [
      "The channels are anticorrelated, which no model allows. If one detector has the opposite sign, negate it.",
    ];
  }
  const { energy1, energy2, differenceEnergy, count } = channels;
  const isWeaker = (own: number, other: number): boolean =>
    areOpposed(own, differenceEnergy, (own + differenceEnergy - other) / 2, count);
  if (!isWeaker(energy1, energy2) && !isWeaker(energy2, energy1)) return [];
  return [
    `The common signal is stronger in ${energy1 > energy2 ? "s1" : "s2"}, but the models assume equal gains, so the ` +
      "excess counts as noise. Calibrate both channels to the same units.",
  ];
}

/** A warning if the Bayes factors would mostly measure the data's units. */
function scaleWarnings({ channels, priors }: Settings): string[] {
  // Only s1 − s2 tells the noise level: a loud signal raises both channels.
  const noise = channels.differenceEnergy / (2 * channels.count);
  const { lower, upper, isFlat } = priors.noiseVariance;
  if (noise > (isFlat ? FAINT * upper : lower / LOUD) && noise < LOUD * upper) return [];
  return [
    `The noise variance, about ${noise.toPrecision(2)}, is far ${noise < upper ? "below" : "above"} the scale of the ` +
      `priors (up to ${upper}), so the Bayes factors mostly measure the data's units. Divide both channels by ` +
      `${Math.sqrt(noise).toPrecision(2)}, or set priors to suit.`,
  ];
}

export function misfitWarning({ frequency, time, reason }: Inconsistency): string {
  const place =
    time === undefined ? `bin ${frequency.toFixed(1)}` : `${time.toFixed(3)} of the way through the stretch`;
  return `None of the models fits the data near ${place}: ${reason}`;
}

/** All but those of an inconsistency. */
export function pairWarnings(settings: Settings, withBounds: boolean = true): string[] {
  return [
    ...mismatchWarnings(settings.channels),
    ...scaleWarnings(settings),
    ...(withBounds ? pressedVarianceWarnings(settings) : []),
  ];
}

export function inspectData(
  settings: Settings,
  withBounds: boolean = true,
): { inconsistency?: Inconsistency; warnings: string[] } {
  const inconsistency = findInconsistency(settings.channels);
  const misfit = inconsistency ? [misfitWarning(inconsistency)] : [];
  return { inconsistency, warnings: [...new Set([...misfit, ...pairWarnings(settings, withBounds)])] };
}

/** The same for a signal with no noise. */
export function signalWarnings(signal: PureSignal, settings: Settings): string[] {
  const warnings: string[] = [];
  const variance = signal.sumOfSquares / signal.count;
  const [{ upper, isFlat }] = settings.priors.of(GAUSSIAN);
  if (isFlat && variance < FAINT * upper) {
    warnings.push(
      `The signal's variance, ${variance.toPrecision(2)}, is far below the scale of the priors, so the Bayes factors ` +
        "mostly measure the priors' widths. Rescale the signal to a variance of about 1, or narrow the priors.",
    );
  }
  if (signal.zeros > 1) {
    warnings.push(
      `${signal.zeros} of the ${signal.count} samples are zero, as when a source sits exactly on a bin. A component of ` +
        "no width fits zeros infinitely well, so they were given the size of the rounding error, and a large ln B " +
        "is only a lower bound.",
    );
  }
  return [...warnings, ...pressedVarianceWarnings(settings)];
}
