import type { Range } from "../../models/priors";
import type { Random } from "../../numerics/random";
import { type Band, overlap } from "./band";
import type { Scatter } from "./likelihood";
import { Row, type State } from "./state";

/** At most this many neighbours, within this many bins, are refitted with a sinusoid that changes. */
const NEIGHBOURS = 2;
const REACH = 1.5;

/**
 * Amplitudes for a run of neighbouring sinusoids. Given the frequencies and the other sinusoids they are nearly
 * Gaussian, so every move chooses frequencies only and has the amplitudes around them drawn afresh. That lets two
 * sinusoids share a source, or cancel each other at large amplitude, without trapping the chain.
 */
export class Refit {
  /** The frequencies that `replace` inserts, in rising order. */
  readonly frequencies: Float64Array = new Float64Array(2);
  /** Row i of the overlap matrix and of its Cholesky factor starts at i(i + 1)/2. */
  private gram: Float64Array = new Float64Array(0);
  private factor: Float64Array = new Float64Array(0);
  /** For each sinusoid: the leakage of those outside the run onto it, then the whitened fit, as re, im, re, im. */
  private work: Float64Array = new Float64Array(0);
  private readonly lowestPower: number;
  private readonly highestPower: number;
  private readonly priorVolume: number;

  /** With no random stream, the best amplitudes are taken in place of a draw, whatever the prior's bounds. */
  constructor(
    private readonly band: Band,
    amplitude: Range,
    private readonly random?: Random,
  ) {
    this.lowestPower = amplitude[0] ** 2;
    this.highestPower = amplitude[1] ** 2;
    this.priorVolume = (amplitude[1] - amplitude[0]) * band.bins;
  }

  /**
   * Makes `to` a copy of `from` in which `removed` sinusoids from `first` on give way to `added` of `frequencies`.
   * Returns ln(prior ratio × reverse ÷ forward density of the amplitudes), or −∞ for a state outside the prior. The
   * reverse move must name the same `centre`, so that it refits the same neighbours.
   */
  replace(
    from: State,
    to: State,
    first: number,
    removed: number,
    added: number,
    centre: number,
    fromScatter: Scatter,
    toScatter: Scatter,
  ): number {
    let start = first;
    let end = first + removed;
    if (added > 0) {
      const floor = start > 0 ? from.frequency(start - 1) : -0.5;
      const ceiling = end < from.count ? from.frequency(end) : this.band.bins - 0.5;
      if (!(this.frequencies[0] > floor && this.frequencies[added - 1] < ceiling)) return -Infinity;
    }
    for (let taken = 0; taken < NEIGHBOURS; taken++) {
      const below = start > 0 ? centre - from.frequency(start - 1) : REACH;
      const above = end < from.count ? from.frequency(end) - centre : REACH;
      if (below >= REACH && above >= REACH) break;
      if (below < above) start--;
      else end++;
    }
    to.splice(from, first, removed, added);
    for (let i = 0; i < added; i++) this.band.place(to, first + i, this.frequencies[i]);
    const lnReverse = this.lift(from, start, end, fromScatter, to);
    return this.draw(to, start, end - removed + added, toScatter) - lnReverse;
  }

  /** Takes a run of `state` out of the residuals of `target`. Returns ln(prior ÷ proposal density) of the run. */
  lift(state: State, start: number, end: number, scatter: Scatter, target: State): number {
    if (start === end) return 0;
    this.prepare(state, start, end, scatter);
    const { factor, work } = this;
    const rows = state.rows;
    const size = end - start;
    let distance = 0;
    for (let i = 0; i < size; i++) {
      let re = -work[4 * i + 2];
      let im = -work[4 * i + 3];
      for (let j = i; j < size; j++) {
        const entry = factor[((j * (j + 1)) >> 1) + i];
        re += entry * rows[(start + j) * Row.Size + Row.Re];
        im += entry * rows[(start + j) * Row.Size + Row.Im];
      }
      distance += re * re + im * im;
    }
    this.account(state, start, size, target, -1);
    return this.lnPriorOverPeak(state, start, size, scatter.variance) + distance / (2 * scatter.variance);
  }

  /** Draws amplitudes for a run that the residuals do not yet hold, and puts it in. Returns as `lift` does. */
  draw(state: State, start: number, end: number, scatter: Scatter): number {
    if (start === end) return 0;
    this.prepare(state, start, end, scatter);
    const { factor, work, random } = this;
    const rows = state.rows;
    const size = end - start;
    const deviation = Math.sqrt(scatter.variance);
    let distance = 0;
    for (let i = size - 1; i >= 0; i--) {
      const kickRe = random ? random.normal() : 0;
      const kickIm = random ? random.normal() : 0;
      distance += kickRe * kickRe + kickIm * kickIm;
      let re = work[4 * i + 2] + deviation * kickRe;
      let im = work[4 * i + 3] + deviation * kickIm;
      for (let j = i + 1; j < size; j++) {
        const entry = factor[((j * (j + 1)) >> 1) + i];
        re -= entry * rows[(start + j) * Row.Size + Row.Re];
        im -= entry * rows[(start + j) * Row.Size + Row.Im];
      }
      const inverse = 1 / factor[(i * (i + 3)) >> 1];
      rows[(start + i) * Row.Size + Row.Re] = re * inverse;
      rows[(start + i) * Row.Size + Row.Im] = im * inverse;
      if (random && !this.allows(state.power(start + i))) return -Infinity;
    }
    this.account(state, start, size, state, 1);
    return this.lnPriorOverPeak(state, start, size, scatter.variance) + distance / 2;
  }

