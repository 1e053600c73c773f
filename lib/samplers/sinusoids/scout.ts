import type { Priors } from "../../models/priors";
import { clamp } from "../../numerics/log-space";
import type { Band } from "./band";
import { BackgroundOff, type Scatter } from "./likelihood";
import { Refit } from "./refit";
import { residualPeak } from "./residual-peak";
import { State } from "./state";

/** A place where a sinusoid would fit, and the residual energy that it removes. */
export interface Candidate {
  frequency: number;
  power: number;
}

/** A sinusoid as it was first fitted, with the best place for a second one beside it and what that removes. */
export interface Addition extends Candidate {
  isSingle: boolean;
  splitFrequency: number;
  splitPower: number;
}

/** Half the spacing of the three frequencies through which a parabola is laid. */
const PROBE = 0.02;
/** The search ends after this many sinusoids that fit nothing but noise. */
const NOISE_FITS = 3;
const SPLIT_OFFSETS = [-0.7, -0.2, 0.7];

/**
 * Best fits of 0, 1, 2, … sinusoids, found greedily. They start the chains, aim the births, and show whether the
 * evidence will rise again after a fall. Nothing here enters an evidence.
 */
export class Scout {
  readonly bins: number;
  /** Indexed by the number of sinusoids, as is the scatter that each was fitted with. */
  readonly fits: State[];
  private readonly scatters: Scatter[];
  /** `additions[K]` is what turned fit K into fit K + 1. */
  private readonly additions: Addition[] = [];
  private readonly knownCandidates = new Map<number, Candidate[]>();
  private readonly refit: Refit;
  private scatter: Scatter;
  private state: State;
  private spare: State = new State(4);

  constructor(
    private readonly band: Band,
    priors: Priors,
  ) {
    const noiseOnly = new BackgroundOff(band, priors);
    this.bins = band.bins;
    this.refit = new Refit(band, priors.amplitude);
    this.state = band.emptyState();
    this.scatter = noiseOnly.scatter(this.state);
    this.fits = [this.state.clone()];
    this.scatters = [this.scatter];
    // Three parameters each: more sinusoids than this would fit any data exactly.
    const deepest = Math.min(priors.maxSinusoids, Math.floor((2 * band.bins - 4) / 3));
    const unsplit: Addition[] = [];
    let lastPolished = Infinity;
    for (let noiseFits = 0; this.state.count < deepest && noiseFits < NOISE_FITS; ) {
      this.scatter = noiseOnly.scatter(this.state);
      const before = this.energy(this.state);
      const index = this.addBest(unsplit);
      if (index === undefined) break;
      if (this.energy(this.state) < 0.9 * lastPolished) lastPolished = this.polish(0, this.state.count);
      const addition = this.describe(index, before - this.energy(this.state));
      if (addition.isSingle) unsplit.push(addition);
      this.additions.push(addition);
      this.fits.push(this.state.clone());
      this.scatters.push(this.scatter);
      if (this.fitsNoise(addition)) noiseFits++;
    }
  }

  /** The sinusoids of the fit with `count` of them, each with what it alone removes, then those found later. */
  candidates(count: number): Candidate[] {
    const fit = this.fits[Math.min(count, this.fits.length - 1)];
    const known = this.knownCandidates.get(fit.count);
    if (known) return known;
    this.scatter = this.scatters[fit.count];
    const present = Array.from({ length: fit.count }, (_, index): Candidate => {
      this.refit.replace(fit, this.spare, index, 1, 0, fit.frequency(index), this.scatter, this.scatter);
      return { frequency: fit.frequency(index), power: Math.max(0, this.energy(this.spare) - this.energy(fit)) };
    });
    const candidates = present.concat(this.additions.slice(fit.count));
    this.knownCandidates.set(fit.count, candidates);
    return candidates;
  }

  /** Those of the first `count` sinusoids that stood alone when they were found. */
  singles(count: number): Addition[] {
    return this.additions.slice(0, count).filter(({ isSingle, power }) => isSingle && power > 0);
  }

