import betainc from "@stdlib/math-base-special-betainc";
import { fitLine, loudestFrequency, sinc } from "../models/line-fit";
import { Templates } from "../models/sinusoids/templates";
import { power } from "../numerics/power";
import type { DetectorData } from "../simulation/types";
import type { Inconsistency } from "./results";
import type { TimeDomain } from "./time-domain";

/** The nominal false-alarm rate, shared equally by the tests. It leaves room for the correlation of tapered bins. */
const FALSE_ALARM_RATE = 1e-4;
const TESTS = 3;
/** The same for a test at the times of the bursts that were found. */
const FALSE_GLITCH_RATE = 1e-3;

/** s1 − s2 over its largest sample, so that no power overflows or underflows. */
interface Difference {
  samples: Float64Array;
  power: Float64Array;
  totalPower: number;
  loudest: number;
}

function difference({ s1, s2 }: DetectorData): Difference {
  const samples = s1.map((value, i) => value - s2[i]);
  let largest = 0;
  for (const sample of samples) largest = Math.max(largest, Math.abs(sample));
  const power = new Float64Array(samples.length / 2);
  let totalPower = 0;
  let loudest = 0;
  for (let k = 0; k < power.length; k++) {
    samples[2 * k] /= largest;
    samples[2 * k + 1] /= largest;
    power[k] = samples[2 * k] ** 2 + samples[2 * k + 1] ** 2;
    totalPower += power[k];
    if (power[k] > power[loudest]) loudest = k;
  }
  return { samples, power, totalPower, loudest };
}

const lowerMedian = (values: Float64Array): number => values.slice().sort()[(values.length - 1) >> 1];

/** One line, on a bin or between two. The chance is Rice's bound for a search over all frequencies. */
function testOneLine(
  { samples, power: powers, totalPower }: Difference,
  bins: number = powers.length,
): { frequency: number; pValue: number } {
  const { frequency, energy } = fitLine(samples, loudestFrequency(samples), sinc, totalPower / bins);
  const share = Math.min(1, energy / totalPower);
  const trials = 1 + bins * Math.sqrt((Math.PI / 3) * bins * share);
  return { frequency, pValue: trials * power(1 - share, bins - 1.5) };
}

/** Several lines hide each other in the total power, but not in the median. Exact for each bin, times the bins. */
function testAgainstMedian(ratio: number, bins: number): number {
  let pValue = bins;
  for (let others = bins - 1; others >= bins >> 1; others--) pValue *= others / (others + ratio);
  return pValue;
}

/** Stretches of 2, 4, 8, … bins with too much power or too little. Each one's share of the total is beta-distributed. */
function testColour({ power, totalPower }: Difference): { frequency: number; pValue: number; ratio: number } {
  const bins = power.length;
  const below = new Float64Array(bins + 1);
  for (let k = 0; k < bins; k++) below[k + 1] = below[k] + power[k];
  const widths = Math.floor(Math.log2(bins / 2));
  let worst = { frequency: 0, pValue: Infinity, ratio: 1 };
  for (let level = 0; level < widths; level++) {
    const width = bins >> (level + 1);
    const shareFrom = (start: number): number => (below[start + width] - below[start]) / totalPower;
    const steps = Math.ceil((bins - width) / Math.ceil(width / 2));
    let loud = 0;
    let quiet = 0;
    for (let step = 1; step <= steps; step++) {
      const start = Math.round((step * (bins - width)) / steps);
      if (shareFrom(start) > shareFrom(loud)) loud = start;
      if (shareFrom(start) < shareFrom(quiet)) quiet = start;
    }
    for (const [start, upperTail] of [
      [loud, true],
      [quiet, false],
    ] as const) {
      const share = Math.min(1, shareFrom(start));
      const pValue = 2 * widths * (steps + 1) * betainc(share, width, bins - width, true, upperTail);
      const ratio = (share * (bins - width)) / ((1 - share) * width);
      if (pValue < worst.pValue) worst = { frequency: start + (width - 1) / 2, pValue, ratio };
    }
  }
  return worst;
}

/** A line stands far above its neighbours, or a few lines above a wider stretch; the top of a slope does not. */
function standsAlone({ power, loudest }: Difference): boolean {
  const overNeighbours = (reach: number): number => {
    const start = Math.max(0, Math.min(loudest - reach, power.length - 2 * reach - 1));
    return power[loudest] / lowerMedian(power.subarray(start, start + 2 * reach + 1));
  };
  return overNeighbours(4) > 10 || overNeighbours(10) > 30;
}

function times(ratio: number): string {
  return ratio < 1e9 ? `${Number(ratio.toPrecision(2)).toLocaleString("en-US")} times` : "over a billion times";
}

