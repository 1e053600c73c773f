/** The default samplers of the models with no sinusoids, for two noisy detectors. */
import type { BackgroundParameters } from "../models/parameters";
import type { Priors } from "../models/priors";
import { InputError } from "../numerics/checks";
import type { Estimate } from "../numerics/log-space";
import { randomStream } from "../numerics/random";
import { lnVarianceIntegral } from "../numerics/variance-integral";
import type { DetectorData } from "../simulation/types";
import {
  type BackgroundResult,
  isResolved,
  type SamplingOptions,
  sampleEvidence,
  toleranceWarnings,
  withRounding,
} from "./background/evidence";
import { averagedGaussian, GAUSSIAN, NO_BACKGROUND } from "./background/gaussian";
import { ImportanceSampler } from "./background/importance";
import { MIXTURE } from "./background/mixture";
import { findModes } from "./background/modes";
import { DetectorPair } from "./background/observation";
import { pressedEstimateWarnings, pressedNoiseWarnings } from "./background/pressed";
import { integratePlane } from "./background/quadrature";
import { STUDENT } from "./background/student";
import { Target } from "./background/target";

const BACKGROUNDS = { noise: NO_BACKGROUND, gaussian: GAUSSIAN, mixture: MIXTURE, student: STUDENT };

/** ln Z0, in closed form. */
export function lnNoiseEvidence({ s1, s2 }: DetectorData, { noiseVariance: [lower, upper] }: Priors): number {
  const lnChannel = (samples: Float64Array): number => {
    const sumOfSquares = samples.reduce((sum, sample) => sum + sample * sample, 0);
    return lnVarianceIntegral(samples.length, sumOfSquares, lower, upper) - Math.log(upper - lower);
  };
  return lnChannel(s1) + lnChannel(s2);
}

/** σh² integrates in closed form, and the two noise variances by quadrature. */
function gaussianEvidence(pair: DetectorPair, priors: Priors, tolerance: number): BackgroundResult {
  const target = new Target(averagedGaussian(priors.signalVariance), pair, priors);
  const [peak] = findModes(target);
  const lnEvidence = withRounding(peak, (rounding) => integratePlane(target.lnDensity, peak, tolerance, rounding));
  const pressed = pressedEstimateWarnings("signalVariance", pair.moments.cross, priors);
  return { lnEvidence, warnings: [...pressed, ...toleranceWarnings("gaussian", lnEvidence.error, tolerance)] };
}

/** ln B of a background against noise alone. Every model words a warning about the noise prior alike. */
export function backgroundEvidence(
  model: "gaussian" | "mixture" | "student",
  data: DetectorData,
  priors: Priors,
  options: SamplingOptions,
): { lnBayes: Estimate; warnings: string[] } {
  const pair = new DetectorPair(data);
  let result: BackgroundResult;
  if (model === "gaussian") result = gaussianEvidence(pair, priors, options.tolerance);
  else {
    const target = new Target(BACKGROUNDS[model], pair, priors);
    result = sampleEvidence(model, target, findModes(target), priors, options);
  }
  return {
    lnBayes: { value: result.lnEvidence.value - lnNoiseEvidence(data, priors), error: result.lnEvidence.error },
    warnings: [...pressedNoiseWarnings(pair, priors), ...result.warnings],
  };
}

/** Equally weighted posterior draws, in random order. */
export function backgroundDraws(
  model: keyof typeof BACKGROUNDS,
  data: DetectorData,
  priors: Priors,
  { seed, draws }: { seed: number; draws: number },
): BackgroundParameters[] {
  const target = new Target(BACKGROUNDS[model], new DetectorPair(data), priors);
  const modes = findModes(target);
  if (!isResolved(modes[0])) {
    throw new InputError("The data are far too loud for the priors to have a posterior. Rescale the data to about 1.");
  }
  const sampler = new ImportanceSampler(target, modes, randomStream(seed, "posterior", model));
  // A longer run than the pilots, which refits the proposal if it finds a region that they missed.
  sampler.integrate(0.03);
  return sampler.resample(draws).map((point) => target.parameters(point));
}
