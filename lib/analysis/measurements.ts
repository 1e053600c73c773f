/** What `classify` measures once it has a label: the background's power and slope, and the sources or bursts. */
import { flatPrior } from "../inference/priors/prior";
import type { Background } from "../models/backgrounds/background";
import { BIN_MIXTURE } from "../models/backgrounds/bin-mixture";
import { GAUSSIAN } from "../models/backgrounds/gaussian";
import { resolveModel, type SignalClass } from "../models/names";
import type { Channels } from "../models/observation";
import { sinusoidOf, Templates } from "../models/sinusoids/templates";
import { logistic, logSumExp } from "../numerics/log-space";
import { quantile } from "../numerics/moments";
import { type Random, randomStream } from "../numerics/random";
import type { Source } from "../simulation/types";
import { BackgroundPosterior } from "./methods/backgrounds";
import { sampleSinusoids } from "./posterior";
import type { FoundSource } from "./results";
import type { Settings } from "./settings";
import { findSlope, type Slope, without } from "./slope";
import type { Domain, Structured, Weighed } from "./weigh";

/** A background's mean power, as a variance per real sample. Resolved sources are not part of it. */
export interface Power {
  /** True if no background was detected. Then `high` is the 95% upper limit, `low` is 0, and there is no `median`. */
  isUpperLimit: boolean;
  /** The posterior's 5, 50 and 95% points. */
  low: number;
  median?: number;
  high: number;
  /** For comparison: the mean noise variance of the two detectors, or 0 for one channel. */
  noise: number;
}

/** Of the sinusoids' posterior, and of a background's. */
const DRAWS = 300;
const POWER_DRAWS = 2400;
/** A limit beside sources averages over this many draws of them. */
const SOURCE_DRAWS = 4;

/** Draws of a background's parameters, of which the first is its power. */
function valuesOf(
  background: Background,
  settings: Pick<Settings, "channels" | "priors">,
  draws: number,
  random: Random,
): number[][] {
  const posterior = new BackgroundPosterior(background, settings);
  // Quantiles do not mind a point that is drawn twice.
  return posterior
    .sampler(random)
    .resample(draws, draws)
    .map((point) => posterior.target.place(point).values);
}

/**
 * The same for a Gaussian background beside some sinusoids, under a flat prior. The matched prior has so much of its mass
 * near 0 that a limit from it would depend on its lower bound.
 */
function valuesBeside(
  sources: readonly Source[],
  { channels, priors }: Settings,
  draws: number,
  random: Random,
): number[][] {
  const templates = new Templates(channels);
  const sinusoids = sources.map(({ amplitude, frequency, phase }) => {
    const angle = Math.PI * frequency - phase;
    return sinusoidOf(templates.at(frequency), amplitude * Math.cos(angle), amplitude * Math.sin(angle));
  });
  const flat = [flatPrior([0, priors.of(GAUSSIAN)[0].upper])];
  const rest = { channels: without(channels, sinusoids), priors: { ...priors, of: () => flat } };
  return valuesOf(GAUSSIAN, rest, draws, random);
}

function intervalOf(
  values: number[][],
  index: number,
  scale: number = 1,
): { low: number; median: number; high: number } {
  const sorted = Float64Array.from(values, (draw) => scale * draw[index]).sort();
  const [low, median, high] = [0.05, 0.5, 0.95].map((level) => quantile(sorted, level));
  return { low, median, high };
}

/** The probability that some classes' structure is in time. */
function timeShare({ frequency, time }: Weighed, names: Structured[]): number {
  const lnSum = ({ classes }: Domain): number => logSumExp(names.map((name) => classes[name].value));
  return logistic(lnSum(time) - lnSum(frequency));
}

export interface Measured {
  power: Power;
  slope?: Slope;
  /** Whether the structure, if there is any, is likelier in time. The `sources` are then bursts, at places among the samples. */
  isInTime: boolean;
  sources: FoundSource[];
}

export function describeSignal(weighed: Weighed, label: SignalClass): Measured {
  const { frequency, time, white, sloped, questions } = weighed;
  const { channels, priors, seed } = frequency.settings;
  const random = randomStream(seed, "classify");
  const burstShare = timeShare(weighed, ["deterministic", "hybrid"]);
  const isInTime = (label === "non-gaussian" ? timeShare(weighed, ["non-gaussian", "hybrid"]) : burstShare) > 0.5;
  const { settings, evidences, mixtureSettings } = isInTime ? time : frequency;
  const chance = logistic(questions.sources.lnBayes.value);
  const model = resolveModel(label === "deterministic" && channels.hasNoise ? "sinusoids" : "hybrid");
  const posterior =
    chance > 0.5 && label !== "noise" ? sampleSinusoids(model, evidences, settings, DRAWS, random) : undefined;
  const draws = posterior?.draws ?? [];

  const { isDetected, rest } =
    label === "noise"
      ? { isDetected: false, rest: channels }
      : findSlope(weighed, label !== "gaussian" || chance > 0.5);
  const hasSlope = label === "gaussian" || isDetected;
  const slopesIn = (channels: Channels): number[][] =>
    valuesOf(sloped.background, { channels, priors }, POWER_DRAWS, random);
  const slopes = hasSlope ? slopesIn(rest) : [];
  const byLabel: Record<SignalClass, () => number[][]> = {
    noise: () => valuesBeside([], frequency.settings, POWER_DRAWS, random),
    deterministic: () =>
      draws
        .slice(0, SOURCE_DRAWS)
        .flatMap(({ sinusoids = [] }) => valuesBeside(sinusoids, settings, POWER_DRAWS / SOURCE_DRAWS, random)),
    gaussian: () => {
      if (sloped.lnBayes.value <= white.value) return valuesOf(GAUSSIAN, frequency.settings, POWER_DRAWS, random);
      return rest === channels ? slopes : slopesIn(channels);
    },
    "non-gaussian": () => valuesOf(BIN_MIXTURE, mixtureSettings, POWER_DRAWS, random),
    hybrid: () => draws.map((draw) => [draw.signalVariance as number]),
  };
  // Beside bursts the variance is that in the middle of a tapered stretch, and not the mean.
  const scale = label === "deterministic" || label === "hybrid" ? settings.channels.count / channels.count : 1;
  const { low, median, high } = intervalOf(byLabel[label](), 0, scale);
  const noise = channels.differenceEnergy / (2 * channels.count);
  const isUpperLimit = label === "noise" || label === "deterministic";
  // The posterior takes sinusoids as given, so each is less likely by the odds that there are any, and in this domain.
  const weight = chance * (isInTime ? burstShare : 1 - burstShare);
  return {
    power: isUpperLimit ? { isUpperLimit, low: 0, high, noise } : { isUpperLimit, low, median, high, noise },
    ...(hasSlope && { slope: { isDetected, ...intervalOf(slopes, 1) } }),
    isInTime,
    sources: (posterior?.sources ?? [])
      .map((source) => ({ ...source, probability: source.probability * weight }))
      .filter(({ probability }) => probability > 0.5),
  };
}
