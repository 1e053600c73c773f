/**
 * A sinusoid is a complex amplitude times the real template sin(πf) / (π(f − k)). One pass over the bins for each
 * frequency is therefore all that the likelihood ever needs. Among N samples in time, the same "sinusoid" is a burst, and
 * its template is the periodic one, sin(πf) / (N sin(π(f − k)/N)).
 */
import type { DetectorData, Source } from "../../simulation/types";

export interface Template {
  readonly frequency: number;
  /** N if it is periodic, and otherwise 0. */
  readonly period: number;
  /** sin(πf) / π, and that times Σₖ 1 / (f − k), from which overlaps follow. */
  readonly sine: number;
  readonly sineSum: number;
  /** Its squared length. */
  readonly norm: number;
  /** Its product with each detector's data. */
  readonly re1: number;
  readonly im1: number;
  readonly re2: number;
  readonly im2: number;
}

export interface Sinusoid {
  readonly template: Template;
  /** A e^(i(πf − φ)), which multiplies the template, and A. */
  readonly re: number;
  readonly im: number;
  readonly amplitude: number;
}

export function sinusoidOf(template: Template, re: number, im: number): Sinusoid {
  return { template, re, im, amplitude: Math.sqrt(re * re + im * im) };
}

/** In the paper's parameters. */
export function sourceOf({ template: { frequency }, re, im, amplitude }: Sinusoid): Source {
  const turns = frequency / 2 - Math.atan2(im, re) / (2 * Math.PI);
  return { amplitude, frequency, phase: 2 * Math.PI * (turns - Math.floor(turns)) };
}

/** The product of two templates, by partial fractions. */
export function overlap(a: Template, b: Template): number {
  const gap = b.frequency - a.frequency;
  // Closer than this the formula loses more to rounding than the templates differ.
  if (Math.abs(gap) < 3e-6) return (a.norm + b.norm) / 2;
  if (a.period) return Math.sin(Math.PI * gap) / (a.period * Math.sin((Math.PI * gap) / a.period));
  return (a.sineSum * b.sine - b.sineSum * a.sine) / gap;
}

/** Takes sinusoids out of a spectrum, in place. */
export function subtract(spectrum: Float64Array, sinusoids: readonly Sinusoid[]): Float64Array {
  for (const { template, re, im } of sinusoids) {
    const { frequency, sine, period } = template;
    for (let i = 0, bin = 0; i < spectrum.length; i += 2, bin++) {
      const value =
        sine / (period ? (period / Math.PI) * Math.sin((Math.PI * (frequency - bin)) / period) : frequency - bin);
      spectrum[i] -= re * value;
      spectrum[i + 1] -= im * value;
    }
  }
  return spectrum;
}

/** Bins this far outside a block of this size see it through a series whose terms fall by 4: 4⁻²⁴ is a rounding error. */
const NEAR = 12;
const BLOCK = 8;
const TERMS = 24;
/** A block gets its series once it has been asked for so often that the series has paid for itself. */
const USES = TERMS;

export class Templates {
  readonly bins: number;
  /** For each block, the coefficients of the five sums over the distant bins, as powers of the offset from its middle. */
  private readonly series: (Float64Array | undefined)[];
  private readonly uses: Int32Array;
  /** For periodic templates: the cosine and the sine of πk/N. */
  private readonly turns?: Float64Array;
  /** About how many microseconds `at` takes. */
  readonly cost: number;

  constructor(private readonly data: DetectorData & { isPeriodic?: boolean }) {
    this.bins = data.s1.length / 2;
    this.cost = (data.isPeriodic ? this.bins : Math.min(this.bins, 64)) / 200;
    if (data.isPeriodic) {
      this.turns = data.s1.map((_, i) => (i % 2 === 0 ? Math.cos : Math.sin)((Math.PI * (i >> 1)) / this.bins));
    }
    this.uses = new Int32Array(Math.ceil((this.bins + 1) / BLOCK));
    this.series = Array.from(this.uses, () => undefined);
  }

