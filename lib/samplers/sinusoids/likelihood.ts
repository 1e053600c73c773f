import type { Priors, Range } from "../../models/priors";
import { clamp } from "../../numerics/log-space";
import { VarianceTable } from "../../numerics/variance-table";
import type { Band } from "./band";
import type { State } from "./state";

/** What amplitude proposals assume: the data are weight·s1 + (1 − weight)·s2, scattered with this variance. */
export interface Scatter {
  weight: number;
  variance: number;
}

/** The likelihood of a set of sinusoids, with the variances that a loud source would move integrated out. */
export interface Likelihood {
  /** Whether σ1² and σ2² are part of the state. Their prior density is then part of `lnValue`. */
  readonly samplesNoise: boolean;
  lnValue(state: State): number;
  /** Puts into the state the noise variances that its residuals suggest. */
  guessNoise(state: State): void;
  /** The scatter about a state, which needs its noise variances. */
  scatter(state: State): Scatter;
}

/** Keeps a guess off the bounds of its prior, where the samplers' coordinates are infinite. */
function inside(value: number, [lower, upper]: Range): number {
  const margin = 1e-3 * (upper - lower);
  return clamp(value, lower + Math.min(margin, 0.01 * lower) + 1e-300, upper - margin);
}

/** The part that both likelihoods share: one variance, flat on `range`, is integrated out by table. */
abstract class Marginalized {
  protected readonly table: VarianceTable;
  protected readonly lower: number;
  protected readonly upper: number;
  protected readonly lnNoisePrior: number;

  constructor(
    protected readonly band: Band,
    protected readonly priors: Priors,
    range: Range,
  ) {
    this.table = VarianceTable.for(2 * band.bins);
    [this.lower, this.upper] = range;
    this.lnNoisePrior = -2 * Math.log(priors.noiseVariance[1] - priors.noiseVariance[0]);
  }
}

/** No background: each detector's noise variance is integrated out. */
export class BackgroundOff extends Marginalized implements Likelihood {
  readonly samplesNoise = false;

  constructor(band: Band, priors: Priors) {
    super(band, priors, priors.noiseVariance);
  }

  lnValue(state: State): number {
    const { table, lower, upper } = this;
    return (
      this.lnNoisePrior +
      table.lnIntegral(state.residual1, lower, upper) +
      table.lnIntegral(state.residual2, lower, upper)
    );
  }

  guessNoise(state: State): void {
    state.noise1 = inside(state.residual1 / (2 * this.band.bins), this.priors.noiseVariance);
    state.noise2 = inside(state.residual2 / (2 * this.band.bins), this.priors.noiseVariance);
  }

  scatter(state: State): Scatter {
    this.guessNoise(state);
    const weight = state.noise2 / (state.noise1 + state.noise2);
    return { weight, variance: weight * state.noise1 };
  }
}

/** A Gaussian background: the data split into s1 − s2 and an inverse-variance mean, and σh² is integrated out. */
export class BackgroundOn extends Marginalized implements Likelihood {
  readonly samplesNoise = true;
  private readonly lnPrior: number;

  constructor(band: Band, priors: Priors) {
    super(band, priors, priors.signalVariance);
    this.lnPrior = this.lnNoisePrior - Math.log(this.upper - this.lower);
  }

  lnValue(state: State): number {
    const { band } = this;
    const total = state.noise1 + state.noise2;
    const weight = state.noise2 / total;
    const noise = weight * state.noise1;
    const lnDifference = -band.bins * Math.log(2 * Math.PI * total) - band.differenceEnergy / (2 * total);
    const lnMean = this.table.lnIntegral(band.blendedResidual(state, weight), noise + this.lower, noise + this.upper);
    return this.lnPrior + lnDifference + lnMean;
  }

  guessNoise(state: State): void {
    const { bins, differenceEnergy } = this.band;
    const shared = Math.max(0, (state.residual1 + state.residual2 - differenceEnergy) / 2);
    const total = state.residual1 + state.residual2 - 2 * shared;
    // A loud background leaves the split between the detectors so uncertain that it can come out negative.
    const least = (residual: number): number => Math.min(0.02, residual / (2 * total));
    const share = clamp((state.residual1 - shared) / total, least(state.residual1), 1 - least(state.residual2));
    state.noise1 = inside((share * total) / (2 * bins), this.priors.noiseVariance);
    state.noise2 = inside(((1 - share) * total) / (2 * bins), this.priors.noiseVariance);
  }

  scatter(state: State): Scatter {
    const weight = state.noise2 / (state.noise1 + state.noise2);
    const noise = weight * state.noise1;
    const seen = this.band.blendedResidual(state, weight) / (2 * this.band.bins);
    return { weight, variance: clamp(seen, noise + this.lower, noise + this.upper) };
  }
}
