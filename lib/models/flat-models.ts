/** The models with a fixed number of parameters, as boxes of flat priors, for methods that need nothing more. */
import type { DetectorData } from "../simulation/types";
import {
  lnGaussianDensity,
  lnGaussianLikelihood,
  lnMixtureDensity,
  lnMixtureLikelihood,
  lnNoiseLikelihood,
  lnSignalLikelihood,
  lnStudentDensity,
  lnStudentLikelihood,
} from "./likelihoods";
import type { BackgroundParameters } from "./parameters";
import type { Priors, Range } from "./priors";

export type BackgroundName = "gaussian" | "mixture" | "student";

export interface FlatModel {
  /** The free parameters. One whose prior is a single value is left out. */
  names: readonly string[];
  ranges: readonly Range[];
  /** Takes a value for each name, in order. */
  lnLikelihood(values: readonly number[]): number;
}

type AllParameters = Required<BackgroundParameters>;
type Name = keyof AllParameters;

const NOISE_NAMES: readonly Name[] = ["noiseVariance1", "noiseVariance2"];

const BACKGROUNDS = {
  gaussian: { names: ["signalVariance"], lnDensity: lnGaussianDensity, lnLikelihood: lnGaussianLikelihood },
  mixture: {
    names: ["wideVariance", "narrowVariance", "wideWeight"],
    lnDensity: lnMixtureDensity,
    lnLikelihood: lnMixtureLikelihood,
  },
  student: {
    names: ["studentScaleSquared", "studentDegrees"],
    lnDensity: lnStudentDensity,
    lnLikelihood: lnStudentLikelihood,
  },
} as const;

/** The values of a model's free parameters, by name. */
export function namedValues(names: readonly string[], values: readonly number[]): Record<string, number> {
  const named: Record<string, number> = {};
  for (let i = 0; i < names.length; i++) named[names[i]] = values[i];
  return named;
}

function flatModel(all: readonly Name[], priors: Priors, lnLikelihood: (point: AllParameters) => number): FlatModel {
  const rangeOf = (name: Name) =>
    priors[name === "noiseVariance1" || name === "noiseVariance2" ? "noiseVariance" : name];
  const names = all.filter((name) => rangeOf(name)[1] > rangeOf(name)[0]);
  const point = Object.fromEntries(all.map((name) => [name, rangeOf(name)[0]])) as unknown as AllParameters;
  return {
    names,
    ranges: names.map(rangeOf),
    lnLikelihood(values) {
      for (let i = 0; i < names.length; i++) point[names[i]] = values[i];
      return lnLikelihood(point);
    },
  };
}

/** Noise in two detectors, alone or with a background. */
export function noisyFlatModel(name: BackgroundName | "noise", data: DetectorData, priors: Priors): FlatModel {
  if (name === "noise") return flatModel(NOISE_NAMES, priors, (point) => lnNoiseLikelihood(data, point));
  const { names, lnLikelihood } = BACKGROUNDS[name];
  return flatModel([...NOISE_NAMES, ...names], priors, (point) => lnLikelihood(data, point));
}

/** A background seen with no noise. */
export function signalFlatModel(name: BackgroundName, signal: Float64Array, priors: Priors): FlatModel {
  const { names, lnDensity } = BACKGROUNDS[name];
  return flatModel(names, priors, (point) => lnSignalLikelihood(signal, (h) => lnDensity(h, point)));
}

/** ln of the volume of the prior's box. */
export function lnPriorVolume({ ranges }: FlatModel): number {
  return ranges.reduce((sum, [lower, upper]) => sum + Math.log(upper - lower), 0);
}

/** The values at a point of logit coordinates, in which the prior's box fills all space. */
export function fromLogits({ ranges }: FlatModel, logits: ArrayLike<number>): number[] {
  return ranges.map(([lower, upper], i) => lower + (upper - lower) / (1 + Math.exp(-logits[i])));
}

/** Not finite for a value outside its range. */
export function toLogits({ ranges }: FlatModel, values: readonly number[]): Float64Array {
  return Float64Array.from(ranges, ([lower, upper], i) => Math.log((values[i] - lower) / (upper - values[i])));
}