  at(wanted: number): Template {
    const { s1, s2 } = this.data;
    const nearest = Math.round(wanted);
    // A hair off the bin's centre, the template has no 0/0 and is the same to rounding.
    const frequency = Math.abs(wanted - nearest) < 1e-10 ? nearest + 1e-10 : wanted;
    const sine = ((1 - 2 * (nearest & 1)) * Math.sin(Math.PI * (frequency - nearest))) / Math.PI;
    if (this.turns) return this.periodicAt(frequency, sine, this.turns);
    const block = Math.max(0, Math.floor(nearest / BLOCK));
    const series = this.seriesOf(block);
    let sum = 0;
    let squares = 0;
    let re1 = 0;
    let im1 = 0;
    let re2 = 0;
    let im2 = 0;
    if (series) {
      const offset = frequency - middleOf(block);
      for (let i = series.length - 5; i >= 0; i -= 5) {
        // Σ 1/(f − k)² is minus the slope of Σ 1/(f − k).
        squares = squares * offset - sum;
        sum = sum * offset + series[i];
        re1 = re1 * offset + series[i + 1];
        im1 = im1 * offset + series[i + 2];
        re2 = re2 * offset + series[i + 3];
        im2 = im2 * offset + series[i + 4];
      }
    }
    const end = series ? Math.min(this.bins, (block + 1) * BLOCK + NEAR) : this.bins;
    for (let bin = series ? Math.max(0, block * BLOCK - NEAR) : 0; bin < end; bin++) {
      const reciprocal = 1 / (frequency - bin);
      sum += reciprocal;
      squares += reciprocal * reciprocal;
      re1 += reciprocal * s1[2 * bin];
      im1 += reciprocal * s1[2 * bin + 1];
      re2 += reciprocal * s2[2 * bin];
      im2 += reciprocal * s2[2 * bin + 1];
    }
    const norm = sine * sine * squares;
    return {
      frequency,
      period: 0,
      sine,
      sineSum: sine * sum,
      norm,
      re1: sine * re1,
      im1: sine * im1,
      re2: sine * re2,
      im2: sine * im2,
    };
  }

  private periodicAt(frequency: number, sine: number, turns: Float64Array): Template {
    const { s1, s2 } = this.data;
    const step = Math.PI / this.bins;
    const [cos, sin] = [Math.cos(step * frequency), Math.sin(step * frequency)];
    let re1 = 0;
    let im1 = 0;
    let re2 = 0;
    let im2 = 0;
    for (let i = 0; i < s1.length; i += 2) {
      const gap = sin * turns[i] - cos * turns[i + 1];
      // Beside its own sample, that difference has lost its digits.
      const value = (sine * step) / (Math.abs(gap) < step / 2 ? Math.sin(step * (frequency - i / 2)) : gap);
      re1 += value * s1[i];
      im1 += value * s1[i + 1];
      re2 += value * s2[i];
      im2 += value * s2[i + 1];
    }
    return { frequency, period: this.bins, sine, sineSum: 0, norm: 1, re1, im1, re2, im2 };
  }

  /** 1 / (f − k) = Σₚ (−offset)ᵖ / (middle − k)ᵖ⁺¹. */
  private seriesOf(block: number): Float64Array | undefined {
    if (this.bins <= BLOCK + 2 * NEAR + 2 * TERMS || this.series[block] || this.uses[block]++ < USES)
      return this.series[block];
    const { s1, s2 } = this.data;
    const series = new Float64Array(5 * TERMS);
    for (let bin = 0; bin < this.bins; bin++) {
      if (bin >= block * BLOCK - NEAR && bin < (block + 1) * BLOCK + NEAR) continue;
      const reciprocal = 1 / (middleOf(block) - bin);
      const shrink = Math.abs((reciprocal * BLOCK) / 2);
      for (
        let i = 0, term = reciprocal, size = 1;
        i < series.length && size > 1e-15;
        i += 5, term *= -reciprocal, size *= shrink
      ) {
        series[i] += term;
        series[i + 1] += term * s1[2 * bin];
        series[i + 2] += term * s1[2 * bin + 1];
        series[i + 3] += term * s2[2 * bin];
        series[i + 4] += term * s2[2 * bin + 1];
      }
    }
    this.series[block] = series;
    return series;
  }
}

const middleOf = (block: number): number => (block + 0.5) * BLOCK - 0.5;
