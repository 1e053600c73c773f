import type { Priors } from "../../models/priors";
import { clamp } from "../../numerics/log-space";
import type { Band } from "./band";
import { BackgroundOff, type Likelihood, type Scatter } from "./likelihood";
import { Refit } from "./refit";
import { Row, State } from "./state";

/** A place where a sinusoid would fit, and the residual energy that it removes. */
export interface Candidate {
  frequency: number;
  power: number;
}

/** Half the spacing of the three frequencies through which a parabola is laid. */
const PROBE = 0.02;

/**
 * Best fits of 0, 1, 2, … sinusoids, found greedily. They start the chains, aim the births, and show whether the
 * evidence will rise again after a fall. Nothing here enters an evidence.
 */
export class Scout {
  /** Indexed by the number of sinusoids. */
  readonly fits: State[];
  /** `additions[K]` is what turned fit K into fit K + 1. */
  private readonly additions: Candidate[] = [];
  private readonly refit: Refit;
  private scatter: Scatter = { weight: 0.5, variance: 1 };
  private state: State;
  private spare: State = new State(4);

  constructor(
    private readonly band: Band,
    private readonly priors: Priors,
  ) {
    this.refit = new Refit(band, priors.amplitude);
    this.state = band.emptyState();
    this.fits = [this.state.clone()];
    const noiseOnly = new BackgroundOff(band, priors);
    // Three parameters each: more sinusoids than this would fit any data exactly.
    const deepest = Math.min(priors.maxSinusoids, Math.floor((2 * band.bins - 4) / 3));
    let lastPolished = Infinity;
    while (this.state.count < deepest) {
      this.scatter = noiseOnly.scatter(this.state);
      const before = this.energy(this.state);
      const frequency = this.addLoudest();
      if (frequency === undefined) break;
      if (this.energy(this.state) < 0.9 * lastPolished) lastPolished = this.polish(0, this.state.count);
      this.additions.push({ frequency, power: Math.max(0, before - this.energy(this.state)) });
      this.fits.push(this.state.clone());
    }
  }

  /** The sinusoids of the fit with `count` of them, each with what it alone removes, then those found later. */
  candidates(count: number): Candidate[] {
    const fit = this.fits[Math.min(count, this.fits.length - 1)];
    const present = Array.from({ length: fit.count }, (_, index) => {
      this.refit.replace(fit, this.spare, index, 1, 0, fit.frequency(index), this.scatter, this.scatter);
      return { frequency: fit.frequency(index), power: Math.max(0, this.energy(this.spare) - this.energy(fit)) };
    });
    return present.concat(this.additions.slice(fit.count));
  }

  /** A rough ln Z for each fit: Laplace's approximation with the sinusoids taken as independent. */
  roughEvidences(likelihood: Likelihood): number[] {
    const { bins } = this.band;
    const [lowest, highest] = this.priors.amplitude;
    let lnOrderings = 0;
    return this.fits.map((fit, count) => {
      // A typical draw fits worse than the best one, by the variance for each parameter.
      const typical = this.spare;
      typical.splice(fit, 0, 0, 0);
      likelihood.guessNoise(typical);
      const variance = (likelihood.scatter(typical).variance * 2 * bins) / (2 * bins - 3 * count);
      typical.residual1 += 3 * count * variance;
      typical.residual2 += 3 * count * variance;
      likelihood.guessNoise(typical);
      lnOrderings += Math.log(Math.max(1, count));
      let lnEvidence = likelihood.lnValue(typical) + 1.5 * count + lnOrderings;
      for (let index = 0; index < count; index++) {
        const volume = (Math.sqrt(6 / Math.PI) * variance ** 1.5) / (fit.power(index) + variance);
        lnEvidence += Math.log(Math.min(volume / (highest - lowest), 1) / bins);
      }
      return lnEvidence;
    });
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

  private acceptTrial(): void {
    [this.state, this.spare] = [this.spare, this.state];
  }

  /** Adds a sinusoid at the residual's loudest whole or half bin and tunes it. Returns its frequency. */
  private addLoudest(): number | undefined {
    const residual = this.residual();
    let loudest = 0;
    let frequency = 0;
    for (let i = 0; i < residual.length; i += 2) {
      const onBin = residual[i] ** 2 + residual[i + 1] ** 2;
      const last = i + 2 === residual.length;
      // Half-way, the template's two largest values are equal and opposite.
      const between = last
        ? 0
        : 0.55 * ((residual[i] - residual[i + 2]) ** 2 + (residual[i + 1] - residual[i + 3]) ** 2);
      if (Math.max(onBin, between) <= loudest) continue;
      loudest = Math.max(onBin, between);
      frequency = i / 2 + (between > onBin ? 0.5 : 0.001);
    }
    const index = this.state.position(frequency);
    if (!(this.trial(index, 0, frequency, frequency) < this.energy(this.state))) return undefined;
    this.acceptTrial();
    this.tune(index);
    this.polish(Math.max(0, index - 1), Math.min(this.state.count, index + 2));
    return this.state.frequency(index);
  }

  private residual(): Float64Array {
    const { s1, s2 } = this.band.data;
    const { weight } = this.scatter;
    const residual = new Float64Array(s1.length);
    for (let i = 0; i < s1.length; i++) residual[i] = weight * s1[i] + (1 - weight) * s2[i];
    const { rows, count } = this.state;
    for (let row = 0; row < count * Row.Size; row += Row.Size) {
      const re = rows[row + Row.Re] * rows[row + Row.Sine];
      const im = rows[row + Row.Im] * rows[row + Row.Sine];
      for (let i = 0, distance = rows[row + Row.Frequency]; i < residual.length; i += 2, distance--) {
        residual[i] -= re / distance;
        residual[i + 1] -= im / distance;
      }
    }
    return residual;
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
