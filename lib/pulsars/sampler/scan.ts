// Red noise can absorb even a very loud source, and a chain may then never find it: the source gains nothing until every
// pulsar's red noise has let go. So a new source starts from a coarse scan in which the red noise is summed over.
import { logAddExp } from "../../numerics/log-space";
import { sum } from "../../numerics/moments";
import { AMPLITUDES, SLOPES } from "./detectors";
import type { Fit } from "./fit";
import { LINE_RESPONSE, type Parameters } from "./parameters";
import { SCAN } from "./tuning";

export interface Candidates {
  /** The peaks of the scan, best first, each with about how wide it is along every axis. There may be none. */
  peaks: { cube: number[]; widths: number[] }[];
  /** The red noise that fits best beside the first. */
  red: Int32Array;
  /** Rough, and only to be compared with another scan's. */
  lnEvidence: number;
}

const midpoints = (count: number): number[] => Array.from({ length: count }, (_, i) => (i + 0.5) / count);

/**
 * Adds to an uncorrelated `start` a line at each frequency and strain of a grid. Where it is in all the pulsars it stands
 * for a source.
 */
export function scan(parameters: Parameters, start: Fit): Record<"source" | "line", Candidates> {
  const { count, bins, isRedFixed } = parameters.detectors;
  const cellsAt = (slope: number): number[] =>
    midpoints(SCAN.redAmplitudes).map(
      (place) => Math.floor(slope * SLOPES) * AMPLITUDES + Math.floor(((1 + 2 * place) / 3) * AMPLITUDES),
    );
  const cells = isRedFixed ? [0] : midpoints(SCAN.redSlopes).flatMap(cellsAt);
  const patterns = new Float64Array(3 * count).map((_, i) => (i % 3 === 0 ? LINE_RESPONSE : 0));
  const lines = midpoints(SCAN.perFrequency * bins).flatMap((place) => {
    const cycles = 0.5 + place * bins;
    const first = parameters.place([parameters.placeOfCycles(cycles), 0.5, 0.5, 0.5]);
    const width = parameters.placeOfCycles(cycles + 0.5 / SCAN.perFrequency) - first.cube[0];
    return midpoints(SCAN.strains).map((strain) => ({
      ...parameters.place(first.cube.with(1, strain), first),
      patterns,
      width,
    }));
  });

  const lnSums = lines.map(() => new Float64Array(count).fill(-Infinity));
  const withLine = (fit: Fit, line: number): Fit => fit.with({ sources: [...start.state.sources, lines[line]] });
  const atCell = (fit: Fit, cell: number): Fit => fit.with({ red: new Int32Array(count).fill(cell) });
  const lnWithout = new Float64Array(count).fill(-Infinity);
  for (const cell of cells) {
    let fit = atCell(start, cell);
    for (let a = 0; a < count; a++) lnWithout[a] = logAddExp(lnWithout[a], fit.lnOwn(a));
    lnSums.forEach((sums, line) => {
      fit = withLine(fit, line);
      for (let a = 0; a < count; a++) sums[a] = logAddExp(sums[a], fit.lnOwn(a));
    });
  }

  /** The peaks of a line in these pulsars. One that loses to no line at all still counts, as correlations may save it. */
  function peaksIn(pulsars: number[], rest: { cube: number[]; widths: number[] }) {
    const gains = lnSums.map((sums) => sum(pulsars.map((a) => sums[a] - lnWithout[a])));
    return gains.flatMap((gain, line) => {
      const [strain, { cube, width }] = [line % SCAN.strains, lines[line]];
      const [fainter, louder] = [strain > 0 ? gains[line - 1] : 0, strain < SCAN.strains - 1 ? gains[line + 1] : 0];
      const beside = [gains[line - SCAN.strains], gains[line + SCAN.strains], louder];
      if (gain < fainter + SCAN.leastRise || beside.some((other) => other > gain)) return [];
      const widths = [width, 0.5 / SCAN.strains, ...rest.widths];
      return [{ gain, line, pulsars, cube: [cube[0], cube[1], ...rest.cube], widths }];
    });
  }

  function candidates(found: ReturnType<typeof peaksIn>): Candidates {
    const peaks = found.sort((a, b) => b.gain - a.gain).slice(0, SCAN.peaks);
    const best = peaks.at(0);
    const [plain, lined] = [start, best ? withLine(start, best.line) : start].map((fit) =>
      cells.map((cell) => atCell(fit, cell)),
    );
    const red = new Int32Array(count).map((_, a) => {
      const fits = best?.pulsars.includes(a) ? lined : plain;
      return fits.reduce((top, fit) => (fit.lnOwn(a) > top.lnOwn(a) ? fit : top)).state.red[a];
    });
    const lnEvidence = sum(lnWithout) + Math.max(0, best?.gain ?? 0);
    return { peaks: peaks.map(({ cube, widths }) => ({ cube, widths })), red, lnEvidence };
  }

  return {
    source: candidates(peaksIn([...lnWithout.keys()], { cube: [0.5, 0.5], widths: [0.35, 0.35] })),
    line: candidates(midpoints(count).flatMap((place, a) => peaksIn([a], { cube: [place], widths: [0.3 / count] }))),
  };
}
