/** "One data set": the answer, the verdict and two charts. */
import type { Answer } from "../../analysis/classify";
import type { Comparison, Verdict } from "../../analysis/results";
import { CLASS_STYLES } from "../../charts/theme";
import { answerSentence, questionRows } from "../../io/answer-words";
import { comparisonTitle, verdictNote } from "../../io/verdict-words";
import { lnText } from "../../io/wording";
import { dataSetCells } from "../cells";
import type { Settings } from "../settings";
import { byId, element, paragraphs, table } from "./dom";
import { Figure } from "./figure";
import { Lane, run } from "./workers";

const PATIENCE_MILLISECONDS = 250;

const section = byId("data-set");
const [spectrum, bayesFactors] = [new Figure(), new Figure()];
byId("spectrum").append(spectrum.element);
byId("bayes-factors").append(bayesFactors.element);

const lane = new Lane((message) => {
  byId("data-set-notes").replaceChildren(...paragraphs("output error", message));
  section.className = "failed";
  section.ariaBusy = "false";
});

const departuresOf = ({ priors }: Settings): string[] => (priors === "matched" ? ["matched"] : []);

function showClass(id: string, name: Verdict, explanation: string): void {
  const { label, colour } = name === "inconsistent" ? { label: "Inconsistent", colour: "" } : CLASS_STYLES[name];
  byId(id).replaceChildren(element("strong", "", label), element("p", "", explanation));
  byId(id).style.setProperty("--class", colour);
}

async function showFit(settings: Settings, signal: AbortSignal): Promise<Comparison> {
  const fit = await run("fit", settings, signal);
  const { verdict, strength, ranking, lead } = fit.comparison;
  const margin = `Ahead of “${CLASS_STYLES[ranking[1].name].label}” by ${lnText(lead)} in ln\u00a0B: ${strength}.`;
  byId("verdict-title").textContent = comparisonTitle(departuresOf(settings));
  showClass("verdict", verdict, verdict === "inconsistent" ? "No model fits." : margin);
  const cells = dataSetCells(settings, fit.seed);
  await spectrum.show(fit.spectrum, cells.spectrum);
  await bayesFactors.show(fit.bayesFactors, cells.bayesFactors);
  return fit.comparison;
}

async function showAnswer(settings: Settings, signal: AbortSignal): Promise<Answer> {
  const answer = await run("answer", settings, signal);
  showClass("answer", answer.label, answerSentence(answer));
  byId("questions").replaceChildren(table(answer.label === "inconsistent" ? [] : questionRows(answer)));
  return answer;
}

/** A part that is out of date fades, after a wait that a quick result never reaches. */
async function fading<Result>(part: "fit" | "answer", shown: Promise<Result>): Promise<Result> {
  const timer = setTimeout(() => section.classList.add(`stale-${part}`), PATIENCE_MILLISECONDS);
  const result = await shown.finally(() => clearTimeout(timer));
  section.classList.remove(`stale-${part}`);
  return result;
}

/** While a slider is dragged, each quick result is shown, and then the work skips to where the slider is now. */
export function showDataSet(settings: Settings): void {
  section.ariaBusy = "true";
  lane.start(async (signal) => {
    const parts = [fading("fit", showFit(settings, signal)), fading("answer", showAnswer(settings, signal))] as const;
    // Both must end before the next request starts, or a dragged slider would pile up workers.
    await Promise.allSettled(parts);
    const [comparison, answer] = await Promise.all(parts);
    byId("verdict-note").textContent = verdictNote({ ...comparison, departures: departuresOf(settings) }, answer);
    const warnings = new Set([...answer.warnings, ...comparison.warnings]);
    byId("data-set-notes").replaceChildren(...paragraphs("output warning", ...warnings));
    section.classList.remove("failed");
    section.ariaBusy = String(signal.aborted);
  });
}
