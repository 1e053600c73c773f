/** No chain's draws are quite independent: this is the least factor by which their memory raises a variance. */
const LEAST_MEMORY = 1.2;

/** What a bridge says of its ln ratio. */
export interface Reading {
  value: number;
  /** Each batch's share of the error. Bridges that ran together have batches in step, which keeps correlations. */
  deviations: number[];
  /** The variance if the draws were all but independent. Batches that show less have been lucky. */
  leastVariance: number;
  /** An error that batches cannot show, because the two sides hardly ever met. */
  doubt: number;
  /** The variance that one attempt would leave. */
  variancePerAttempt: number;
  variance: number;
  /** How far the offset was from the value. */
  mistuning: number;
}

/**
 * Bennett's acceptance ratio: the ratio of two evidences, from how readily proposals would be accepted each way. It
 * is right for any `offset`, and most precise when the offset is the ln ratio itself.
 */
export class Bridge {
  offset = 0;
  /** Attempts per sweep, at most 1, and the fraction of an attempt that is owed. */
  rate = 1;
  owed = 0;
  private attempts = 0;
  private offsetAttempts = 0;
  private up = 0;
  private down = 0;
  private bestUp = -Infinity;
  private bestDown = -Infinity;
  private batches: [up: number, down: number][] = [];

  /** `caution` widens the deviations, for a bridge whose batches are known to show too little of its scatter. */
  constructor(private readonly caution: number = 1) {}

  /** Records the ln Metropolis ratios of one proposal in each direction. */
  record(lnUp: number, lnDown: number): void {
    this.attempts++;
    this.up += 1 / (1 + Math.exp(this.offset - lnUp));
    this.down += 1 / (1 + Math.exp(-this.offset - lnDown));
    if (lnUp > this.bestUp) this.bestUp = lnUp;
    if (lnDown > this.bestDown) this.bestDown = lnDown;
  }

  closeBatch(): void {
    this.batches.push([this.up, this.down]);
    this.up = 0;
    this.down = 0;
  }

  /** Joins neighbouring batches, so that they stay long against the chains' memory as a run grows. */
  halveBatches(): void {
    const joined: [number, number][] = [];
    for (let i = 0; i < this.batches.length; i += 2) {
      const [up, down] = this.batches[i + 1] ?? [0, 0];
      joined.push([this.batches[i][0] + up, this.batches[i][1] + down]);
    }
    this.batches = joined;
  }

  /** Forgets the attempts so far, keeping their estimate as the offset unless that rests on a far longer run. */
  restart(): void {
    if (this.attempts > this.offsetAttempts / 2)
      [this.offset, this.offsetAttempts] = [this.read().value, this.attempts];
    this.attempts = 0;
    this.bestUp = -Infinity;
    this.bestDown = -Infinity;
    this.batches = [];
  }

  read(): Reading {
    let up = 0;
    let down = 0;
    for (const batch of this.batches) {
      up += batch[0];
      down += batch[1];
    }
    if (!(Math.min(up, down) > 1e-3)) return this.readGap();
    const lnBalance = Math.log(up / down);
    // Bennett's variance for independent draws, from the traffic that a tuned offset would have had.
    const traffic = Math.sqrt(up * down) * Math.cosh(Math.min(2, Math.abs(lnBalance)) / 2);
    const leastVariance = LEAST_MEMORY * Math.max(0.02 / this.attempts, 1 / traffic - 2 / this.attempts);
    const deviations = this.batches.map((batch) => this.caution * (batch[0] / up - batch[1] / down));
    const doubt = Math.log1p(1 / up) + Math.log1p(1 / down);
    return this.reading(this.offset + lnBalance, deviations, leastVariance, doubt);
  }

  /** With no traffic, the ratio is known only to lie around the best proposals of the two directions. */
  private readGap(): Reading {
    const ends = [this.bestUp, -this.bestDown].filter(Number.isFinite);
    const value = ends.length > 0 ? (ends[0] + ends[ends.length - 1]) / 2 : this.offset;
    const doubt = 7 + (ends.length === 2 ? Math.abs(ends[1] - ends[0]) / 2 : Math.abs(value));
    return this.reading(value, new Array<number>(this.batches.length).fill(0), 0, doubt);
  }

  private reading(value: number, deviations: number[], leastVariance: number, doubt: number): Reading {
    const variance = Math.max(batchVariance(deviations), leastVariance) + doubt * doubt;
    const variancePerAttempt = variance * Math.max(1, this.attempts);
    const mistuning = Math.abs(value - this.offset);
    return { value, deviations, leastVariance, doubt, variance, variancePerAttempt, mistuning };
  }
}

/** The variance of a sum of batch deviations, with the correlations between batches for as long as they stand out. */
export function batchVariance(deviations: number[]): number {
  const count = deviations.length;
  const products = (lag: number): number => {
    let sum = 0;
    for (let i = lag; i < count; i++) sum += deviations[i] * deviations[i - lag];
    return sum;
  };
  const squares = products(0);
  let variance = squares;
  let lags = 0;
  for (let lag = 1; lag <= count / 4; lag++) {
    const shared = products(lag);
    if (shared <= (lag > 1 ? 0.1 * squares : 0)) break;
    variance += 2 * shared;
    lags++;
  }
  // The deviations are from their own mean, which takes a batch's worth from each lag.
  return (variance * count) / Math.max(1, count - 1 - 2 * lags);
}
