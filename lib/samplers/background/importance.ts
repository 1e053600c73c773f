import type { Estimate } from "../../numerics/log-space";
import { findPeak, type Peak } from "../../numerics/peak";
import type { Random } from "../../numerics/random";
import { findShoulders, lnMass } from "./modes";
import { Proposal } from "./proposal";
import type { Target } from "./target";

const FIRST_PILOT = 250;
const MOST_PILOTS = 9;
/** Fewer draws than this would make the error itself too uncertain. */
const BATCH = 500;
/** Effective draws per draw: a pilot that reaches the first ends the fitting; a run below the second resumes it. */
const GOOD_EFFICIENCY = 0.3;
const POOR_EFFICIENCY = 0.08;
/** A draw with this many times the mean weight shows a region that needs a component of its own. */
const HEAVY = 6;
/** The limit on draws × (samples + 200), which is about half a minute's work. */
const MOST_WORK = 6e9;

/** Draws from a proposal, with their importance weights relative to e^lnScale. */
export interface Batch {
  points: Float64Array;
  weights: Float64Array;
  lnScale: number;
  sum: number;
  sumOfSquares: number;
}

const effectiveCount = ({ sum, sumOfSquares }: Pick<Batch, "sum" | "sumOfSquares">): number =>
  (sum * sum) / sumOfSquares;

/** Importance sampling from a mixture that starts at the modes and is fitted to pilot runs. */
export class ImportanceSampler {
  private proposal: Proposal;
  private pilots = 0;
  /** The last batch that was drawn. */
  latest!: Batch;

  constructor(
    private readonly target: Target,
    modes: readonly Peak[],
    private readonly random: Random,
  ) {
    const heaviest = lnMass(modes[0]);
    const shapes = [...modes, ...findShoulders(target, modes)];
    this.proposal = new Proposal(
      shapes.map((one) => ({ ...one, share: Math.exp(Math.min(lnMass(one) - heaviest, 0)) })),
    );
    this.fit();
  }

  draw(count: number): Batch {
    const { target, random } = this;
    const proposal = this.proposal.guarded();
    const size = target.dimension;
    const point = new Float64Array(size);
    const points = new Float64Array(count * size);
    const weights = new Float64Array(count);
    let lnScale = -Infinity;
    for (let n = 0; n < count; n++) {
      proposal.draw(random, point);
      for (let i = 0; i < size; i++) points[n * size + i] = point[i];
      weights[n] = target.lnDensity(point) - Math.log(proposal.density(point));
      if (weights[n] > lnScale) lnScale = weights[n];
    }
    let sum = 0;
    let sumOfSquares = 0;
    for (let n = 0; n < count; n++) {
      const weight = Math.exp(weights[n] - lnScale);
      weights[n] = weight;
      sum += weight;
      sumOfSquares += weight * weight;
    }
    this.latest = { points, weights, lnScale, sum, sumOfSquares };
    return this.latest;
  }

  private fit(): void {
    for (let efficiency = 0; efficiency < GOOD_EFFICIENCY && this.pilots < MOST_PILOTS; ) {
      const pilot = this.draw(Math.round(FIRST_PILOT * 1.5 ** this.pilots));
      efficiency = effectiveCount(pilot) / pilot.weights.length;
      this.learn(pilot);
    }
  }

  private learn(batch: Batch): void {
    const { points, weights, sum } = batch;
    const size = this.target.dimension;
    this.pilots++;
    if (weights.length > HEAVY * sum) {
      const heaviest = weights.indexOf(1) * size;
      const local = findPeak(this.target.lnDensity, points.subarray(heaviest, heaviest + size), { steps: 2 });
      this.proposal = new Proposal([...this.proposal.components, { ...local, share: 0.15 }]);
    }
    const scale = effectiveCount(batch) / sum;
    this.proposal = this.proposal.refit(
      points,
      weights.map((weight) => weight * scale),
    );
  }

  /**
   * ln of the target's integral. Pilot draws are not reused, so the estimate and its error are those of plain importance
   * sampling. The error exceeds `tolerance` only if the limit on work was reached.
   */
  integrate(tolerance: number): Estimate {
    const mostDraws = MOST_WORK / (this.target.observation.count + 200);
    const total = { draws: 0, lnScale: -Infinity, sum: 0, sumOfSquares: 0 };
    for (;;) {
      const batch = this.draw(Math.min(Math.max(BATCH, total.draws >> 2), 20_000));
      const lnScale = Math.max(total.lnScale, batch.lnScale);
      const [old, fresh] = [Math.exp(total.lnScale - lnScale), Math.exp(batch.lnScale - lnScale)];
      total.sum = total.sum * old + batch.sum * fresh;
      total.sumOfSquares = total.sumOfSquares * old ** 2 + batch.sumOfSquares * fresh ** 2;
      total.draws += batch.weights.length;
      total.lnScale = lnScale;
      if (effectiveCount(total) < POOR_EFFICIENCY * total.draws && this.pilots < MOST_PILOTS) {
        this.learn(batch);
        this.fit();
        return this.integrate(tolerance);
      }
      const error = Math.sqrt(1 / effectiveCount(total) - 1 / total.draws);
      if (!(error > tolerance) || total.draws > mostDraws) {
        return { value: lnScale + Math.log(total.sum / total.draws), error };
      }
    }
  }

  /** Equally weighted points in random order, resampled from a pool large enough that few are repeated. */
  resample(count: number): Float64Array[] {
    const size = this.target.dimension;
    const { points, weights, sum } = this.draw(Math.min(8 * count + 2000, Math.max(2 * count, 1e6)));
    const chosen: Float64Array[] = [];
    let credit = this.random.uniform();
    for (let n = 0; n < weights.length; n++) {
      credit += (weights[n] * count) / sum;
      while (credit >= chosen.length + 1 && chosen.length < count) chosen.push(points.slice(n * size, (n + 1) * size));
    }
    for (let i = chosen.length - 1; i > 0; i--) {
      const j = this.random.below(i + 1);
      [chosen[i], chosen[j]] = [chosen[j], chosen[i]];
    }
    return chosen;
  }
}
