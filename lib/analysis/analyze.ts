/** Everything that `analyze` says about one or two channels, in bins and in the data's own scale. */
import { type ModelName, overlaps, resolveModel } from "../models/names";
import { DEFAULT_PRIORS } from "../models/priors";
import { InputError } from "../numerics/checks";
import { type Estimate, logistic, logSumExp } from "../numerics/log-space";
import type { DetectorData } from "../simulation/types";
import { type Answer, type ClassifyOptions, classify } from "./classify";
import { compareModels } from "./compare-models";
import { compareSignalModels, type SignalComparison } from "./compare-signal-models";
import { samplePosterior } from "./posterior";
import type { CompareOptions, Comparison, FoundSource, Posterior, Strength } from "./results";
import { resolveChoices } from "./settings";
import { strengthOf } from "./verdict";

export type AnalysisOptions = CompareOptions<string> & Pick<ClassifyOptions, "simulations" | "onProgress">;

/** What `classify` can use of how the bins were made. */
export type BandFacts = Pick<ClassifyOptions, "firstBin" | "taper">;

interface Answered {
  /** From `classify`, under matched priors. The other fields are under the paper's, or the caller's. */
  answer: Answer;
  /** Most probable first. */
  sources: FoundSource[];
  seed: number;
  /** Which of the options `models`, `priors`, `matched` and `countPrior` made the comparison other than the paper's. */
  departures: string[];
}

/** Two channels: the result of `compareModels`, with the answer and the sources. */
export interface PairAnalysis extends Answered, Comparison<ModelName> {
  kind: "noisy";
  /** The draws behind `sources`. Absent if the data are inconsistent. */
  posterior?: Posterior;
}

/** One channel: the result of `compareSignalModels`, with the answer and a verdict. */
export interface SignalAnalysis extends Answered, SignalComparison {
  kind: "signal";
  verdict: "gaussian" | "non-gaussian";
  /** The gap in ln B between the Gaussian and the better of the other two models, and Table I's word for it. */
  lead: Estimate;
  strength: Strength;
}

const distinct = (...lists: string[][]): string[] => [...new Set(lists.flat())];

/** The answer's models have the names of the paper's, so in one list its warnings must say whose they are. */
export const warningsOf = (answer: Answer): string[] =>
  answer.warnings.map((warning) => warning.replace(/\bthe ((?:burst )?\w+) model\b/, "the answer's $1 model"));

function departuresOf({ models, priors = {}, matched, countPrior }: CompareOptions<string>): string[] {
  const isChanged = {
    models: models !== undefined,
    matched,
    priors: Object.values(priors).some((prior) => prior !== undefined),
    countPrior: countPrior !== undefined && countPrior !== (matched ? "geometric" : "paper"),
  };
  return Object.entries(isChanged).flatMap(([name, changed]) => (changed ? [name] : []));
}

export function analyzeSignal(
  signal: Float64Array,
  { simulations, onProgress, ...options }: AnalysisOptions,
  facts: BandFacts,
): SignalAnalysis {
  const { seed = 1, tolerance, priors, method, models, countPrior, matched } = options;
  if (models !== undefined || countPrior !== undefined || matched) {
    throw new InputError(
      "The models, their matched priors and the count prior can be chosen for two channels only, and this file has one.",
    );
  }
  const result = compareSignalModels(signal, { seed, tolerance, priors, method });
  const answer = classify(signal, { seed, tolerance, simulations, onProgress, ...facts });
  const { mixture, student } = result.lnBayes;
  const best = mixture.value > student.value ? mixture : student;
  const verdict = best.value > 0 ? "non-gaussian" : "gaussian";
  const lead = { value: Math.abs(best.value), error: best.error };
  const warnings = distinct(warningsOf(answer), result.warnings);
  return {
    ...result,
    kind: "signal",
    answer,
    verdict,
    lead,
    strength: strengthOf(lead.value),
    sources: [],
    warnings,
    seed,
    departures: departuresOf(options),
  };
}

export function analyzePair(
  data: DetectorData,
  { simulations, onProgress, ...options }: AnalysisOptions,
  facts: BandFacts,
): PairAnalysis {
  const { seed = 1, tolerance, priors, matched, models, countPrior } = options;
  const result = compareModels(data, options) as Comparison<ModelName>;
  const answer = classify(data, { seed, tolerance, simulations, onProgress, ...facts });
  const analysis: PairAnalysis = {
    ...result,
    kind: "noisy",
    answer,
    sources: [],
    warnings: distinct(result.warnings, warningsOf(answer)),
    seed,
    departures: departuresOf(options),
  };
  const model = (["hybrid", "sinusoids"] as const).find((name) => result.lnBayes[name]);
  if (!model || result.inconsistency) return analysis;

  // A caller's own background may have parameters that this model does not know.
  const own = (models ?? []).flatMap((choice) => (typeof choice === "string" ? [] : Object.keys(choice.parameters)));
  const known = Object.entries(priors ?? {}).filter(([name]) => !own.includes(name) || name in DEFAULT_PRIORS);
  const posterior = samplePosterior(data, { model, seed, matched, countPrior, priors: Object.fromEntries(known) });
  // The posterior takes its model as true, so each source is less likely by that model's odds against the same model with no
  // sinusoids: noise, and the Gaussian background if the hybrid does not contain it.
  const isApart = model === "hybrid" && !overlaps(resolveModel(model), resolveChoices(options).countPrior);
  const lnWithout = isApart ? logSumExp([0, result.lnBayesByCount.backgroundOn[0]]) : 0;
  const chance = logistic(result.lnBayes[model].value - lnWithout);
  const sources = posterior.sources
    .map((source) => ({ ...source, probability: source.probability * chance }))
    .filter(({ probability }) => probability >= 0.05);
  return { ...analysis, sources, posterior };
}
