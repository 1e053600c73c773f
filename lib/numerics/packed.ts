// Symmetric and triangular matrices of even size, as their lower triangles row by row, many to one buffer.
// These are the hot loops of the pulsar likelihood, so they work in place and on two rows at a time.
import { FACTOR_CODE } from "./factor-code";
import { compile, instantiate } from "./webassembly";

/** The number of entries in a triangle, which is also where row `size` begins. */
export const triangle = (size: number): number => (size * (size + 1)) >>> 1;

type Kernel = { factor(size: number): number };

const MODULE = compile(FACTOR_CODE);
let kernel: Kernel;
let heap: Float64Array = new Float64Array(0);
/** Below this many entries, a loop copies faster than a view can be made. */
const FEW = 100;

/** Copies `length` entries. */
export function copyAt(from: Float64Array, start: number, to: Float64Array, at: number, length: number): void {
  if (length > FEW) to.set(from.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = from[start + i];
}

/**
 * Replaces the positive semidefinite S that begins at `at` by the Cholesky factor L of 1 + S, with the reciprocals of
 * its diagonal. Returns ln det L. No pivot of 1 + S is below 1, so rounding cannot make this fail. It runs in
 * WebAssembly SIMD, from scripts/simd/factor.ts, because it is most of an array's work.
 */
export function factorOnePlus(matrix: Float64Array, at: number, size: number): number {
  const length = triangle(size);
  if (length > heap.length) [kernel, heap] = instantiate<Kernel>(MODULE, 8 * length, { factor: { log: Math.log } });
  copyAt(matrix, at, heap, 0, length);
  const lnDet = kernel.factor(size);
  copyAt(heap, 0, matrix, at, length);
  return lnDet;
}

/** Replaces the x that begins at `from` by L⁻¹ x, and returns its squared length. */
export function solveForward(factor: Float64Array, at: number, size: number, x: Float64Array, from: number): number {
  let squares = 0;
  for (let i = 0, upper = at; i < size; upper += 2 * i + 3, i += 2) {
    const lower = upper + i + 1;
    let first = x[from + i];
    let second = x[from + i + 1];
    for (let k = 0; k < i; k++) {
      const known = x[from + k];
      first -= factor[upper + k] * known;
      second -= factor[lower + k] * known;
    }
    first *= factor[upper + i];
    second = (second - factor[lower + i] * first) * factor[lower + i + 1];
    x[from + i] = first;
    x[from + i + 1] = second;
    squares += first * first + second * second;
  }
  return squares;
}

/** Replaces the x that begins at `from` by L⁻ᵀ x. */
export function solveBackward(factor: Float64Array, at: number, size: number, x: Float64Array, from: number): void {
  for (let i = size - 2; i >= 0; i -= 2) {
    const upper = at + triangle(i);
    const lower = upper + i + 1;
    const second = x[from + i + 1] * factor[lower + i + 1];
    const first = (x[from + i] - factor[lower + i] * second) * factor[upper + i];
    x[from + i] = first;
    x[from + i + 1] = second;
    for (let k = 0; k < i; k++) x[from + k] -= factor[upper + k] * first + factor[lower + k] * second;
  }
}

/** The scalar product of `length` entries of a and b, from `aFrom` and `bFrom`. */
export function dotAt(a: Float64Array, aFrom: number, b: Float64Array, bFrom: number, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[aFrom + i] * b[bFrom + i];
  return sum;
}

/** Writes the scalar products of a with two other vectors, over the entries `from` up to `to`, into `out` at `at`. */
export function dotPair(
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
  from: number,
  to: number,
  out: Float64Array,
  at: number,
): void {
  let first = 0;
  let second = 0;
  for (let k = from; k < to; k++) {
    const value = a[k];
    first += value * b[k];
    second += value * c[k];
  }
  out[at] = first;
  out[at + 1] = second;
}
