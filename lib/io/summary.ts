import { warningsOf } from "../analysis/analyze";
import type { Answer } from "../analysis/classify";
import type { FoundSource, Inconsistency } from "../analysis/results";
import type { FileAnalysis } from "./analyze-band";
import { answerSentence, OUTCOME_NOTE, powerSentence, questionRows, slopeSentence } from "./answer-words";
import { firstBinOf, placeText, timeText } from "./band-axes";
import type { BandInfo } from "./read-band";
import { baseName, plain, printable } from "./table";
import { comparisonTitle, verdictNote } from "./verdict-words";
import { frequencyText, lnText, measured, withUnit } from "./wording";

/** An analysis in words and rounded numbers, for a terminal or a page. It is plain text throughout. */
export interface Summary {
  /** The label, what it means, a row for each question, and sentences on what was measured. */
  answer: string;
  explanation: string;
  questions: Record<string, string>[];
  notes: string[];
  /** On the data and the answer. */
  warnings: string[];
  facts: [label: string, text: string][];
  /** The rest is the paper's comparison: a heading that names any changes to it, and how its verdict stands to the answer. */
  comparison: string;
  verdict: string;
  verdictNote: string;
  models: Record<string, string>[];
  sources: Record<string, string>[];
  comparisonWarnings: string[];
}

/** For a report, in Markdown. */
export const ASSUMPTIONS: string =
  "The models assume co-located detectors with equal gains, and a band narrow enough for noise and background to be " +
  "white; the answer also allows a Gaussian background a slope, and looks for bursts in time. They build on " +
  "Cornish and Romano, *When is a gravitational-wave signal stochastic?*, Phys. Rev. D 92, 042001 (2015).";

const NAMED_SOURCES = 5;
const MISFITS: Record<Inconsistency["kind"], string> = {
  line: "a line at",
  colour: "coloured noise around",
  glitch: "a glitch at",
  unsteady: "unsteady noise around",
};

function placesSentence(what: string, places: string[]): string {
  const more = places.length > NAMED_SOURCES ? `, and ${places.length - NAMED_SOURCES} more` : "";
  return places.length > 0
    ? `A ${what} is more likely than not at ${places.slice(0, NAMED_SOURCES).join(", ")}${more}.`
    : "";
}

/** The label, with what it alone would hide. */
function headlineOf({ label, domain, slope, bursts }: Answer): string {
  if (domain === "time") return `${label} (${bursts.length === 1 ? "a burst" : "bursts"})`;
  return slope?.isDetected ? `${label} (${label === "gaussian" ? "with" : "in doubt: the band has"} a slope)` : label;
}

function factsOf(band: BandInfo): Summary["facts"] {
  const { channels, bins, frequencies, scale, timeSeries, untaperedLines } = band;
  const { start, step, unit } = frequencies;
  const facts = channels.map(({ file, name }, i): [string, string] => [
    `s${i + 1}`,
    printable(`${name} in ${baseName(file)}`),
  ]);
  if (timeSeries) {
    const { duration, sampleRate, taper } = timeSeries;
    const stretch = `${plain(duration)} s from ${plain(timeSeries.start)} s, at ${plain(sampleRate)} Hz`;
    const undone = untaperedLines > 0 ? `, undone for ${untaperedLines} loud line${untaperedLines > 1 ? "s" : ""}` : "";
    facts.push(["Time", stretch], ["Taper", taper > 0 ? `Tukey, ${taper}${undone}` : "none"]);
  }
  const range = withUnit(`${plain(start)} up to ${plain(start + bins * step)}`, unit === "bins" ? "" : unit);
  facts.push(["Band", `${range}, in ${bins} bins`], ["Scale", `divided by ${Number(scale.toPrecision(4))}`]);
  for (const assumption of band.assumptions) facts.push(["Guess", assumption]);
  return facts;
}

function answerOf({ answer, band }: FileAnalysis): Pick<Summary, "answer" | "explanation" | "questions" | "notes"> {
  const { label, inconsistency, resolved, bursts } = answer;
  const explanation = answerSentence(answer);
  if (label === "inconsistent") {
    const found = inconsistency && `${MISFITS[inconsistency.kind]} ${placeText(inconsistency, band)}`;
    const reason = inconsistency ? `${inconsistency.reason} ` : "";
    return {
      answer: `${label} (${found ?? "the channels are anticorrelated"})`,
      explanation: reason + explanation,
      questions: [],
      notes: [],
    };
  }
  const frequencies = resolved.map(({ frequency }) => frequencyText(frequency, band.frequencies));
  const times = bursts.map(({ time }) => timeText(time, band));
  return {
    answer: headlineOf(answer),
    explanation,
    questions: questionRows(answer),
    notes: [
      OUTCOME_NOTE,
      powerSentence(answer),
      slopeSentence(answer, firstBinOf(band) !== undefined),
      placesSentence("source", frequencies),
      placesSentence("burst", times),
    ].filter(Boolean),
  };
}

function verdictOf(analysis: FileAnalysis): Pick<Summary, "verdict" | "verdictNote"> {
  const { verdict, strength, lead, answer } = analysis;
  if (verdict === "inconsistent") return { verdict: answerOf(analysis).answer, verdictNote: "" };
  const signalRival = verdict === "gaussian" ? "non-gaussian" : "gaussian";
  const rival = analysis.kind === "noisy" ? analysis.ranking[1].name : signalRival;
  return {
    verdict: `${verdict} (${strength}: ahead of ${rival} by ${lnText(lead)} in ln B)`,
    verdictNote: verdictNote(analysis, answer),
  };
}

export function summarize(analysis: FileAnalysis): Summary {
  const { unit } = analysis.band.frequencies;
  const reason = analysis.answer.inconsistency?.reason;
  const against = `ln B against ${analysis.kind === "noisy" ? "noise" : "the Gaussian"}`;
  const sourceRow = (source: FoundSource) => ({
    [unit ? `Frequency (${unit})` : "Frequency"]: measured(source.frequency, source.frequencyError),
    Amplitude: measured(source.amplitude, source.amplitudeError),
    Probability: source.probability.toFixed(2),
  });
  // The explanation has already given the reason for an inconsistency.
  const warnings = analysis.warnings.filter((warning) => !reason || !warning.includes(reason));
  const first = new Set([...analysis.band.warnings, ...warningsOf(analysis.answer)]);
  return {
    ...answerOf(analysis),
    comparison: comparisonTitle(analysis.departures),
    ...verdictOf(analysis),
    facts: factsOf(analysis.band),
    models: Object.entries(analysis.lnBayes).map(([Model, estimate]) => ({ Model, [against]: lnText(estimate) })),
    sources: analysis.sources.map(sourceRow),
    warnings: warnings.filter((warning) => first.has(warning)),
    comparisonWarnings: warnings.filter((warning) => !first.has(warning)),
  };
}
