/** Where each number sits in a sinusoid's row. The first eight depend on the frequency alone. */
// biome-ignore lint/suspicious/noConstEnum: the inner loops need these offsets inlined.
export const enum Row {
  Frequency,
  /** sin(πf) / π. */
  Sine,
  /** Sine × Σₖ 1 / (f − k), from which overlaps follow. */
  SineSum,
  /** The template's squared length. */
  Norm,
  /** The template's product with each detector's data. */
  Data1Re,
  Data1Im,
  Data2Re,
  Data2Im,
  /** The complex amplitude A e^(i(πf − φ)) that multiplies the real template. */
  Re,
  Im,
  Size,
}

/** Some sinusoids in order of frequency, with what the likelihood needs to know of them. */
export class State {
  count = 0;
  rows: Float64Array;
  /** |s1 − h|² and |s2 − h|². */
  residual1 = Number.NaN;
  residual2 = Number.NaN;
  /** σ1² and σ2², which are sampled only when the background is on. */
  noise1 = Number.NaN;
  noise2 = Number.NaN;
  lnLikelihood = Number.NaN;

  constructor(capacity: number) {
    this.rows = new Float64Array(capacity * Row.Size);
  }

  frequency(index: number): number {
    return this.rows[index * Row.Size + Row.Frequency];
  }

  /** A². */
  power(index: number): number {
    const re = this.rows[index * Row.Size + Row.Re];
    const im = this.rows[index * Row.Size + Row.Im];
    return re * re + im * im;
  }

  /** The number of sinusoids below a frequency. */
  position(frequency: number): number {
    let index = 0;
    while (index < this.count && this.frequency(index) < frequency) index++;
    return index;
  }

  /** The distance from a sinusoid to its nearest neighbour. */
  clearance(index: number): number {
    const below = index > 0 ? this.frequency(index) - this.frequency(index - 1) : Infinity;
    return index + 1 < this.count ? Math.min(below, this.frequency(index + 1) - this.frequency(index)) : below;
  }

  /** Becomes `source` with `removed` rows from `first` on replaced by `added` rows, which the caller fills. */
  splice(source: State, first: number, removed: number, added: number): void {
    this.count = source.count - removed + added;
    if (this.rows.length < this.count * Row.Size) this.rows = new Float64Array((this.count + 4) * Row.Size);
    const from = source.rows;
    const to = this.rows;
    const shift = (added - removed) * Row.Size;
    for (let i = 0, end = first * Row.Size; i < end; i++) to[i] = from[i];
    for (let i = (first + removed) * Row.Size, end = source.count * Row.Size; i < end; i++) to[i + shift] = from[i];
    this.residual1 = source.residual1;
    this.residual2 = source.residual2;
    this.noise1 = source.noise1;
    this.noise2 = source.noise2;
    this.lnLikelihood = source.lnLikelihood;
  }

  clone(): State {
    const copy = new State(this.count + 1);
    copy.splice(this, 0, 0, 0);
    return copy;
  }
}
