/**
 * Least-squares fits of 0, 1, 2, … sinusoids, found greedily. They start the chains, aim the births, and show whether
 * the evidence will rise again after a fall. Nothing here enters an evidence.
 */
import { flatPrior } from "../../inference/priors/prior";
import { clamp } from "../../numerics/log-space";
import { loudestFrequency } from "../line-fit";
import { blendEnergies, type Channels } from "../observation";
import type { ResolvedPriors } from "../priors";
import { refit } from "./refit";
import type { Fit } from "./remainder";
import { clearance, emptyFit, frequencyAt, position, type Space, type State, stateOf } from "./state";
import { subtract, Templates } from "./templates";
import { BEST_FITS } from "./tuning";

/** A place for one more sinusoid, and the summed squares that it takes out of the two detectors' weighted mean. */
export interface Gain {
  frequency: number;
  energy: number;
}

/** A sinusoid as it was first fitted. If it stood alone, `partner` is the best place for a second one beside it. */
export interface Peak extends Gain {
  partner?: Gain;
}

export interface BestFits extends Pick<Space, "channels" | "templates" | "noise"> {
  /** Indexed by the number of sinusoids. */
  fits: Fit[];
  /** `peaks[K]` turned fit K into fit K + 1. */
  peaks: Peak[];
}

/** A space whose "likelihood" is minus the residual of weight × s1 + (1 − weight) × s2. */
function leastSquares({ channels, templates, noise }: BestFits, largest: number, weight: number): Space {
  const remainder: Space["remainder"] = {
    priors: [],
    lnLikelihood: (fit) => -blendEnergies(channels, weight, fit.residual1, fit.residual2),
    scatter: () => ({ weight, variance: noise }),
  };
  return { channels, templates, amplitude: flatPrior([0, largest]), remainder, noise, loudest: largest };
}

function better(a: State, b: State | undefined): State {
  return b && b.lnLikelihood > a.lnLikelihood ? b : a;
}

function withOneAt(space: Space, state: State, frequency: number): State {
  const start = position(state, frequency);
  return better(state, refit(space, state, { start, end: start, frequencies: [frequency], centre: frequency })?.state);
}

/** One Newton step in a sinusoid's frequency, kept if it helps. */
function tune(space: Space, state: State, index: number): State {
  const { probe } = BEST_FITS;
  const centre = frequencyAt(state, index);
  const shifted = (step: number) =>
    refit(space, state, { start: index, end: index + 1, frequencies: [centre + step], centre })?.state;
  const [below, here, above] = [shifted(-probe), shifted(0), shifted(probe)];
  if (!below || !here || !above) return better(state, here);
  const curvature = Math.max(2 * here.lnLikelihood - below.lnLikelihood - above.lnLikelihood, 1e-300);
  const step = (probe * (above.lnLikelihood - below.lnLikelihood)) / (2 * curvature);
  return better(better(state, here), shifted(clamp(step, -0.25, 0.25)));
}

/** Tunes the sinusoids from `start` to `end` in turn, until a pass gains less than one bin's share of the residual. */
function polish(space: Space, state: State, start: number, end: number): State {
  let polished = state;
  for (let pass = 0; pass < 40; pass++) {
    const before = polished.lnLikelihood;
    for (let index = Math.max(0, start); index < Math.min(end, state.sinusoids.length); index++) {
      polished = tune(space, polished, index);
    }
    if (polished.lnLikelihood - before < -polished.lnLikelihood / space.templates.bins) break;
  }
  return polished;
}

function partnerOf(space: Space, state: State, index: number): Gain | undefined {
  if (clearance(state, index) <= 1) return undefined;
  return BEST_FITS.splitOffsets
    .map((offset) => frequencyAt(state, index) + offset)
    .map((frequency) => ({ frequency, energy: withOneAt(space, state, frequency).lnLikelihood - state.lnLikelihood }))
    .reduce((a, b) => (b.energy > a.energy ? b : a));
}

/** The variance of the noise in the two detectors together, or for one channel a typical sample's square. */
function roughNoise({ s1, count, differenceEnergy, hasNoise }: Channels): number {
  return hasNoise ? differenceEnergy / (4 * count) : s1.map((sample) => sample * sample).sort()[count / 2];
}

/** The search goes on until it fits only noise, or to `fewest` sinusoids if that is further. */
export function findBestFits(
  channels: Channels,
  { amplitude, maxSinusoids }: ResolvedPriors,
  fewest: number = 0,
): BestFits {
  const { s1, s2, count: samples, differenceEnergy } = channels;
  const found: BestFits = {
    channels,
    templates: new Templates(channels),
    noise: roughNoise(channels),
    fits: [emptyFit(channels)],
    peaks: [],
  };
  // Three parameters each: more sinusoids than this would fit any data exactly.
  const deepest = Math.min(maxSinusoids, Math.max(fewest, Math.floor((samples - 4) / 3)));
  const untried: Gain[] = [];
  const spectrum = new Float64Array(s1.length);
  let polishedAt = Infinity;
  for (
    let noiseFits = 0;
    found.peaks.length < deepest && (noiseFits < BEST_FITS.noiseFits || found.peaks.length < fewest);
  ) {
    const fit = found.fits[found.peaks.length];
    const weight = clamp(fit.residual2 / (fit.residual1 + fit.residual2), 0, 1) || 0.5;
    const space = leastSquares(found, amplitude.upper, weight);
    const before = stateOf(space, fit, []);

    for (let i = 0; i < s1.length; i++) spectrum[i] = weight * s1[i] + (1 - weight) * s2[i];
    let frequency = loudestFrequency(subtract(spectrum, fit.sinusoids));
    let state = withOneAt(space, before, frequency);
    const partner = untried.sort((a, b) => a.energy - b.energy).at(-1);
    if (partner && partner.energy > state.lnLikelihood - before.lnLikelihood) {
      untried.pop();
      const split = withOneAt(space, before, partner.frequency);
      if (split.lnLikelihood > state.lnLikelihood) [state, frequency] = [split, partner.frequency];
    }
    if (state === before) break;

    const index = position(before, frequency);
    state = tune(space, state, index);
    if (clearance(state, index) < 2) state = polish(space, state, index - 1, index + 2);
    if (-state.lnLikelihood < BEST_FITS.polishBelow * polishedAt) {
      state = polish(space, state, 0, Infinity);
      polishedAt = -state.lnLikelihood;
    }
    const energy = state.lnLikelihood - before.lnLikelihood;
    const peak = { frequency: frequencyAt(state, index), energy, partner: partnerOf(space, state, index) };
    if (peak.partner) untried.push(peak.partner);
    found.peaks.push(peak);
    found.fits.push(state);

    // It is no louder than the loudest bin of noise, and what is left is clearly below the noise that s1 − s2 shows.
    const isFaint = energy < ((2 * Math.log(samples / 2) + 6) * -before.lnLikelihood) / samples;
    const floor = weight * (1 - weight) * differenceEnergy * Math.exp(-2.5 / Math.sqrt(samples / 2));
    if (isFaint && -state.lnLikelihood < floor) noiseFits++;
  }
  return found;
}
