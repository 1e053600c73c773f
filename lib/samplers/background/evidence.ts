import type { Priors } from "../../models/priors";
import type { Estimate } from "../../numerics/log-space";
import type { Peak } from "../../numerics/peak";
import { randomStream } from "../../numerics/random";
import { ImportanceSampler } from "./importance";
import { lnMass } from "./modes";
import { pressedBackgroundWarnings } from "./pressed";
import type { Target } from "./target";

export interface SamplingOptions {
  seed: number;
  tolerance: number;
}

export interface BackgroundResult {
  lnEvidence: Estimate;
  warnings: string[];
}

/** Past this size a log likelihood's rounding error nears 0.1, and hides the shape of the peak. */
export const isResolved = (peak: Peak): boolean => Math.abs(peak.height) < 1e14;

/** The evidence by `integrate`, with rounding counted in its error, which matters for data far above the priors. */
export function withRounding(peak: Peak, integrate: (rounding: number) => Estimate): Estimate {
  const size = Math.abs(peak.height);
  if (!isResolved(peak)) return { value: lnMass(peak), error: 1e-11 * size };
  const rounding = 4 * Number.EPSILON * size;
  const { value, error } = integrate(rounding);
  return { value, error: Math.max(error, rounding) };
}

export function toleranceWarnings(model: string, error: number, tolerance: number): string[] {
  if (error <= tolerance) return [];
  return [`ln B for the ${model} model has an error of ${error.toPrecision(2)}, above the tolerance of ${tolerance}.`];
}

/** The evidence of the mixture or Student's t, with or without noise, by importance sampling. */
export function sampleEvidence(
  model: "mixture" | "student",
  target: Target,
  modes: readonly Peak[],
  priors: Priors,
  { seed, tolerance }: SamplingOptions,
): BackgroundResult {
  let pressed: string[] = [];
  const lnEvidence = withRounding(modes[0], (rounding) => {
    const sampler = new ImportanceSampler(target, modes, randomStream(seed, "evidence", model));
    const estimate = sampler.integrate(Math.max(tolerance, rounding));
    pressed = pressedBackgroundWarnings(target, sampler.latest, priors);
    return estimate;
  });
  return { lnEvidence, warnings: [...pressed, ...toleranceWarnings(model, lnEvidence.error, tolerance)] };
}
