/**
 * The points of M3 and M4 and their likelihood. A loud source changes the variances greatly, and a birth that left
 * them behind would never be accepted, so the variances that take up an unfitted source are integrated out: σ1² and
 * σ2² when the background is off, and σh² when it is on.
 */
import type { NoiseParameters } from "../../../models/parameters";
import type { Priors, Range } from "../../../models/priors";
import { lnVarianceIntegral } from "../../../numerics/variance-integral";
import type { DetectorData } from "../../../simulation/types";
import type { ChainState } from "../chain";
import { FrequencyGuide } from "./frequency-guide";
import { addTone, dot, type Tone } from "./tone";

export interface SinusoidState extends ChainState {
  readonly tones: readonly Tone[];
  /** Present exactly when the Gaussian background is on. */
  readonly noise: NoiseParameters | undefined;
  /** s1 less the tones. */
  readonly residual: readonly number[];
  readonly sums: ResidualSums;
}

/** All that the likelihood needs of the residuals r1 and r2, in terms of r1 and d = r1 − r2 = s1 − s2. */
export interface ResidualSums {
  /** r1·r1 */
  power: number;
  /** r1·d */
  cross: number;
  /** d·d */
  difference: number;
}

/** The summed squares of the blend r1 − share × d: r1 at share 0, and r2 at share 1. */
export function blendPower({ power, cross, difference }: ResidualSums, share: number): number {
  return Math.max(0, power - 2 * share * cross + share * share * difference);
}

export const isWithin = (value: number, [lower, upper]: Range): boolean => value > lower && value < upper;

/** A plain array copies much faster than a typed one. `Array.from` would box each number; pushing does not. */
function unboxed(values: Float64Array): number[] {
  const list: number[] = [];
  for (const value of values) list.push(value);
  return list;
}

export class SinusoidSpace {
  readonly bins: number;
  readonly samples: number;
  readonly band: Range;
  /** s1 − s2, which no signal changes. */
  readonly difference: readonly number[];
  readonly differencePower: number;
  /** ln of the prior density of one sinusoid's A, f and φ, and of the two noise variances. */
  readonly lnTonePrior: number;
  readonly lnNoisePrior: number;
  /** Noise alone. */
  readonly empty: SinusoidState;
  guide: FrequencyGuide;

  /** With `hybrid`, sub-model 2K has K sinusoids and no background, and 2K + 1 has both. Otherwise it is K. */
  constructor(
    { s1, s2 }: DetectorData,
    readonly priors: Priors,
    readonly hybrid: boolean,
  ) {
    this.samples = s1.length;
    this.bins = s1.length / 2;
    this.band = [-0.5, this.bins - 0.5];
    this.difference = unboxed(s1.map((sample, i) => sample - s2[i]));
    this.differencePower = dot(this.difference, this.difference);
    this.lnTonePrior = -Math.log((priors.amplitude[1] - priors.amplitude[0]) * this.bins * 2 * Math.PI);
    this.lnNoisePrior = -2 * Math.log(priors.noiseVariance[1] - priors.noiseVariance[0]);
    this.guide = new FrequencyGuide([], this.bins);
    this.empty = this.stateOf([], undefined, unboxed(s1));
  }

  sumsOf(residual: readonly number[]): ResidualSums {
    return { power: dot(residual, residual), cross: dot(residual, this.difference), difference: this.differencePower };
  }

  /** ln of the likelihood of `samples` Gaussian samples, averaged over a flat prior on their variance. */
  private lnAveraged(power: number, [lower, upper]: Range, floor = 0): number {
    return lnVarianceIntegral(this.samples, power, floor + lower, floor + upper) - Math.log(upper - lower);
  }

  lnLikelihood(sums: ResidualSums, noise: NoiseParameters | undefined): number {
    const { noiseVariance, signalVariance } = this.priors;
    if (!noise) return this.lnAveraged(sums.power, noiseVariance) + this.lnAveraged(blendPower(sums, 1), noiseVariance);
    const total = noise.noiseVariance1 + noise.noiseVariance2;
    const share = noise.noiseVariance1 / total;
    const lnDifference = -0.5 * (this.samples * Math.log(2 * Math.PI * total) + sums.difference / total);
    return lnDifference + this.lnAveraged(blendPower(sums, share), signalVariance, share * noise.noiseVariance2);
  }

  stateOf(tones: readonly Tone[], noise: NoiseParameters | undefined, residual: readonly number[]): SinusoidState {
    const sums = this.sumsOf(residual);
    return {
      subModel: this.hybrid ? 2 * tones.length + (noise ? 1 : 0) : tones.length,
      lnLikelihood: this.lnLikelihood(sums, noise),
      lnPrior: tones.length * this.lnTonePrior + (noise ? this.lnNoisePrior : 0),
      tones,
      noise,
      residual,
      sums,
    };
  }

  /** The state with some tones exchanged for others, if the prior allows it. */
  withTones(state: SinusoidState, removed: readonly Tone[], added: readonly Tone[]): SinusoidState | undefined {
    const { amplitude, maxSinusoids } = this.priors;
    if (state.tones.length - removed.length + added.length > maxSinusoids) return undefined;
    if (!added.every((tone) => isWithin(tone.amplitude, amplitude) && isWithin(tone.frequency, this.band))) {
      return undefined;
    }
    const residual = state.residual.slice();
    for (const tone of removed) addTone(residual, tone, 1);
    for (const tone of added) addTone(residual, tone, -1);
    const tones = state.tones.filter((tone) => !removed.includes(tone));
    tones.push(...added);
    return this.stateOf(tones, state.noise, residual);
  }

  /** The state with the background off, or on with these noise variances, if the prior allows it. */
  withNoise(state: SinusoidState, noise: NoiseParameters | undefined): SinusoidState | undefined {
    const range = this.priors.noiseVariance;
    if (noise && !(isWithin(noise.noiseVariance1, range) && isWithin(noise.noiseVariance2, range))) return undefined;
    return this.stateOf(state.tones, noise, state.residual);
  }
}
