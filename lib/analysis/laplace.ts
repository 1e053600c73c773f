import type { PosteriorDraw } from "../models/parameters";
import { type Priors, resolvePriors } from "../models/priors";
import { checkChoice, checkKeys, checkNumber, InputError } from "../numerics/checks";
import { fitBackground, fitSinusoids } from "../samplers/laplace/best-fits";
import { peakVolume } from "../samplers/laplace/peak-width";
import type { DetectorInput } from "../simulation/types";
import { checkDetectorData } from "./check-data";
import { scaleWarnings } from "./scale-warning";

/** The cost grows as the fourth power of the count, and the one peak matters ever less. */
const MOST_SINUSOIDS = 12;

export interface LaplaceOptions {
  model: "gaussian" | "mixture" | "student" | "sinusoids";
  /** For "sinusoids": exactly how many. Default 1. The result then approximates `lnBayesByCount.backgroundOff[count]`. */
  count?: number;
  /** Changes to the default prior bounds. */
  priors?: Partial<Priors>;
}

export interface LaplaceApproximation {
  /** ln B against noise: the sum of the next two. It has no error bar, since its error is not random. */
  lnBayes: number;
  /** ln Λ, the maximum-likelihood ratio of the model to noise alone. */
  lnLikelihoodRatio: number;
  /** ln of (ΔV₁/V₁) / (ΔV₀/V₀): the share of its prior volume that each model needs to fit the data. */
  lnOccamFactor: number;
  /** The parameters of the maximum. */
  bestFit: PosteriorDraw;
  warnings: string[];
}

/**
 * The Bayes factor as a maximum-likelihood ratio times an Occam factor (the paper's section III D and appendix A 1).
 * It treats the likelihood as one Gaussian peak well inside the prior, and warns where the peak is cut off. With the
 * mixture and `priors: { narrowVariance: [0, 0] }`, the likelihood ratio is Drasco and Flanagan's statistic.
 *
 * @example laplaceApproximation(sim.data, { model: "gaussian" }).lnOccamFactor
 */
export function laplaceApproximation(data: DetectorInput, options: LaplaceOptions): LaplaceApproximation {
  checkKeys("laplaceApproximation", options, ["model", "count", "priors"]);
  const name = checkChoice("model", options.model, ["gaussian", "mixture", "student", "sinusoids"]);
  const priors = resolvePriors(options.priors);
  const checked = checkDetectorData(data);
  if (name !== "sinusoids" && options.count !== undefined) {
    throw new InputError(`count is the number of sinusoids, and the ${name} model has none. Leave it out.`);
  }
  // With more sinusoids than that, they could fit a detector's noise exactly, and the likelihood has no maximum.
  const max = Math.min(MOST_SINUSOIDS, priors.maxSinusoids, Math.floor(checked.s1.length / 4));
  const count = checkNumber("count", options.count ?? 1, { integer: true, min: 1, max });

  const noise = fitBackground("noise", checked, priors);
  const signal =
    name === "sinusoids" ? fitSinusoids(count, checked, priors, noise) : fitBackground(name, checked, priors);
  const [noisePeak, signalPeak] = [noise, signal].map((fit) => peakVolume(fit.model, fit));
  const lnLikelihoodRatio = signal.lnLikelihood - noise.lnLikelihood;
  const lnOccamFactor = signalPeak.lnVolume - signal.lnPriorVolume - (noisePeak.lnVolume - noise.lnPriorVolume);
  const warnings = scaleWarnings(checked, priors);
  const cutOff = [...new Set([...signalPeak.cutOff, ...noisePeak.cutOff])];
  if (cutOff.length > 0) {
    warnings.push(
      `The likelihood's peak is cut off by the prior in ${cutOff.join(", ")}, so the Laplace approximation may be ` +
        "far off. compareModels does the whole integral.",
    );
  }
  const lnBayes = lnLikelihoodRatio + lnOccamFactor;
  return { lnBayes, lnLikelihoodRatio, lnOccamFactor, bestFit: signal.parameters, warnings };
}
