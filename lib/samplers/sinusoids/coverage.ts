import { clamp } from "../../numerics/log-space";
import type { Survey } from "./survey";

/** Counts whose ln Z is within this of the best one matter in their own right. */
const MATTERS = 5;

/** The highest count that matters in its own right. */
export function lastThatMatters({ lnRatios }: Survey): number {
  const best = Math.max(...lnRatios);
  return lnRatios.findLastIndex((lnRatio) => lnRatio > best - MATTERS);
}

/**
 * The count that a ladder must reach for the rest to be negligible. The evidence can fall and then rise again, when
 * only the last of several loud sources lets the variance drop; the scout's `rough` ln Z foretells that. `caution`
 * keeps a borderline tail from being cut early on and wanted later.
 */
export function neededTop({ lnRatios, lnTotal }: Survey, rough: number[], caution: number): number {
  const top = lnRatios.length - 1;
  let needed = top;
  for (let count = top + 1; count < rough.length; count++) {
    // The rough values count one mode only, so they fall too fast.
    const hoped = lnRatios[top] + rough[count] - rough[top] + (count - top);
    if (hoped > lnTotal - MATTERS - caution && rough[count] > rough[count - 1] - 1) needed = count + 1;
  }
  const back = Math.min(3, top - 1);
  const meanFall = back > 0 ? (lnRatios[top - back] - lnRatios[top]) / back : 0;
  const fall = Math.max(meanFall, lnRatios[top - 1] - lnRatios[top], 0.1);
  // A slowly falling tail adds up to more, and may turn, so it is followed further down.
  const shortfall = lnRatios[top] - lnTotal + MATTERS + caution + 8 / fall - fall;
  return Math.max(needed, top + clamp(Math.ceil(shortfall / fall), 0, 1 + Math.floor(top / 3)));
}
