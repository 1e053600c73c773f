import { GAUSSIAN, NO_BACKGROUND } from "../models/backgrounds/gaussian";
import { lnCountPrior, type Model, overlaps, resolveModel } from "../models/names";
import { DetectorPair } from "../models/observation";
import type { PosteriorDraw } from "../models/parameters";
import { sourceOf } from "../models/sinusoids/templates";
import { checkKeys, checkNumber } from "../numerics/checks";
import { logSumExp } from "../numerics/log-space";
import { pick, type Random, randomStream } from "../numerics/random";
import type { DetectorInput } from "../simulation/types";
import { checkDetectorData } from "./check-data";
import { BackgroundPosterior } from "./methods/backgrounds";
import { type FastEvidences, fastEvidences, type SinusoidRun } from "./methods/fast";
import type { Posterior, PosteriorOptions } from "./results";
import { resolveSettings, type Settings } from "./settings";
import { findSources } from "./sources";
import { inspectData } from "./warnings";

/** Each draw comes from the chain of one count, chosen in proportion to its evidence. */
export function sampleSinusoids(
  model: Model,
  { runs, withSinusoids }: FastEvidences,
  settings: Settings,
  draws: number,
  random: Random,
): Pick<Posterior, "draws" | "countProbabilities" | "sources"> {
  const lnPrior = lnCountPrior(settings.countPrior, settings.priors.maxSinusoids);
  const isOverlapping = overlaps(model, settings.countPrior);
  const subModels = (isOverlapping ? [NO_BACKGROUND, GAUSSIAN] : [model.background]).flatMap((background) =>
    (withSinusoids.get(background)?.values ?? [])
      .map((lnBayes, count) => ({
        run: runs.get(background) as SinusoidRun,
        count,
        lnWeight: lnBayes + lnPrior(count),
      }))
      .slice(isOverlapping && background === GAUSSIAN ? 0 : 1),
  );
  const lnTotal = logSumExp(subModels.map(({ lnWeight }) => lnWeight));
  const chances = subModels.map(({ lnWeight }) => Math.exp(lnWeight - lnTotal));
  const countProbabilities = new Array<number>(Math.max(...subModels.map(({ count }) => count)) + 1).fill(0);
  for (const [index, { count }] of subModels.entries()) countProbabilities[count] += chances[index];

  const drawn = Array.from({ length: draws }, () => {
    const { run, count } = subModels[pick(chances, random)];
    const state = run.sampler.chains.draw(count);
    const parameters = run.model.space.remainder.parameters(state, state.values, random);
    return { ...(isOverlapping && { signalVariance: 0 }), ...parameters, sinusoids: state.sinusoids.map(sourceOf) };
  });
  return {
    draws: drawn as unknown as PosteriorDraw[],
    countProbabilities,
    sources: findSources(drawn.map((draw) => draw.sinusoids)),
  };
}

/**
 * Draws from one model's posterior: its variances and other parameters and, if it has sinusoids, their number, frequencies,
 * amplitudes and phases. `sources` gathers the sinusoids that recur.
 *
 * @example samplePosterior(data, { model: "hybrid", seed: 1 }).sources[0]; // { frequency, amplitude, probability, … }
 */
export function samplePosterior<Own extends string = never>(
  data: DetectorInput,
  options: PosteriorOptions<Own> = {},
): Posterior<Own> {
  checkKeys("samplePosterior", options, ["model", "seed", "priors", "matched", "countPrior", "draws"]);
  const { model: choice = "hybrid", draws = 2000, ...rest } = options;
  const model = resolveModel(choice);
  checkNumber("draws", draws, { integer: true, min: 1, max: 200_000 });
  // A signal would press on the noise model's variances, so its warnings are those of the Gaussian model.
  const models = [model.name === "noise" ? "gaussian" : choice];
  const settings = resolveSettings(new DetectorPair(checkDetectorData(data)), { ...rest, models });
  const { inconsistency, warnings } = inspectData(settings);
  const evidences = fastEvidences(settings, inconsistency !== undefined);
  const random = randomStream(settings.seed, "posterior", model.name);
  const posterior = model.hasSinusoids
    ? sampleSinusoids(model, evidences, settings, draws, random)
    : {
        draws: new BackgroundPosterior(model.background, settings).draws(draws, random),
        countProbabilities: [],
        sources: [],
      };
  return {
    model: model.name,
    ...posterior,
    warnings: [...new Set([...warnings, ...evidences.warnings])],
  } as unknown as Posterior<Own>;
}
