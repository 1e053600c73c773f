/** The evidences behind `classify`: a Gaussian background that is white or sloped, and structure in frequency or in time. */
import type { Background } from "../models/backgrounds/background";
import { BIN_MIXTURE } from "../models/backgrounds/bin-mixture";
import { GAUSSIAN, NO_BACKGROUND } from "../models/backgrounds/gaussian";
import { slopedBackground } from "../models/backgrounds/sloped";
import { hybridName, type SignalClass } from "../models/names";
import type { Channels } from "../models/observation";
import { type BestFits, findBestFits } from "../models/sinusoids/best-fits";
import { addEvidences, type Estimate, logistic } from "../numerics/log-space";
import { askQuestions, contrastOf, type Questions, questionOf } from "./answer";
import { backgroundEvidence, lnReferenceEvidence } from "./methods/backgrounds";
import { toleranceWarning, WORK } from "./methods/evidences";
import {
  evidenceOf,
  type FastEvidences,
  fastEvidences,
  isBelow,
  refineUntil,
  type SinusoidRun,
  shortfallWarning,
  startRun,
} from "./methods/fast";
import { resolveSettings, type Settings } from "./settings";
import type { TimeDomain } from "./time-domain";

/** The share of the Gaussian class's prior that is sloped, and that of the structured classes which is in time. */
const SLOPED_SHARE = 0.5;
const TIME_SHARE = 0.25;
/** In ln B: white structure that a brief run leaves this far behind a slope gets no more work. */
const BEHIND_SLOPE = 5;

export type Structured = Exclude<SignalClass, "noise" | "gaussian">;

/** The structured classes in frequency or in time. */
export interface Domain {
  settings: Settings;
  evidences: FastEvidences;
  /** Those of the mixture, which in time sees fewer samples. */
  mixtureSettings: Settings;
  /** Times the domain's share of the prior. */
  classes: Record<Structured, Estimate>;
}

/** Evidences are ln B against noise, or for one channel against the white Gaussian. */
export interface Weighed {
  frequency: Domain;
  time: Domain;
  white: Estimate;
  sloped: { background: Background; lnBayes: Estimate };
  classes: Record<SignalClass, Estimate>;
  questions: Questions;
  warnings: string[];
}

export function matchedSettings(
  channels: Channels,
  { seed, tolerance }: { seed?: number; tolerance?: number },
  models: string[] = ["gaussian", "binMixture", "hybrid"],
): Settings {
  return resolveSettings(channels, { seed, tolerance, matched: true, models });
}

/** What the answer assumes beyond the matched priors of its white models. */
export function furtherPriors(bins: number, firstBin?: number): Record<string, unknown> {
  const { slope, firstBin: unknown } = slopedBackground(bins, firstBin).parameters;
  return { slope: slope.prior, firstBin: firstBin ?? unknown.prior, slopedShare: SLOPED_SHARE, timeShare: TIME_SHARE };
}

const shifted = ({ value, error }: Estimate, shift: number): Estimate => ({ value: value + shift, error });
const referenceOf = ({ channels, priors }: Settings): number => lnReferenceEvidence(channels, priors);

/** Adds sinusoids on a background to `evidences`. The run may stop short of the tolerance once it `isEnough`. */
function addSinusoids(
  evidences: FastEvidences,
  background: Background,
  settings: Settings,
  brief: boolean,
  isEnough: (run: SinusoidRun, lnReference: number) => boolean,
): Estimate {
  const lnReference = referenceOf(settings);
  const zero = shifted(evidences.backgrounds.get(background) ?? { value: 0, error: 0 }, lnReference);
  // The matched hybrid reaches down to a background too faint to show, so counts that are negligible there are so without one.
  const limits = {
    maxCount: evidences.runs.get(GAUSSIAN)?.sampler.chains.top,
    ...(brief && { mostFits: WORK.briefFits }),
  };
  const run = startRun(evidences.best as BestFits, background, zero, settings, limits);
  if (refineUntil(run, () => isEnough(run, lnReference), brief ? WORK.brief : WORK.full) === "spent") {
    const name = (settings.channels.isPeriodic ? "burst " : "") + hybridName(background);
    evidences.warnings.push(shortfallWarning(name.replace("burst sinusoids", "bursts"), run, settings.tolerance));
  }
  const evidence = evidenceOf(run, lnReference);
  evidences.runs.set(background, run);
  evidences.withSinusoids.set(background, evidence);
  return evidence.total;
}

/**
 * Two kinds of data show sinusoids without end, and no amount of work would pin their evidence down: one channel with little
 * noise, and a steep slope. If a brief run has the sinusoids far ahead in the first, or behind the slope, more work could not
 * change the answer.
 */
function weighFrequency(settings: Settings, sloped: Estimate, mayBeSloped: boolean, brief: boolean): Domain {
  const { hasNoise } = settings.channels;
  const isTrial = !brief && (mayBeSloped || !hasNoise);
  let evidences = fastEvidences(settings, brief || isTrial);
  const [{ total: first }] = evidences.withSinusoids.values();
  const backgrounds = [sloped, ...evidences.backgrounds.values()];
  const isFarAhead = !hasNoise && backgrounds.every(({ value }) => first.value - first.error > value + WORK.farBehind);
  const isBehind = isTrial && first.value + first.error < sloped.value - BEHIND_SLOPE;
  if (isTrial && !isFarAhead && !isBehind && evidences.warnings.length > 0) evidences = fastEvidences(settings);

  const hybrid = evidences.withSinusoids.get(GAUSSIAN)?.total as Estimate;
  // The questions take only the sum of the two, so sinusoids alone need no more work once they are clearly the smaller. In one
  // channel, what they leave may be noise or a background, so the two are one model.
  const deterministic = hasNoise
    ? addSinusoids(evidences, NO_BACKGROUND, settings, brief || isBehind, (run, lnReference) =>
        isBelow(run, lnReference + hybrid.value - 1),
      )
    : hybrid;
  if (isBehind) evidences.warnings = [];
  const lnShare = Math.log(1 - TIME_SHARE);
  const classes = {
    "non-gaussian": shifted(evidences.backgrounds.get(BIN_MIXTURE) as Estimate, lnShare),
    deterministic: shifted(deterministic, lnShare),
    hybrid: shifted(hybrid, lnShare),
  };
  return { settings, evidences, mixtureSettings: settings, classes };
}

