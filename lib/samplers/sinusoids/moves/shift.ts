import type { State } from "../state";
import type { Move } from "./move";

/** About twice the uncertainty of a sinusoid's frequency, which a close neighbour widens by making up for a shift. */
function stepScale(state: State, index: number, variance: number): number {
  return Math.min(0.5, Math.sqrt(variance / state.power(index)) / Math.min(1, state.clearance(index)));
}

/** Moves one frequency by a Cauchy step, whose long tail lets a faint sinusoid wander, and refits around it. */
export const shift: Move = ({ refit, random }, from, to, scatter) => {
  const index = random.below(from.count);
  const scale = stepScale(from, index, scatter.variance);
  const step = scale * Math.tan(Math.PI * (random.uniform() - 0.5));
  refit.frequencies[0] = from.frequency(index) + step;
  const lnRatio = refit.replace(from, to, index, 1, 1, from.frequency(index) + step / 2, scatter, scatter);
  if (lnRatio === -Infinity) return lnRatio;
  const back = stepScale(to, index, scatter.variance);
  return lnRatio + Math.log((back * (scale * scale + step * step)) / (scale * (back * back + step * step)));
};
