import type { Background } from "../models/backgrounds/background";
import type { BuiltInModel, CountPrior, ModelChoice, ModelName, SignalClass } from "../models/names";
import type { PosteriorDraw } from "../models/parameters";
import type { PriorChanges } from "../models/priors";
import type { Estimate } from "../numerics/log-space";
import type { Source } from "../simulation/types";

/** "fast" integrates what it can and samples the rest; "rjmcmc" is the paper's pairwise reversible jump. */
export type Method = "fast" | "rjmcmc";

export interface CompareOptions<Model extends string = ModelName> {
  /** Names the random streams. Default 1. */
  seed?: number;
  /** The standard error to reach on each ln B. Default 0.1. */
  tolerance?: number;
  /** Changes to the priors: [lower, upper] for a flat one, or one such as `logUniform(0.1, 1000)`. */
  priors?: PriorChanges;
  /**
   * Start from the matched priors of `classify` instead of the paper's. The default models then have "binMixture" in place
   * of "mixture", and the default `countPrior` is "geometric". Default false.
   */
  matched?: boolean;
  /** The prior on the number of sinusoids. Default "paper". */
  countPrior?: CountPrior;
  /** Names, or backgrounds from `defineBackground`. Default: the paper's four. "noise" may be named, and is always there. */
  models?: readonly (ModelChoice<Model> | "noise")[];
  /** Default "fast". */
  method?: Method;
}

/** The winning class, or "inconsistent" when s1 − s2 shows that none of the models fits. */
export type Verdict = SignalClass | "inconsistent";

/** The words of the paper's Table I. */
export type Strength = "not worth more than a bare mention" | "positive" | "strong" | "very strong";

export interface RankedClass {
  name: SignalClass;
  /** Against noise. */
  lnBayes: Estimate;
  /** Posterior probability among the ranked classes. */
  probability: number;
}

/** Why the two channels cannot be one signal in white noise. */
export interface Inconsistency {
  /** Only `classify` looks in time, where a line is a "glitch" and colour is "unsteady" noise. */
  kind: "line" | "colour" | "glitch" | "unsteady";
  /** In bins: the line, or the middle of the stretch whose power differs most. For the kinds in time, the band's middle. */
  frequency: number;
  /** For the kinds in time: when, as a fraction of the stretch. */
  time?: number;
  /** The chance of so large a departure in white noise, allowing for the number of trials. */
  pValue: number;
  /** A sentence for people; it leaves the place out, so that callers can give it in their own units. */
  reason: string;
}

/** Lists indexed by the number of sinusoids. Sinusoids on another background add one under their model's name. */
export interface ByCount {
  backgroundOff: number[];
  backgroundOn: number[];
}

export type PaperModel = Exclude<ModelName, "student">;

export interface Comparison<Model extends string = PaperModel> {
  formatVersion: 1;
  /** ln Z0, exact. */
  lnEvidenceNoise: number;
  /** ln B of each model against noise, with one standard error. */
  lnBayes: Record<Model, Estimate> & Partial<Record<BuiltInModel, Estimate>>;
  /** ln(Z[background, K] / Z0), indexed by K. A list ends where further counts are negligible. */
  lnBayesByCount: ByCount;
  lnBayesByCountError: ByCount;
  verdict: Verdict;
  /** The classes that the chosen models cover, best first. */
  ranking: RankedClass[];
  /** ln B of the best class over the runner-up, and Table I's word for it. */
  lead: Estimate;
  strength: Strength;
  inconsistency?: Inconsistency;
  warnings: string[];
}

/** A peak of the frequency posterior: medians over the draws that hold it, with half their 68% intervals as errors. */
export interface FoundSource extends Source {
  /** The fraction of draws that hold it. */
  probability: number;
  frequencyError: number;
  amplitudeError: number;
}

/** The same in time. `time` is a fraction of the stretch, and `amplitude` that of a sinusoid with the same summed squares. */
export interface FoundBurst extends Pick<FoundSource, "amplitude" | "amplitudeError" | "probability"> {
  time: number;
  timeError: number;
}

export interface PosteriorOptions<Own extends string = never>
  extends Pick<CompareOptions, "seed" | "priors" | "matched" | "countPrior"> {
  /** Default "hybrid". */
  model?: BuiltInModel | "noise" | Background<string, Own>;
  /** How many equally weighted draws to return. Default 2000. */
  draws?: number;
}

/** `Own` names the parameters of a caller's background. */
export interface Posterior<Own extends string = never> {
  /** The model's name. */
  model: [Own] extends [never] ? ModelName | "noise" : string;
  draws: PosteriorDraw<Own>[];
  /** The probability of each number of sinusoids, from 0; empty for a model without them. */
  countProbabilities: number[];
  /** Most probable first. */
  sources: FoundSource[];
  warnings: string[];
}
