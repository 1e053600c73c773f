import type { Random } from "../../../numerics/random";
import type { State } from "../state";
import type { Jump } from "./move";

/** Sinusoids closer than this, in bins, count as a blended pair. */
export const BLEND = +(process.env.BL ?? 1.2);

export function countBlends(state: State): number {
  let blends = 0;
  for (let i = 1; i < state.count; i++) if (state.frequency(i) - state.frequency(i - 1) < BLEND) blends++;
  return blends;
}

/** The lower member of a random one of the state's `blends` blended pairs. */
export function drawBlend(state: State, blends: number, random: Random): number {
  for (let index = 0, skip = random.below(blends); ; index++) {
    if (state.frequency(index + 1) - state.frequency(index) < BLEND && skip-- === 0) return index;
  }
}

/** Splits a sinusoid into a blended pair around it, or merges such a pair at a point between the two. */
export const splitMerge: Jump = {
  up({ refit, random }, from, to, { lower, upper }): number {
    if (from.count === 0) return -Infinity;
    const index = random.below(from.count);
    const centre = from.frequency(index);
    const gap = BLEND * random.uniform();
    refit.frequencies[0] = centre - gap * random.uniform();
    refit.frequencies[1] = refit.frequencies[0] + gap;
    const lnRatio = refit.replace(from, to, index, 1, 2, centre, lower, upper);
    return lnRatio === -Infinity ? lnRatio : lnRatio + Math.log((to.count * from.count * BLEND) / countBlends(to));
  },

  down({ refit, random }, from, to, { lower, upper }): number {
    const blends = countBlends(from);
    if (blends === 0) return -Infinity;
    const index = drawBlend(from, blends, random);
    const centre = from.frequency(index) + (from.frequency(index + 1) - from.frequency(index)) * random.uniform();
    refit.frequencies[0] = centre;
    const lnRatio = refit.replace(from, to, index, 2, 1, centre, upper, lower);
    return lnRatio - Math.log((from.count * (from.count - 1) * BLEND) / blends);
  },
};
