import { BackgroundPosterior } from "../analysis/methods/backgrounds";
import { samplePosterior } from "../analysis/posterior";
import type { CompareOptions } from "../analysis/results";
import type { FileAnalysis } from "../io/analyze-band";
import { comparisonSettings } from "../io/analyze-files";
import type { BuiltInModel } from "../models/names";
import type { PosteriorDraw } from "../models/parameters";
import { InputError } from "../numerics/checks";
import { randomStream } from "../numerics/random";
import type { Draw } from "./outputs";

const DRAWS = 2000;

/** Draws from each model of the comparison. Sinusoids are in the files' units, and the rest in those of the priors. */
export function drawSamples(analysis: FileAnalysis, options: CompareOptions<string>): Draw[] {
  if (analysis.verdict === "inconsistent") {
    throw new InputError("No samples were written, since none of the models fits these data. Choose another --band.");
  }
  const { s1, s2, frequencies, amplitudeUnit } = analysis.band;
  const { seed, priors, matched, countPrior } = options;
  const settings = comparisonSettings(analysis.band, options);
  return settings.models.flatMap(({ name, background }): Draw[] => {
    if (!s2) {
      const random = randomStream(settings.seed, "posterior", name);
      const draws = new BackgroundPosterior(background, settings).draws(DRAWS, random);
      return draws.map((parameters) => ({ model: name, parameters, sources: [] }));
    }
    const known = analysis.kind === "noisy" && analysis.posterior?.model === name && analysis.posterior;
    const model = name as BuiltInModel;
    const { draws } = known || samplePosterior({ s1, s2 }, { model, seed, priors, matched, countPrior, draws: DRAWS });
    return draws.map(({ sinusoids = [], ...parameters }: PosteriorDraw) => ({
      model,
      parameters,
      sources: sinusoids
        .toSorted((a, b) => b.amplitude - a.amplitude)
        .map(({ frequency, amplitude, phase }) => ({
          frequency: frequencies.start + frequency * frequencies.step,
          amplitude: amplitude * amplitudeUnit,
          phase,
        })),
    }));
  });
}
