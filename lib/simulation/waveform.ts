import type { Burst, Source } from "./types";

/** Sources are summed in blocks of this many bins. */
const BLOCK = 32;
/** Bins this far outside a block see its sources through a series whose terms fall by 4 each. */
const NEAR = 48;
/** Terms of that series: 4⁻²⁶ is the rounding error of a float64. */
const TERMS = 26;

/**
 * A sinusoid adds A e^(−iφ) e^(iπ(f−k)) sinc(f−k) to bin k, which is residue / (f − k): the residue
 * A e^(i(πf−φ)) sin(πf) / π is the same for every bin. Adds that to the bins `from` … `to` − 1 and returns it.
 */
function addLeakage(spectrum: Float64Array, source: Source, from: number, to: number): [number, number] {
  const { amplitude, frequency, phase } = source;
  const nearest = Math.round(frequency);
  // Whole bins drop out of the residue, and leaving them out keeps it exact close to a bin's centre.
  const angle = Math.PI * (frequency - nearest);
  const re = amplitude * Math.cos(angle - phase);
  const im = amplitude * Math.sin(angle - phase);
  if (Math.abs(angle) < 1e-200) {
    if (nearest >= from && nearest < to) {
      spectrum[2 * nearest] += re;
      spectrum[2 * nearest + 1] += im;
    }
    return [0, 0];
  }
  const residueRe = (re * Math.sin(angle)) / Math.PI;
  const residueIm = (im * Math.sin(angle)) / Math.PI;
  for (let bin = from; bin < to; bin++) {
    const reciprocal = 1 / (frequency - bin);
    spectrum[2 * bin] += residueRe * reciprocal;
    spectrum[2 * bin + 1] += residueIm * reciprocal;
  }
  return [residueRe, residueIm];
}

/** Adds one sinusoid, with its leakage into every bin, to a spectrum held as re, im, re, im, … */
export function addSinusoid(spectrum: Float64Array, source: Source): void {
  addLeakage(spectrum, source, 0, spectrum.length / 2);
}

/** Adds a crowd of sources within half a block of `centre`, using 1/(f − k) = −Σₚ (f − centre)ᵖ / (k − centre)ᵖ⁺¹. */
function addCrowd(spectrum: Float64Array, crowd: Source[], centre: number): void {
  const bins = spectrum.length / 2;
  const from = Math.max(0, centre - BLOCK / 2 - NEAR);
  const to = Math.min(bins, centre + BLOCK / 2 + NEAR);
  const moments = new Float64Array(2 * TERMS);
  for (const source of crowd) {
    const [re, im] = addLeakage(spectrum, source, from, to);
    for (let term = 0, power = 1; term < TERMS; term++, power *= source.frequency - centre) {
      moments[2 * term] += re * power;
      moments[2 * term + 1] += im * power;
    }
  }
  for (let bin = 0; bin < bins; bin++) {
    if (bin >= from && bin < to) continue;
    const reciprocal = 1 / (bin - centre);
    let re = 0;
    let im = 0;
    for (let term = TERMS - 1; term >= 0; term--) {
      re = (re + moments[2 * term]) * reciprocal;
      im = (im + moments[2 * term + 1]) * reciprocal;
    }
    spectrum[2 * bin] -= re;
    spectrum[2 * bin + 1] -= im;
  }
}

/**
 * The spectrum of a sum of sinusoids, as re, im, re, im, … Every source leaks into every bin. The distant leakage of
 * crowded sources is summed as a series, which agrees with the plain sum to rounding error.
 *
 * @example spectrumOf([{ amplitude: 3, frequency: 10.4, phase: 0 }], 32)
 */
export function spectrumOf(sources: readonly Source[], bins: number): Float64Array {
  const spectrum = new Float64Array(2 * bins);
  const blocks = new Map<number, Source[]>();
  for (const source of sources) {
    const block = Math.floor(source.frequency / BLOCK);
    const crowd = blocks.get(block);
    if (crowd) crowd.push(source);
    else blocks.set(block, [source]);
  }
  for (const [block, crowd] of blocks) {
    if (crowd.length > TERMS && bins > 4 * NEAR) addCrowd(spectrum, crowd, (block + 0.5) * BLOCK);
    else for (const source of crowd) addSinusoid(spectrum, source);
  }
  return spectrum;
}

/** Adds a burst, A e^(−iφ) e^(−2πikt) / √bins in bin k, to a spectrum held as re, im, re, im, … */
export function addBurst(spectrum: Float64Array, { amplitude, time, phase }: Burst): void {
  const size = amplitude / Math.sqrt(spectrum.length / 2);
  const [cos, sin] = [Math.cos(2 * Math.PI * time), Math.sin(2 * Math.PI * time)];
  for (let i = 0, re = size * Math.cos(phase), im = -size * Math.sin(phase); i < spectrum.length; i += 2) {
    spectrum[i] += re;
    spectrum[i + 1] += im;
    const turned = re * cos + im * sin;
    im = im * cos - re * sin;
    re = turned;
  }
}

/** Fills `shape` with (k + firstBin)^slope for each bin k, scaled to a mean of 1. */
export function powerLawShape(shape: Float64Array, slope: number, firstBin: number): Float64Array {
  let sum = 0;
  for (let k = 0; k < shape.length; k++) {
    shape[k] = Math.exp(slope * Math.log(1 + k / firstBin));
    sum += shape[k];
  }
  for (let k = 0; k < shape.length; k++) shape[k] *= shape.length / sum;
  return shape;
}
