/** The analysis of a band, in its files' own units. */
import {
  type AnalysisOptions,
  analyzePair,
  analyzeSignal,
  type PairAnalysis,
  type SignalAnalysis,
} from "../analysis/analyze";
import type { Answer } from "../analysis/classify";
import type { FoundBurst, FoundSource, Inconsistency } from "../analysis/results";
import { misfitWarning } from "../analysis/warnings";
import { firstBinOf, placeText, timeAt, timeAxisOf } from "./band-axes";
import type { Provenance } from "./provenance";
import type { Band } from "./read-band";

/**
 * `band` has the bins that were analyzed, and how they relate to the files. Sources, bursts, the answer's power and any
 * inconsistency are in the files' own units: for a time series, Hz, seconds, time-domain amplitude, and mean square per bin. `posterior` is in bins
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

function inconsistencyInFileUnits(found: Inconsistency, band: Band): Inconsistency {
  const { start, step } = band.frequencies;
  const time = found.time !== undefined && { time: timeAt(found.time, band) };
  return { ...found, frequency: start + found.frequency * step, ...time };
}

/** Puts an inconsistency in the files' units, and with it the warnings of it and of any `other`. */
function locate({ inconsistency, warnings }: Located, band: Band, other?: Inconsistency): Located {
  const reworded = warnings.map((text) => {
    const found = [inconsistency, other].find((one) => one && text === misfitWarning(one));
    if (!found) return text;
    return `None of the models fits the data near ${placeText(inconsistencyInFileUnits(found, band), band)}: ${found.reason}`;
  });
  return {
    ...(inconsistency && { inconsistency: inconsistencyInFileUnits(inconsistency, band) }),
    warnings: [...new Set(reworded)],
  };
}

function burstInFileUnits(burst: FoundBurst, band: Band): FoundBurst {
  // The unit makes up for what the taper takes from a sinusoid, and a burst away from the ends loses nothing.
  const unit = band.amplitudeUnit * (1 - (band.timeSeries?.taper ?? 0) / 2);
  return {
    ...burst,
    time: timeAt(burst.time, band),
    timeError: burst.timeError * timeAxisOf(band).duration,
    amplitude: burst.amplitude * unit,
    amplitudeError: burst.amplitudeError * unit,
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
    ...locate(answer, band),
    resolved,
    bursts: answer.bursts.map((burst) => burstInFileUnits(burst, band)),
    ...(answer.power && { power: Object.fromEntries(scaled) }),
  };
}

export function analyzeBand(band: Band, options: AnalysisOptions = {}): FileAnalysis {
  const { s1, s2 } = band;
  const facts = { firstBin: firstBinOf(band), taper: band.timeSeries?.taper };
  const analysis = s2 ? analyzePair({ s1, s2 }, options, facts) : analyzeSignal(s1, options, facts);
  const located = locate(analysis, band, analysis.answer.inconsistency);
  return {
    ...analysis,
    ...located,
    answer: answerInFileUnits(analysis.answer, band),
    sources: analysis.sources.map((source) => sourceInFileUnits(source, band)),
    warnings: [...band.warnings, ...located.warnings],
    band,
  };
}
