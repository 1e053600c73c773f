import { MODEL_NAMES, type ModelName } from "../models/names";
import { resolvePriors } from "../models/priors";
import { checkChoice, checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { rjmcmcEvidences } from "../samplers/rjmcmc/evidences";
import { runAgainstGaussian, runAgainstNoise } from "../samplers/rjmcmc/pairs";
import type { JumpRun } from "../samplers/rjmcmc/run";
import type { SubModelCheck } from "../samplers/rjmcmc/sub-model-check";
import type { DetectorInput } from "../simulation/types";
import { checkDetectorData, checkSignal } from "./check-data";
import { isDetectorInput } from "./either-data";
import type { CompareOptions } from "./results";
import { scaleWarnings } from "./scale-warning";

export type SubModelCheckOptions = Pick<CompareOptions, "seed" | "tolerance" | "priors">;

export interface ReversibleJumpOptions extends SubModelCheckOptions {
  /** The model to compare with noise; for a pure signal, "mixture" or "student", to compare with the Gaussian. */
  model: ModelName;
  /** Whether to level the visits with an artificial model prior. Without it, |ln B| above about 7 is out of reach. */
  balance?: boolean;
  /** The most steps, tuning included. The default depends on the model and the bins, and allows about a minute. */
  maxSteps?: number;
}

export interface ReversibleJump extends JumpRun {
  formatVersion: 1;
  model: ModelName;
  reference: "noise" | "gaussian";
}

function resolveSettings({ seed = 1, tolerance = 0.1 }: SubModelCheckOptions): { seed: number; tolerance: number } {
  return {
    seed: checkNumber("seed", seed, { integer: true }),
    tolerance: checkNumber("tolerance", tolerance, { above: 0 }),
  };
}

/**
 * One of the paper's pairwise reversible-jump runs (section V B), with its chain, both error estimates and
 * diagnostics. `compareModels` with `method: "rjmcmc"` makes one such run for each model.
 *
 * @example
 * const run = reversibleJump(sim.data, { model: "sinusoids", seed: 1 });
 * run.lnBayes; // { value, error, runningError, transitionError, transitions }
 * await show(charts.jumpChain(run));
 */
export function reversibleJump(
  data: DetectorInput | ArrayLike<number>,
  options: ReversibleJumpOptions,
): ReversibleJump {
  checkKeys("reversibleJump", options, ["model", "seed", "tolerance", "priors", "balance", "maxSteps"]);
  const { balance = true, maxSteps } = options;
  if (typeof balance !== "boolean") throw new InputError(`balance must be true or false; got ${describe(balance)}.`);
  if (maxSteps !== undefined) checkNumber("maxSteps", maxSteps, { integer: true, min: 1000 });
  const settings = { ...resolveSettings(options), balance, maxSteps };
  const priors = resolvePriors(options.priors);
  if (!isDetectorInput(data)) {
    const model = checkChoice("pure-signal model", options.model, ["mixture", "student"]);
    const run = runAgainstGaussian(model, checkSignal(data), priors, settings);
    return { formatVersion: 1, model, reference: "gaussian", ...run };
  }
  const model = checkChoice("model", options.model, MODEL_NAMES);
  const checked = checkDetectorData(data);
  const run = runAgainstNoise(model, checked, priors, settings);
  const warnings = [...scaleWarnings(checked, priors), ...run.warnings];
  return { formatVersion: 1, model, reference: "noise", ...run, warnings };
}

/**
 * The paper's check of its sampler: the hybrid model contains the Gaussian and the sinusoid models, so the hybrid
 * chain's visits to them must give the Bayes factors of their own pairwise runs.
 */
export function checkSubModels(
  data: DetectorInput,
  options: SubModelCheckOptions = {},
): { checks: SubModelCheck[]; warnings: string[] } {
  checkKeys("checkSubModels", options, ["seed", "tolerance", "priors"]);
  const settings = { ...resolveSettings(options), models: ["hybrid"] as const };
  const { subModelChecks, warnings } = rjmcmcEvidences(
    checkDetectorData(data),
    resolvePriors(options.priors),
    settings,
  );
  return { checks: subModelChecks, warnings };
}
