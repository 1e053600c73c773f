import { checkChoice, describe, InputError } from "../numerics/checks";

/** The signal models that are compared with noise alone: the paper's M1 to M4, and Student's t. */
export type ModelName = "gaussian" | "mixture" | "sinusoids" | "hybrid" | "student";
export const MODEL_NAMES: readonly ModelName[] = ["gaussian", "mixture", "sinusoids", "hybrid", "student"];
export const PAPER_MODELS: readonly ModelName[] = ["gaussian", "mixture", "sinusoids", "hybrid"];

/** The signal models in a caller's list, checked and in their usual order. Noise is always compared, named or not. */
export function resolveModels(given: unknown = PAPER_MODELS): ModelName[] {
  const named = Array.isArray(given) ? given.map((name) => checkChoice("model", name, ["noise", ...MODEL_NAMES])) : [];
  const models = MODEL_NAMES.filter((name) => named.includes(name));
  if (models.length > 0) return models;
  throw new InputError(`models must list at least one of ${MODEL_NAMES.join(", ")}; got ${describe(given)}.`);
}

/** The five classes that a verdict ranks. They do not overlap, unlike the models. */
export type SignalClass = "noise" | "gaussian" | "non-gaussian" | "deterministic" | "hybrid";
export const SIGNAL_CLASSES: readonly SignalClass[] = ["noise", "gaussian", "non-gaussian", "deterministic", "hybrid"];

/**
 * The prior on the number of sinusoids. With "paper", every count has the weight of the noise model, as when a
 * chain's visits are counted. With "normalized", the weights within a model sum to 1.
 */
export type CountPrior = "paper" | "normalized";
export const COUNT_PRIORS: readonly CountPrior[] = ["paper", "normalized"];
