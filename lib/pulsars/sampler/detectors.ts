import { dot, sum } from "../../numerics/moments";
import { triangle } from "../../numerics/packed";
import { frequencyCount, type PulsarArray } from "../array";
import { filter, fourierShapes } from "../likelihood";
import { earthTermFactor, exp10, type PowerLaw, powerLawVariances } from "../physics";
import { type SquareRoot, squareRoot, writeCovariance } from "../square-root";
import { Products } from "./products";

/**
 * Red noise is summed over the midpoints of a grid on its prior, log10 A on (−20, −11) and γ on (0, 7). A cell's
 * number is its slope's times AMPLITUDES, plus its amplitude's.
 */
export const AMPLITUDES = 90;
export const SLOPES = 28;
export const CELLS = AMPLITUDES * SLOPES;
/** Red noise with a smaller squared signal-to-noise ratio than this counts as none, which saves half the work. */
const INVISIBLE = 1e-4;

export const redNoiseAt = (cell: number): PowerLaw => ({
  log10A: -20 + (9 * ((cell % AMPLITUDES) + 0.5)) / AMPLITUDES,
  gamma: (7 * (Math.floor(cell / AMPLITUDES) + 0.5)) / SLOPES,
});

const POWERS = Float64Array.from({ length: AMPLITUDES }, (_, cell) => exp10(2 * redNoiseAt(cell).log10A));

function offsets(sizes: number[]): Int32Array {
  const starts = new Int32Array(sizes.length + 1);
  for (const [a, size] of sizes.entries()) starts[a + 1] = starts[a] + size;
  return starts;
}

/**
 * An array laid out for the sampler. Each pulsar is some measurements of unit noise, and one buffer holds a vector or
 * a triangle for all the pulsars, one after another.
 */
export class Detectors {
  readonly count: number;
  /** Red noise that is fixed is part of their unit noise. */
  readonly roots: SquareRoot[];
  /** How many of each pulsar's first measurements have noise that can change. */
  readonly sizes: Int32Array;
  /** ln L − ln L(Φ = 0), less a fit's `lnLikelihood`. */
  readonly lnOffset: number;
  /** Where each pulsar's part of a vector, and of a list of triangles, begins. The last entry is the total. */
  readonly starts: Int32Array;
  readonly corners: Int32Array;
  readonly data: Float64Array;
  readonly products: Products;
  /** R times the sine and the cosine of each of the background's frequencies. */
  readonly harmonics: { templates: Float64Array[] }[];
  readonly isRedFixed: boolean;
  /** R Φ Rᵀ of the red noise at A = 1 for each slope, and its trace in each pulsar. */
  private readonly redShapes: Float64Array[];
  private readonly redTraces: Float64Array[];

  /** The background uses the first `bins` frequencies. */
  constructor(
    readonly array: PulsarArray,
    readonly bins: number,
    fixedRedNoise?: readonly PowerLaw[],
  ) {
    const { positions, precision, projection, span } = array;
    const spectrumOf = (law: PowerLaw): Float64Array => powerLawVariances(law, span, frequencyCount(array));
    let lnFixed = 0;
    this.roots = precision.map((matrix, a) => {
      const root = squareRoot(matrix, projection[a]);
      if (!fixedRedNoise) return root;
      const everyShape = fourierShapes(new Float64Array(frequencyCount(array)).fill(1));
      const filtered = filter(root, spectrumOf(fixedRedNoise[a]), everyShape);
      lnFixed += filtered.lnRatio;
      return squareRoot(filtered.precision, filtered.projection);
    });
    this.count = positions.length;
    this.isRedFixed = fixedRedNoise !== undefined;
    this.sizes = Int32Array.from(this.roots, ({ rows }) => Math.min(rows.length, fixedRedNoise ? 2 * bins : Infinity));
    this.starts = offsets(this.roots.map(({ rows }) => rows.length));
    this.corners = offsets(Array.from(this.sizes, triangle));
    this.data = Float64Array.from(this.roots.flatMap((root) => root.data));
    this.lnOffset = lnFixed + dot(this.data, this.data) / 2;
    this.products = new Products(this.roots, earthTermFactor(positions), 2 * frequencyCount(array), 2 * bins);
    this.harmonics = Array.from({ length: bins }, (_, k) => ({
      templates: [2 * k, 2 * k + 1].map((j) =>
        Float64Array.from(this.roots.flatMap(({ rows }) => rows.map((row) => row[j]))),
      ),
    }));

    this.redShapes = Array.from({ length: fixedRedNoise ? 1 : SLOPES }, (_, slope) => {
      const variances = spectrumOf({ ...redNoiseAt(slope * AMPLITUDES), log10A: 0 });
      const shape = new Float64Array(this.corners[this.count]);
      if (!fixedRedNoise)
        for (const [a, root] of this.roots.entries()) writeCovariance(root, variances, shape, this.corners[a]);
      return shape;
    });
    this.redTraces = this.redShapes.map((shape) =>
      Float64Array.from(this.sizes, (size, a) =>
        sum(Array.from({ length: size }, (_, i) => shape[this.corners[a] + triangle(i) + i])),
      ),
    );
  }

  /** The factor on the red noise's shape in this cell. */
  redPower(a: number, cell: number): number {
    const power = POWERS[cell % AMPLITUDES];
    return power * this.redTraces[Math.floor(cell / AMPLITUDES)][a] < INVISIBLE ? 0 : power;
  }

  /** Writes pulsar a's part of `out`: its red noise in this cell, plus its part of some `covariances`. */
  writeNoise(a: number, cell: number, covariances: Float64Array | undefined, out: Float64Array): void {
    const shape = this.redShapes[Math.floor(cell / AMPLITUDES)];
    const power = this.redPower(a, cell);
    const corner = this.corners[a];
    const end = this.corners[a + 1];
    let entry = corner;
    if (covariances) {
      const stride = triangle(2 * this.bins);
      const shift = a * stride - corner;
      const shared = Math.min(end, corner + stride);
      for (; entry < shared; entry++) out[entry] = power * shape[entry] + covariances[entry + shift];
    }
    for (; entry < end; entry++) out[entry] = power * shape[entry];
  }
}
