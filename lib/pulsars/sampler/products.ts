import { triangle } from "../../numerics/packed";
import { copyOf } from "../../numerics/scratch";
import { compile, instantiate } from "../../numerics/webassembly";
import type { SquareRoot } from "../square-root";
import { PRODUCTS_CODE } from "./products-code";

type Kernels = Record<"measure" | "project" | "covariances" | "mix" | "unmix", (...numbers: number[]) => void>;

const MODULE = compile(PRODUCTS_CODE);

/**
 * Products with the matrices that never change in a run: each pulsar's root R, and the mixing M of the Earth term. They
 * are kept in WebAssembly's memory, where scripts/simd/products.ts works on them.
 */
export class Products {
  private readonly kernels: Kernels;
  private readonly heap: Float64Array;
  private readonly count: number;
  /** Of all the roots together. */
  private readonly rows: number;
  /** The addresses of the matrices, and of the room for a product's input and output. */
  private readonly at: Record<"roots" | "mixing" | "input" | "output", number>;

  /** A root has `columns` coefficients, of which the background has the first `width`. */
  constructor(
    roots: readonly SquareRoot[],
    mixing: Float64Array,
    private readonly columns: number,
    private readonly width: number,
  ) {
    const rows = roots.flatMap((root) => root.rows);
    [this.count, this.rows] = [roots.length, rows.length];
    const room = 8 * (this.count + 3) * Math.max(columns, triangle(width));
    const rootsAt = 16 * this.count;
    const mixingAt = rootsAt + 8 * rows.length * columns;
    const input = mixingAt + 8 * mixing.length;
    this.at = { roots: rootsAt, mixing: mixingAt, input, output: input + room };
    [this.kernels, this.heap] = instantiate<Kernels>(MODULE, input + 2 * room);

    new Uint32Array(this.heap.buffer).set(roots.map((root) => root.rows.length));
    rows.forEach((row, i) => {
      const start = rootsAt / 8 + (i - (i % 2)) * columns + (i % 2);
      for (let j = 0; j < columns; j++) this.heap[start + 2 * j] = row[j];
    });
    this.heap.set(mixing, mixingAt / 8);
  }

  /** R c in every pulsar, for `width` coefficients. They are the same in all if `stride` is 0. */
  measure(coefficients: Float64Array, width: number, stride: number): Float64Array {
    const { count, columns, at } = this;
    this.kernels.measure(count, columns, at.roots, this.put(coefficients), at.output, width, stride);
    return this.take(this.rows);
  }

  /** Rᵀ y at the background's coefficients, pulsar by pulsar. */
  project(data: Float64Array): Float64Array {
    const { count, columns, width, at } = this;
    this.kernels.project(count, columns, at.roots, this.put(data), at.output, width);
    return this.take(count * width);
  }

  /** R Φ Rᵀ for a variance at each of the background's frequencies. They touch only a pulsar's first `width` rows. */
  covariances(variances: Float64Array): Float64Array {
    const { count, columns, width, at } = this;
    this.kernels.covariances(count, columns, at.roots, this.put(variances), at.output, width);
    return this.take(count * triangle(width));
  }

  /** M times the modes of each coefficient in turn. The result goes pulsar by pulsar. */
  mix(modes: Float64Array): Float64Array {
    this.kernels.mix(this.count, this.at.mixing, this.put(modes), this.at.output, this.width);
    return this.take(modes.length);
  }

  /** The transpose of `mix`. */
  unmix(forces: Float64Array): Float64Array {
    this.kernels.unmix(this.count, this.at.mixing, this.put(forces), this.at.output, this.width);
    return this.take(forces.length);
  }

  private put(values: Float64Array): number {
    this.heap.set(values, this.at.input / 8);
    return this.at.input;
  }

  private take(length: number): Float64Array {
    return copyOf(this.heap.subarray(this.at.output / 8, this.at.output / 8 + length));
  }
}
