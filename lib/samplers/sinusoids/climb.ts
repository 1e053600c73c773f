import { clamp } from "../../numerics/log-space";
import type { Ladder } from "./ladder";
import { type Span, Survey } from "./survey";

/** Batches behind an error estimate; they are joined in pairs on reaching twice as many. */
const BATCHES = 16;
/** Counts whose ln Z is within this of the best one are held to the tolerance, like the total. */
const MATTERS = 5;
/** The most effort for one ladder: some seconds. */
const BUDGET = 8e6;
/** A rung whose single attempts have more variance than this is worth going round with an anchor. */
const POOR_RUNG = +(process.env.PR ?? 25);
const LEAST_RATE = +(process.env.LR ?? 0.2);
const FIRST = +(process.env.FI ?? 12);

/**
 * The highest count that can matter. `rough` foretells a second rise, which counts on the ladder cannot show, and
 * `caution` keeps a borderline tail from being cut early on and wanted later.
 */
function neededTop(survey: Survey, rough: number[], caution: number): number {
  const { lnRatios, lnTotal } = survey;
  const top = lnRatios.length - 1;
  let needed = top;
  for (let count = top + 1; count < rough.length; count++) {
    // The rough values count one mode only, so they fall too fast.
    const hoped = lnRatios[top] + rough[count] - rough[top] + (count - top);
    if (hoped > lnTotal - MATTERS - caution && rough[count] > rough[count - 1] - 1) needed = count + 1;
  }
  const back = Math.min(3, top - 1);
  const fall = back > 0 ? (lnRatios[top - back] - lnRatios[top]) / back : 0;
  const lastFall = Math.max(fall, lnRatios[top - 1] - lnRatios[top], 0.1);
  // A slowly falling tail adds up to more, and may turn, so it is followed further down.
  const shortfall = lnRatios[top] - lnTotal + MATTERS + caution + 8 / lastFall - lastFall;
  const steps = clamp(Math.ceil(shortfall / lastFall), 0, 1 + Math.floor(top / 2));
  return Math.max(needed, top + steps);
}

/** The highest count that is within `MATTERS` of the best. */
function lastThatMatters({ lnRatios }: Survey): number {
  const best = Math.max(...lnRatios);
  return lnRatios.findLastIndex((lnRatio) => lnRatio > best - MATTERS);
}

/** Shares the attempts among the bridges so as to lower the errors that matter fastest. */
function allocate(ladder: Ladder, survey: Survey): void {
  const last = lastThatMatters(survey);
  const worth = (span: Span): number => {
    const influence = Math.max(Math.abs(survey.influenceOnTotal(span)), Math.abs(span.influence[last]));
    const cost = ladder.cost(span.count) * (span.isAnchor ? 1 + span.count / 3 : 1);
    return influence * Math.sqrt(clamp(span.reading.variancePerAttempt, 0.5, 400) / cost);
  };
  const worths = survey.spans.map(worth);
  const most = Math.max(...worths);
  survey.spans.forEach((span, index) => {
    span.bridge.rate = Math.max(worths[index] / most, span.isAnchor ? LEAST_RATE / 4 : LEAST_RATE);
  });
}

/** Anchors the levels above poor rungs, or fits them again where the anchor is poor too. Says if it did. */
function anchorPoorRungs(ladder: Ladder, survey: Survey, refit: boolean): boolean {
  const last = lastThatMatters(survey);
  const poor = survey.spans.filter(({ count, isAnchor, reading }) => {
    if (isAnchor || count > last || reading.variancePerAttempt < POOR_RUNG) return false;
    const anchor = ladder.rungs[count - 1].anchor;
    return !anchor || (refit && anchor.bridge.read().variancePerAttempt > POOR_RUNG);
  });
  for (const { count } of poor) ladder.anchor(count);
  return poor.length > 0;
}

