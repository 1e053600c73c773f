import { samplePosterior } from "../analysis/posterior";
import { lnHybridLikelihood, lnMixtureLikelihood, lnStudentLikelihood } from "../models/likelihoods";
import { MODEL_NAMES, type ModelName } from "../models/names";
import type { PosteriorDraw } from "../models/parameters";
import type { Priors } from "../models/priors";
import { checkChoice } from "../numerics/checks";
import { type Random, randomStream } from "../numerics/random";
import type { DetectorData } from "../simulation/types";
import { uniformityPValue } from "./p-values";
import { drawBackground, drawData, drawSinusoids } from "./prior-draws";
import { resolveTrials, type TrialOptions } from "./trials";

const DRAWS = 100;
/** A stored curve has a point at each multiple of 1/50. */
const LEVELS = 50;

/** The P–P curve of one quantity. */
export interface RankCheck {
  model: ModelName | "noise";
  quantity: string;
  trials: number;
  /** The fraction of trials whose true value lay below the posterior's 0, 2, 4, … 100% quantile. */
  fractions: number[];
  /** Of Kolmogorov and Smirnov's test that the true value's rank is uniform. */
  pValue: number;
}

export interface PosteriorRankOptions extends TrialOptions {
  /** Default "hybrid". */
  model?: ModelName | "noise";
}

function drawTruth(model: ModelName | "noise", bins: number, priors: Priors, random: Random): PosteriorDraw {
  if (model !== "sinusoids" && model !== "hybrid") return drawBackground(model, priors, random);
  // M4's sub-models weigh the same: first the counts 1 … most with no background, then 0 … most with one.
  const most = priors.maxSinusoids;
  const index = random.below(model === "hybrid" ? 2 * most + 1 : most);
  return {
    ...(model === "hybrid" && { signalVariance: 0 }),
    ...drawBackground(index < most ? "noise" : "gaussian", priors, random),
    sinusoids: drawSinusoids(index < most ? index + 1 : index - most, bins, priors, random),
  };
}

function lnLikelihoodOf(data: DetectorData, draw: PosteriorDraw): number {
  if (draw.wideWeight !== undefined) return lnMixtureLikelihood(data, draw as Required<PosteriorDraw>);
  if (draw.studentDegrees !== undefined) return lnStudentLikelihood(data, draw as Required<PosteriorDraw>);
  return lnHybridLikelihood(data, { signalVariance: 0, sinusoids: [], ...draw });
}

/** Quantities that need no label on a sinusoid. The likelihood shows a posterior that merely repeats the prior. */
function quantitiesOf(data: DetectorData, draw: PosteriorDraw): Record<string, number> {
  const { sinusoids, ...parameters } = draw;
  const loudest = sinusoids?.toSorted((a, b) => b.amplitude - a.amplitude)[0];
  return {
    ...parameters,
    ...(sinusoids && {
      count: sinusoids.length,
      loudestAmplitude: loudest?.amplitude ?? -1,
      loudestFrequency: loudest?.frequency ?? -1,
      loudestPhase: loudest?.phase ?? -1,
    }),
    lnLikelihood: lnLikelihoodOf(data, draw),
  };
}

/** The true value's place among the draws, on (0, 1), with ties broken at random. */
function rankOf(truth: number, draws: readonly number[], random: Random): number {
  const below = draws.filter((draw) => draw < truth).length;
  const ties = draws.filter((draw) => draw === truth).length;
  return (below + random.uniform() * (ties + 1)) / (draws.length + 1);
}

/**
 * P–P curves of `samplePosterior`. Parameters are drawn from the priors and data from the parameters; if the
 * posterior is right, the true values are like any of its draws, and their ranks among the draws are uniform.
 *
 * @example charts.ppPlot(validation.posteriorRanks({ model: "gaussian", trials: 200 }))
 */
export function posteriorRanks(options: PosteriorRankOptions = {}): RankCheck[] {
  const { trials, bins, seed, priors, assumed } = resolveTrials("posteriorRanks", options, ["model"]);
  const model = checkChoice("model", options.model ?? "hybrid", ["noise", ...MODEL_NAMES]);
  const ranks: Record<string, number[]> = {};
  for (let trial = 0; trial < trials; trial++) {
    const random = randomStream(seed, "posterior ranks", model, trial);
    const truth = drawTruth(model, bins, priors, random);
    const data = drawData(truth, bins, random);
    const { draws } = samplePosterior(data, { model, priors: assumed, draws: DRAWS, seed: random.below(2 ** 31) });
    const drawn = draws.map((draw) => quantitiesOf(data, draw));
    for (const [quantity, value] of Object.entries(quantitiesOf(data, truth))) {
      const others = drawn.map((quantities) => quantities[quantity]);
      ranks[quantity] ??= [];
      ranks[quantity].push(rankOf(value, others, random));
    }
  }
  return Object.entries(ranks).map(([quantity, values]) => ({
    model,
    quantity,
    trials,
    fractions: Array.from({ length: LEVELS + 1 }, (_, i) => values.filter((rank) => rank < i / LEVELS).length / trials),
    pValue: uniformityPValue(values),
  }));
}
