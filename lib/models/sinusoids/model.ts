import type { CountModel } from "../../inference/counts/model";
import { allows, inside } from "../../inference/priors/prior";
import { clamp } from "../../numerics/log-space";
import type { Random } from "../../numerics/random";
import type { Background } from "../backgrounds/background";
import type { ResolvedPriors } from "../priors";
import type { BestFits, Peak } from "./best-fits";
import { birthDeath } from "./moves/birth-death";
import { nudge } from "./moves/nudge";
import { redrawNoise, walk } from "./moves/parameters";
import { priorBirthDeath } from "./moves/prior-birth-death";
import { shift } from "./moves/shift";
import { shiftPair } from "./moves/shift-pair";
import { splitMerge } from "./moves/split-merge";
import { PeakMap, PeakWeights } from "./peak-weights";
import { type Fit, type Remainder, remainderOf } from "./remainder";
import { adding, emptyFit, type Space, type State, stateOf } from "./state";
import { fitSurrogate } from "./surrogate";
import { sinusoidOf } from "./templates";
import { MOVES } from "./tuning";

/** Any number of sinusoids on a background, as the samplers see them. */
export interface SinusoidModel extends CountModel<State> {
  space: Space & { remainder: Remainder };
  peaks: readonly Peak[];
}

/** The fit with its amplitudes brought inside the prior's bounds. */
function withinPrior({ amplitude: prior, channels }: Space, fit: Fit): Fit {
  if (fit.sinusoids.every(({ amplitude }) => allows(prior, amplitude))) return fit;
  return fit.sinusoids.reduce((built, { template, re, im, amplitude }) => {
    const angle = Math.atan2(im, re);
    const allowed = clamp(inside(prior, amplitude), 0, prior.upper * (1 - 1e-9));
    return adding(built, sinusoidOf(template, allowed * Math.cos(angle), allowed * Math.sin(angle)));
  }, emptyFit(channels));
}

/** A typical draw of a fit's posterior: it leaves more than the best fit, by one variance for each parameter. */
function typical({ channels, remainder }: SinusoidModel["space"], { sinusoids, residual1, residual2 }: Fit) {
  const growth = channels.count / (channels.count - 3 * sinusoids.length);
  const fit = { sinusoids, residual1: growth * residual1, residual2: growth * residual2 };
  const values = remainder.guess(fit);
  const { variance } = remainder.scatter(fit.residual1, fit.residual2, values);
  return { variance, lnLikelihood: remainder.lnLikelihood(fit, values) };
}

/** Laplace's approximation about each best fit, with its sinusoids taken as independent. */
function guessEvidence(
  { amplitude: prior, templates }: Space,
  { sinusoids }: Fit,
  draw: ReturnType<typeof typical>,
): number {
  const volume = Math.sqrt(6 / Math.PI) * draw.variance * Math.sqrt(draw.variance);
  return sinusoids.reduce((sum, { amplitude }, index) => {
    const lnOccam = Math.min(0, prior.lnDensity(amplitude) + Math.log(volume / (amplitude ** 2 + draw.variance)));
    return sum + 1.5 + lnOccam + Math.log((index + 1) / templates.bins);
  }, draw.lnLikelihood);
}

export function sinusoidModel(best: BestFits, background: Background, priors: ResolvedPriors): SinusoidModel {
  const { channels, templates, noise, peaks } = best;
  const { amplitude } = priors;
  const remainder = remainderOf(background, channels, priors);
  const loudest = Math.sqrt((peaks[0]?.energy ?? 0) + noise);
  const space = { channels, templates, amplitude, remainder, noise, loudest };
  const fits = best.fits.slice(0, priors.maxSinusoids + 1).map((fit) => withinPrior(space, fit));
  const draws = fits.map((fit) => typical(space, fit));
  const map = new PeakMap(peaks, templates.bins);
  const isTooLoud = loudest > 0.8 * amplitude.upper;
  const isBounded = isTooLoud || amplitude.lower > 2 * Math.sqrt(noise);

  /** Past the last best fit, the count below with a faint sinusoid anywhere. */
  const oneMore = (below: Fit, random: Random): Fit => {
    const template = templates.at(templates.bins * random.uniform() - 0.5);
    return adding(below, sinusoidOf(template, inside(amplitude, Math.min(Math.sqrt(noise), amplitude.upper) / 10), 0));
  };
  const sampled = remainder.priors.length > 0;
  const walked = remainder.priors.slice(0, channels.hasNoise ? -2 : undefined).length;
  return {
    space,
    peaks,
    maxCount: priors.maxSinusoids,
    lnGuesses: fits.map((fit, count) => guessEvidence(space, fit, draws[count])),
    start(count, random, below) {
      const fit = fits[count] ?? oneMore(below as State, random);
      return stateOf(space, fit, remainder.guess(fit));
    },
    moves: [
      shift(space),
      shiftPair(space),
      nudge(space, isBounded ? MOVES.boundShare : MOVES.nudgeShare),
      ...(sampled ? [redrawNoise(space), walk(space)] : []),
    ],
    movesPerSweep: ((sampled ? 2 : 1) + MOVES.walksPerSweep * walked) * (isBounded ? MOVES.boundRepeats : 1),
    movesPerDraw: MOVES.walksPerDraw * walked,
    patience: isBounded ? MOVES.boundPatience : 1,
    jumps(count) {
      const { variance } = draws[Math.min(count + 1, fits.length - 1)];
      const weights = new PeakWeights(space, map, count, variance);
      return [
        birthDeath(space, weights),
        splitMerge(space, weights),
        {
          name: "birth or death from the prior",
          share: isTooLoud ? MOVES.boundShare : 0,
          ...priorBirthDeath(space, weights, Infinity),
        },
        {
          name: "birth or death of a faint sinusoid",
          share: isBounded ? MOVES.boundShare : MOVES.faintShare * weights.faintShare,
          ...priorBirthDeath(space, weights, amplitude.lower + Math.sqrt(variance)),
        },
      ];
    },
    fitSurrogate: (states) => fitSurrogate(space, states),
    cost: (count) => 0.8 + count / 25 + templates.cost + remainder.cost(count),
  };
}