/** Lets the chains forget their starts, tunes the proposals, and grows the ladder until it covers what matters. */
function warmUp(ladder: Ladder, lnGround: number, rough: number[]): void {
  const { maxSinusoids } = ladder.context.priors;
  for (let round = 0, settled = 0; settled < 3; round++, settled++) {
    for (let batch = 0; batch < 2; batch++) ladder.run(6 + ladder.top);
    const survey = new Survey(ladder, lnGround);
    ladder.retune(settled === 1);
    // The first round's offsets are guesses, and its readings little better.
    const top = settled > 0 ? Math.min(maxSinusoids, neededTop(survey, rough, 2)) : ladder.top;
    if (top > ladder.top) settled = -1;
    ladder.extendTo(top);
  }
}

/**
 * Runs a ladder until the total, and each count near the best one, has an error within `tolerance`, or until the
 * budget is spent. `lnGround` is ln Z[0], and `rough` holds the scout's guesses of ln Z.
 */
export function climb(ladder: Ladder, lnGround: number, rough: number[], tolerance: number): Survey {
  const { maxSinusoids } = ladder.context.priors;
  const roughBest = Math.max(...rough.slice(1));
  const roughTop = rough.findLastIndex((value) => value > roughBest - 3);
  ladder.extendTo(clamp(roughTop + 1, Math.min(2, maxSinusoids), maxSinusoids));
  ladder.rungs.forEach(({ bridge }, count) => {
    bridge.offset = count + 1 < rough.length ? rough[count + 1] - rough[count] : 0;
  });
  warmUp(ladder, lnGround, rough);

  let sweeps = FIRST + ladder.top;
  let batches = 0;
  let wanted = BATCHES;
  let started = ladder.effort;
  for (let restarts = 0; ; ) {
    for (; batches < wanted; batches++) ladder.run(sweeps);
    const survey = new Survey(ladder, lnGround);
    const spent = ladder.effort - started;
    const growth = (Math.max(survey.total.error, survey.errorAt(lastThatMatters(survey)) / 1.25) / tolerance) ** 2;
    const top = Math.min(maxSinusoids, neededTop(survey, rough, 0));
    // A tolerance far out of reach is not worth the whole budget.
    const left = (spent * growth > 30 * BUDGET ? BUDGET / 8 : BUDGET) - ladder.effort;
    if (process.env.DBG)
      console.log(
        { top: ladder.top, sweeps, batches, growth, eff: ladder.effort },
        survey.lnRatios.map((x) => x.toFixed(1)).join(" "),
        "\n",
        survey.spans
          .map((s) => `${s.isAnchor ? "A" : ""}${s.reading.variancePerAttempt.toFixed(1)}@${s.bridge.rate.toFixed(1)}`)
          .join(" "),
      );
    if ((growth <= 1 && top === ladder.top) || left < spent / 4) return survey;

    const mistuned = survey.spans.some(
      (span) =>
        !span.isAnchor &&
        Math.abs(span.reading.value - span.bridge.offset) * Math.abs(survey.influenceOnTotal(span)) > 1.5,
    );
    allocate(ladder, survey);
    const anchored = growth > 2 && anchorPoorRungs(ladder, survey, restarts < 4);
    if (anchored || top > ladder.top || ((mistuned || growth > 6) && left > 4 * spent)) {
      // What has run so far becomes warm-up.
      ladder.retune(true);
      if (top > ladder.top) {
        ladder.extendTo(top);
        warmUp(ladder, lnGround, rough);
      } else if (anchored) {
        ladder.run(sweeps);
        ladder.retune(false);
      }
      const stretch = anchored ? 1.5 : clamp(growth / 1.5, 1, Math.min(8, left / (2 * spent)));
      sweeps = Math.ceil((sweeps * batches * Math.max(1, stretch)) / BATCHES);
      [batches, wanted, started] = [0, BATCHES, ladder.effort];
      restarts++;
      continue;
    }
    if (batches === 2 * BATCHES) {
      for (const bridge of ladder.bridges()) bridge.halveBatches();
      [batches, sweeps] = [BATCHES, 2 * sweeps];
    }
    wanted = clamp(Math.ceil(batches * Math.min(1.1 * growth, 1 + left / spent)), batches + 4, 2 * BATCHES);
  }
}
