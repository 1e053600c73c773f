import { dot } from "../numerics/moments";
import type { DetectorData } from "../simulation/types";

/**
 * The data as a background sees them, given the noise: samples of the signal, each blurred by Gaussian noise. Two
 * detectors' samples split, with unit Jacobian, into the difference s1 − s2, which holds no signal, and the
 * inverse-variance mean weight × s1 + (1 − weight) × s2, which is h plus noise of variance σ1²σ2²/(σ1² + σ2²).
 */
export interface Observation {
  readonly count: number;
  readonly hasNoise: boolean;
  readonly weight: number;
  /** The variance of the noise in each sample. */
  readonly blur: number;
  /** ln of the likelihood of the difference. */
  readonly lnDifference: number;
  readonly sumOfSquares: number;
  /** Valid until the next call on the same data. */
  samples(): Float64Array;
}

/** What is analyzed: two noisy detectors, or one pure signal, for which s2 is s1. */
export interface Channels extends DetectorData {
  /** Real samples in each channel: twice the bins. For tapered samples in time, the number that they amount to. */
  readonly count: number;
  /** True for samples in time, where what leaks past one end comes back at the other. */
  readonly isPeriodic: boolean;
  /** Σ s1², Σ s2² and Σ (s1 − s2)². */
  readonly energy1: number;
  readonly energy2: number;
  readonly differenceEnergy: number;
  readonly hasNoise: boolean;
  /** `values` ends with σ1² and σ2², if there is noise. */
  observe(values: ArrayLike<number>): Observation;
}

/** Σ (weight × r1 + (1 − weight) × r2)², from Σ r1² and Σ r2², for any r1 and r2 that differ by s1 − s2. */
export function blendEnergies(
  { differenceEnergy }: Channels,
  weight: number,
  energy1: number,
  energy2: number,
): number {
  return Math.max(0, weight * energy1 + (1 - weight) * (energy2 - weight * differenceEnergy));
}

/** Rough σ1² and σ2², if a signal of any size is shared by residuals with these energies. */
export function guessNoise({ count, differenceEnergy }: Channels, energy1: number, energy2: number): number[] {
  const cross = (energy1 + energy2 - differenceEnergy) / 2;
  // Power minus cross-power estimates a noise variance, but chance can take it out of the possible range.
  return [energy1, energy2].map((energy) => {
    const most = Math.min(energy, differenceEnergy);
    return Math.min(most, Math.max(energy - cross, most / Math.sqrt(count))) / count;
  });
}

export class DetectorPair implements Channels {
  readonly s1: Float64Array;
  readonly s2: Float64Array;
  readonly count: number;
  readonly energy1: number;
  readonly energy2: number;
  readonly differenceEnergy: number;
  readonly hasNoise: boolean = true;
  private readonly buffer: Float64Array;

  constructor(
    { s1, s2 }: DetectorData,
    count: number = s1.length,
    readonly isPeriodic: boolean = false,
  ) {
    [this.s1, this.s2, this.count] = [s1, s2, count];
    this.buffer = s1.map((sample, i) => sample - s2[i]);
    [this.energy1, this.energy2, this.differenceEnergy] = [s1, s2, this.buffer].map((samples) => dot(samples, samples));
  }

  observe(values: ArrayLike<number>): Observation {
    return new PairObservation(this, values[values.length - 2], values[values.length - 1]);
  }

  blend(weight: number): Float64Array {
    const { s1, s2, buffer } = this;
    for (let i = 0; i < buffer.length; i++) buffer[i] = weight * s1[i] + (1 - weight) * s2[i];
    return buffer;
  }
}

class PairObservation implements Observation {
  readonly count: number;
  readonly hasNoise: boolean = true;
  readonly weight: number;
  readonly blur: number;
  readonly lnDifference: number;
  readonly sumOfSquares: number;

  constructor(
    private readonly pair: DetectorPair,
    noise1: number,
    noise2: number,
  ) {
    const total = noise1 + noise2;
    this.count = pair.count;
    this.weight = noise2 / total;
    this.blur = noise1 * this.weight;
    this.lnDifference = -0.5 * (pair.count * Math.log(2 * Math.PI * total) + pair.differenceEnergy / total);
    this.sumOfSquares = blendEnergies(pair, this.weight, pair.energy1, pair.energy2);
  }

  samples(): Float64Array {
    return this.pair.blend(this.weight);
  }
}

/**
 * A signal with no noise. An exact zero would let a component of zero width claim an infinite likelihood, so samples
 * are taken to be known only to the rounding error of the largest.
 */
export class PureSignal implements Channels, Observation {
  readonly s1: Float64Array;
  readonly s2: Float64Array;
  readonly count: number;
  readonly energy1: number;
  readonly energy2: number;
  readonly sumOfSquares: number;
  readonly blur: number;
  /** How many samples are lost in that rounding error. */
  readonly zeros: number;
  readonly differenceEnergy: number = 0;
  readonly hasNoise: boolean = false;
  readonly weight: number = 1;
  readonly lnDifference: number = 0;

  constructor(
    signal: Float64Array,
    count: number = signal.length,
    readonly isPeriodic: boolean = false,
  ) {
    const resolution = Number.EPSILON * signal.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    // However loud the signal, the blur must stay negligible beside the priors' variances.
    const least = Math.min(resolution, 1e-12);
    this.blur = least * least;
    this.zeros = signal.reduce((zeros, sample) => zeros + Number(Math.abs(sample) <= resolution), 0);
    this.s1 = this.s2 = signal.map((sample) => (Math.abs(sample) < least ? least : sample));
    this.count = count;
    this.energy1 = this.energy2 = this.sumOfSquares = dot(this.s1, this.s1);
  }

  observe(): Observation {
    return this;
  }

  samples(): Float64Array {
    return this.s1;
  }
}

/** Other samples, for one channel or two as `like` has. */
export function channelsLike(
  { hasNoise, count, isPeriodic }: Pick<Channels, "hasNoise"> & Partial<Channels>,
  [s1, s2]: Float64Array[],
): Channels {
  return hasNoise ? new DetectorPair({ s1, s2 }, count, isPeriodic) : new PureSignal(s1, count, isPeriodic);
}
