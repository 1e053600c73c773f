import type { ArrayAnswer } from "../../pulsars/answer";
import type { ArrayClassification } from "../../pulsars/classify";
import type { AnyComparison } from "../../pulsars/compare-models";
import { YEAR } from "../../pulsars/physics";
import type { Quantiles } from "../../pulsars/posterior";
import { answerSentence, OUTCOME_NOTE, questionRows } from "../answer-words";
import { printable } from "../table";
import { lnText, measured } from "../wording";

type Row = Record<string, string>;

/** An array's analysis in words and rounded numbers, for a terminal or a page. It is plain text throughout. */
export interface ArraySummary {
  /** Empty unless all five models were compared. */
  headline: string;
  questions: Row[];
  facts: [label: string, text: string][];
  models: Row[];
  sources: Row[];
  /** Empty unless a peak in `sources` is not correlated. */
  sourceNote: string;
  warnings: string[];
}

export const ARRAY_ASSUMPTIONS =
  "The white noise and the noise of dispersion are held at the files' values. A source keeps its frequency, in the " +
  "pulsar terms too, and its orientation is taken as Gaussian. Bayes factors depend on the priors.";

const DEGREES = 180 / Math.PI;
const interval = ({ lower, median, upper }: Quantiles): string =>
  `${median.toFixed(2)} (90%: ${lower.toFixed(2)} to ${upper.toFixed(2)})`;

function factsOf({ array, settings, correlations, background, answer }: AnyComparison): ArraySummary["facts"] {
  const red = settings.redNoise === "integrated" ? "integrated out" : "fixed";
  const facts: ArraySummary["facts"] = [
    [
      "Array",
      `${array.names.length} pulsars over ${(array.span / YEAR).toFixed(1)} years, with their red noise ${red}`,
    ],
    [
      "Band",
      `${settings.backgroundFrequencies} frequencies, up to ${((1e9 * settings.backgroundFrequencies) / array.span).toPrecision(3)} nHz`,
    ],
  ];
  if (correlations)
    facts.push(["Correlations", `ln B = ${lnText(correlations)} for Hellings and Downs's against none`]);
  if (!background) return facts;
  const { log10A, gamma } = background;
  const isSeen = answer?.label !== "noise";
  facts.push([
    "Background",
    `log10 A ${isSeen ? `= ${interval(log10A)}` : `< ${log10A.upper.toFixed(2)} (95%)`}, if it is Gaussian`,
  ]);
  facts.push([
    "Slope",
    gamma.upper > gamma.lower ? `γ = ${interval(gamma)}` : `γ is held at ${gamma.median.toFixed(2)}`,
  ]);
  return facts;
}

const UNCORRELATED =
  "A peak that is not shown to be correlated between pulsars is not counted as a source. It may be one pulsar's noise, " +
  "the pulsar terms of a binary that drifts in frequency, or a source too faint for its correlations to show.";

function headlineOf(answer: ArrayAnswer, { array: { unmodelled = [] } }: AnyComparison): string {
  const { label, signal, rivalWords } = answer;
  const terms = unmodelled.map(({ pulsar, term }) => `${term} in ${pulsar}`);
  const listed = terms.length > 5 ? `${terms.slice(0, 4).join("; ")}; and ${terms.length - 4} more` : terms.join("; ");
  const isExplained = rivalWords && signal.outcome === "no";
  const sentences = [
    `${label}.`,
    terms.length > 0 && `The files describe noise that is not modelled, which can change this answer: ${listed}.`,
    isExplained
      ? `No signal was detected. The data favour ${rivalWords} over the backgrounds and sources that were tried, though a faint enough signal can always hide.`
      : answerSentence(answer),
    // Results that were stored before the rivals do not name one.
    rivalWords && !isExplained && `The rival that comes closest is ${rivalWords}.`,
    OUTCOME_NOTE,
  ];
  return printable(sentences.filter(Boolean).join(" "));
}

export const comparisonOf = (result: AnyComparison | ArrayClassification): AnyComparison =>
  (result as ArrayClassification)?.comparison ?? result;

export function summarizeArray(given: AnyComparison | ArrayClassification): ArraySummary {
  const result = comparisonOf(given);
  const { answer } = result;
  const isNoise = answer?.label === "noise";
  const peaks = result.sources.filter(({ probability }) => probability >= 0.01);
  return {
    headline: answer ? headlineOf(answer, result) : "",
    // The last two questions are about a signal, so without one their answers would mislead.
    questions: answer ? questionRows(answer).slice(0, isNoise ? 1 : 3) : [],
    facts: factsOf(result),
    models: Object.entries(result.lnBayes).map(([Model, estimate]) => ({
      Model,
      "ln B against noise": lnText(estimate),
    })),
    sources: peaks.map((source) => ({
      "Frequency (nHz)": measured(1e9 * source.frequency, 1e9 * source.frequencyError),
      "log10 strain": measured(source.log10Strain, source.log10StrainError),
      RA: `${((source.ra * 12) / Math.PI).toFixed(1)} h`,
      Dec: `${(source.dec * DEGREES).toFixed(0)}°`,
      "Within (68%)": `${(source.skyRadius * DEGREES).toFixed(0)}°`,
      Probability: source.probability.toFixed(2),
      ...(source.correlated !== undefined && { Correlated: source.correlated ? "yes" : "not shown" }),
    })),
    sourceNote: peaks.some(({ correlated }) => correlated === false) ? UNCORRELATED : "",
    warnings: result.warnings.map(printable),
  };
}
