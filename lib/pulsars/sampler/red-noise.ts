// Without a correlated signal the pulsars are independent, so each one's red noise can be summed over its whole grid.
// That gives exact evidences to start from, and good proposals for the chains.
import { accepts, anyScale } from "../../inference/chain";
import { logSumExp } from "../../numerics/log-space";
import type { Random } from "../../numerics/random";
import type { PowerLaw } from "../physics";
import { AMPLITUDES, CELLS, type Detectors, redNoiseAt, SLOPES } from "./detectors";
import type { Fit } from "./fit";
import { GUIDES } from "./tuning";

/** Cells this far below a pulsar's best, in ln L, are left out of its sum. */
const NEGLIGIBLE = 20;

export interface RedNoiseSum {
  /** On the scale of a fit's `lnLikelihood`. */
  lnEvidence: number;
  /** The running sum of the cells' posterior probabilities, pulsar by pulsar. Empty if the red noise is fixed. */
  cumulative: Float64Array;
  /** Each pulsar's most probable cell. */
  best: Int32Array;
}

/** Asks for the cells of pulsar a that matter, one after another, and is given a fit in each. Returns ln L in all of them. */
function* visitCells(detectors: Detectors, a: number): Generator<number, Float64Array, Fit> {
  const values = new Float64Array(CELLS).fill(-Infinity);
  let quiet: Fit | undefined;
  let best = -Infinity;
  for (let slope = 0; slope < SLOPES; slope++) {
    for (let cell = slope * AMPLITUDES; cell < (slope + 1) * AMPLITUDES; cell++) {
      const isQuiet = detectors.redPower(a, cell) === 0;
      const fit: Fit = (isQuiet && quiet) || (yield cell);
      if (isQuiet) quiet = fit;
      values[cell] = fit.lnOwn(a);
      best = Math.max(best, values[cell]);
      // Louder noise has a larger determinant, which alone now costs too much.
      if (-fit.lnDets[a] < best - NEGLIGIBLE) break;
    }
  }
  return values;
}

/** The evidence of a fit in which nothing is correlated, with all but its red noise held. */
export function sumRedNoise(start: Fit): RedNoiseSum {
  const { count, isRedFixed } = start.detectors;
  const best = new Int32Array(count);
  if (isRedFixed) return { lnEvidence: start.lnLikelihood, cumulative: new Float64Array(0), best };
  // Each fit serves all the pulsars at once, though each is in a cell of its own.
  const visits = Array.from({ length: count }, (_, a) => visitCells(start.detectors, a));
  let steps = visits.map((visit) => visit.next());
  for (let fit = start; steps.some(({ done }) => !done); ) {
    fit = fit.with({ red: Int32Array.from(steps, (step) => (step.done ? 0 : step.value)) });
    steps = steps.map((step, a) => (step.done ? step : visits[a].next(fit)));
  }
  const cumulative = new Float64Array(count * CELLS);
  let lnEvidence = 0;
  steps.forEach((step, a) => {
    const values = step.value as Float64Array;
    const lnSum = logSumExp(values);
    lnEvidence += lnSum - Math.log(CELLS);
    best[a] = values.indexOf(Math.max(...values));
    for (let cell = 0, below = 0; cell < CELLS; cell++) {
      below += Math.exp(values[cell] - lnSum);
      cumulative[a * CELLS + cell] = below;
    }
  });
  return { lnEvidence, cumulative, best };
}

export const bestRedNoise = ({ best }: RedNoiseSum): PowerLaw[] => Array.from(best, redNoiseAt);

/** A cell for pulsar a, from the prior with probability `priorShare`, and else from a sum's `cumulative` posterior. */
export function drawCell(cumulative: Float64Array, a: number, priorShare: number, random: Random): number {
  if (random.uniform() < priorShare) return random.below(CELLS);
  const target = random.uniform();
  let [low, high] = [0, CELLS - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cumulative[a * CELLS + middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The probability that `drawCell` gives this cell. */
export function cellChance(cumulative: Float64Array, a: number, cell: number, priorShare: number): number {
  const posterior = cumulative[a * CELLS + cell] - (cell ? cumulative[a * CELLS + cell - 1] : 0);
  return priorShare / CELLS + (1 - priorShare) * posterior;
}

/** A step along the ridge on which a steeper slope makes up for a lower amplitude, and a smaller one across it. */
function nearbyCell(cell: number, random: Random): number {
  const scale = anyScale(0.7, 4, random);
  const along = Math.round(scale * random.normal());
  const slope = Math.floor(cell / AMPLITUDES) + along;
  const amplitude = (cell % AMPLITUDES) + Math.round(scale * random.normal() * 0.7 - along * random.uniform() * 1.5);
  return slope >= 0 && slope < SLOPES && amplitude >= 0 && amplitude < AMPLITUDES
    ? slope * AMPLITUDES + amplitude
    : cell;
}

/** One Metropolis–Hastings step in every pulsar's red noise, each accepted or refused by itself. */
export function stepRedNoise(fit: Fit, guides: readonly Float64Array[], random: Random): Fit {
  const { red } = fit.state;
  const chance = (a: number, cell: number): number =>
    guides.reduce((total, guide) => total + cellChance(guide, a, cell, GUIDES.redPriorShare), 0);
  const draw = (a: number): number => drawCell(guides[random.below(guides.length)], a, GUIDES.redPriorShare, random);
  const isGuided = Array.from(red, () => random.uniform() < GUIDES.redGuidedShare);
  const cells = red.map((cell, a) => (isGuided[a] ? draw(a) : nearbyCell(cell, random)));
  const order = random.uniform() < 0.5 ? [...red.keys()] : [...red.keys()].reverse();
  return fit.withSomeOf(cells, order, (a, lnRatio) =>
    accepts(lnRatio + (isGuided[a] ? Math.log(chance(a, red[a]) / chance(a, cells[a])) : 0), random),
  );
}
