import { askQuestions, type Contrast, labelOf, type Questions, questionOf, type Side } from "../analysis/answer";
import type { Sum } from "../inference/network";
import type { SignalClass } from "../models/names";
import type { Estimate } from "../numerics/log-space";
import type { FoundArraySource } from "./posterior";
import type { Evidences } from "./sampler/evidences";
import { type AnyModel, NOISE_MODELS, type Rival } from "./settings";

/** As from the pair's `classify`. The ln B of `signal` is against whichever rival is the hardest to beat. */
export interface ArrayAnswer extends Questions {
  /** The simplest class that the data do not reject. Every rival is noise. */
  label: SignalClass;
  /** ln B of each class against noise. */
  classes: Record<SignalClass, Estimate>;
  /** The sources that are more likely there than not, less any that were tested and not found to be correlated. */
  resolved: FoundArraySource[];
  /** The best explanation that is no signal, of those that were compared. */
  rival: Rival;
  /** The same in words, such as "a clock error" or "a line in J1713+0747". */
  rivalWords: string;
}

const MODEL_OF: Record<SignalClass, AnyModel | "noise"> = {
  noise: "noise",
  gaussian: "gaussian",
  "non-gaussian": "mixture",
  deterministic: "sinusoids",
  hybrid: "hybrid",
};

const WORDS: Record<Rival, string> = {
  noise: "each pulsar's own red noise",
  common: "common noise",
  clock: "a clock error",
  ephemeris: "an ephemeris error",
  line: "a line",
  "common+line": "common noise and a line",
};

/** `pulsarWithLine` names the pulsar in which a model most likely has its line. */
export function answerOf(
  evidences: Evidences,
  sources: readonly FoundArraySource[],
  pulsarWithLine: (model: AnyModel) => string,
): ArrayAnswer {
  const hardest = evidences.best(NOISE_MODELS);
  // One pulsar's line must not turn a background into something more.
  const models = { ...MODEL_OF, noise: hardest, gaussian: evidences.best(["gaussian", "gaussian+line"]) };
  const sumOf = (side: Side): Sum =>
    Object.entries(side).flatMap(([name, weight]) =>
      evidences
        .sumOf(models[name as SignalClass])
        .map((term) => ({ ...term, lnWeight: term.lnWeight + Math.log(weight) })),
    );
  const contrast: Contrast = (yes, no) => evidences.read(sumOf(yes), sumOf(no));

  // Sources are added to noise and to the background. Every other account of a peak holds with or without some faint
  // sources beside it, and so stands on both sides. Then sources that cannot be heard give exactly ln B = 0.
  const others = evidences.models.filter((model) => !["gaussian", "sinusoids", "hybrid"].includes(model));
  const questions = {
    ...askQuestions(contrast),
    sources: questionOf(evidences.between(["sinusoids", "hybrid", ...others], ["noise", "gaussian", ...others])),
  };

  // A pair is named only if it needs both its parts.
  const single = evidences.best(NOISE_MODELS.filter((model) => model !== "common+line"));
  const rival = questionOf(evidences.between([hardest], [single])).outcome === "yes" ? hardest : single;
  const classes = Object.entries(MODEL_OF).map(([name, model]) => [name, evidences.between([model], ["noise"])]);
  return {
    label: labelOf(questions, contrast),
    ...questions,
    classes: Object.fromEntries(classes),
    resolved: sources.filter(({ probability, correlated }) => probability > 0.5 && correlated !== false),
    rival,
    rivalWords: WORDS[rival] + (rival === "line" || rival === "common+line" ? ` in ${pulsarWithLine(rival)}` : ""),
  };
}
