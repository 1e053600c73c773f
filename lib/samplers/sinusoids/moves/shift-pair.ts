import type { State } from "../state";
import type { Move } from "./move";

/** Sinusoids closer than this, in bins, count as a blended pair. */
const BLEND = 1.2;

function countBlends(state: State): number {
  let blends = 0;
  for (let i = 1; i < state.count; i++) if (state.frequency(i) - state.frequency(i - 1) < BLEND) blends++;
  return blends;
}

/** The lower member of the state's blended pair number `choice`. */
function findBlend(state: State, choice: number): number {
  for (let index = 0, skip = choice; ; index++) {
    if (state.frequency(index + 1) - state.frequency(index) < BLEND && skip-- === 0) return index;
  }
}

/** Moves a blended pair: the data fix its middle well, but often leave its gap free to close as its amplitudes grow. */
export const shiftPair: Move = ({ refit, random }, from, to, scatter) => {
  const blends = countBlends(from);
  if (blends === 0) return -Infinity;
  const index = findBlend(from, random.below(blends));
  const lower = from.frequency(index);
  const upper = from.frequency(index + 1);
  const drift = 0.3 * random.uniform() ** 2 * random.normal();
  const gap = Math.abs(upper - lower + 0.6 * random.uniform() * random.normal());
  if (gap >= BLEND) return -Infinity;
  const middle = (lower + upper) / 2 + drift;
  refit.frequencies[0] = middle - gap / 2;
  refit.frequencies[1] = middle + gap / 2;
  const lnRatio = refit.replace(from, to, index, 2, 2, middle - drift / 2, scatter, scatter);
  return lnRatio === -Infinity ? lnRatio : lnRatio + Math.log(blends / countBlends(to));
};