  /** Whether an addition is faint, and the residual already clearly below the noise that s1 − s2 shows. */
  private fitsNoise({ power }: Addition): boolean {
    const { weight, variance } = this.scatter;
    const noise = weight * (1 - weight) * this.band.differenceEnergy;
    const isFaint = power < (2 * Math.log(this.bins) + 6) * variance;
    return isFaint && this.energy(this.state) < noise * Math.exp(-2.5 / Math.sqrt(this.bins));
  }

  private energy(state: State): number {
    return this.band.blendedResidual(state, this.scatter.weight);
  }

  /** The residual energy with `removed` sinusoids at `index` replaced by one; the result is left in `spare`. */
  private trial(index: number, removed: number, frequency: number, centre: number): number {
    this.refit.frequencies[0] = frequency;
    const outcome = this.refit.replace(this.state, this.spare, index, removed, 1, centre, this.scatter, this.scatter);
    return outcome === -Infinity ? Infinity : this.energy(this.spare);
  }

  /** The energy that one more sinusoid at this frequency removes; the result is left in `spare`. */
  private gain(frequency: number): number {
    return this.energy(this.state) - this.trial(this.state.position(frequency), 0, frequency, frequency);
  }

  private acceptTrial(): void {
    [this.state, this.spare] = [this.spare, this.state];
  }

  /**
   * Adds a sinusoid at the residual's peak or, if that fits better, beside an earlier one: the fit of a blended pair
   * by one sinusoid leaves no clear peak. Returns its index.
   */
  private addBest(unsplit: Addition[]): number | undefined {
    let frequency = residualPeak(this.band, this.state, this.scatter.weight);
    const peakGain = this.gain(frequency);
    const split = unsplit.sort((a, b) => a.splitPower - b.splitPower).at(-1);
    if (split && split.splitPower > peakGain) {
      unsplit.pop();
      if (this.gain(split.splitFrequency) > peakGain) frequency = split.splitFrequency;
      else this.gain(frequency);
    }
    if (frequency !== split?.splitFrequency && !(peakGain > 0)) return undefined;
    const index = this.state.position(frequency);
    this.acceptTrial();
    this.tune(index);
    if (this.state.clearance(index) < 2) this.polish(Math.max(0, index - 1), Math.min(this.state.count, index + 2));
    return index;
  }

  private describe(index: number, power: number): Addition {
    const frequency = this.state.frequency(index);
    const isSingle = this.state.clearance(index) > 1;
    const addition = { frequency, power: Math.max(0, power), isSingle, splitFrequency: frequency, splitPower: 0 };
    for (const offset of isSingle ? SPLIT_OFFSETS : []) {
      const gain = this.gain(frequency + offset);
      if (gain > addition.splitPower) [addition.splitPower, addition.splitFrequency] = [gain, frequency + offset];
    }
    return addition;
  }

  /** Tunes a run of sinusoids in turn until the fit stops improving. Returns the residual energy. */
  private polish(start: number, end: number): number {
    for (let pass = 0, before = Infinity; pass < 40; pass++) {
      const energy = this.energy(this.state);
      if (before - energy < energy / this.band.bins) break;
      before = energy;
      for (let index = start; index < end; index++) this.tune(index);
    }
    return this.energy(this.state);
  }

  /** One Newton step in a sinusoid's frequency, kept if it helps. */
  private tune(index: number): void {
    const centre = this.state.frequency(index);
    const below = this.trial(index, 1, centre - PROBE, centre);
    const above = this.trial(index, 1, centre + PROBE, centre);
    const here = this.trial(index, 1, centre, centre);
    if (here < this.energy(this.state)) this.acceptTrial();
    if (!Number.isFinite(below + above + here)) return;
    const curvature = Math.max(below + above - 2 * here, 1e-300);
    const step = clamp((PROBE * (below - above)) / (2 * curvature), -0.25, 0.25);
    if (this.trial(index, 1, centre + step, centre) < this.energy(this.state)) this.acceptTrial();
  }
}
