/** Weight `i` of a periodic Tukey window, whose two slopes cover the fraction `taper` of its length. */
export function tukeyWeight(i: number, length: number, taper: number): number {
  const rise = (2 * Math.min(i, length - i)) / (taper * length);
  return rise < 1 ? Math.sin((Math.PI / 2) * rise) ** 2 : 1;
}

/** The unitary inverse Fourier transform of any number of complex values, as re, im, re, im, …, in NumPy's sign convention. */
export function inverseTransform(values: Float64Array): Float64Array {
  const size = values.length;
  const turns = values.map((_, i) => (i % 2 === 0 ? Math.cos : Math.sin)((2 * Math.PI * (i - (i % 2))) / size));
  const result = new Float64Array(size);
  for (let n = 0; n < size; n += 2) {
    let re = 0;
    let im = 0;
    for (let k = 0, turn = 0; k < size; k += 2, turn += turn + n < size ? n : n - size) {
      re += values[k] * turns[turn] - values[k + 1] * turns[turn + 1];
      im += values[k] * turns[turn + 1] + values[k + 1] * turns[turn];
    }
    result[n] = re / Math.sqrt(size / 2);
    result[n + 1] = im / Math.sqrt(size / 2);
  }
  return result;
}
