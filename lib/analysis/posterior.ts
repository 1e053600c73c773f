import { MODEL_NAMES } from "../models/names";
import { type Priors, resolvePriors } from "../models/priors";
import { checkChoice, checkKeys, checkNumber } from "../numerics/checks";
import { logSumExp } from "../numerics/log-space";
import { randomStream } from "../numerics/random";
import { backgroundDraws } from "../samplers/backgrounds";
import { fastEvidences, priorWarnings } from "../samplers/fast";
import { nextDraw } from "../samplers/sinusoids/draws";
import type { DetectorData, DetectorInput } from "../simulation/types";
import { checkDetectorData } from "./check-data";
import type { Posterior, PosteriorOptions } from "./results";
import { scaleWarnings } from "./scale-warning";
import { findSources } from "./sources";

/** The error of the ln evidences that share the draws among the counts. */
const TOLERANCE = 0.1;

/** Each draw comes from the chain of one sub-model, chosen in proportion to its evidence. */
function sampleSinusoids(
  model: "sinusoids" | "hybrid",
  data: DetectorData,
  priors: Priors,
  { seed, draws }: { seed: number; draws: number },
): Omit<Posterior, "model"> {
  const { branches, warnings } = fastEvidences(data, priors, { seed, tolerance: TOLERANCE, models: [model] });
  const subModels = branches
    .flatMap(({ ladder, evidence }) => evidence.lnBayes.map((lnBayes, count) => ({ ladder, count, lnBayes })))
    .slice(1); // The first is noise alone, which belongs to neither model.
  const lnTotal = logSumExp(subModels.map(({ lnBayes }) => lnBayes));
  const chances = subModels.map(({ lnBayes }) => Math.exp(lnBayes - lnTotal));
  const countProbabilities = new Array<number>(Math.max(...subModels.map(({ count }) => count)) + 1).fill(0);
  for (const [index, { count }] of subModels.entries()) countProbabilities[count] += chances[index];

  const random = randomStream(seed, "posterior", model);
  const drawn = Array.from({ length: draws }, () => {
    let index = 0;
    for (let choice = random.uniform() - chances[0]; choice > 0 && index + 1 < chances.length; ) {
      choice -= chances[++index];
    }
    const draw = nextDraw(subModels[index].ladder, subModels[index].count);
    return model === "hybrid" ? { signalVariance: 0, ...draw } : draw;
  });
  return {
    draws: drawn,
    countProbabilities,
    sources: findSources(drawn.map((draw) => draw.sinusoids ?? [])),
    warnings,
  };
}

/**
 * Draws from one model's posterior: its variances and other parameters and, for "sinusoids" and "hybrid", the number
 * of sinusoids and their frequencies, amplitudes and phases. `sources` gathers the sinusoids that recur.
 *
 * @example samplePosterior(data, { model: "hybrid", seed: 1 }).sources[0]; // { frequency, amplitude, probability, … }
 */
export function samplePosterior(data: DetectorInput, options: PosteriorOptions = {}): Posterior {
  checkKeys("samplePosterior", options, ["model", "seed", "priors", "draws"]);
  const model = checkChoice("model", options.model ?? "hybrid", ["noise", ...MODEL_NAMES]);
  const seed = checkNumber("seed", options.seed ?? 1, { integer: true });
  const draws = checkNumber("draws", options.draws ?? 2000, { integer: true, min: 1, max: 200_000 });
  const priors = resolvePriors(options.priors);
  const checked = checkDetectorData(data);

  const posterior =
    model === "sinusoids" || model === "hybrid"
      ? sampleSinusoids(model, checked, priors, { seed, draws })
      : {
          draws: backgroundDraws(model, checked, priors, { seed, draws }),
          countProbabilities: [],
          sources: [],
          warnings: priorWarnings(checked, priors, { seed, models: [model === "noise" ? "gaussian" : model] }),
        };
  return { model, ...posterior, warnings: [...new Set([...scaleWarnings(checked, priors), ...posterior.warnings])] };
}
