/** How often data from the simpler model, as fitted, would answer a question as strongly: a parametric bootstrap. */
import type { Background } from "../models/backgrounds/background";
import { BIN_MIXTURE } from "../models/backgrounds/bin-mixture";
import { GAUSSIAN, NO_BACKGROUND } from "../models/backgrounds/gaussian";
import { drawData, drawSignal } from "../models/draw-data";
import { type Channels, channelsLike } from "../models/observation";
import { inverseTransform } from "../numerics/fourier";
import { divideEvidences } from "../numerics/log-space";
import { randomStream } from "../numerics/random";
import { type Questions, questionOf } from "./answer";
import { BackgroundPosterior } from "./methods/backgrounds";
import type { Weighed } from "./weigh";

export function addFalseAlarms(
  { frequency, time, white, sloped, classes, questions }: Weighed,
  simulations: number,
  ask: (channels: Channels, seed: number) => Questions,
  onProgress?: (done: number, total: number) => void,
): Questions {
  const { settings } = frequency;
  const { hasNoise, count } = settings.channels;
  const needsMixture = questionOf(divideEvidences(classes["non-gaussian"], classes.gaussian)).outcome === "yes";
  const isPopcorn = time.classes["non-gaussian"].value > frequency.classes["non-gaussian"].value;
  const gaussian = sloped.lnBayes.value > white.value ? sloped.background : GAUSSIAN;
  const simplerModels: [keyof Questions, Background][] = [
    ["nonGaussian", gaussian],
    ["sources", needsMixture ? BIN_MIXTURE : gaussian],
  ];
  if (hasNoise) simplerModels.unshift(["signal", NO_BACKGROUND]);

  const backgrounds = [...new Set(simplerModels.map(([, background]) => background))];
  const simulated = backgrounds.map((background, index) => {
    const isInTime = isPopcorn && background === BIN_MIXTURE;
    const fit = new BackgroundPosterior(background, isInTime ? time.mixtureSettings : settings).bestFit();
    return Array.from({ length: simulations }, (_, trial) => {
      const random = randomStream(settings.seed, "false alarms", background.name, trial);
      const drawn: Float64Array[] = hasNoise
        ? Object.values(drawData(background, fit, count / 2, random))
        : [drawSignal(background, fit, count / 2, random)];
      // The inverse transform gives the spectrum of the samples in reverse order, which are as random.
      const channels = channelsLike({ hasNoise }, isInTime ? drawn.map(inverseTransform) : drawn);
      const answers = ask(channels, random.below(2 ** 31));
      onProgress?.(index * simulations + trial + 1, backgrounds.length * simulations);
      return answers;
    });
  });
  const tested = simplerModels.map(([name, background]) => {
    const { value } = questions[name].lnBayes;
    const reached = simulated[backgrounds.indexOf(background)].filter(
      (answers) => answers[name].lnBayes.value >= value,
    );
    return [name, { ...questions[name], falseAlarm: (1 + reached.length) / (1 + simulations) }];
  });
  return { ...questions, ...Object.fromEntries(tested) };
}
