import gammaln from "@stdlib/math-base-special-gammaln";
import { mean } from "../../numerics/moments";
import { Bridge } from "./bridge";
import type { Level } from "./level";
import type { Context } from "./moves/move";
import type { State } from "./state";

/** One coordinate's logistic distribution, given the coordinate before it. */
interface Conditional {
  intercept: number;
  slope: number;
  scale: number;
}

function fitConditional(previous: number[], values: number[]): Conditional {
  const [previousMean, valueMean] = [mean(previous), mean(values)];
  const spread = mean(previous.map((value) => (value - previousMean) ** 2));
  const covariance = mean(values.map((value, i) => (value - valueMean) * (previous[i] - previousMean)));
  const slope = spread > 0 ? covariance / spread : 0;
  const intercept = valueMean - slope * previousMean;
  // The mean absolute deviation shrugs off the odd excursion; for a logistic distribution it is 1.39 scales.
  const deviation = mean(values.map((value, i) => Math.abs(value - intercept - slope * previous[i])));
  return { intercept, slope, scale: deviation / 1.3 + 1e-12 };
}

/**
 * A bridge from one level straight to a normalized distribution fitted to it, which gives that level's evidence
 * outright. Loud sources make the jumps between levels rare, and the same sources make this fit good.
 */
export class Anchor {
  readonly bridge: Bridge;
  private readonly conditionals: Conditional[];
  private readonly lnOrderings: number;

  /** `history` holds draws of the level. */
  constructor(
    private readonly context: Context,
    private readonly level: Level,
    history: State[],
  ) {
    // In many dimensions the fit's tails are visited too rarely for a run to show them: over seeds, the scatter was
    // about 1.2 times the batches' with 8 sinusoids, and 1.35 times with 12.
    this.bridge = new Bridge(1 + Math.max(0, level.state.count - 3) / 20);
    const points = history.map((state) => this.coordinates(state));
    this.conditionals = points[0].map((_, axis) =>
      fitConditional(
        points.map((point) => point[axis - 1] ?? 0),
        points.map((point) => point[axis]),
      ),
    );
    this.lnOrderings = gammaln(level.state.count + 1);
    this.bridge.offset = this.lnWeight(level.state, this.lift());
  }

  /** Weighs the level's state and one fresh draw, and lets the draw take its place. */
  attempt(): void {
    const { level } = this;
    const lnHeld = this.lnWeight(level.state, this.lift());
    const lnAmplitudes = this.drawInto(level.spare);
    const lnDrawn = level.weigh(lnAmplitudes) === -Infinity ? -Infinity : this.lnWeight(level.spare, lnAmplitudes);
    this.bridge.record(lnDrawn, -lnHeld);
    level.decide(lnDrawn - lnHeld);
  }

  private lift(): number {
    const { state, spare, scatter } = this.level;
    return this.context.refit.lift(state, 0, state.count, scatter, spare);
  }

  /** The frequencies, then the logits of any sampled noise variances within their prior. */
  private coordinates(state: State): number[] {
    const point: number[] = [];
    for (let index = 0; index < state.count; index++) point.push(state.frequency(index));
    if (!this.context.likelihood.samplesNoise) return point;
    const [lower, upper] = this.context.priors.noiseVariance;
    for (const noise of [state.noise1, state.noise2]) point.push(Math.log((noise - lower) / (upper - noise)));
    return point;
  }

  /** ln(prior × likelihood ÷ fitted density), given that ratio for the amplitudes. */
  private lnWeight(state: State, lnAmplitudes: number): number {
    let lnWeight = lnAmplitudes + state.lnLikelihood + this.lnOrderings;
    const point = this.coordinates(state);
    for (let axis = 0; axis < point.length; axis++) {
      const { intercept, slope, scale } = this.conditionals[axis];
      const offset = Math.abs(point[axis] - intercept - (axis ? slope * point[axis - 1] : 0)) / scale;
      lnWeight += offset + Math.log(scale * (1 + Math.exp(-offset)) ** 2);
    }
    if (!this.context.likelihood.samplesNoise) return lnWeight;
    const [lower, upper] = this.context.priors.noiseVariance;
    const stretch = (noise: number): number => Math.log(((noise - lower) * (upper - noise)) / (upper - lower));
    return lnWeight + stretch(state.noise1) + stretch(state.noise2);
  }

  /** Returns the amplitudes' part of the ln weight, or −∞ for a draw outside the prior. */
  private drawInto(target: State): number {
    const { band, priors, random, refit } = this.context;
    const { state, scatter } = this.level;
    const [lower, upper] = priors.noiseVariance;
    target.splice(state, 0, state.count, state.count);
    target.residual1 = band.energy1;
    target.residual2 = band.energy2;
    for (let axis = 0, previous = 0; axis < this.conditionals.length; axis++) {
      const { intercept, slope, scale } = this.conditionals[axis];
      const value = intercept + slope * previous + scale * Math.log(1 / random.uniform() - 1);
      if (axis < state.count) {
        if (value <= (axis ? previous : -0.5) || value >= band.bins - 0.5) return -Infinity;
        band.place(target, axis, value);
      } else {
        const noise = lower + (upper - lower) / (1 + Math.exp(-value));
        if (!(noise > lower && noise < upper)) return -Infinity;
        if (axis === state.count) target.noise1 = noise;
        else target.noise2 = noise;
      }
      previous = value;
    }
    return refit.draw(target, 0, state.count, scatter);
  }
}