  /** Whether the prior allows an amplitude with this square. */
  allows(power: number): boolean {
    return power > this.lowestPower && power < this.highestPower;
  }

  /** Puts one sinusoid of `state`, as it stands, into the residuals of `target` (sign 1) or takes it out (−1). */
  accountFor(state: State, index: number, target: State, sign: number): void {
    this.prepare(state, index, index + 1, ANY_SCATTER);
    this.account(state, index, 1, target, sign);
  }

  /** Solves the run's least-squares problem as far as the Cholesky factor and the whitened fit. */
  private prepare(state: State, start: number, end: number, scatter: Scatter): void {
    const size = end - start;
    if (this.work.length < 4 * size) {
      this.work = new Float64Array(4 * (size + 4));
      this.gram = new Float64Array((size + 4) ** 2);
      this.factor = new Float64Array((size + 4) ** 2);
    }
    const { gram, factor, work } = this;
    const rows = state.rows;
    const { weight, variance } = scatter;
    // A Gaussian as wide as the amplitude prior keeps draws within its bounds, and the matrix invertible.
    const ridge = (6 * variance) / this.highestPower + 1e-10;
    const firstRow = start * Row.Size;
    const endRow = end * Row.Size;
    const lastRow = state.count * Row.Size;
    for (let i = 0, row = firstRow, line = 0; i < size; i++, row += Row.Size, line += i) {
      let leakRe = 0;
      let leakIm = 0;
      for (let other = firstRow ? 0 : endRow; other < lastRow; ) {
        const product = overlap(rows, row, other);
        leakRe += product * rows[other + Row.Re];
        leakIm += product * rows[other + Row.Im];
        other += Row.Size;
        if (other === firstRow) other = endRow;
      }
      let re = weight * rows[row + Row.Data1Re] + (1 - weight) * rows[row + Row.Data2Re] - leakRe;
      let im = weight * rows[row + Row.Data1Im] + (1 - weight) * rows[row + Row.Data2Im] - leakIm;
      let diagonal = rows[row + Row.Norm] + ridge;
      for (let j = 0, otherLine = 0; j < i; j++, otherLine += j) {
        let entry = overlap(rows, row, firstRow + j * Row.Size);
        gram[line + j] = entry;
        for (let k = 0; k < j; k++) entry -= factor[line + k] * factor[otherLine + k];
        entry /= factor[otherLine + j];
        factor[line + j] = entry;
        diagonal -= entry * entry;
        re -= entry * work[4 * j + 2];
        im -= entry * work[4 * j + 3];
      }
      const root = Math.sqrt(Math.max(diagonal, ridge));
      factor[line + i] = root;
      work[4 * i] = leakRe;
      work[4 * i + 1] = leakIm;
      work[4 * i + 2] = re / root;
      work[4 * i + 3] = im / root;
    }
  }

  /** Changes the residuals of `target` by what the prepared run does to them, times `sign`. */
  private account(state: State, start: number, size: number, target: State, sign: number): void {
    const { gram, work } = this;
    const rows = state.rows;
    let shared = 0;
    let match1 = 0;
    let match2 = 0;
    for (let i = 0, row = start * Row.Size, line = 0; i < size; i++, row += Row.Size, line += i) {
      const re = rows[row + Row.Re];
      const im = rows[row + Row.Im];
      let crossRe = work[4 * i];
      let crossIm = work[4 * i + 1];
      for (let j = 0; j < i; j++) {
        crossRe += gram[line + j] * rows[(start + j) * Row.Size + Row.Re];
        crossIm += gram[line + j] * rows[(start + j) * Row.Size + Row.Im];
      }
      shared += rows[row + Row.Norm] * (re * re + im * im) + 2 * (re * crossRe + im * crossIm);
      match1 += re * rows[row + Row.Data1Re] + im * rows[row + Row.Data1Im];
      match2 += re * rows[row + Row.Data2Re] + im * rows[row + Row.Data2Im];
    }
    target.residual1 += sign * (shared - 2 * match1);
    target.residual2 += sign * (shared - 2 * match2);
  }

  /** The run's prior density over the proposal's peak density. A flat prior on A is 1 / (2πA) in the plane. */
  private lnPriorOverPeak(state: State, start: number, size: number, variance: number): number {
    let lnRatio = 0;
    let ratio = 1;
    for (let i = 0; i < size; i++) {
      const root = this.factor[(i * (i + 3)) >> 1];
      ratio *= variance / (root * root * Math.sqrt(state.power(start + i)) * this.priorVolume);
      if (ratio > 1e-100 && ratio < 1e100) continue;
      lnRatio += Math.log(ratio);
      ratio = 1;
    }
    return lnRatio + Math.log(ratio);
  }
}

const ANY_SCATTER: Scatter = { weight: 0.5, variance: 1 };
