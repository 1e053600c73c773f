/** The paper's comparison in words, and why its verdict can differ from the answer. It is plain text throughout. */
import type { Answer } from "../analysis/classify";
import type { Verdict } from "../analysis/results";
import type { Estimate } from "../numerics/log-space";

interface Compared {
  verdict: Verdict;
  lead: Estimate;
  /** The options that were not the paper's, if any. */
  departures?: readonly string[];
}

const OPTION_WORDS: Record<string, string> = {
  models: "your choice of models",
  priors: "your own priors",
  matched: "matched priors",
  countPrior: "your prior on the number of sources",
};

export function comparisonTitle(departures: readonly string[] = []): string {
  const changes = departures.map((option) => OPTION_WORDS[option]).join(" and ");
  return `The paper's comparison${changes && `, with ${changes}`}`;
}

function reasonOf({ verdict, lead, departures = [] }: Compared, answer: Answer): string {
  const { label } = answer;
  if (label === "inconsistent") return "it ranks its models even though none of them fits.";
  if (answer.domain === "time")
    return "the paper's models look for structure in frequency alone, where a burst is as even as a background.";
  if (answer.slope?.isDetected)
    return "the paper's backgrounds are all white, so they cannot tell the loud end of a slope from spikes or sources.";
  const hasSources = (name: Verdict): boolean => name === "deterministic" || name === "hybrid";
  if (verdict === "non-gaussian" && !hasSources(label) && departures.length === 0) {
    return "the paper's priors can favour a non-Gaussian model for the signal's power alone, whatever its shape. The answer gives every model the same prior on power.";
  }
  if (lead.value < Math.log(3)) {
    return "it names whichever class leads, here by odds of less than 3 to 1. The answer keeps the simplest class that the data do not reject.";
  }
  if (departures.length > 0) {
    return "it ranks single classes under the options that you chose. The answer always weighs all classes, under matched priors, and keeps the simplest that the data do not reject.";
  }
  if (hasSources(label) && label !== verdict && verdict !== "hybrid") {
    return "the paper's flat priors charge a faint source or background for all the loud ones that it might have been. The answer's priors are even in the logarithm.";
  }
  if (hasSources(verdict)) {
    return "the paper's priors give every number of sources the weight of a whole model, and are flat in power. The answer shares one weight among the numbers, and gives every model the same prior on power.";
  }
  return "the paper's flat priors charge a faint signal for all the loud ones that it might have been. The answer's priors are even in the logarithm.";
}

/** How the verdict stands to the answer. */
export function verdictNote(compared: Compared, answer: Answer): string {
  if (compared.verdict === answer.label) return "This agrees with the answer.";
  return `Rely on the answer. This verdict differs because ${reasonOf(compared, answer)}`;
}
