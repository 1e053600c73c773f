import { checkKeys, checkNumber, InputError } from "../numerics/checks";
import { quantile } from "../numerics/moments";
import { randomStream } from "../numerics/random";
import { binomialInterval } from "./summaries";

/** A measured figure with its 95% interval. */
export interface Measurement {
  value: number;
  low: number;
  high: number;
}

/** One thing that must be so if a claim is true: the figure lies above a bound, below one, or between two. */
export interface Check extends Measurement {
  /** What was measured. */
  figure: string;
  above?: number;
  below?: number;
}

/** "passes" if the whole interval meets the check, "fails" if none of it does, and "open" otherwise. */
export type Outcome = "passes" | "fails" | "open";

export interface Judgement {
  claim: string;
  verdict: "holds" | "holds in part" | "does not hold under our conventions" | "undecided";
  checks: (Check & { outcome: Outcome })[];
  /** The check that is least favourable to the claim. */
  weakest: Check & { outcome: Outcome };
}

/** The share of `rows` for which `test` is true, with its Clopper–Pearson interval. */
export function share<Row>(rows: readonly Row[], test: (row: Row) => boolean): Measurement {
  if (rows.length === 0) throw new InputError("There are no rows to take a share of. Check their filter.");
  const { fraction, low, high } = binomialInterval(rows.filter(test).length, rows.length);
  return { value: fraction, low, high };
}

/** `a` − `b` for independent measurements. Each side of the interval adds in quadrature (Newcombe's method). */
export function difference(a: Measurement, b: Measurement): Measurement {
  const value = a.value - b.value;
  return {
    value,
    low: value - Math.hypot(a.value - a.low, b.high - b.value),
    high: value + Math.hypot(a.high - a.value, b.value - b.low),
  };
}

const RESAMPLES = 1000;

/**
 * Any statistic of independent groups of numbers, with its percentile interval over 1,000 resamples of each group.
 *
 * @example claims.bootstrap([first, second], ([a, b]) => claims.mean(a) - claims.mean(b), { seed: 1 })
 */
export function bootstrap(
  groups: readonly ArrayLike<number>[],
  statistic: (groups: Float64Array[]) => number,
  options: { seed?: number } = {},
): Measurement {
  checkKeys("bootstrap", options, ["seed"]);
  if (groups.length === 0 || groups.some((group) => group.length < 2)) {
    throw new InputError(
      "A bootstrap needs at least two values in each group. Check their filters, or add realizations.",
    );
  }
  const random = randomStream(checkNumber("seed", options.seed ?? 1, { integer: true }), "bootstrap");
  const samples = groups.map((group) => Float64Array.from(group));
  const evaluate = (values: Float64Array[]) => {
    const result = statistic(values);
    if (Number.isNaN(result)) throw new InputError("The statistic gave NaN, on the data or on a resample of them.");
    return result;
  };
  const resample = (group: Float64Array) => group.map(() => group[random.below(group.length)]);
  const results = new Float64Array(RESAMPLES).map(() => evaluate(samples.map(resample))).sort();
  // Order statistics, not interpolation: a resample may give an infinite value.
  return { value: evaluate(samples), low: results[0.025 * RESAMPLES], high: results[0.975 * RESAMPLES - 1] };
}

/** The arithmetic mean. */
export function mean(values: ArrayLike<number>): number {
  return Float64Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
}

/** The middle value. */
export function median(values: ArrayLike<number>): number {
  return quantile(Float64Array.from(values).sort(), 0.5);
}

function outcomeOf({ figure, low, high, above = -Infinity, below = Infinity }: Check): Outcome {
  if (above === -Infinity && below === Infinity) throw new InputError(`The check "${figure}" needs above or below.`);
  if (!(low <= high)) throw new InputError(`The check "${figure}" has no interval: ${low} to ${high}.`);
  if (low > above && high < below) return "passes";
  return high <= above || low >= below ? "fails" : "open";
}

/** How far the figure lies inside its bounds, in widths of its interval. */
function margin({ value, low, high, above = -Infinity, below = Infinity }: Check): number {
  return Math.min(value - above, below - value) / Math.max(high - low, Number.EPSILON);
}

/**
 * Each check must be so if the claim is true, so one that fails refutes it. Otherwise the claim holds if all pass, holds in
 * part if the rest are open, and is undecided if all are. More realizations would settle an open check.
 *
 * @example claims.judge("M2 beats M1", [{ figure: "Share of wins", ...claims.share(rows, mixtureWins), above: 0.5 }])
 */
export function judge(claim: string, checks: readonly Check[]): Judgement {
  if (checks.length === 0) throw new InputError(`The claim "${claim}" needs at least one check.`);
  const judged = checks.map((check) => ({ ...check, outcome: outcomeOf(check) }));
  const having = (outcome: Outcome) => judged.filter((check) => check.outcome === outcome);
  const worst = [having("fails"), having("open"), judged].find((list) => list.length > 0) ?? judged;
  const weakest = worst.reduce((least, check) => (margin(check) < margin(least) ? check : least));
  const passes = having("passes").length;
  let verdict: Judgement["verdict"] = "undecided";
  if (weakest.outcome === "fails") verdict = "does not hold under our conventions";
  else if (passes === judged.length) verdict = "holds";
  else if (passes > 0) verdict = "holds in part";
  return { claim, verdict, checks: judged, weakest };
}
