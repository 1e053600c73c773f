import normalLogCdf from "@stdlib/stats-base-dists-normal-logcdf";
import { checkKeys, checkNumber } from "../numerics/checks";

export interface ConstantSignal {
  /** The mean of the samples, s̄: the data matter only through it. */
  mean: number;
  /** How many samples there are, N. */
  samples: number;
  /** The known standard deviation of the noise, σ. */
  deviation: number;
  /** θmax: the signal's prior is flat from 0 to this. */
  maxAmplitude: number;
}

export interface ConstantSignalBayes {
  /** s̄ √N / σ. */
  snr: number;
  /** ln B from the integral itself. */
  exact: number;
  /** ln B from the Laplace approximation, which is exact but for the prior's ends. */
  laplace: number;
  /** ln B as the paper prints it. It takes σ/√N as the peak's width, and so is ½ ln 2π = 0.92 below `laplace`. */
  paper: number;
}

/** ln(Φ(upper) − Φ(lower)), worked in whichever tail keeps the digits. */
function lnNormalMass(lower: number, upper: number): number {
  if (lower > 0) return lnNormalMass(-upper, -lower);
  const lnBelowUpper = normalLogCdf(upper, 0, 1);
  return lnBelowUpper + Math.log(-Math.expm1(normalLogCdf(lower, 0, 1) - lnBelowUpper));
}

/**
 * The example of the paper's appendix A 1: an unknown constant in white noise of known variance, against noise alone.
 *
 * @example constantSignalBayes({ mean: 0.5, samples: 100, deviation: 1, maxAmplitude: 10 }).exact
 */
export function constantSignalBayes(example: ConstantSignal): ConstantSignalBayes {
  checkKeys("constantSignalBayes", example, ["mean", "samples", "deviation", "maxAmplitude"]);
  const samples = checkNumber("samples", example.samples, { integer: true, min: 1 });
  const width = checkNumber("deviation", example.deviation, { above: 0 }) / Math.sqrt(samples);
  const range = checkNumber("maxAmplitude", example.maxAmplitude, { above: 0 }) / width;
  const snr = checkNumber("mean", example.mean) / width;
  const paper = (snr * snr) / 2 - Math.log(range);
  const laplace = paper + 0.5 * Math.log(2 * Math.PI);
  return { snr, exact: laplace + lnNormalMass(-snr, range - snr), laplace, paper };
}