/** Which channel holds the line: the first clue to its cause. */
function origin({ s1, s2 }: DetectorData, bin: number, what: string): string {
  const ratio = Math.hypot(s1[2 * bin], s1[2 * bin + 1]) / Math.hypot(s2[2 * bin], s2[2 * bin + 1]);
  if (ratio > 3 || ratio < 1 / 3)
    return `It is mostly in ${ratio > 1 ? "s1" : "s2"}, as an instrumental ${what} would be.`;
  return "Both channels have power there, but differ in amplitude or phase: check their gains, signs and timing.";
}

function excess(data: DetectorData, { power }: Difference, bin: number, what: "line" | "glitch"): string {
  return `s1 − s2 holds a ${what} with ${times(power[bin] / lowerMedian(power))} the median power. ${origin(data, bin, what)}`;
}

/**
 * Under every model the signal cancels in s1 − s2 and leaves white Gaussian noise, whatever the two noise levels.
 * This looks there for lines and for colour, and returns what it finds. It does not depend on the scale of the data,
 * and raises a false alarm in fewer than 1 in 10,000 data sets of independent bins. `isTime` changes only the words.
 */
export function findInconsistency(data: DetectorData, isTime: boolean = false): Inconsistency | undefined {
  const residual = difference(data);
  const { power, totalPower, loudest } = residual;
  if (power.length < 2 || !(totalPower > 0)) return undefined;

  const line = testOneLine(residual);
  const lineChance =
    TESTS * Math.min(line.pValue, testAgainstMedian(power[loudest] / lowerMedian(power), power.length));
  const colour = testColour(residual);
  const colourChance = TESTS * colour.pValue;
  const coloured = colourChance < FALSE_ALARM_RATE;

  if (lineChance < FALSE_ALARM_RATE && (!coloured || lineChance < colourChance || standsAlone(residual))) {
    const kind = isTime ? "glitch" : "line";
    return { kind, frequency: line.frequency, pValue: lineChance, reason: excess(data, residual, loudest, kind) };
  }
  if (!coloured) return undefined;
  const contrast = colour.ratio > 1 ? `${times(colour.ratio)} more` : `${times(1 / colour.ratio)} less`;
  const reason = isTime
    ? `s1 − s2 is not steady: one stretch of time has ${contrast} power than the rest. Try a shorter span.`
    : `s1 − s2 is not white: one stretch has ${contrast} power per bin than the rest. Try a narrower band.`;
  return { kind: isTime ? "unsteady" : "colour", frequency: colour.frequency, pValue: colourChance, reason };
}

const middleOf = ({ s1 }: DetectorData): number => (s1.length / 2 - 1) / 2;

function glitchAt({ whole, timeOfWhole }: TimeDomain, place: number, pValue: number): Inconsistency {
  const residual = difference(whole);
  const sample = Math.min(Math.max(0, Math.round(place)), residual.power.length - 1);
  const reason = excess(whole, residual, sample, "glitch");
  return { kind: "glitch", frequency: middleOf(whole), time: timeOfWhole(place), pValue, reason };
}

/** The same tests in both domains. The one for a single glitch also covers the slopes of a taper. */
export function findInconsistencyAnywhere(data: DetectorData, inTime: TimeDomain): Inconsistency | undefined {
  const inFrequency = findInconsistency(data);
  if (inFrequency?.kind === "line") return inFrequency;
  const { whole, steady, timeOfSteady } = inTime;
  const one = testOneLine(difference(whole), whole.count / 2);
  const any = findInconsistency(steady, true);
  const found =
    TESTS * one.pValue < FALSE_ALARM_RATE
      ? glitchAt(inTime, one.frequency, TESTS * one.pValue)
      : any && { ...any, frequency: middleOf(data), time: timeOfSteady(any.frequency) };
  // Two glitches beat against each other in frequency, and pass there for colour.
  return !inFrequency || (found?.kind === "glitch" && found.pValue <= inFrequency.pValue) ? found : inFrequency;
}

/**
 * A glitch too faint for a blind search can still pass for a burst of half its size in both detectors. At the `places` where
 * bursts were found there is no search to pay for, so s1 − s2 shows it.
 */
export function findGlitchAmong(inTime: TimeDomain, places: readonly number[]): Inconsistency | undefined {
  const { differenceEnergy, count } = inTime.whole;
  const templates = new Templates(inTime.whole);
  const chances = places.map((place) => {
    const { re1, im1, re2, im2 } = templates.at(place);
    const share = Math.min(1, ((re1 - re2) ** 2 + (im1 - im2) ** 2) / differenceEnergy);
    return places.length * power(1 - share, count / 2 - 1);
  });
  const least = Math.min(...chances);
  return least < FALSE_GLITCH_RATE ? glitchAt(inTime, places[chances.indexOf(least)], least) : undefined;
}
