/** The analysis of a band, in its files' own units. */
import {
  type AnalysisOptions,
  analyzePair,
  analyzeSignal,
  type PairAnalysis,
  type SignalAnalysis,
} from "../analysis/analyze";
import type { Answer } from "../analysis/classify";
import type { FoundSource, Inconsistency } from "../analysis/results";
import type { Provenance } from "./provenance";
import type { Band } from "./read-band";
import { frequencyText } from "./wording";

/**
 * `band` has the bins that were analyzed, and how they relate to the files. Sources, the answer's power and any inconsistency
 * are in the files' own units: for a time series, Hz, time-domain amplitude, and mean square per bin. `posterior` is in bins
 * and scaled units.
 */
export type FileAnalysis = NoisyFileAnalysis | SignalFileAnalysis;

export interface NoisyFileAnalysis extends PairAnalysis {
  band: Band;
  provenance?: Provenance;
}

export interface SignalFileAnalysis extends SignalAnalysis {
  band: Band;
  provenance?: Provenance;
}

interface Located {
  inconsistency?: Inconsistency;
  warnings: string[];
}

function sourceInFileUnits(source: FoundSource, { frequencies: { start, step }, amplitudeUnit }: Band): FoundSource {
  return {
    ...source,
    frequency: start + source.frequency * step,
    frequencyError: source.frequencyError * step,
    amplitude: source.amplitude * amplitudeUnit,
    amplitudeError: source.amplitudeError * amplitudeUnit,
  };
}

function inconsistencyInFileUnits({ inconsistency, warnings }: Located, { frequencies }: Band): Located {
  if (!inconsistency) return { warnings };
  const { reason } = inconsistency;
  const frequency = frequencies.start + inconsistency.frequency * frequencies.step;
  const misfit = `None of the models fits the data near ${frequencyText(frequency, frequencies)}: ${reason}`;
  return {
    inconsistency: { ...inconsistency, frequency },
    warnings: warnings.map((text) => (text.includes(reason) ? misfit : text)),
  };
}

function answerInFileUnits(answer: Answer, band: Band): Answer {
  const resolved = answer.resolved.map((source) => sourceInFileUnits(source, band));
  const scaled = Object.entries(answer.power ?? {}).map(([name, value]) => [
    name,
    typeof value === "number" ? value * band.amplitudeUnit ** 2 : value,
  ]);
  return {
    ...answer,
    ...inconsistencyInFileUnits(answer, band),
    resolved,
    ...(answer.power && { power: Object.fromEntries(scaled) }),
  };
}

export function analyzeBand(band: Band, options: AnalysisOptions = {}): FileAnalysis {
  const { s1, s2 } = band;
  const analysis = s2 ? analyzePair({ s1, s2 }, options) : analyzeSignal(s1, options);
  const located = inconsistencyInFileUnits(analysis, band);
  return {
    ...analysis,
    ...located,
    answer: answerInFileUnits(analysis.answer, band),
    sources: analysis.sources.map((source) => sourceInFileUnits(source, band)),
    warnings: [...band.warnings, ...located.warnings],
    band,
  };
}
