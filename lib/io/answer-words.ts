/** An answer in words that need no statistics. It is plain text throughout. */
import type { Question, Questions } from "../analysis/answer";
import type { Answer } from "../analysis/classify";
import type { Verdict } from "../analysis/results";
import { lnText } from "./wording";

const QUESTIONS: Record<keyof Questions, string> = {
  signal: "Is there a signal?",
  nonGaussian: "Is it other than a Gaussian background?",
  sources: "Are there sources to resolve?",
};

/** What the data rule out, and what they leave open. */
function meaningOf(label: Verdict, { signal, nonGaussian, sources }: Questions, isOneChannel: boolean): string {
  const either = ({ outcome }: Question, no: string, open: string): string => (outcome === "no" ? no : open);
  const rest = isOneChannel
    ? "What they leave may be noise or a background."
    : "No background is needed beside them, though a faint one may be there.";
  return {
    noise: `No signal was detected. ${either(signal, "The data favour noise alone over the backgrounds and sources that were tried, though a faint enough signal can always hide.", "The data cannot tell noise alone from a faint signal.")}`,
    gaussian: `${isOneChannel ? "The channel is" : "There is a signal, and it is"} consistent with a Gaussian background. ${either(nonGaussian, "The data favour that over a spiky background, and over sources on a background.", "That is the simplest fit, not a proof: the data cannot tell whether it has structure.")}`,
    "non-gaussian": `${isOneChannel ? "The channel" : "There is a signal, and it"} is not a Gaussian background: some bins hold more than their share. ${either(sources, "No single source stands out.", "The data cannot tell whether those are single sources.")}`,
    deterministic: `${isOneChannel ? "The channel has" : "There is a signal, and it is made of"} single sources that can be resolved. ${rest}`,
    hybrid: "There is a signal, with single sources that can be resolved and a background beneath them.",
    inconsistent: "No model fits, so the Bayes factors are not evidence of a signal.",
  }[label];
}

/** One or two sentences on what the label means for these data. */
export function answerSentence(answer: Questions & Pick<Answer, "label" | "power">): string {
  return meaningOf(answer.label, answer, answer.power?.noise === 0);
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
