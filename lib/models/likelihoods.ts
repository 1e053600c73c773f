/**
 * The models' log likelihoods, written to be read beside the paper's section III. The default samplers evaluate faster
 * forms of the same functions, and are tested against these.
 */
import gammaln from "@stdlib/math-base-special-gammaln";
import { logAddExp, logSumExp } from "../numerics/log-space";
import type { DetectorData, Source } from "../simulation/types";
import { spectrumOf } from "../simulation/waveform";
import type { GaussianParameters, MixtureParameters, NoiseParameters, StudentParameters } from "./parameters";

/** ln of the density of a normal distribution with mean 0. With no variance it is a delta function. */
export function lnNormal(x: number, variance: number): number {
  if (variance === 0) return x === 0 ? Infinity : -Infinity;
  return -0.5 * (Math.log(2 * Math.PI * variance) + (x * x) / variance);
}

/** ln p(h) for one sample of a Gaussian background, seen through noise of variance `blur`. */
export function lnGaussianDensity(h: number, { signalVariance }: GaussianParameters, blur = 0): number {
  return lnNormal(h, signalVariance + blur);
}

/** ln p(h) for one sample of the two-component background, seen through noise of variance `blur`. */
export function lnMixtureDensity(h: number, parameters: MixtureParameters, blur = 0): number {
  const { wideVariance, narrowVariance, wideWeight } = parameters;
  return logAddExp(
    Math.log(wideWeight) + lnNormal(h, wideVariance + blur),
    Math.log1p(-wideWeight) + lnNormal(h, narrowVariance + blur),
  );
}

/** Larger ν are taken as this: the t is a Gaussian by then, and its gamma functions would cancel to rounding noise. */
export const GAUSSIAN_DEGREES = 1e8;

/**
 * ln p(h) for one sample of Student's t, seen through noise of variance `blur`. The blurred density has no closed
 * form. But t is a Gaussian of variance α²/τ, with τ drawn from Gamma(ν/2, rate ν/2), which leaves a smooth integral
 * over ln τ for the trapezoid rule.
 */
export function lnStudentDensity(h: number, parameters: StudentParameters, blur = 0): number {
  const scaleSquared = parameters.studentScaleSquared;
  const degrees = Math.min(parameters.studentDegrees, GAUSSIAN_DEGREES);
  const shape = degrees / 2;
  if (blur === 0) {
    const lnNorm = gammaln(shape + 0.5) - gammaln(shape) - 0.5 * Math.log(Math.PI * degrees * scaleSquared);
    return lnNorm - (shape + 0.5) * Math.log1p((h * h) / (degrees * scaleSquared));
  }
  if (scaleSquared === 0) return lnNormal(h, blur);
  const step = 0.6 / Math.sqrt(shape + 2);
  const reach = 6 / Math.sqrt(shape + 0.5) + 16 / (shape + 0.5);
  const lowest = -Math.log1p((h * h + blur) / (degrees * scaleSquared)) - reach;
  const highest = Math.log1p(6 / Math.sqrt(shape) + 16 / shape);
  const terms: number[] = [];
  for (let lnTau = highest; lnTau > lowest; lnTau -= step) {
    const tau = Math.exp(lnTau);
    terms.push(shape * (lnTau - tau) + lnNormal(h, scaleSquared / tau + blur));
  }
  return logSumExp(terms) + Math.log(step) + shape * Math.log(shape) - gammaln(shape);
}

/** The log likelihood of a pure signal, given one of the densities above: samples are independent. */
export function lnSignalLikelihood(signal: Float64Array, lnDensity: (h: number) => number): number {
  return signal.reduce((sum, h) => sum + lnDensity(h), 0);
}

/**
 * The likelihood of two detectors, with the common signal h integrated out. Each pair of samples splits, with unit
 * Jacobian, into the difference s1 − s2, which holds no signal, and the inverse-variance mean, which is h plus
 * independent noise of variance σ1²σ2²/(σ1²+σ2²).
 */
function lnPairLikelihood(
  { s1, s2 }: DetectorData,
  { noiseVariance1, noiseVariance2 }: NoiseParameters,
  lnBlurredDensity: (mean: number, blur: number) => number,
): number {
  const total = noiseVariance1 + noiseVariance2;
  const blur = (noiseVariance1 * noiseVariance2) / total;
  let sum = 0;
  for (let i = 0; i < s1.length; i++) {
    const mean = (noiseVariance2 * s1[i] + noiseVariance1 * s2[i]) / total;
    sum += lnNormal(s1[i] - s2[i], total) + lnBlurredDensity(mean, blur);
  }
  return sum;
}

function subtract({ s1, s2 }: DetectorData, sinusoids: readonly Source[]): DetectorData {
  const h = spectrumOf(sinusoids, s1.length / 2);
  return { s1: s1.map((sample, i) => sample - h[i]), s2: s2.map((sample, i) => sample - h[i]) };
}

/** M0: independent white noise in each detector. */
export function lnNoiseLikelihood(data: DetectorData, parameters: NoiseParameters): number {
  return lnPairLikelihood(data, parameters, lnNormal);
}

/** M1: noise and a Gaussian background. */
export function lnGaussianLikelihood(data: DetectorData, parameters: NoiseParameters & GaussianParameters): number {
  return lnPairLikelihood(data, parameters, (mean, blur) => lnGaussianDensity(mean, parameters, blur));
}

/**
 * M2: noise and a two-component background. Each sample picks its own component, as the signal prior requires; the
 * paper prints a mixture of two whole-vector Gaussians instead.
 */
export function lnMixtureLikelihood(data: DetectorData, parameters: NoiseParameters & MixtureParameters): number {
  return lnPairLikelihood(data, parameters, (mean, blur) => lnMixtureDensity(mean, parameters, blur));
}

/** Noise and a Student's t background. */
export function lnStudentLikelihood(data: DetectorData, parameters: NoiseParameters & StudentParameters): number {
  return lnPairLikelihood(data, parameters, (mean, blur) => lnStudentDensity(mean, parameters, blur));
}

/** M3: what the sinusoids leave must be noise. */
export function lnSinusoidsLikelihood(
  data: DetectorData,
  parameters: NoiseParameters & { sinusoids: readonly Source[] },
): number {
  return lnNoiseLikelihood(subtract(data, parameters.sinusoids), parameters);
}

/** M4: what the sinusoids leave must be noise and a Gaussian background. */
export function lnHybridLikelihood(
  data: DetectorData,
  parameters: NoiseParameters & GaussianParameters & { sinusoids: readonly Source[] },
): number {
  return lnGaussianLikelihood(subtract(data, parameters.sinusoids), parameters);
}
