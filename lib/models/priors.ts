import { checkKeys, checkNumber, describe, InputError } from "../numerics/checks";

/** The lower and upper bound of a flat prior. */
export type Range = readonly [number, number];

/** Every prior is flat between its bounds. Variances are per real sample. */
export interface Priors {
  /** σ1² and σ2², each. Default [0, 10]. */
  noiseVariance: Range;
  /** σh² of the Gaussian background. Default [0, 10]. */
  signalVariance: Range;
  /** α² of the mixture's wide component. Default [0, 10]. */
  wideVariance: Range;
  /** β² of the mixture's narrow component. Default [0, 0.5]; [0, 0] is the Drasco–Flanagan limit. */
  narrowVariance: Range;
  /** ξ, the weight of the mixture's wide component. Default [0, 1]. */
  wideWeight: Range;
  /** α² of Student's t. Default [0, 10]. */
  studentScaleSquared: Range;
  /** ν of Student's t. Default [1, 100]. */
  studentDegrees: Range;
  /** A of each sinusoid. Default [0, 1000]. */
  amplitude: Range;
  /** The largest number of sinusoids. Default 100. */
  maxSinusoids: number;
}

export const DEFAULT_PRIORS: Readonly<Priors> = Object.freeze({
  noiseVariance: [0, 10],
  signalVariance: [0, 10],
  wideVariance: [0, 10],
  narrowVariance: [0, 0.5],
  wideWeight: [0, 1],
  studentScaleSquared: [0, 10],
  studentDegrees: [1, 100],
  amplitude: [0, 1000],
  maxSinusoids: 100,
} as const);

const MOST_SINUSOIDS = 300;

type RangeName = Exclude<keyof Priors, "maxSinusoids">;

function checkRange(name: RangeName, range: unknown): Range {
  if (!Array.isArray(range) || range.length !== 2) {
    const example = describe(DEFAULT_PRIORS[name]);
    throw new InputError(`priors.${name} must be [lower, upper], such as ${example}; got ${describe(range)}.`);
  }
  const floor = name === "studentDegrees" ? { above: 0 } : { min: 0 };
  const lower = checkNumber(`The lower bound of priors.${name}`, range[0], floor);
  // Only the narrow component may be pinned to one value: that is how it becomes a delta function.
  const rule = name === "narrowVariance" ? { min: lower } : { above: lower };
  const max = name === "wideWeight" ? 1 : Infinity;
  return [lower, checkNumber(`The upper bound of priors.${name}`, range[1], { ...rule, max })];
}

/** The defaults with the caller's changes, checked. */
export function resolvePriors(changes: Partial<Priors> = {}): Priors {
  checkKeys("priors", changes, Object.keys(DEFAULT_PRIORS));
  const priors = { ...DEFAULT_PRIORS };
  for (const name of Object.keys(priors) as (keyof Priors)[]) {
    const value = changes[name] ?? priors[name];
    if (name !== "maxSinusoids") priors[name] = checkRange(name, value);
    else priors[name] = checkNumber("priors.maxSinusoids", value, { integer: true, min: 1, max: MOST_SINUSOIDS });
  }
  return priors;
}
