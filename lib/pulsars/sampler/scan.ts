// Red noise can absorb even a very loud source, and a chain may then never find it: the source gains nothing until every
// pulsar's red noise has let go. So a new source or background starts from a coarse scan in which the red noise is summed over.
import { logAddExp, logSumExp } from "../../numerics/log-space";
import { sum } from "../../numerics/moments";
import { AMPLITUDES, SLOPES } from "./detectors";
import type { Fit } from "./fit";
import { LINE_RESPONSE, type Parameters, type PlacedSource } from "./parameters";
import { SCAN } from "./tuning";

export interface Candidate {
  cube: number[];
  /** About how wide the peak is along every axis. */
  widths: number[];
  /** The red noise that fits best beside it. */
  red: Int32Array;
}

export interface Candidates {
  /** Best first. There may be none. */
  peaks: Candidate[];
  /** The first one's, or else the best without any. */
  red: Int32Array;
  /** Rough, and only to be compared with another scan's. */
  lnEvidence: number;
}

/** The lines of one frequency, from faint to loud, with each one's gain in ln Z in every pulsar. */
interface Column {
  cycles: number;
  lines: PlacedSource[];
  gains: Float64Array[];
}

interface Peak {
  column: Column;
  strain: number;
  gain: number;
  pulsars: number[];
  /** In cycles. */
  width: number;
}

const midpoints = (count: number): number[] => Array.from({ length: count }, (_, i) => (i + 0.5) / count);

/** A fit in each cell of a coarse grid of red noise. */
function acrossRedNoise(start: Fit): Fit[] {
  const { count, isRedFixed } = start.detectors;
  const cellsAt = (slope: number): number[] =>
    midpoints(SCAN.redAmplitudes).map(
      (place) => Math.floor(slope * SLOPES) * AMPLITUDES + Math.floor(((1 + 2 * place) / 3) * AMPLITUDES),
    );
  const cells = isRedFixed ? [0] : midpoints(SCAN.redSlopes).flatMap(cellsAt);
  return cells.map((cell) => start.with({ red: new Int32Array(count).fill(cell) }));
}

/** The peaks of a line in these pulsars. One that loses to no line at all still counts, as correlations may save it. */
function peaksIn(columns: readonly Column[], pulsars: number[]): Peak[] {
  const gains = columns.map((column) => column.gains.map((own) => sum(pulsars.map((a) => own[a]))));
  return columns.flatMap((column, i) =>
    gains[i].flatMap((gain, strain) => {
      const beside = [gains[i - 1]?.[strain], gains[i + 1]?.[strain], gains[i][strain + 1] ?? 0];
      if (gain < (gains[i][strain - 1] ?? 0) + SCAN.leastRise || beside.some((other) => other > gain)) return [];
      const lower = columns.filter((_, j) => gains[j][strain] < gain - 1);
      const width = Math.min(0.5 / SCAN.perFrequency, ...lower.map(({ cycles }) => Math.abs(cycles - column.cycles)));
      return { column, strain, gain, pulsars, width };
    }),
  );
}

/**
 * Adds to an uncorrelated `start` a line at each frequency and strain of a grid. Where it is in all the pulsars it stands
 * for a source.
 */
