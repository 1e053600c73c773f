import type { Priors } from "../../../models/priors";
import type { Random } from "../../../numerics/random";
import type { Band } from "../band";
import type { BirthPlan } from "../birth-plan";
import type { Likelihood, Scatter } from "../likelihood";
import type { Refit } from "../refit";
import type { State } from "../state";

/** What every move works with. */
export interface Context {
  band: Band;
  priors: Priors;
  likelihood: Likelihood;
  refit: Refit;
  random: Random;
}

/**
 * A move that keeps the number of sinusoids. It writes its proposal into `to` and returns ln(prior ratio × Hastings
 * factor), or −∞ if it has none.
 */
export type Move = (context: Context, from: State, to: State, scatter: Scatter) => number;

/** What a jump between K and K + 1 sinusoids knows of its two sides. */
export interface Crossing {
  lower: Scatter;
  upper: Scatter;
  plan: BirthPlan;
}

/**
 * A move that adds a sinusoid, and its reverse; each returns as a `Move` does. States are unordered sets, so the
 * prior ratio has a factor K + 1.
 */
export interface Jump {
  up(context: Context, from: State, to: State, crossing: Crossing): number;
  down(context: Context, from: State, to: State, crossing: Crossing): number;
}
