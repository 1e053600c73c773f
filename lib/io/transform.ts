import FFT from "fft.js";

/** e^(−2πi turns(n) / period) for n below `count`. Whole numbers of turns keep the phases exact in long series. */
function phases(count: number, period: number, turns: (n: number) => number): Float64Array {
  const values = new Float64Array(2 * count);
  for (let n = 0; n < count; n++) {
    const angle = (-2 * Math.PI * (turns(n) % period)) / period;
    values[2 * n] = Math.cos(angle);
    values[2 * n + 1] = Math.sin(angle);
  }
  return values;
}

/** Multiplies the complex `values` by `factors`, in place, as far as the factors reach. */
export function multiply(values: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < factors.length; i += 2) {
    const re = values[i] * factors[i] - values[i + 1] * factors[i + 1];
    values[i + 1] = values[i] * factors[i + 1] + values[i + 1] * factors[i];
    values[i] = re;
  }
}

/**
 * Bins `first` to `first + bins − 1` of the discrete Fourier transform of a real series of any length, in NumPy's sign
 * convention. It is Bluestein's chirp transform, one block of samples at a time, so memory depends on the band alone.
 */
export class BandTransform {
  /** The transform of the samples added so far, as re, im, re, im, … */
  readonly spectrum: Float64Array;
  private readonly fft: FFT;
  private readonly blockLength: number;
  private readonly chirpIn: Float64Array;
  private readonly kernel: Float64Array;

  constructor(
    private readonly length: number,
    private readonly first: number,
    private readonly bins: number,
  ) {
    const size = 2 ** Math.ceil(Math.log2(Math.max(1024, 4 * bins)));
    this.fft = new FFT(size);
    this.blockLength = size - bins + 1;
    this.spectrum = new Float64Array(2 * bins);
    // 2mn = m² + n² − (m − n)² turns the sum over samples n into a convolution, with negative lags wrapped round.
    this.chirpIn = phases(this.blockLength, 2 * length, (n) => n * n + 2 * first * n);
    this.kernel = new Float64Array(2 * size);
    const chirp = phases(size, 2 * length, (lag) => -((lag < bins ? lag : size - lag) ** 2));
    this.fft.transform(this.kernel, chirp);
  }

  /** Adds the samples that begin at index `offset` of the series. */
  add(samples: Float64Array, offset: number): void {
    const { fft, blockLength, chirpIn, spectrum, first } = this;
    const block = new Float64Array(this.kernel.length);
    const transformed = new Float64Array(this.kernel.length);
    for (let start = 0; start < samples.length; start += blockLength) {
      block.fill(0);
      for (let n = 0; n < Math.min(blockLength, samples.length - start); n++) {
        block[2 * n] = samples[start + n] * chirpIn[2 * n];
        block[2 * n + 1] = samples[start + n] * chirpIn[2 * n + 1];
      }
      fft.transform(transformed, block);
      multiply(transformed, this.kernel);
      fft.inverseTransform(block, transformed);
      const chirpOut = phases(this.bins, 2 * this.length, (m) => m * m + 2 * (first + m) * (offset + start));
      multiply(block, chirpOut);
      for (let i = 0; i < spectrum.length; i++) spectrum[i] += block[i];
    }
  }
}
