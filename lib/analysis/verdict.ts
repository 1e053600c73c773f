import type { CountPrior, ModelName, SignalClass } from "../models/names";
import { type Estimate, logSumExp } from "../numerics/log-space";
import type { Evidences } from "../samplers/evidence";
import type { RankedClass, Strength } from "./results";

/** The paper's Table I: the Bayes factor from which each word applies. */
const STRENGTHS: readonly [number, Strength][] = [
  [150, "very strong"],
  [12, "strong"],
  [3, "positive"],
];

/** The words of the paper's Table I for a lead of `lnBayes`. */
export function strengthOf(lnBayes: number): Strength {
  return STRENGTHS.find(([bayes]) => lnBayes >= Math.log(bayes))?.[1] ?? "not worth more than a bare mention";
}

/** The sum of evidences with independent errors. */
function add(parts: Estimate[]): Estimate {
  const value = logSumExp(parts.map((part) => part.value));
  // A bound has an infinite error, which counts for nothing once its share has vanished.
  const errors = parts.map((part) => (part.value > value - 30 ? Math.exp(part.value - value) * part.error : 0));
  return { value, error: Math.hypot(...errors) };
}

/** The models' Bayes factors, and the classes', from the parts that a method measured. */
export function combine(
  evidences: Evidences,
  countPrior: CountPrior,
  maxSinusoids: number,
): { models: Partial<Record<ModelName, Estimate>>; classes: Partial<Record<SignalClass, Estimate>> } {
  const { gaussian, mixture, student } = evidences;
  const weighted = (sum: Estimate | undefined, subModels: number): Estimate | undefined =>
    sum && { value: sum.value - (countPrior === "normalized" ? Math.log(subModels) : 0), error: sum.error };
  const off = evidences.backgroundOff?.total;
  const on = evidences.backgroundOn?.total;
  const sinusoids = weighted(off, maxSinusoids);
  const hybrid = weighted(gaussian && off && on && add([gaussian, off, on]), 2 * maxSinusoids + 1);
  return {
    models: { gaussian, mixture, sinusoids, hybrid, student },
    classes: {
      noise: { value: 0, error: 0 },
      gaussian,
      "non-gaussian": mixture ?? student,
      deterministic: sinusoids,
      hybrid: weighted(on, maxSinusoids),
    },
  };
}

/** The classes in order of evidence, best first. */
export function rank(classes: Partial<Record<SignalClass, Estimate>>): RankedClass[] {
  const measured = Object.entries(classes).flatMap(([name, lnBayes]) =>
    lnBayes ? [{ name: name as SignalClass, lnBayes }] : [],
  );
  const lnTotal = logSumExp(measured.map(({ lnBayes }) => lnBayes.value));
  return measured
    .map((entry) => ({ ...entry, probability: Math.exp(entry.lnBayes.value - lnTotal) }))
    .sort((a, b) => b.lnBayes.value - a.lnBayes.value);
}
