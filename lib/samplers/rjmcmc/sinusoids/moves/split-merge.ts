import type { Random } from "../../../../numerics/random";
import type { Move, Proposal } from "../../chain";
import { pick, refit } from "../refit";
import type { SinusoidSpace, SinusoidState } from "../space";
import type { Tone } from "../tone";

/** Each half of a split lands within this many bins of the whole. */
const REACH = 1;

const canMerge = (a: number, b: number): boolean => Math.abs(a - b) < 2 * REACH;

/** The frequencies from which a split could have given these two. */
const origins = (a: number, b: number): [number, number] => [Math.max(a, b) - REACH, Math.min(a, b) + REACH];

/** The log Hastings factor of splitting `whole` into `a` and `b` beside the `others`. A merge has its negative. */
function lnSplitFactor({ guide }: SinusoidSpace, others: readonly Tone[], whole: number, a: number, b: number): number {
  const partners = (half: number) => 1 + others.filter((tone) => canMerge(tone.frequency, half)).length;
  // A merge may start from either half, and a split may draw the halves in either order.
  const choices = ((others.length + 1) * (1 / partners(a) + 1 / partners(b))) / 2;
  const lnHalf = (half: number) => guide.lnDensity(half, whole - REACH, whole + REACH);
  return Math.log(choices) + guide.lnDensity(whole, ...origins(a, b)) - lnHalf(a) - lnHalf(b);
}

function split(space: SinusoidSpace, state: SinusoidState, tone: Tone, random: Random) {
  const whole = tone.frequency;
  const a = space.guide.draw(random, whole - REACH, whole + REACH);
  const b = space.guide.draw(random, whole - REACH, whole + REACH);
  const others = state.tones.filter((other) => other !== tone);
  const lnHastings = lnSplitFactor(space, others, whole, a, b);
  return refit(space, state, { removed: [tone], frequencies: [a, b], lnHastings }, random);
}

function merge(space: SinusoidSpace, state: SinusoidState, tone: Tone, random: Random) {
  const candidates = state.tones.filter((other) => other !== tone && canMerge(other.frequency, tone.frequency));
  const partner = pick(candidates, random);
  if (!partner) return undefined;
  const whole = space.guide.draw(random, ...origins(tone.frequency, partner.frequency));
  const others = state.tones.filter((other) => other !== tone && other !== partner);
  const lnHastings = -lnSplitFactor(space, others, whole, tone.frequency, partner.frequency);
  return refit(space, state, { removed: [tone, partner], frequencies: [whole], lnHastings }, random);
}

/**
 * Turns one sinusoid into two nearby, or two into one. One sinusoid fitted to a blended pair sits between them, where
 * no birth alone can reach the two-source fit.
 */
export function splitMerge(space: SinusoidSpace): Move<SinusoidState> {
  return {
    name: "split or merge",
    share: 3,
    propose(state, random): Proposal<SinusoidState> | undefined {
      const tone = pick(state.tones, random);
      return tone && (random.uniform() < 0.5 ? split : merge)(space, state, tone, random);
    },
  };
}
