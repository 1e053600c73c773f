import { type Estimate, logSumExp } from "../../numerics/log-space";
import { type Bridge, batchVariance, type Reading } from "./bridge";
import type { Ladder } from "./ladder";

/** One bridge, and how much each level's estimate rises when its reading rises by 1. */
export interface Span {
  bridge: Bridge;
  reading: Reading;
  /** The level at its upper end. */
  count: number;
  isAnchor: boolean;
  influence: number[];
}

/** The evidence of each count, as the least-squares compromise between all the bridges of a ladder. */
export class Survey {
  /** ln(Z[K] / Z[0]). */
  readonly lnRatios: number[];
  /** ln Σ(K ≥ 1) Z[K] / Z[0], and each count's share of that sum. */
  readonly lnTotal: number;
  readonly shares: number[];
  readonly spans: Span[] = [];
  private readonly variances: { rung: number; anchor: number }[] = [];

  /** `lnGround` is ln Z[0], from which anchors, which measure ln Z[K] itself, are counted. */
  constructor(ladder: Ladder, lnGround: number) {
    for (const [index, { bridge, anchor }] of ladder.rungs.entries()) {
      const reading = bridge.read();
      const anchored = anchor?.bridge.read();
      this.variances.push({ rung: reading.variance + 1e-12, anchor: anchored?.variance ?? Infinity });
      this.spans.push({ bridge, reading, count: index + 1, isAnchor: false, influence: [] });
      if (!anchor || !anchored) continue;
      anchored.value -= lnGround;
      this.spans.push({ bridge: anchor.bridge, reading: anchored, count: index + 1, isAnchor: true, influence: [] });
    }
    for (const span of this.spans) span.influence = this.respondTo(span);
    this.lnRatios = ladder.levels.map((_, count) =>
      this.spans.reduce((sum, { influence, reading }) => sum + influence[count] * reading.value, 0),
    );
    this.lnTotal = logSumExp(this.lnRatios.slice(1));
    this.shares = this.lnRatios.map((lnRatio, count) => (count ? Math.exp(lnRatio - this.lnTotal) : 0));
  }

  get total(): Estimate {
    return { value: this.lnTotal, error: this.errorOf(this.spans.map((span) => this.influenceOnTotal(span))) };
  }

  errorAt(count: number): number {
    return this.errorOf(this.spans.map((span) => span.influence[count]));
  }

  influenceOnTotal({ influence }: Span): number {
    return this.shares.reduce((sum, share, count) => sum + share * influence[count], 0);
  }

  private errorOf(influences: number[]): number {
    const deviations = this.spans[0].reading.deviations.map(() => 0);
    let doubts = 0;
    let least = 0;
    this.spans.forEach(({ reading }, index) => {
      least += influences[index] ** 2 * reading.leastVariance;
      doubts += (influences[index] * reading.doubt) ** 2;
      for (let batch = 0; batch < deviations.length; batch++) {
        deviations[batch] += influences[index] * reading.deviations[batch];
      }
    });
    return Math.sqrt(Math.max(batchVariance(deviations), least) + doubts);
  }

  /** The fit to readings that are 1 for `span` and 0 elsewhere: a Kalman filter up the ladder, smoothed down it. */
  private respondTo(span: Span): number[] {
    const means = [0];
    const spreads = [0];
    const step = (count: number): number => (!span.isAnchor && span.count === count ? 1 : 0);
    for (const [below, { rung, anchor }] of this.variances.entries()) {
      const mean = means[below] + step(below + 1);
      const spread = spreads[below] + rung;
      const gain = spread / (spread + anchor);
      means.push(mean + gain * ((span.isAnchor && span.count === below + 1 ? 1 : 0) - mean));
      spreads.push(anchor === Infinity ? spread : gain * anchor);
    }
    for (let count = this.variances.length - 1; count > 0; count--) {
      const gain = spreads[count] / (spreads[count] + this.variances[count].rung);
      means[count] += gain * (means[count + 1] - step(count + 1) - means[count]);
    }
    return means;
  }
}
