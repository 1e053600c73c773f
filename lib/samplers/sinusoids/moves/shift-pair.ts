import type { Move } from "./move";
import { BLEND, countBlends, drawBlend } from "./split-merge";

/** Moves both frequencies of a blended pair, which the data tie together, at one of a wide range of step sizes. */
export const shiftPair: Move = ({ refit, random }, from, to, scatter) => {
  const blends = countBlends(from);
  if (blends === 0) return -Infinity;
  const index = drawBlend(from, blends, random);
  const scale = 0.5 * random.uniform() ** 2;
  const lower = from.frequency(index);
  const upper = from.frequency(index + 1);
  const first = lower + scale * random.normal();
  const second = upper + scale * random.normal();
  refit.frequencies[0] = Math.min(first, second);
  refit.frequencies[1] = Math.max(first, second);
  if (Math.abs(second - first) >= BLEND) return -Infinity;
  const lnRatio = refit.replace(from, to, index, 2, 2, (lower + upper + first + second) / 4, scatter, scatter);
  return lnRatio === -Infinity ? lnRatio : lnRatio + Math.log(blends / countBlends(to));
};
