/** An answer in words that need no statistics. It is plain text throughout. */
import type { Question, Questions } from "../analysis/answer";
import type { Answer } from "../analysis/classify";
import { STEEPEST_SLOPE } from "../models/backgrounds/sloped";
import { lnText } from "./wording";

const QUESTIONS: Record<keyof Questions, string> = {
  signal: "Is there a signal?",
  nonGaussian: "Is it other than a Gaussian background?",
  sources: "Are there sources to resolve?",
};

/** What the label means for these data: what they rule out, and what they leave open. */
export function answerSentence(answer: Questions & Pick<Answer, "label" | "power" | "slope" | "domain">): string {
  const { label, signal, nonGaussian, sources } = answer;
  const isOneChannel = answer.power?.noise === 0;
  const [source, place] = answer.domain === "time" ? ["burst", "moments"] : ["source", "bins"];
  const unproven = answer.slope?.isDetected
    ? "Its spectrum has a slope. No model looks for structure on a slope, so however low its ln B, structure is not ruled out."
    : "That is the simplest fit, not a proof: the data cannot tell whether it has structure.";
  const either = ({ outcome }: Question, no: string, open: string): string => (outcome === "no" ? no : open);
  const rest = isOneChannel
    ? "What they leave may be noise or a background."
    : "No background is needed beside them, though a faint one may be there.";
  return {
    noise: `No signal was detected. ${either(signal, "The data favour noise alone over the backgrounds, sources and bursts that were tried, though a faint enough signal can always hide.", "The data cannot tell noise alone from a faint signal.")}`,
    gaussian: `${isOneChannel ? "The channel is" : "There is a signal, and it is"} consistent with a Gaussian background. ${either(nonGaussian, "The data favour that over a spiky background, and over sources or bursts on a background.", unproven)}`,
    "non-gaussian": `${isOneChannel ? "The channel" : "There is a signal, and it"} is not a Gaussian background: some ${place} hold more than their share. ${either(sources, `No single ${source} stands out.`, `The data cannot tell whether those are single ${source}s.`)}`,
    deterministic: `${isOneChannel ? "The channel has" : "There is a signal, and it is made of"} single ${source}s that can be resolved. ${rest}`,
    hybrid: `There is a signal, with single ${source}s that can be resolved and a background beneath them.`,
    inconsistent: "No model fits, so the Bayes factors are not evidence of a signal.",
  }[label];
}

function falseAlarmText({ falseAlarm }: Question, simulations: number): string {
  if (falseAlarm === undefined) return "";
  // No simulation reached the data.
  const isBound = falseAlarm * (simulations + 1) < 1.5;
  return `${isBound ? "at most " : ""}${Number(falseAlarm.toPrecision(2))}`;
}

/** A row for each question. */
export function questionRows(answer: Questions & { simulations?: number }): Record<string, string>[] {
  const { simulations = 0 } = answer;
  return (Object.keys(QUESTIONS) as (keyof Questions)[]).map((name) => {
    const { outcome, lnBayes } = answer[name];
    const isAsked = lnBayes.error > 0;
    return {
      Question: QUESTIONS[name],
      Answer: outcome,
      "ln B": isAsked ? lnText(lnBayes) : "",
      ...(simulations > 0 && { "False alarm": falseAlarmText(answer[name], simulations) }),
    };
  });
}

export const OUTCOME_NOTE: string =
  '"Yes" and "no" need odds of 3 to 1. "Cannot tell" is not "no": the data leave both open.';

/** The background's power, against the noise if there is any. */
export function powerSentence({ power }: Answer): string {
  if (!power) return "";
  const { isUpperLimit, low, median = 0, high, noise } = power;
  const figure = (value: number): string => String(Number((value / (noise || 1)).toPrecision(2)));
  const unit = noise > 0 ? " times that of the noise in one channel" : "";
  if (isUpperLimit) return `The power of any background is below ${figure(high)}${unit} (95% limit).`;
  return `The background's power is ${figure(median)}${unit} (90% interval: ${figure(low)} to ${figure(high)}).`;
}

/** A slope is that of a power law in frequency, so it means little unless the band `isPlaced` on that axis. */
export function slopeSentence({ slope }: Answer, isPlaced: boolean): string {
  if (!slope || !(isPlaced || slope.isDetected)) return "";
  if (slope.high - slope.low > 1.5 * STEEPEST_SLOPE)
    return "The band is too narrow, or the signal too faint, to measure a slope.";
  const [low, median, high] = [slope.low, slope.median, slope.high].map((value) => value.toFixed(1).replace("-", "−"));
  const caveat = isPlaced ? "" : " That is rough, since the band has no frequencies above zero to go by.";
  return `Its slope is ${median} (90% interval: ${low} to ${high}), for power ∝ frequency^slope.${caveat}`;
}
