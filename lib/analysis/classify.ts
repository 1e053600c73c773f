import { type Channels, DetectorPair, PureSignal } from "../models/observation";
import { checkKeys, checkNumber } from "../numerics/checks";
import { LEAST_FIRST_BIN } from "../simulation/limits";
import type { DetectorInput } from "../simulation/types";
import { contrastOf, labelOf, type Question, type Questions, questionOf } from "./answer";
import { checkDetectorData, checkSignal, isDetectorInput } from "./check-data";
import { findGlitchAmong, findInconsistencyAnywhere } from "./consistency";
import { addFalseAlarms } from "./false-alarms";
import { describeSignal, type Power } from "./measurements";
import type { FoundBurst, FoundSource, Inconsistency, Verdict } from "./results";
import { type Slope, slopeWarning } from "./slope";
import { findTaper, taperWarning } from "./taper";
import { type TimeDomain, timeDomainOf } from "./time-domain";
import { areAnticorrelated, misfitWarning, pairWarnings, signalWarnings } from "./warnings";
import { bothDomainsWarnings, matchedSettings, weigh } from "./weigh";

export interface ClassifyOptions {
  /** Names the random streams. Default 1. */
  seed?: number;
  /** The standard error to reach on each model's ln B. Default 0.1. */
  tolerance?: number;
  /** How many data sets to simulate for each question's false-alarm probability. Default 0, which leaves it out. */
  simulations?: number;
  /** The frequency of the band's first bin, in bins. Without it a slope is still allowed for, but poorly measured. */
  firstBin?: number;
  /** If the bins are from a time series under a Tukey window: the fraction under its slopes. By default the data tell. */
  taper?: number;
  /** Called after each simulation. */
  onProgress?: (done: number, total: number) => void;
}

export interface Answer extends Questions {
  formatVersion: 1;
  /** The simplest class that the data do not reject, or "inconsistent" if they reject them all. */
  label: Verdict;
  /** Of the background. Absent if the data are inconsistent. */
  power?: Power;
  /** Of the background, if the label is "gaussian" or the band is not white. */
  slope?: Slope;
  /** Where the structure is, if the label says that there is some. */
  domain?: "frequency" | "time";
  /** The sinusoids that are more likely there than not, most probable first. */
  resolved: FoundSource[];
  /** The same for bursts. */
  bursts: FoundBurst[];
  /** How many data sets lie behind each `falseAlarm`. */
  simulations: number;
  inconsistency?: Inconsistency;
  warnings: string[];
}

export const MOST_SIMULATIONS = 100_000;

const ONE_CHANNEL = "With one channel, noise cannot be told from signal: the answer is on the channel as a whole.";

const undecided = ({ lnBayes }: Question): Question => ({ lnBayes, outcome: "cannot tell" });

/** A Bayes factor between models that are all wrong answers nothing. */
function inconsistentAnswer(questions: Questions, warnings: string[], inconsistency?: Inconsistency): Answer {
  return {
    formatVersion: 1,
    label: "inconsistent",
    signal: undecided(questions.signal),
    nonGaussian: undecided(questions.nonGaussian),
    sources: undecided(questions.sources),
    resolved: [],
    bursts: [],
    simulations: 0,
    ...(inconsistency && { inconsistency }),
    warnings: inconsistency ? [misfitWarning(inconsistency), ...warnings] : warnings,
  };
}

function burstOf(source: FoundSource, { timeOfWhole, whole }: TimeDomain): FoundBurst {
  const { frequency: place, frequencyError, amplitude, amplitudeError, probability } = source;
  const timeError = frequencyError / (whole.s1.length / 2);
  return { time: timeOfWhole(place), timeError, amplitude, amplitudeError, probability };
}

