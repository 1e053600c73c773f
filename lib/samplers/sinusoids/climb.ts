import { clamp } from "../../numerics/log-space";
import { allocate, dropUselessAnchors, placeAnchors } from "./allocation";
import { lastThatMatters, neededTop } from "./coverage";
import type { Ladder } from "./ladder";
import { Survey } from "./survey";

/** Batches behind an error estimate; they are joined in pairs on reaching twice as many. */
const BATCHES = 16;
/** The most effort for one ladder, some seconds, and how much more a tight tolerance may have. */
const BUDGET = 4e6;
const MOST_BUDGETS = 3;
/** Single counts that matter are also brought near the tolerance, while the effort is below this ÷ tolerance². */
const POLISH = 120;
/** Sweeps in the shortest batch, beyond one for each level. */
const FIRST_SWEEPS = 8;

/** A ladder, with ln Z[0] and the scout's guess of each ln Z[K]. */
export interface Ascent {
  ladder: Ladder;
  lnGround: number;
  rough: number[];
}

/** Lets the chains forget their starts, tunes the proposals, and grows the ladder until it covers what matters. */
function warmUp({ ladder, lnGround, rough }: Ascent): void {
  for (let round = 0; ; round++) {
    for (let batch = 0; batch < 2; batch++) ladder.run((round + 1) * (4 + ladder.top / 2));
    const survey = new Survey(ladder, lnGround);
    const top = Math.min(ladder.context.priors.maxSinusoids, neededTop(survey, rough, 1.5));
    const isDone = round === 2 && top === ladder.top;
    const anchored = isDone && placeAnchors(ladder, survey, rough);
    if (isDone && !anchored) allocate(ladder, survey, lastThatMatters(survey));
    ladder.retune(round === 1);
    if (anchored) settleAnchors(ladder, lnGround, ladder.top);
    if (isDone) return;
    // The first round's offsets are guesses, and its readings little better.
    if (round === 0 || top === ladder.top) continue;
    ladder.extendTo(top);
    round = -1;
  }
}

/** A short run that gives new anchors their offsets and their share of the attempts. */
function settleAnchors(ladder: Ladder, lnGround: number, sweeps: number): void {
  for (let batch = 0; batch < 2; batch++) ladder.run(Math.max(16, sweeps));
  const survey = new Survey(ladder, lnGround);
  allocate(ladder, survey, lastThatMatters(survey));
  ladder.retune(false);
}

function start(ascent: Ascent): void {
  const { ladder, rough } = ascent;
  const { maxSinusoids } = ladder.context.priors;
  const best = Math.max(...rough.slice(1));
  const top = rough.findLastIndex((value) => value > best - 3) + 1;
  ladder.extendTo(clamp(top, Math.min(2, maxSinusoids), maxSinusoids));
  for (const [count, { bridge }] of ladder.rungs.entries()) {
    bridge.offset = count + 1 < rough.length ? rough[count + 1] - rough[count] : 0;
  }
  warmUp(ascent);
}

/** Whether a bridge that the total rests on has an offset far from its reading. */
function isMistuned(survey: Survey): boolean {
  return survey.spans.some((span) => span.reading.mistuning * Math.abs(survey.influenceOnTotal(span)) > 1.5);
}

/** Runs a ladder until the error of its total is within `tolerance`, or the budget is spent. */
export function climb(ascent: Ascent, tolerance: number): Survey {
  const { ladder, lnGround, rough } = ascent;
  start(ascent);
  const budget = BUDGET * clamp(0.1 / tolerance, 1, MOST_BUDGETS);
  let sweeps = FIRST_SWEEPS + ladder.top;
  let [batches, wanted, started] = [0, BATCHES, ladder.effort];
  for (;;) {
    for (; batches < wanted; batches++) ladder.run(sweeps);
    const survey = new Survey(ladder, lnGround);
    const spent = ladder.effort - started;
    // How many times longer the run must be.
    const totalGrowth = (survey.total.error / tolerance) ** 2;
    const affordable = 1 + (POLISH / tolerance ** 2 - ladder.effort) / spent;
    const focus = affordable > 1.2 ? lastThatMatters(survey) : 0;
    const growth = Math.max(totalGrowth, Math.min(affordable, (survey.errorAt(focus) / (1.4 * tolerance)) ** 2));
    const top = Math.min(ladder.context.priors.maxSinusoids, neededTop(survey, rough, -0.5));
    // A tolerance far out of reach is not worth the whole budget.
    const left = (spent * growth > 30 * budget ? BUDGET / 8 : budget) - ladder.effort;
    if ((growth <= 1 && top === ladder.top) || left < spent / 4) return survey;

    allocate(ladder, survey, focus);
    dropUselessAnchors(ladder);
    // Anchors mean starting again, which a long run cannot afford.
    const anchored = growth > 3 && spent < budget / 20 && placeAnchors(ladder, survey, rough);
    if (anchored || top > ladder.top || ((growth > 8 || isMistuned(survey)) && left > 4 * spent)) {
      // What has run so far becomes warm-up.
      ladder.retune(true);
      if (top > ladder.top) {
        ladder.extendTo(top);
        warmUp(ascent);
      } else if (anchored) settleAnchors(ladder, lnGround, sweeps);
      const stretch = anchored ? 1 : clamp(Math.min(growth / 3, left / (2 * spent)), 1.2, 8);
      sweeps = Math.ceil((sweeps * batches * stretch) / BATCHES);
      [batches, wanted, started] = [0, BATCHES, ladder.effort];
      continue;
    }
    if (batches === 2 * BATCHES) {
      for (const bridge of ladder.bridges()) bridge.halveBatches();
      [batches, sweeps] = [BATCHES, 2 * sweeps];
    }
    wanted = clamp(Math.ceil(batches * Math.min(growth ** 0.75, 1 + left / spent)), batches + 4, 2 * BATCHES);
  }
}