/**
 * A taper changes the Gaussian's evidence between the domains, though it is one model. So each model here is measured against
 * the Gaussian on the same samples, and then put on the scale of the `white` one in frequency.
 */
function weighTime({ whole, steady }: TimeDomain, frequency: Domain, lnGaussian: number, brief: boolean): Domain {
  const { tolerance, seed } = frequency.settings;
  const white = frequency.evidences.backgrounds.get(GAUSSIAN) as Estimate;
  const shiftOf = ({ backgrounds }: FastEvidences): number =>
    white.value - (backgrounds.get(GAUSSIAN) as Estimate).value + Math.log(TIME_SHARE);
  // With one seed, the two domains' errors would be correlated.
  const options = { tolerance, seed: ~seed };
  const mixtureSettings = matchedSettings(steady, options, ["gaussian", "binMixture"]);
  const spiky = fastEvidences(mixtureSettings, brief);
  const mixture = shifted(spiky.backgrounds.get(BIN_MIXTURE) as Estimate, shiftOf(spiky));

  const settings = matchedSettings(whole, options, ["gaussian"]);
  const evidences = { ...fastEvidences(settings), best: findBestFits(whole, settings.priors) };
  const shift = shiftOf(evidences);
  const lnBackgrounds = Math.max(lnGaussian, mixture.value, frequency.classes["non-gaussian"].value);
  // Most data have no bursts. Their evidence is then a small part of a sum, and its error matters only in proportion.
  const add = (background: Background, rest: Estimate[]): Estimate => {
    const isEnough = ({ sampler }: SinusoidRun, lnReference: number): boolean => {
      const { value, error } = shifted(sampler.total, shift - lnReference);
      if (!whole.hasNoise && sampler.chains.work > WORK.brief && value - error > lnBackgrounds + WORK.farBehind)
        return true;
      const lnRest = Math.max(addEvidences(rest).value, lnGaussian - WORK.farBehind);
      return sampler.isComplete && logistic(value + 2 * error - lnRest) * error < 0.7 * tolerance;
    };
    return shifted(addSinusoids(evidences, background, settings, brief, isEnough), shift);
  };
  const hybrid = add(GAUSSIAN, [frequency.classes.hybrid]);
  const { deterministic: alone, hybrid: mixed } = frequency.classes;
  const deterministic = whole.hasNoise ? add(NO_BACKGROUND, [alone, mixed, hybrid]) : hybrid;
  evidences.warnings.push(...spiky.warnings);
  return { settings, evidences, mixtureSettings, classes: { "non-gaussian": mixture, deterministic, hybrid } };
}

/** No model has structure in both domains, so that in the weaker one would pass for a background. */
export function bothDomainsWarnings({ frequency, time, classes }: Weighed): string[] {
  const isStructured = (domain: Domain): boolean =>
    addEvidences(Object.values(domain.classes)).value > classes.gaussian.value + Math.log(20);
  if (![frequency, time].every(isStructured)) return [];
  return [
    "There is structure both in frequency and in time. The answer describes the stronger, and counts the other as background. " +
      "To see each alone, take a narrower band or a shorter span.",
  ];
}

/** With `brief`, no model gets more than a short run. */
export function weigh(settings: Settings, inTime: TimeDomain, firstBin: number | undefined, brief: boolean): Weighed {
  const { channels, tolerance } = settings;
  const background = slopedBackground(channels.count / 2, firstBin);
  const lnBayesOf = (one: Background): Estimate =>
    shifted(backgroundEvidence(one, settings, brief ? WORK.brief : WORK.full).lnEvidence, -referenceOf(settings));
  const [white, sloped] = [GAUSSIAN, background].map(lnBayesOf);
  const gaussian = addEvidences([shifted(white, Math.log(1 - SLOPED_SHARE)), shifted(sloped, Math.log(SLOPED_SHARE))]);
  const frequency = weighFrequency(settings, sloped, sloped.value > white.value + BEHIND_SLOPE, brief);
  const time = weighTime(inTime, frequency, gaussian.value, brief);
  const either = (name: Structured): Estimate => addEvidences([frequency.classes[name], time.classes[name]]);
  const hybrid = either("hybrid");
  const classes = {
    noise: { value: 0, error: 0 },
    gaussian,
    "non-gaussian": either("non-gaussian"),
    deterministic: channels.hasNoise ? either("deterministic") : hybrid,
    hybrid,
  };
  const questions = askQuestions(contrastOf(classes));
  return {
    frequency,
    time,
    white,
    sloped: { background, lnBayes: sloped },
    classes,
    questions: channels.hasNoise ? questions : { ...questions, signal: questionOf(classes.noise) },
    warnings: [
      ...frequency.evidences.warnings,
      ...time.evidences.warnings,
      ...(sloped.error > tolerance ? [toleranceWarning(background.name, sloped.error, tolerance)] : []),
    ],
  };
}
