/** The paper's pairwise runs: each signal model against one reference model. */
import { noisyFlatModel, signalFlatModel } from "../../models/flat-models";
import type { ModelName } from "../../models/names";
import type { Priors } from "../../models/priors";
import { randomStream } from "../../numerics/random";
import type { DetectorData } from "../../simulation/types";
import { type JumpRun, type RunSettings, runPair } from "./run";
import { sinusoidProblem } from "./sinusoids/problem";
import { SinusoidSpace } from "./sinusoids/space";
import { smoothProblem } from "./smooth/problem";
import { SmoothSpace } from "./smooth/space";

export interface PairSettings extends RunSettings {
  seed: number;
}

function named(model: ModelName, run: JumpRun): JumpRun {
  return { ...run, warnings: run.warnings.map((clause) => `Reversible jump, ${model}: ${clause}`) };
}

/** A signal model against noise alone, in two detectors. */
export function runAgainstNoise(model: ModelName, data: DetectorData, priors: Priors, settings: PairSettings): JumpRun {
  const random = randomStream(settings.seed, "rjmcmc", model);
  if (model === "sinusoids" || model === "hybrid") {
    const problem = sinusoidProblem(new SinusoidSpace(data, priors, model === "hybrid"));
    return named(model, runPair(problem, settings, random));
  }
  const space = new SmoothSpace([noisyFlatModel("noise", data, priors), noisyFlatModel(model, data, priors)]);
  return named(model, runPair(smoothProblem(space, data.s1.length, random), settings, random));
}

/** A non-Gaussian model against the Gaussian, for a signal with no noise. */
export function runAgainstGaussian(
  model: "mixture" | "student",
  signal: Float64Array,
  priors: Priors,
  settings: PairSettings,
): JumpRun {
  const random = randomStream(settings.seed, "rjmcmc", "signal", model);
  const space = new SmoothSpace([signalFlatModel("gaussian", signal, priors), signalFlatModel(model, signal, priors)]);
  return named(model, runPair(smoothProblem(space, signal.length, random), settings, random));
}