/**
 * When is a signal stochastic? Asks of two detectors' data whether there is a signal, whether it is other than a Gaussian
 * background, and whether there are sources to resolve. The priors are matched, so that the models differ in shape alone, and
 * nothing depends on the data's units. A Gaussian background may have a slope, and sources may be bursts in time. One channel,
 * as re, im, re, im, …, gets the last two questions.
 *
 * @example
 * const answer = classify(simulate({ density: 1, snr: 2 }).data, { seed: 1, simulations: 200 });
 * answer.nonGaussian; // { lnBayes: { value, error }, outcome: "yes", falseAlarm }
 */
export function classify(data: DetectorInput | ArrayLike<number>, options: ClassifyOptions = {}): Answer {
  checkKeys("classify", options, ["seed", "tolerance", "simulations", "firstBin", "taper", "onProgress"]);
  const asked = checkNumber("simulations", options.simulations ?? 0, { integer: true, min: 0, max: MOST_SIMULATIONS });
  const { firstBin } = options;
  if (firstBin !== undefined) checkNumber("firstBin", firstBin, { min: LEAST_FIRST_BIN });
  const channels = isDetectorInput(data)
    ? new DetectorPair(checkDetectorData(data))
    : new PureSignal(checkSignal(data));
  const { hasNoise } = channels;
  const settings = matchedSettings(channels, options);
  const taper = checkNumber("taper", options.taper ?? findTaper(channels), { min: 0, max: 1 });
  const inTime = timeDomainOf(channels, taper);
  const inconsistency = hasNoise ? findInconsistencyAnywhere(channels, inTime) : undefined;
  const fitsNoModel = inconsistency !== undefined || (hasNoise && areAnticorrelated(channels));
  const weighed = weigh(settings, inTime, firstBin, fitsNoModel);
  const { classes, questions } = weighed;
  const ofData =
    channels instanceof PureSignal ? [ONE_CHANNEL, ...signalWarnings(channels, settings)] : pairWarnings(settings);
  const warnings = [...new Set([...ofData, ...weighed.warnings])];
  if (fitsNoModel) return inconsistentAnswer(questions, warnings, inconsistency);

  // One channel is labelled as a whole, as if it were all signal.
  const signal = hasNoise ? questions.signal : questionOf({ value: Infinity, error: 0 });
  const label = labelOf({ ...questions, signal }, contrastOf(classes));
  const hasStructure = label !== "noise" && label !== "gaussian";
  const { isInTime, sources, power, slope } = describeSignal(weighed, label);
  if (hasNoise && isInTime && label !== "noise") {
    const peaks = sources.length > 0 ? sources : (weighed.time.evidences.best?.peaks.slice(0, 1) ?? []);
    const glitch = findGlitchAmong(
      inTime,
      peaks.map(({ frequency }) => frequency),
    );
    if (glitch) return inconsistentAnswer(questions, warnings, glitch);
  }

  const askAgain = (simulated: Channels, seed: number): Questions =>
    weigh(matchedSettings(simulated, { ...options, seed }), timeDomainOf(simulated, 0), firstBin, false).questions;
  const tested = asked > 0 ? addFalseAlarms(weighed, asked, askAgain, options.onProgress) : questions;
  // On a slope, a "no" says only that white structure fits worse.
  const doubted = (question: Question): Question =>
    slope?.isDetected && question.outcome === "no" ? { ...question, ...undecided(question) } : question;
  return {
    formatVersion: 1,
    label,
    signal: tested.signal,
    nonGaussian: doubted(tested.nonGaussian),
    sources: doubted(tested.sources),
    ...(hasStructure && { domain: isInTime ? "time" : "frequency" }),
    power,
    ...(slope && { slope }),
    resolved: isInTime ? [] : sources,
    bursts: isInTime ? sources.map((source) => burstOf(source, inTime)) : [],
    simulations: asked,
    warnings: [
      ...(slope?.isDetected ? [slopeWarning(slope)] : []),
      ...(hasStructure ? bothDomainsWarnings(weighed) : []),
      ...(taper > 0 && options.taper === undefined ? [taperWarning(taper)] : []),
      ...warnings,
    ],
  };
}
