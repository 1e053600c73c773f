import { resolvePrior } from "../inference/priors/families";
import type { PriorInput } from "../inference/priors/prior";
import { checkChoice, checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { backgroundBins, checkArray, checkPowerLaw, type PulsarArray } from "./array";
import { BINARY_SLOPE, type PowerLaw } from "./physics";
import type { Priors } from "./sampler/parameters";

export const MODELS = ["common", "gaussian", "mixture", "sinusoids", "hybrid"] as const;
export type Model = (typeof MODELS)[number];
/** What `classify` sets against those besides: the other ways in which noise can pass for a signal, or for a source. */
export const RIVALS = ["clock", "ephemeris", "line", "common+line", "gaussian+line"] as const;
export type AnyModel = Model | (typeof RIVALS)[number];
/** The explanations that hold no gravitational waves. */
export const NOISE_MODELS = ["noise", "common", "clock", "ephemeris", "line", "common+line"] as const;
export type Rival = (typeof NOISE_MODELS)[number];

export interface ArrayPriors {
  /** The background's amplitude. Default [−18, −11]. */
  log10A: PriorInput;
  /** The background's slope. By default it is held at 13/3; [0, 7] is the field's usual range. */
  gamma: PriorInput;
  /** A source's strain. Default [−18, −11]. */
  log10Strain: PriorInput;
}

export interface AnalysisOptions<Chosen extends Model = Model> {
  /** Names the random streams. Default 1. */
  seed?: number;
  /** The standard error to reach on ln B of every model within 10 of the best. Default 0.3. */
  tolerance?: number;
  /** The models to compare with noise. Default: all five. "noise" may be named, and is always there. */
  models?: readonly (Chosen | "noise")[];
  /** Each pulsar's red noise is "integrated" out by default. It may be "fixed" at the array's values, or at these. */
  redNoise?: "integrated" | "fixed" | readonly PowerLaw[];
  /** How many frequencies the background uses and the sources may lie among. Default 14. */
  backgroundFrequencies?: number;
  /** Default 4. */
  maxSinusoids?: number;
  priors?: Partial<ArrayPriors>;
  /** The work after which a run ends even if it has not met the tolerance. Default 40,000, and 80,000 for `classify`, or more for a smaller tolerance. */
  maxSweeps?: number;
}

/** Every option with its value, as plain data. */
export interface Settings extends Required<Omit<AnalysisOptions, "models" | "redNoise" | "priors">> {
  models: Model[];
  redNoise: "integrated" | readonly PowerLaw[];
  priors: ArrayPriors;
  /** Whether the rivals were compared too, as by `classify`. */
  rivals?: true;
}

export const ANALYSIS_OPTIONS: readonly (keyof AnalysisOptions)[] = [
  "seed",
  "tolerance",
  "models",
  "redNoise",
  "backgroundFrequencies",
  "maxSinusoids",
  "priors",
  "maxSweeps",
];

const DEFAULT_TOLERANCE = 0.3;
const FREE_SLOPE: PriorInput = [0, 7];
const DEFAULT_PRIORS: ArrayPriors = {
  log10A: [-18, -11],
  gamma: [BINARY_SLOPE, BINARY_SLOPE],
  log10Strain: [-18, -11],
};

export function resolvePriors({ log10A, gamma, log10Strain }: ArrayPriors): Priors {
  return {
    log10A: resolvePrior("priors.log10A", log10A, { min: -25, max: -10 }),
    gamma: resolvePrior("priors.gamma", gamma, { min: 0, max: 10, canPin: true }),
    log10Strain: resolvePrior("priors.log10Strain", log10Strain, { min: -25, max: -10 }),
  };
}

function resolveRedNoise(array: PulsarArray, given: AnalysisOptions["redNoise"]): Settings["redNoise"] {
  if (Array.isArray(given)) {
    if (given.length !== array.names.length) {
      throw new InputError(`redNoise must have one { log10A, gamma } for each of the ${array.names.length} pulsars.`);
    }
    for (const [a, law] of given.entries()) checkPowerLaw(`redNoise[${a}]`, law);
    return given;
  }
  if (checkChoice("redNoise", given ?? "integrated", ["integrated", "fixed"]) === "integrated") return "integrated";
  const rising = array.names.filter((_, a) => array.redNoise && array.redNoise[a].gamma < 0);
  if (rising.length > 0) {
    throw new InputError(
      `The red noise of ${rising.join(", ")} has a negative γ, so it cannot be fixed: that is most likely a slope with the ` +
        'other sign convention. Use redNoise: "integrated" (--red-noise integrated), or correct the sign in the noise values.',
    );
  }
  if (array.redNoise) return array.redNoise;
  throw new InputError(
    'This array holds no red noise to fix. Use redNoise: "integrated", or give a value for each pulsar.',
  );
}

/** With `rivals` the slope is free by default, because a wrong one passes for structure. */
export function resolveSettings(array: PulsarArray, options: AnalysisOptions, rivals: boolean = false): Settings {
  checkArray(array);
  const { models = MODELS, priors: changes = {} } = options;
  const named = Array.isArray(models) ? models.map((model) => checkChoice("model", model, [...MODELS, "noise"])) : [];
  if (named.every((model) => model === "noise")) {
    throw new InputError(`models must be a list with some of ${MODELS.join(", ")}; got ${describe(models)}.`);
  }
  checkKeys("priors", changes, Object.keys(DEFAULT_PRIORS));
  const {
    log10A = DEFAULT_PRIORS.log10A,
    gamma = rivals ? FREE_SLOPE : DEFAULT_PRIORS.gamma,
    log10Strain = DEFAULT_PRIORS.log10Strain,
  } = changes;
  const priors = { log10A, gamma, log10Strain };
  resolvePriors(priors);
  const tolerance = checkNumber("tolerance", options.tolerance ?? DEFAULT_TOLERANCE, { min: 0.001 });
  const maxSweeps =
    options.maxSweeps ?? Math.round((rivals ? 80_000 : 40_000) * Math.max(1, DEFAULT_TOLERANCE / tolerance) ** 2);
  return {
    seed: checkNumber("seed", options.seed ?? 1, { integer: true }),
    tolerance,
    models: MODELS.filter((model) => named.includes(model)),
    redNoise: resolveRedNoise(array, options.redNoise),
    backgroundFrequencies: backgroundBins(array, options.backgroundFrequencies),
    maxSinusoids: checkNumber("maxSinusoids", options.maxSinusoids ?? 4, { integer: true, min: 1, max: 20 }),
    priors,
    maxSweeps: checkNumber("maxSweeps", maxSweeps, { integer: true, min: 1 }),
    ...(rivals && { rivals }),
  };
}
