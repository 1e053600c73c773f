import type { Domain } from "../../inference/priors/families";
import type { Prior, PriorInput } from "../../inference/priors/prior";
import type { Random } from "../../numerics/random";
import type { Observation } from "../observation";

export interface Parameter {
  /** The default, which may depend on the number of bins. An entry of the same name in `priors` replaces it. */
  prior: PriorInput | ((bins: number) => PriorInput);
  domain: Domain;
  /** With this, a posterior pressed against a bound of the prior gets a warning that calls the parameter so. */
  description?: string;
  /** A variance of the signal, for which a lower bound too small to detect is no constraint. */
  isVariance?: boolean;
}

/** A stochastic signal, with all that the samplers need to know of it. */
export interface Background<Name extends string = string, Own extends string = string> {
  readonly name: Name;
  /** In the order in which `values` holds them. */
  readonly parameters: Readonly<Record<Own, Parameter>>;
  /** ln of the density of one sample, seen through noise of variance `blur`, written to be read. */
  lnDensity(h: number, parameters: Readonly<Record<string, number>>, blur?: number): number;
  /** ln of the likelihood of all the samples, written to be fast. */
  lnLikelihood(observation: Observation, values: ArrayLike<number>): number;
  /** About how many microseconds that takes. */
  cost(samples: number): number;
  /** Rough values, at least one set near every mode that the posterior may have. */
  guesses(observation: Observation, priors: readonly Prior[]): number[][];
  /** Values stay this share of their range away from a bound, where the density may not be defined. Default 0. */
  readonly margin?: number;
  /** A map of the values that keeps the likelihood and has unit Jacobian, if there is one. It must be its own inverse. */
  swap?(values: ArrayLike<number>): number[];
  /** One bin of the signal. It uses no likelihood, so that checks made with it share no mistake with one. */
  drawBin?(parameters: Readonly<Record<string, number>>, random: Random): [re: number, im: number];
  /** Each bin's share of the power, with a mean of 1, if the background is not white. `drawBin` is for a share of 1. */
  shape?(parameters: Readonly<Record<string, number>>): Float64Array;
}

export function varianceParameter(upper: number, description?: string): Parameter {
  return { prior: [0, upper], domain: { min: 0 }, description, isVariance: true };
}

/** ln of the density of a normal distribution with mean 0. With no variance it is a delta function. */
export function lnNormal(x: number, variance: number): number {
  if (variance === 0) return x === 0 ? Infinity : -Infinity;
  return -0.5 * (Math.log(2 * Math.PI * variance) + (x * x) / variance);
}

/** Two normal samples, each with a variance drawn for it. */
export function drawNormals(variance: () => number, random: Random): [number, number] {
  return [Math.sqrt(variance()) * random.normal(), Math.sqrt(variance()) * random.normal()];
}

/** The signal's share of a measured variance: what the noise leaves, or about the least that could be seen. */
export function signalShare(variance: number, { blur, count }: Observation): number {
  return Math.max(variance - blur, blur / Math.sqrt(count));
}

/** The squared samples, in rising order. */
export function sortedSquares(observation: Observation): Float64Array {
  return observation
    .samples()
    .map((sample) => sample * sample)
    .sort();
}
