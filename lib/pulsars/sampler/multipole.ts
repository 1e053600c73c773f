// An error of the clock or of the ephemeris has no part that is a pulsar's own, and so few coefficients, one or three for
// each sine and cosine, that they are integrated out exactly.
import { factorOnePlus, solveForward, triangle } from "../../numerics/packed";
import { zeros } from "../../numerics/scratch";
import type { Multipole } from "../likelihood";

/** What some pulsars together say about a multipole's coefficients. It serves a fit as `EarthTerms` does for sources. */
export class MultipoleTerms {
  private readonly width: number;
  private readonly size: number;
  /** The triangle of their precision, and then their projection. */
  private readonly sums: Float64Array;
  private readonly spreads: Float64Array;

  constructor(private readonly multipole: Multipole) {
    const { variances, responses } = multipole;
    this.width = 2 * variances.length;
    this.size = this.width * responses[0].length;
    this.sums = zeros(triangle(this.size) + this.size);
    this.spreads = zeros(this.size);
    for (let i = 0; i < this.size; i++) this.spreads[i] = Math.sqrt(variances[(i % this.width) >> 1]);
  }

  /** Adds pulsar a's part of the scalar products of the sines, cosines and data, or takes it away if `sign` is −1. */
  add(products: Float64Array, a: number, sign: number): void {
    const { width, size, sums } = this;
    const response = this.multipole.responses[a];
    const from = a * triangle(width + 1);
    for (let row = 0, entry = 0; row < size; row++) {
      const i = row % width;
      const weight = sign * response[(row - i) / width];
      for (let block = 0; block * width <= row; block++) {
        const both = weight * response[block];
        for (let j = 0, at = from + triangle(i); j <= i; j++) sums[entry++] += both * products[at++];
        if (block * width + i === row) break;
        for (let j = i + 1; j < width; j++) sums[entry++] += both * products[from + triangle(j) + i];
      }
      sums[triangle(size) + row] += weight * products[from + triangle(width) + i];
    }
  }

  /** The multipole's whole gain in ln L. */
  lnGain(): number {
    const { size, sums, spreads } = this;
    const projection = triangle(size);
    const scaled = zeros(sums.length);
    for (let i = 0, entry = 0; i < size; i++) {
      for (let j = 0; j <= i; j++, entry++) scaled[entry] = spreads[i] * spreads[j] * sums[entry];
      scaled[projection + i] = spreads[i] * sums[projection + i];
    }
    const lnDet = factorOnePlus(scaled, 0, size);
    return solveForward(scaled, 0, size, scaled, projection) / 2 - lnDet;
  }
}
