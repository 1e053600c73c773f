import type { DetectorData, Source } from "../../simulation/types";
import { Row, State } from "./state";

/**
 * The data as sinusoids see them. A sinusoid is a complex amplitude times the real template sin(πf) / (π(f − k)), so
 * one pass over the bins for each frequency is all the likelihood ever needs.
 */
export class Band {
  readonly bins: number;
  /** |s1|², |s2|² and |s1 − s2|². */
  readonly energy1: number;
  readonly energy2: number;
  readonly differenceEnergy: number;
  private readonly interleaved: Float64Array;

  constructor(readonly data: DetectorData) {
    const { s1, s2 } = data;
    this.bins = s1.length / 2;
    this.energy1 = s1.reduce((sum, value) => sum + value * value, 0);
    this.energy2 = s2.reduce((sum, value) => sum + value * value, 0);
    this.differenceEnergy = s1.reduce((sum, value, i) => sum + (value - s2[i]) ** 2, 0);
    this.interleaved = new Float64Array(4 * this.bins);
    for (let i = 0; i < s1.length; i++) {
      this.interleaved[2 * i - (i % 2)] = s1[i];
      this.interleaved[2 * i - (i % 2) + 2] = s2[i];
    }
  }

  emptyState(): State {
    const state = new State(1);
    state.residual1 = this.energy1;
    state.residual2 = this.energy2;
    return state;
  }

  /** |w·r1 + (1 − w)·r2|², from the residuals r1 and r2 of the two detectors. */
  blendedResidual(state: State, weight: number): number {
    return weight * state.residual1 + (1 - weight) * (state.residual2 - weight * this.differenceEnergy);
  }

  /** Fills the part of a row that depends on the frequency. */
  place(state: State, index: number, wanted: number): void {
    const nearest = Math.round(wanted);
    // A hair off the bin's centre, the template has no 0/0 and is the same to rounding.
    const frequency = Math.abs(wanted - nearest) < 1e-10 ? nearest + 1e-10 : wanted;
    const sine = ((1 - 2 * (nearest & 1)) * Math.sin(Math.PI * (frequency - nearest))) / Math.PI;
    const data = this.interleaved;
    let sum = 0;
    let squares = 0;
    let re1 = 0;
    let im1 = 0;
    let re2 = 0;
    let im2 = 0;
    for (let bin = 0, i = 0; i < data.length; bin++, i += 4) {
      const reciprocal = 1 / (frequency - bin);
      sum += reciprocal;
      squares += reciprocal * reciprocal;
      re1 += reciprocal * data[i];
      im1 += reciprocal * data[i + 1];
      re2 += reciprocal * data[i + 2];
      im2 += reciprocal * data[i + 3];
    }
    const rows = state.rows;
    const row = index * Row.Size;
    rows[row + Row.Frequency] = frequency;
    rows[row + Row.Sine] = sine;
    rows[row + Row.SineSum] = sine * sum;
    rows[row + Row.Norm] = sine * sine * squares;
    rows[row + Row.Data1Re] = sine * re1;
    rows[row + Row.Data1Im] = sine * im1;
    rows[row + Row.Data2Re] = sine * re2;
    rows[row + Row.Data2Im] = sine * im2;
  }
}

/** The product of the templates in the rows that start at `a` and `b`, by partial fractions. */
export function overlap(rows: Float64Array, a: number, b: number): number {
  const gap = rows[b + Row.Frequency] - rows[a + Row.Frequency];
  // Closer than this the formula loses more to rounding than the templates differ.
  if (Math.abs(gap) < 3e-6) return (rows[a + Row.Norm] + rows[b + Row.Norm]) / 2;
  return (rows[a + Row.SineSum] * rows[b + Row.Sine] - rows[b + Row.SineSum] * rows[a + Row.Sine]) / gap;
}

/** A state's sinusoids in the paper's parameters. */
export function sourcesOf(state: State): Source[] {
  return Array.from({ length: state.count }, (_, index) => {
    const frequency = state.frequency(index);
    const angle = Math.atan2(state.rows[index * Row.Size + Row.Im], state.rows[index * Row.Size + Row.Re]);
    const turns = frequency / 2 - angle / (2 * Math.PI);
    return { amplitude: Math.sqrt(state.power(index)), frequency, phase: 2 * Math.PI * (turns - Math.floor(turns)) };
  });
}
