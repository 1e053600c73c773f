/** The default samplers for a signal with no noise. */
import type { GaussianParameters, MixtureParameters, StudentParameters } from "../models/parameters";
import type { Priors } from "../models/priors";
import { findPeak, type Peak } from "../numerics/peak";
import { type BackgroundResult, type SamplingOptions, sampleEvidence } from "./background/evidence";
import { lnGaussianAverage } from "./background/gaussian";
import { MIXTURE } from "./background/mixture";
import { findModes } from "./background/modes";
import type { PureSignal } from "./background/observation";
import { pressedEstimateWarnings } from "./background/pressed";
import { STUDENT } from "./background/student";
import { Target } from "./background/target";

/** The Gaussian model, in closed form. */
export function fitGaussianSignal(
  signal: PureSignal,
  priors: Priors,
): { lnEvidence: number; bestFit: GaussianParameters; warnings: string[] } {
  const [lower, upper] = priors.signalVariance;
  const variance = signal.sumOfSquares() / signal.count;
  return {
    lnEvidence: lnGaussianAverage(signal, priors.signalVariance),
    bestFit: { signalVariance: Math.min(Math.max(variance, lower), upper) },
    warnings: pressedEstimateWarnings("signalVariance", variance, priors),
  };
}

/**
 * The likelihood's maximum within the heaviest mode. A mixture has no useful global one: a component can shrink onto
 * the sample nearest zero.
 */
function maximize(target: Target, mode: Peak): Float64Array {
  const lnLikelihood = (point: Float64Array): number => {
    target.place(point);
    return target.lnLikelihood();
  };
  return findPeak(lnLikelihood, mode.centre, { probe: 0.05, precision: 0.002 }).centre;
}

interface Shapes {
  mixture: MixtureParameters;
  student: StudentParameters;
}

/** The best fit of the mixture or of Student's t, and its evidence on demand. */
export function fitSignal<Model extends keyof Shapes>(
  model: Model,
  signal: PureSignal,
  priors: Priors,
): { bestFit: Shapes[Model]; evidence(options: SamplingOptions): BackgroundResult } {
  const target = new Target(model === "mixture" ? MIXTURE : STUDENT, signal, priors);
  const modes = findModes(target);
  return {
    bestFit: target.parameters(maximize(target, modes[0])) as unknown as Shapes[Model],
    evidence: (options) => sampleEvidence(model, target, modes, priors, options),
  };
}
