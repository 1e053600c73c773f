import type { Source } from "../simulation/types";

/** σ1² and σ2², per real sample. */
export interface NoiseParameters {
  noiseVariance1: number;
  noiseVariance2: number;
}

export interface GaussianParameters {
  /** σh². */
  signalVariance: number;
}

export interface MixtureParameters {
  /** α². */
  wideVariance: number;
  /** β². */
  narrowVariance: number;
  /** ξ, the chance that a sample comes from the wide component. */
  wideWeight: number;
}

export interface StudentParameters {
  /** α². */
  studentScaleSquared: number;
  /** ν. */
  studentDegrees: number;
}

/** The parameters of a model with no sinusoids: the noise, and those of its own background. */
export type BackgroundParameters = NoiseParameters &
  Partial<GaussianParameters & MixtureParameters & StudentParameters>;

/** One posterior draw. It holds the parameters that its model has; σh² is 0 in a hybrid draw with no background. */
export type PosteriorDraw = BackgroundParameters & { sinusoids?: Source[] };
