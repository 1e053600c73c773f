/** `method: "rjmcmc"`: the pairwise runs, in the form that the analysis takes from any method. */
import type { ModelName } from "../../models/names";
import type { Priors } from "../../models/priors";
import type { Estimate } from "../../numerics/log-space";
import type { DetectorData } from "../../simulation/types";
import type { CountEvidence, Evidences } from "../evidence";
import { runAgainstGaussian, runAgainstNoise } from "./pairs";
import type { JumpRun } from "./run";
import { compareSubModels, plainEstimate, type SubModelCheck } from "./sub-model-check";

function byCount(run: JumpRun, background: boolean): CountEvidence {
  const rungs = run.subModels.filter((subModel) => subModel.background === background);
  return {
    lnBayes: rungs.map((rung) => rung.lnBayes.value),
    errors: rungs.map((rung) => rung.lnBayes.error),
    total: plainEstimate(run.withSinusoids[background ? "backgroundOn" : "backgroundOff"] as Estimate),
  };
}

function disagreement({ model, pairwise, withinHybrid }: SubModelCheck): string {
  return (
    `Reversible jump: ln B of the ${model} model is ${pairwise.value.toFixed(2)} from its own chain but ` +
    `${withinHybrid.value.toFixed(2)} within the hybrid chain, so one of them has not converged. Lower the tolerance.`
  );
}

/**
 * Runs a chain for each model against noise. The hybrid also needs M1 and M3, which are its parts; they come from
 * their own chains, and are checked against the hybrid chain's.
 */
export function rjmcmcEvidences(
  data: DetectorData,
  priors: Priors,
  { seed, tolerance, models }: { seed: number; tolerance: number; models: readonly ModelName[] },
): Evidences & { subModelChecks: SubModelCheck[] } {
  const needed = new Set<ModelName>(models.includes("hybrid") ? [...models, "gaussian", "sinusoids"] : models);
  const runs: Partial<Record<ModelName, JumpRun>> = {};
  for (const model of needed) runs[model] = runAgainstNoise(model, data, priors, { seed, tolerance, balance: true });
  const { gaussian, mixture, student, sinusoids, hybrid } = runs;
  const subModelChecks = gaussian && sinusoids && hybrid ? compareSubModels({ gaussian, sinusoids, hybrid }) : [];
  return {
    gaussian: gaussian && plainEstimate(gaussian.lnBayes),
    mixture: mixture && plainEstimate(mixture.lnBayes),
    student: student && plainEstimate(student.lnBayes),
    backgroundOff: sinusoids && byCount(sinusoids, false),
    backgroundOn: hybrid && byCount(hybrid, true),
    subModelChecks,
    warnings: [
      ...Object.values(runs).flatMap((run) => run.warnings),
      ...subModelChecks.filter((check) => !check.agrees).map(disagreement),
    ],
  };
}

/** Runs a chain for the mixture and one for Student's t, each against the Gaussian, on a signal with no noise. */
export function rjmcmcSignalEvidences(
  signal: Float64Array,
  priors: Priors,
  { seed, tolerance }: { seed: number; tolerance: number },
): { mixture: Estimate; student: Estimate; warnings: string[] } {
  const mixture = runAgainstGaussian("mixture", signal, priors, { seed, tolerance, balance: true });
  const student = runAgainstGaussian("student", signal, priors, { seed, tolerance, balance: true });
  return {
    mixture: plainEstimate(mixture.lnBayes),
    student: plainEstimate(student.lnBayes),
    warnings: [...mixture.warnings, ...student.warnings],
  };
}
