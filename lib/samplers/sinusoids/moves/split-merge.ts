import type { Landmark } from "../birth-plan";
import { drawFromPeak, peakDensity } from "../peak-shape";
import type { State } from "../state";
import type { Jump } from "./move";

/** In bins: how far the members of a blended pair lie from the frequency of their sum, and at most. */
const SPREAD = 0.45;
const REACH = 2;

/** The first of the `size` sinusoids nearest to a frequency, or −1 if they are not all within reach. */
function nearest(state: State, frequency: number, size: number): number {
  let start = state.position(frequency);
  for (let end = start; end - start < size; ) {
    const below = start > 0 ? frequency - state.frequency(start - 1) : REACH;
    const above = end < state.count ? state.frequency(end) - frequency : REACH;
    if (below >= REACH && above >= REACH) return -1;
    if (below < above) start--;
    else end++;
  }
  return start;
}

/** ln(density of proposing the single sinusoid ÷ density of proposing the pair), with the ratio of orderings. */
function lnSplitFactor({ frequency, width }: Landmark, single: State, pair: State, index: number): number {
  const squares = (pair.frequency(index) - frequency) ** 2 + (pair.frequency(index + 1) - frequency) ** 2;
  const density = peakDensity(single.frequency(index), frequency, width);
  return Math.log(pair.count * density * Math.PI * SPREAD ** 2) + squares / (2 * SPREAD ** 2);
}

/**
 * Turns the sinusoid at a loud source into a blended pair, or back. Both members of such a pair lie well off the
 * frequency that one sinusoid would take, so a birth or death alone seldom gets there.
 */
export const splitMerge: Jump = {
  up({ refit, random }, from, to, { lower, upper, plan }): number {
    const landmark = plan.drawLandmark(random);
    const index = nearest(from, landmark.frequency, 1);
    if (index < 0) return -Infinity;
    const first = landmark.frequency + SPREAD * random.normal();
    const second = landmark.frequency + SPREAD * random.normal();
    refit.frequencies[0] = Math.min(first, second);
    refit.frequencies[1] = Math.max(first, second);
    const lnRatio = refit.replace(from, to, index, 1, 2, landmark.frequency, lower, upper);
    if (lnRatio === -Infinity || nearest(to, landmark.frequency, 2) !== index) return -Infinity;
    return lnRatio + lnSplitFactor(landmark, from, to, index);
  },

  down({ refit, random }, from, to, { lower, upper, plan }): number {
    const landmark = plan.drawLandmark(random);
    const index = nearest(from, landmark.frequency, 2);
    if (index < 0) return -Infinity;
    refit.frequencies[0] = drawFromPeak(landmark.frequency, landmark.width, random);
    const lnRatio = refit.replace(from, to, index, 2, 1, landmark.frequency, upper, lower);
    if (lnRatio === -Infinity || nearest(to, landmark.frequency, 1) !== index) return -Infinity;
    return lnRatio - lnSplitFactor(landmark, to, from, index);
  },
};
