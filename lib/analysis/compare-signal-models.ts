import { lnGaussianDensity, lnMixtureDensity, lnStudentDensity } from "../models/likelihoods";
import type { GaussianParameters, MixtureParameters, StudentParameters } from "../models/parameters";
import { type Priors, resolvePriors } from "../models/priors";
import { checkChoice, checkKeys, checkNumber } from "../numerics/checks";
import type { Estimate } from "../numerics/log-space";
import { PureSignal } from "../samplers/background/observation";
import { fitGaussianSignal, fitSignal } from "../samplers/pure-signal";
import { rjmcmcSignalEvidences } from "../samplers/rjmcmc/evidences";
import { checkSignal } from "./check-data";
import type { CompareOptions } from "./results";

export type SignalCompareOptions = Pick<CompareOptions, "seed" | "tolerance" | "priors" | "method">;

/** Each model's maximum-likelihood parameters within its prior. */
export interface BestFits {
  gaussian: GaussianParameters;
  mixture: MixtureParameters;
  student: StudentParameters;
}

export interface SignalComparison {
  formatVersion: 1;
  /** ln Z of the Gaussian model, exact. */
  lnEvidenceGaussian: number;
  /** ln B against the Gaussian, with one standard error. */
  lnBayes: { mixture: Estimate; student: Estimate };
  /** `fittedDensity` turns these into curves. */
  bestFits: BestFits;
  warnings: string[];
}

/** A signal whose variance is below this fraction of its prior's range is far from the priors' scale. */
const FAINT = 1e-3;

function dataWarnings(signal: PureSignal, priors: Priors): string[] {
  const warnings: string[] = [];
  const variance = signal.sumOfSquares() / signal.count;
  if (variance < FAINT * priors.signalVariance[1]) {
    warnings.push(
      `The signal's variance, ${variance.toPrecision(2)}, is far below the scale of the priors, so the Bayes factors ` +
        "mostly measure the priors' widths. Rescale the signal to a variance of about 1, or narrow the priors.",
    );
  }
  if (signal.zeros > 1) {
    warnings.push(
      `${signal.zeros} of the ${signal.count} samples are zero, as when a source sits exactly on a bin. A component of ` +
        "no width fits zeros infinitely well, so they were given the size of the rounding error, and a large ln B " +
        "is only a lower bound.",
    );
  }
  return warnings;
}

/**
 * Is a signal with no noise Gaussian? Compares the two-component mixture and Student's t with a single Gaussian, as in
 * the paper's Figures 3 to 5. The signal is held as re, im, re, im, …
 *
 * @example compareSignalModels(simulate({ population: "uniform", bins: 128, density: 3 }).signal).lnBayes.student
 */
export function compareSignalModels(signal: ArrayLike<number>, options: SignalCompareOptions = {}): SignalComparison {
  checkKeys("compareSignalModels", options, ["seed", "tolerance", "priors", "method"]);
  const seed = checkNumber("seed", options.seed ?? 1, { integer: true });
  const tolerance = checkNumber("tolerance", options.tolerance ?? 0.1, { above: 0 });
  const method = checkChoice("method", options.method ?? "fast", ["fast", "rjmcmc"]);
  const priors = resolvePriors(options.priors);
  const samples = checkSignal(signal);

  const observed = new PureSignal(samples);
  const gaussian = fitGaussianSignal(observed, priors);
  const fits = { mixture: fitSignal("mixture", observed, priors), student: fitSignal("student", observed, priors) };
  const chains = method === "rjmcmc" ? rjmcmcSignalEvidences(samples, priors, { seed, tolerance }) : undefined;
  const warnings = [...dataWarnings(observed, priors), ...gaussian.warnings, ...(chains?.warnings ?? [])];
  const againstGaussian = (model: keyof typeof fits): Estimate => {
    // Beside the chains, the shortest run is enough for its warnings about the priors' bounds.
    const result = fits[model].evidence({ seed, tolerance: chains ? Number.MAX_SAFE_INTEGER : tolerance });
    warnings.push(...result.warnings);
    return chains?.[model] ?? { value: result.lnEvidence.value - gaussian.lnEvidence, error: result.lnEvidence.error };
  };
  const lnBayes = { mixture: againstGaussian("mixture"), student: againstGaussian("student") };
  return {
    formatVersion: 1,
    lnEvidenceGaussian: gaussian.lnEvidence,
    lnBayes,
    bestFits: { gaussian: gaussian.bestFit, mixture: fits.mixture.bestFit, student: fits.student.bestFit },
    warnings,
  };
}

/**
 * The probability density of one sample `h` under a model's best fit: the curves of the paper's Figure 3.
 *
 * @example fittedDensity(compareSignalModels(signal).bestFits, "student", 0.5)
 */
export function fittedDensity(bestFits: BestFits, model: keyof BestFits, h: number): number {
  checkKeys("bestFits", bestFits, ["gaussian", "mixture", "student"]);
  checkChoice("model", model, ["gaussian", "mixture", "student"]);
  checkNumber("h", h);
  if (model === "gaussian") return Math.exp(lnGaussianDensity(h, bestFits.gaussian));
  return Math.exp(model === "mixture" ? lnMixtureDensity(h, bestFits.mixture) : lnStudentDensity(h, bestFits.student));
}
