import gammaln from "@stdlib/math-base-special-gammaln";
import { cholesky, type Ellipsoid, lnVolume, squaredDistance } from "../../numerics/cholesky";
import type { Random } from "../../numerics/random";

/** In logit coordinates the posterior's tails fall exponentially, so a t's tails keep every weight bounded. */
const DEGREES = 4;
/** In a refit, a component's old shape counts as this many draws. */
const INERTIA = 10;
/** No component gets less of the draws than this, so that one found by luck is not lost by bad luck. */
const LEAST_SHARE = 0.03;

/** The guard (see `guarded`): how much wider it is than the mixture, and its share beside a total of 1. */
const GUARD_WIDTH = 1.5;
const GUARD_SHARE = 0.3;

export interface Component extends Ellipsoid {
  share: number;
}

/** A mixture of multivariate t distributions to draw from. */
export class Proposal {
  readonly components: Component[];
  private readonly size: number;
  private readonly peaks: Float64Array;
  private readonly normals: Float64Array;
  /** From the latest `density`: each component's part of it, and 1 / (1 + distance² / degrees). */
  private readonly parts: Float64Array;
  private readonly nearness: Float64Array;

  constructor(components: readonly Component[]) {
    const size = components[0].centre.length;
    const sum = components.reduce((total, { share }) => total + share, 0);
    const shares = components.map(({ share }) => Math.max(share / sum, LEAST_SHARE));
    const raisedSum = shares.reduce((total, share) => total + share, 0);
    this.components = components.map(({ centre, axes }, k) => ({ centre, axes, share: shares[k] / raisedSum }));
    const lnNorm = gammaln((DEGREES + size) / 2) - gammaln(DEGREES / 2) - (size / 2) * Math.log(Math.PI * DEGREES);
    this.peaks = Float64Array.from(this.components, (one) => one.share * Math.exp(lnNorm - lnVolume(one)));
    this.size = size;
    this.normals = new Float64Array(size);
    this.parts = new Float64Array(components.length);
    this.nearness = new Float64Array(components.length);
  }

  draw(random: Random, point: Float64Array): void {
    const { components, normals, size } = this;
    let k = 0;
    for (let pick = random.uniform(); k < components.length - 1 && pick > components[k].share; k++) {
      pick -= components[k].share;
    }
    const { centre, axes } = components[k];
    let product = 1;
    for (let i = 0; i < DEGREES / 2; i++) product *= random.uniform();
    const stretch = Math.sqrt(DEGREES / (-2 * Math.log(product)));
    for (let row = 0; row < size; row++) {
      normals[row] = stretch * random.normal();
      let value = centre[row];
      for (let column = 0; column <= row; column++) value += axes[row * size + column] * normals[column];
      point[row] = value;
    }
  }

  density(point: Float64Array): number {
    const { components, parts, nearness, size } = this;
    let sum = 0;
    for (let k = 0; k < components.length; k++) {
      const near = DEGREES / (DEGREES + squaredDistance(components[k], point));
      let part = size % 2 === 0 ? this.peaks[k] : this.peaks[k] * Math.sqrt(near);
      for (let power = (DEGREES + size) >> 1; power > 0; power--) part *= near;
      nearness[k] = near;
      parts[k] = part;
      sum += part;
    }
    return sum;
  }

  /**
   * This mixture with a broad component beside it, which has the whole mixture's spread and no correlations. A fit
   * follows the bulk of the posterior, but in a tail one parameter stops mattering and its correlations vanish.
   */
  guarded(): Proposal {
    const { components, size } = this;
    const centre = new Float64Array(size);
    const axes = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (const one of components) centre[i] += one.share * one.centre[i];
      let variance = 0;
      for (const one of components) {
        variance += one.share * (one.centre[i] - centre[i]) ** 2;
        for (let j = 0; j <= i; j++) variance += one.share * one.axes[i * size + j] ** 2;
      }
      axes[i * (size + 1)] = GUARD_WIDTH * Math.sqrt(variance);
    }
    return new Proposal([...components, { centre, axes, share: GUARD_SHARE }]);
  }

  /** One step of expectation–maximization towards weighted points, whose weights sum to their effective number. */
  refit(points: Float64Array, weights: Float64Array): Proposal {
    const { size, parts, nearness } = this;
    const point = new Float64Array(size);
    const sums = this.components.map(() => ({
      count: 0,
      pull: 0,
      shift: new Float64Array(size),
      scatter: new Float64Array(size * size),
    }));
    for (let n = 0; n < weights.length; n++) {
      for (let i = 0; i < size; i++) point[i] = points[n * size + i];
      const scale = weights[n] / this.density(point);
      for (let k = 0; k < sums.length; k++) {
        const count = scale * parts[k];
        if (!(count > 1e-3)) continue;
        const { centre } = this.components[k];
        const { shift, scatter } = sums[k];
        const pull = count * nearness[k] * (1 + size / DEGREES);
        sums[k].count += count;
        sums[k].pull += pull;
        for (let i = 0; i < size; i++) {
          const pulled = pull * (point[i] - centre[i]);
          shift[i] += pulled;
          for (let j = 0; j <= i; j++) scatter[i * size + j] += pulled * (point[j] - centre[j]);
        }
      }
    }
    return new Proposal(
      this.components.map(({ centre, axes, share }, k) => {
        const { count, pull, shift, scatter } = sums[k];
        for (let i = 0; i < size; i++) {
          for (let j = 0; j <= i; j++) {
            let sum = scatter[i * size + j] - (shift[i] * shift[j]) / (pull + INERTIA);
            for (let m = 0; m <= j; m++) sum += INERTIA * axes[i * size + m] * axes[j * size + m];
            scatter[i * size + j] = sum / (count + INERTIA);
          }
        }
        return {
          centre: centre.map((value, i) => value + shift[i] / (pull + INERTIA)),
          axes: cholesky(scatter, size),
          share: count + INERTIA * share,
        };
      }),
    );
  }
}
