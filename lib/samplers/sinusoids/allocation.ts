import { clamp } from "../../numerics/log-space";
import { lastThatMatters } from "./coverage";
import type { Ladder } from "./ladder";
import type { Span, Survey } from "./survey";

/** Every rung keeps this much of the busiest one's rate, so that states still travel along the whole ladder. */
const LEAST_RATE = 0.2;
/** Variances per attempt: rungs that together have more than `DEAR` are worth going round, one past `SHUT` must be. */
const DEAR = 12;
const SHUT = 100;
/** A level has one mode if that mode gives its ln Z to within this. */
const ONE_MODE = 1.5;

/** Shares the attempts among the bridges so as to lower fastest the error of the total, and of the count `focus`. */
export function allocate(ladder: Ladder, survey: Survey, focus: number): void {
  const worth = (span: Span): number => {
    const influence = Math.max(Math.abs(survey.influenceOnTotal(span)), 0.8 * Math.abs(span.influence[focus]));
    const cost = ladder.cost(span.count, span.isAnchor);
    return influence * Math.sqrt(clamp(span.reading.variancePerAttempt, 0.5, 400) / cost);
  };
  const worths = survey.spans.map(worth);
  const most = Math.max(...worths);
  for (const [index, span] of survey.spans.entries()) {
    span.bridge.rate = Math.max(worths[index] / most, span.isAnchor ? LEAST_RATE / 4 : LEAST_RATE);
  }
}

/** Removes the anchors that do far worse than the rung below them, which happens when a level has several modes. */
export function dropUselessAnchors(ladder: Ladder): void {
  for (const rung of ladder.rungs) {
    const variance = rung.anchor?.bridge.read().variancePerAttempt ?? 0;
    if (variance > SHUT && rung.bridge.read().variancePerAttempt < SHUT) rung.anchor = undefined;
  }
}

/**
 * Anchors the levels that are dear to reach by rungs, and says if there were any. An anchor only helps a level with
 * one mode, which shows in the scout's one-mode evidence, `rough`, being nearly all of it.
 */
export function placeAnchors(ladder: Ladder, survey: Survey, rough: number[]): boolean {
  const last = Math.max(lastThatMatters(survey), survey.shares.indexOf(Math.max(...survey.shares)));
  const isPromising = (count: number): boolean => {
    const rung = ladder.rungs[count - 1];
    const hasFailed = rung.anchorFits > 0 && !rung.anchor;
    return !hasFailed && survey.lnRatios[count] - (rough[count] - rough[0]) < ONE_MODE;
  };
  let placed = false;
  // The variance of a run of rungs, at its best share of attempts, goes as the square of their summed deviations.
  let deviation = 0;
  for (let count = 1; count <= last; count++) {
    const { bridge, anchor, anchorFits } = ladder.rungs[count - 1];
    const variance = bridge.read().variancePerAttempt;
    const anchorVariance = anchor?.bridge.read().variancePerAttempt ?? Infinity;
    deviation = Math.min(deviation + Math.sqrt(variance), Math.sqrt(anchorVariance));
    const endsRun = count === last || !isPromising(count + 1) || survey.shares[count] > 0.3;
    const pays = !anchor && isPromising(count) && deviation ** 2 > (endsRun ? DEAR : 8 * DEAR);
    if (!(pays || (Math.min(variance, anchorVariance) > SHUT && anchorFits < 3))) continue;
    ladder.anchor(count);
    placed = true;
    deviation = 1.5;
  }
  return placed;
}
