import gammaln from "@stdlib/math-base-special-gammaln";
import { lnVarianceIntegral } from "./variance-integral";

const NODES = 256;
const NEGLIGIBLE = -20;

/**
 * `lnVarianceIntegral` for one sample count, good to about 1e-5 and fast enough for a sampler's inner loop. Each tail
 * of the gamma distribution is its density times a factor that is smooth and bounded once it is scaled by the
 * distance from the centre. That factor is what the table holds, so it reaches any depth.
 */
export class VarianceTable {
  private static latest: VarianceTable | undefined;

  private readonly shape: number;
  private readonly width: number;
  private readonly lnGamma: number;
  private readonly lnConstant: number;
  private readonly lowerFactor: Float64Array;
  private readonly upperFactor: Float64Array;
  /** Beyond these points a tail is negligible beside the whole. */
  private readonly lowEdge: number;
  private readonly highEdge: number;

  /** A study meets the same count thousands of times in a row, so the latest table is kept. */
  static for(count: number): VarianceTable {
    if (VarianceTable.latest?.count !== count) VarianceTable.latest = new VarianceTable(count);
    return VarianceTable.latest;
  }

  private constructor(private readonly count: number) {
    const shape = count / 2 - 1;
    const width = Math.sqrt(shape);
    this.shape = shape;
    this.width = width;
    this.lnGamma = gammaln(shape);
    this.lnConstant = this.lnGamma - (count / 2) * Math.log(2 * Math.PI);
    const factorAt = (x: number, lower: number, upper: number): number => {
      const lnTail = lnVarianceIntegral(count, 2 * x, lower, upper) + (count / 2) * Math.log(2 * Math.PI);
      return Math.exp(lnTail + x) * (Math.abs(x - shape) + width);
    };
    const tabulate = (factor: (place: number) => number, limit: number): Float64Array =>
      Float64Array.from({ length: NODES + 2 }, (_, node) => (node ? factor(Math.min(1, node / NODES)) : limit));
    this.lowerFactor = tabulate(
      (place) => factorAt((place * shape * (1 + width)) / (1 + place * width), 1, Infinity),
      1 + 1 / width,
    );
    this.upperFactor = tabulate((place) => factorAt(shape + width / place - width, 0, 1), 1);
    let low = shape;
    let high = shape;
    while (this.lnTail(low) > NEGLIGIBLE) low /= 1 + 0.25 / width;
    while (this.lnTail(high) > NEGLIGIBLE) high *= 1 + 0.25 / width;
    this.lowEdge = low;
    this.highEdge = high;
  }

  /** ln of the gamma distribution's probability beyond x, on the side away from its centre. */
  private lnTail(x: number): number {
    const distance = Math.abs(x - this.shape) + this.width;
    const isLower = x < this.shape;
    const place = (NODES * (isLower ? x / this.width : this.width)) / distance;
    const factors = isLower ? this.lowerFactor : this.upperFactor;
    const node = Math.floor(place);
    const factor = factors[node] + (place - node) * (factors[node + 1] - factors[node]);
    return this.shape * Math.log(x) - x - this.lnGamma + Math.log(factor / distance);
  }

  lnIntegral(sumOfSquares: number, lower: number, upper: number): number {
    const half = Math.max(sumOfSquares / 2, 1e-300);
    const from = half / upper;
    const to = half / lower;
    const lnWhole = this.lnConstant - this.shape * Math.log(half);
    if (from <= this.lowEdge && to >= this.highEdge) return lnWhole;
    // In a narrow range the two tails nearly cancel, and the table's error would show.
    if ((upper - lower) * this.width < 0.1 * upper) return lnVarianceIntegral(this.count, sumOfSquares, lower, upper);
    if (from < this.shape && to >= this.shape) {
      const below = from > this.lowEdge ? Math.exp(this.lnTail(from)) : 0;
      const above = to < this.highEdge ? Math.exp(this.lnTail(to)) : 0;
      return lnWhole + Math.log(1 - below - above);
    }
    const inner = this.lnTail(to < this.shape ? to : from);
    if (to === Infinity) return lnWhole + inner;
    const drop = this.lnTail(to < this.shape ? from : to) - inner;
    return lnWhole + inner + (drop > NEGLIGIBLE ? Math.log(1 - Math.exp(drop)) : 0);
  }
}