export function scan(parameters: Parameters, start: Fit): Record<"source" | "line", Candidates> {
  const { count, bins } = parameters.detectors;
  const plain = acrossRedNoise(start);
  const pulsars = [...start.state.red.keys()];
  const lnWithout = pulsars.map((a) => logSumExp(plain.map((fit) => fit.lnOwn(a))));
  const patterns = new Float64Array(3 * count).map((_, i) => (i % 3 === 0 ? LINE_RESPONSE : 0));
  const withLine = (fit: Fit, line: PlacedSource): Fit => fit.with({ sources: [...start.state.sources, line] });

  function columnAt(cycles: number): Column {
    const first = parameters.place([parameters.placeOfCycles(cycles), 0.5, 0.5, 0.5]);
    const lines = midpoints(SCAN.strains).map((at) => ({
      ...parameters.place(first.cube.with(1, at), first),
      patterns,
    }));
    const gains = lines.map(() => new Float64Array(count).fill(-Infinity));
    for (let fit of plain) {
      gains.forEach((own, strain) => {
        fit = withLine(fit, lines[strain]);
        for (let a = 0; a < count; a++) own[a] = logAddExp(own[a], fit.lnOwn(a) - lnWithout[a]);
      });
    }
    return { cycles, lines, gains };
  }

  const columns = midpoints(SCAN.perFrequency * bins).map((place) => columnAt(0.5 + place * bins));
  const bestPeaks = (): Peak[][] =>
    [peaksIn(columns, pulsars), pulsars.flatMap((a) => peaksIn(columns, [a]))].map((peaks) =>
      peaks.sort((a, b) => b.gain - a.gain).slice(0, SCAN.peaks),
    );
  // A loud line's peak is far narrower than the grid, but the nearer a frequency is, the less red noise it needs beside it.
  for (let zoom = 0, step = 1 / (3 * SCAN.perFrequency); zoom < SCAN.zooms; zoom++, step /= 3) {
    const centres = new Set(
      bestPeaks().flatMap((peaks) => peaks.slice(0, SCAN.zoomed).map(({ column }) => column.cycles)),
    );
    for (const cycles of centres) columns.push(columnAt(cycles - step), columnAt(cycles + step));
    columns.sort((a, b) => a.cycles - b.cycles);
  }

  function redBeside(peak?: Peak): Int32Array {
    const lined = peak ? plain.map((fit) => withLine(fit, peak.column.lines[peak.strain])) : plain;
    return Int32Array.from(pulsars, (a) => {
      const fits = peak?.pulsars.includes(a) ? lined : plain;
      return fits.reduce((top, fit) => (fit.lnOwn(a) > top.lnOwn(a) ? fit : top)).state.red[a];
    });
  }

  function candidates(found: Peak[], isSource: boolean): Candidates {
    const peaks = found.map((peak) => {
      const { column, strain, width } = peak;
      const [frequency, loudness] = column.lines[strain].cube;
      const widths = [parameters.placeOfCycles(column.cycles + width) - frequency, 0.5 / SCAN.strains];
      return isSource
        ? {
            cube: [frequency, loudness, 0.5, 0.5],
            widths: [...widths, 0.35, 0.35],
            red: redBeside({ ...peak, pulsars }),
          }
        : {
            cube: [frequency, loudness, (peak.pulsars[0] + 0.5) / count],
            widths: [...widths, 0.3 / count],
            red: redBeside(peak),
          };
    });
    const lnEvidence = sum(lnWithout) + Math.max(0, found.at(0)?.gain ?? 0);
    return { peaks, red: peaks.at(0)?.red ?? redBeside(), lnEvidence };
  }

  // A source is far louder in some pulsars than in others, so the best line in any one of them may be a source too.
  const [inAll, inOne] = bestPeaks();
  const sources = inAll.toSpliced(SCAN.zoomed, 0, ...inOne.slice(0, SCAN.zoomed));
  return { source: candidates(sources, true), line: candidates(inOne, false) };
}

export interface BackgroundScan {
  /** Places that span the posterior, best first. */
  peaks: Omit<Candidate, "red">[];
  /** The loudest that is nearly as good as the best. It leaves the least for red noise to explain. */
  loudest: number[];
  lnEvidence: number;
}

/** Adds to an uncorrelated `start` a common spectrum at each amplitude and slope of a grid. */
export function scanBackground(parameters: Parameters, start: Fit): BackgroundScan {
  const { log10A, gamma } = parameters.priors;
  const step = Math.min(SCAN.amplitudeStep / (log10A.upper - log10A.lower), 0.1);
  const slopes = midpoints(Math.max(1, Math.ceil(gamma.upper - gamma.lower)));
  const lnEvidenceOf = (fit: Fit): number => {
    const fits = acrossRedNoise(fit);
    return sum([...start.state.red.keys()].map((a) => logSumExp(fits.map((one) => one.lnOwn(a)))));
  };
  const points: { cube: number[]; lnEvidence: number }[] = [];
  for (const slope of slopes) {
    for (let amplitude = step / 2, best = -Infinity; amplitude < 1; amplitude += step) {
      const cube = [amplitude, slope];
      const fit = start.with({ spectrum: parameters.spectrum({ kind: "common", cube, loud: [] }) });
      // Of the spectra that change nothing, the first stands for all.
      if (best > -Infinity && sum(fit.lnDets) - sum(start.lnDets) < SCAN.leastRise) continue;
      const lnEvidence = lnEvidenceOf(fit);
      points.push({ cube, lnEvidence });
      best = Math.max(best, lnEvidence);
      if (lnEvidence < best - 2 * SCAN.lnHopeless) break;
    }
  }
  const [best] = points.sort((a, b) => b.lnEvidence - a.lnEvidence);
  const good = points.filter(({ lnEvidence }) => lnEvidence > best.lnEvidence - SCAN.clearLead);
  const amplitudes = good.filter(({ cube }) => cube[1] === best.cube[1]).map(({ cube }) => cube[0]);
  return {
    peaks: good.slice(0, 2 * SCAN.peaks).map(({ cube }) => ({ cube, widths: [step / 2, 0.3 / slopes.length] })),
    loudest: [Math.max(best.cube[0], Math.max(...amplitudes) - step / 2), best.cube[1]],
    lnEvidence: best.lnEvidence,
  };
}
