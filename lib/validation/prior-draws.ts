/** Parameters drawn from the priors, and data drawn from those parameters. */
import type { ModelName } from "../models/names";
import type { PosteriorDraw } from "../models/parameters";
import type { Priors, Range } from "../models/priors";
import type { Random } from "../numerics/random";
import type { DetectorData, Source } from "../simulation/types";
import { spectrumOf } from "../simulation/waveform";

/**
 * Priors narrow enough that data drawn from them are ambiguous. Under the default ones nearly every drawn signal
 * would be so loud that any method got it right.
 */
export const NARROW_PRIORS: Readonly<Priors> = Object.freeze({
  noiseVariance: [0.5, 2],
  signalVariance: [0, 2],
  wideVariance: [0, 6],
  narrowVariance: [0, 0.5],
  wideWeight: [0, 1],
  studentScaleSquared: [0, 2],
  studentDegrees: [2, 12],
  amplitude: [0, 8],
  maxSinusoids: 3,
} as const);

const within = ([lower, upper]: Range, random: Random): number => lower + (upper - lower) * random.uniform();

export function drawSinusoids(count: number, bins: number, priors: Priors, random: Random): Source[] {
  return Array.from({ length: count }, () => ({
    amplitude: within(priors.amplitude, random),
    frequency: within([-0.5, bins - 0.5], random),
    phase: within([0, 2 * Math.PI], random),
  }));
}

export type Background = Exclude<ModelName, "sinusoids" | "hybrid"> | "noise";

const PARAMETERS = {
  noise: [],
  gaussian: ["signalVariance"],
  mixture: ["wideVariance", "narrowVariance", "wideWeight"],
  student: ["studentScaleSquared", "studentDegrees"],
} as const;

/** The noise variances, and the parameters of a background. */
export function drawBackground(background: Background, priors: Priors, random: Random): PosteriorDraw {
  return {
    noiseVariance1: within(priors.noiseVariance, random),
    noiseVariance2: within(priors.noiseVariance, random),
    ...Object.fromEntries(PARAMETERS[background].map((name) => [name, within(priors[name], random)])),
  };
}

/** The variance of one sample of the background. */
function drawVariance(truth: PosteriorDraw, random: Random): number {
  const { wideWeight, wideVariance = 0, narrowVariance = 0, studentDegrees, studentScaleSquared = 0 } = truth;
  if (wideWeight !== undefined) return random.uniform() < wideWeight ? wideVariance : narrowVariance;
  if (studentDegrees) return (studentScaleSquared * studentDegrees) / (2 * random.gamma(studentDegrees / 2));
  return truth.signalVariance ?? 0;
}

/** Data from the model that these parameters belong to. It uses no likelihood, so it shares no mistake with one. */
export function drawData(truth: PosteriorDraw, bins: number, random: Random): DetectorData {
  const signal = spectrumOf(truth.sinusoids ?? [], bins).map(
    (sample) => sample + Math.sqrt(drawVariance(truth, random)) * random.normal(),
  );
  const observe = (variance: number) => signal.map((sample) => sample + Math.sqrt(variance) * random.normal());
  return { s1: observe(truth.noiseVariance1), s2: observe(truth.noiseVariance2) };
}
