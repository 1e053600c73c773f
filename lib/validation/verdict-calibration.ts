import { compareModels } from "../analysis/compare-models";
import { COUNT_PRIORS, type CountPrior, SIGNAL_CLASSES, type SignalClass } from "../models/names";
import type { PosteriorDraw } from "../models/parameters";
import type { Priors } from "../models/priors";
import { checkChoice } from "../numerics/checks";
import { type Random, randomStream } from "../numerics/random";
import { type Background, drawBackground, drawData, drawSinusoids } from "./prior-draws";
import { resolveTrials, type TrialOptions } from "./trials";

const EDGES = [0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1];

/** Some statements of the form "this data set is of that class", with the probabilities that they were given. */
export interface Forecasts {
  statements: number;
  /** How many should be true, by their probabilities, and how many are. */
  expected: number;
  observed: number;
  /** The difference, in standard deviations. */
  deviation: number;
}

export interface VerdictCalibration {
  countPrior: CountPrior;
  trials: number;
  /** Every class of every trial, grouped by the probability that it was given. Empty groups are left out. */
  byProbability: (Forecasts & { from: number; to: number })[];
  byClass: (Forecasts & { name: SignalClass })[];
  /** The best class of each trial. */
  verdicts: Forecasts;
}

export interface VerdictCalibrationOptions extends TrialOptions {
  /** Default "paper". */
  countPrior?: CountPrior;
}

interface Statement {
  name: SignalClass;
  probability: number;
  isVerdict: boolean;
  isTrue: boolean;
}

const BACKGROUNDS: Record<SignalClass, Background> = {
  noise: "noise",
  gaussian: "gaussian",
  "non-gaussian": "mixture",
  deterministic: "noise",
  hybrid: "gaussian",
};

const hasSinusoids = (name: SignalClass): boolean => name === "deterministic" || name === "hybrid";

function drawTruth(name: SignalClass, bins: number, priors: Priors, random: Random): PosteriorDraw {
  const count = hasSinusoids(name) ? 1 + random.below(priors.maxSinusoids) : 0;
  return {
    ...drawBackground(BACKGROUNDS[name], priors, random),
    sinusoids: drawSinusoids(count, bins, priors, random),
  };
}

function tally(trials: readonly Statement[][], isChosen: (statement: Statement) => boolean): Forecasts {
  let [statements, expected, observed, variance] = [0, 0, 0, 0];
  for (const trial of trials) {
    const chosen = trial.filter(isChosen);
    // The classes exclude each other, so at most one statement of a trial is true.
    const chance = chosen.reduce((sum, statement) => sum + statement.probability, 0);
    statements += chosen.length;
    expected += chance;
    observed += Number(chosen.some((statement) => statement.isTrue));
    variance += chance * (1 - chance);
  }
  return { statements, expected, observed, deviation: (observed - expected) / Math.sqrt(Math.max(variance, 1e-12)) };
}

/**
 * Are the probabilities in `ranking` right as often as they say? Each trial draws a class with the prior weight that
 * the count prior gives it, then its parameters and data, and runs `compareModels`.
 *
 * @example charts.reliability([validation.verdictCalibration({ trials: 200 })])
 */
export function verdictCalibration(options: VerdictCalibrationOptions = {}): VerdictCalibration {
  const { trials, bins, seed, priors, assumed } = resolveTrials("verdictCalibration", options, ["countPrior"]);
  const countPrior = checkChoice("countPrior", options.countPrior ?? "paper", COUNT_PRIORS);
  // Under the paper's prior each count weighs as much as noise, so a class weighs as much as it has counts.
  const urn = SIGNAL_CLASSES.flatMap((name) =>
    new Array<SignalClass>(countPrior === "paper" && hasSinusoids(name) ? priors.maxSinusoids : 1).fill(name),
  );
  const results = Array.from({ length: trials }, (_, trial): Statement[] => {
    const random = randomStream(seed, "verdict calibration", countPrior, trial);
    const actual = urn[random.below(urn.length)];
    const data = drawData(drawTruth(actual, bins, priors, random), bins, random);
    const { ranking } = compareModels(data, { priors: assumed, countPrior, seed: random.below(2 ** 31) });
    return ranking.map(({ name, probability }, i) => ({
      name,
      probability,
      isVerdict: i === 0,
      isTrue: name === actual,
    }));
  });
  const byProbability = EDGES.slice(1).map((to, i) => ({
    from: EDGES[i],
    to,
    ...tally(results, ({ probability }) => probability >= EDGES[i] && (probability < to || to === 1)),
  }));
  return {
    countPrior,
    trials,
    byProbability: byProbability.filter((group) => group.statements > 0),
    byClass: SIGNAL_CLASSES.map((name) => ({ name, ...tally(results, (statement) => statement.name === name) })),
    verdicts: tally(results, (statement) => statement.isVerdict),
  };
}
