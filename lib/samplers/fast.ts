import type { ModelName } from "../models/names";
import type { Priors } from "../models/priors";
import type { DetectorData } from "../simulation/types";
import { toleranceWarnings } from "./background/evidence";
import { backgroundEvidence } from "./backgrounds";
import type { Evidences } from "./evidence";
import { pressedWarnings } from "./sinusoids/pressed";
import { type Branch, SinusoidSampler } from "./sinusoids/sampler";

export interface FastOptions {
  seed: number;
  tolerance: number;
  models: readonly ModelName[];
}

/** The default method's evidences, with the chains behind those of the sinusoid models. */
export interface FastEvidences extends Evidences {
  branches: Branch[];
}

/** The default method: quadrature for M1, importance sampling for M2 and Student's t, ladders for M3 and M4. */
export function fastEvidences(data: DetectorData, priors: Priors, options: FastOptions): FastEvidences {
  const { seed, tolerance, models } = options;
  const evidences: FastEvidences = { warnings: [], branches: [] };
  const hybrid = models.includes("hybrid");
  for (const model of ["gaussian", "mixture", "student"] as const) {
    if (!models.includes(model) && !(model === "gaussian" && hybrid)) continue;
    const { lnBayes, warnings } = backgroundEvidence(model, data, priors, { seed, tolerance });
    evidences[model] = lnBayes;
    evidences.warnings.push(...warnings);
  }
  if (!hybrid && !models.includes("sinusoids")) return evidences;

  const sampler = new SinusoidSampler(data, priors, seed);
  for (const background of hybrid ? (["backgroundOff", "backgroundOn"] as const) : (["backgroundOff"] as const)) {
    const branch = sampler.run(tolerance, background === "backgroundOn" ? evidences.gaussian : undefined);
    evidences[background] = branch.evidence;
    evidences.branches.push(branch);
    evidences.warnings.push(
      ...pressedWarnings(branch.ladder, branch.evidence),
      ...toleranceWarnings(
        background === "backgroundOn" ? "hybrid" : "sinusoids",
        branch.evidence.total.error,
        tolerance,
      ),
    );
  }
  return evidences;
}

/** The warnings about the priors' bounds alone, from the shortest run of the default method. */
export function priorWarnings(data: DetectorData, priors: Priors, options: Omit<FastOptions, "tolerance">): string[] {
  return fastEvidences(data, priors, { ...options, tolerance: Number.MAX_SAFE_INTEGER }).warnings;
}
