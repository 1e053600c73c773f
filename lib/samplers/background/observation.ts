import type { DetectorData } from "../../simulation/types";

/**
 * The data as a background model sees them: samples of the signal, blurred by Gaussian noise. For two detectors these
 * are the inverse-variance means, which depend on the noise variances (see models/likelihoods.ts).
 */
export interface Observation {
  readonly count: number;
  /** Rough σ1² and σ2² to start a search from; empty for a pure signal, which has no noise parameters. */
  readonly noiseGuess: number[];
  /** The variance of the noise in each sample. */
  readonly blur: number;
  /** Sets the noise variances, and returns the log likelihood of the part of the data that holds no signal. */
  setNoise(variance1: number, variance2: number): number;
  sumOfSquares(): number;
  /** The squared samples, valid until the next `setNoise`. */
  squares(): Float64Array;
}

export class DetectorPair implements Observation {
  readonly count: number;
  readonly noiseGuess: number[];
  /** The means of s1², s2², s1·s2 and (s1 − s2)². */
  readonly moments: { first: number; second: number; cross: number; difference: number };
  blur = 0.5;
  private weight1 = 0.5;
  private weight2 = 0.5;
  private readonly buffer: Float64Array;

  constructor(private readonly data: DetectorData) {
    const { s1, s2 } = data;
    this.count = s1.length;
    this.buffer = new Float64Array(this.count);
    const moments = { first: 0, second: 0, cross: 0, difference: 0 };
    for (let i = 0; i < this.count; i++) {
      moments.first += (s1[i] * s1[i]) / this.count;
      moments.second += (s2[i] * s2[i]) / this.count;
      moments.cross += (s1[i] * s2[i]) / this.count;
      moments.difference += (s1[i] - s2[i]) ** 2 / this.count;
    }
    this.moments = moments;
    // Power minus cross-power estimates a noise variance, but chance can take it out of the possible range.
    this.noiseGuess = [moments.first, moments.second].map((power) => {
      const most = Math.min(power, moments.difference);
      return Math.min(most, Math.max(power - moments.cross, most / Math.sqrt(this.count)));
    });
  }

  setNoise(variance1: number, variance2: number): number {
    const total = variance1 + variance2;
    this.weight1 = variance2 / total;
    this.weight2 = variance1 / total;
    this.blur = variance1 * this.weight1;
    return -0.5 * this.count * (Math.log(2 * Math.PI * total) + this.moments.difference / total);
  }

  sumOfSquares(): number {
    const { weight1, weight2, moments } = this;
    const mean = weight1 ** 2 * moments.first + weight2 ** 2 * moments.second + 2 * weight1 * weight2 * moments.cross;
    return this.count * Math.max(mean, 0);
  }

  squares(): Float64Array {
    const { weight1, weight2, buffer } = this;
    const { s1, s2 } = this.data;
    for (let i = 0; i < buffer.length; i++) {
      const mean = weight1 * s1[i] + weight2 * s2[i];
      buffer[i] = mean * mean;
    }
    return buffer;
  }
}

/**
 * A signal with no noise. An exact zero would let a component of zero width claim an infinite likelihood, so samples
 * are taken to be known only to the rounding error of the largest.
 */
export class PureSignal implements Observation {
  readonly count: number;
  readonly noiseGuess: number[] = [];
  readonly blur: number;
  /** How many samples are lost in that rounding error. */
  readonly zeros: number;
  private readonly squared: Float64Array;
  private readonly total: number;

  constructor(signal: Float64Array) {
    const largest = signal.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    this.count = signal.length;
    const resolution = (Number.EPSILON * largest) ** 2;
    // However loud the signal, the blur must stay negligible beside the priors' variances.
    this.blur = Math.min(resolution, 1e-24);
    this.squared = signal.map((sample) => Math.max(sample * sample, this.blur));
    this.zeros = this.squared.reduce((count, square) => count + Number(square <= resolution), 0);
    this.total = this.squared.reduce((sum, square) => sum + square, 0);
  }

  setNoise(): number {
    return 0;
  }

  sumOfSquares(): number {
    return this.total;
  }

  squares(): Float64Array {
    return this.squared;
  }
}
