/**
 * A band seen in time. The inverse transform is unitary, so white noise and a white Gaussian background look the same in both
 * domains, while a short burst looks in time as a sinusoid does in frequency.
 */
import { type Channels, channelsLike } from "../models/observation";
import { inverseTransform, tukeyWeight } from "../numerics/fourier";
import { MIN_BINS } from "../simulation/limits";
import type { DetectorData, DetectorInput } from "../simulation/types";
import { checkDetectorData } from "./check-data";

export interface TimeDomain {
  /**
   * Every sample, for finding single bursts. A taper leaves less noise than so many samples would hold, so `count` is the
   * number that it amounts to, and a burst is judged against the noise in the middle of the stretch.
   */
  whole: Channels;
  /** The samples on which the taper leaves half the power or more, with the taper divided out. */
  steady: Channels;
  /** From a place among those samples to a fraction of the stretch. */
  timeOfWhole(place: number): number;
  timeOfSteady(place: number): number;
}

const powerAt = (samples: Float64Array, n: number): number => samples[2 * n] ** 2 + samples[2 * n + 1] ** 2;

/** The samples from `first` round to the one before it, with the phases that give a burst the sinusoids' real template. */
function turned(samples: Float64Array, first: number): Float64Array {
  return samples.map((_, i) => {
    const from = (2 * first + i - (i % 2)) % samples.length;
    const angle = (Math.PI * (i - (i % 2))) / samples.length - (Math.PI / 2) * (i % 2);
    return samples[from] * Math.cos(angle) - samples[from + 1] * Math.sin(angle);
  });
}

const transformed = ({ s1, s2 }: DetectorData): Float64Array[] => [s1, s2].map(inverseTransform);

/**
 * Two detectors' spectra as complex samples in time, one for each bin: sample n is at n / bins of the stretch. Given these,
 * `compareModels` weighs bursts in place of sinusoids.
 *
 * @example compareModels(inTime(simulate({ bursts: true }).data)).verdict
 */
export function inTime(data: DetectorInput): DetectorData {
  const [s1, s2] = transformed(checkDetectorData(data)).map((samples) => turned(samples, 0));
  return { s1, s2 };
}

/** Back from `whole` samples to spectra, but for each bin's phase. */
export function spectraOf({ s1, s2, hasNoise }: Channels): Channels {
  // Conjugating turns the inverse transform into the forward one, and `turned` into its own inverse.
  const conjugate = (samples: Float64Array): Float64Array =>
    samples.map((sample, i) => (i % 2 === 0 ? sample : -sample));
  return channelsLike(
    { hasNoise },
    [s1, s2].map((samples) => inverseTransform(turned(conjugate(samples), 0))),
  );
}

export function timeDomainOf(channels: Channels, taper: number): TimeDomain {
  const bins = channels.count / 2;
  const series = transformed(channels);
  // Time is periodic, so the samples may start anywhere. At the quietest place no burst is cut in two.
  const around = (n: number): number =>
    series.reduce((sum, one) => sum + powerAt(one, n) + powerAt(one, (n || bins) - 1), 0);
  let first = 0;
  for (let n = 1; n < bins; n++) if (around(n) < around(first)) first = n;

  const meanSquare = 1 - (5 * taper) / 8;
  const count = 2 * Math.max(MIN_BINS, Math.round(bins * meanSquare));
  const weights = Array.from({ length: bins }, (_, n) => (taper > 0 ? tukeyWeight(n, bins, taper) : 1));
  // So few samples that hardly any would be left do not resolve the taper either.
  if (weights.filter((weight) => weight >= Math.SQRT1_2).length < MIN_BINS) weights.fill(1);
  const skipped = weights.findIndex((weight) => weight >= Math.SQRT1_2);
  const end = weights.findLastIndex((weight) => weight >= Math.SQRT1_2) + 1;
  const steady = series.map((samples) =>
    turned(samples, 0)
      .map((sample, i) => (sample * Math.sqrt(meanSquare)) / weights[i >> 1])
      .slice(2 * skipped, 2 * end),
  );
  const whole = series.map((samples) => turned(samples, first));
  return {
    whole: channelsLike({ hasNoise: channels.hasNoise, count, isPeriodic: true }, whole),
    steady: channelsLike({ hasNoise: channels.hasNoise }, steady),
    timeOfWhole: (place) => ((place + first + bins) / bins) % 1,
    timeOfSteady: (place) => ((place + skipped + bins) / bins) % 1,
  };
}
