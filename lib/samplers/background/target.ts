import type { BackgroundParameters } from "../../models/parameters";
import type { Priors, Range } from "../../models/priors";
import type { Observation } from "./observation";

export type BackgroundName = Exclude<keyof BackgroundParameters, "noiseVariance1" | "noiseVariance2">;

/** A signal model whose samples are independent. */
export interface Background {
  /** Its parameters, in the order in which `values` holds them. */
  names: readonly BackgroundName[];
  lnLikelihood(observation: Observation, values: Float64Array): number;
  /** Rough values, at least one set near every mode that the posterior may have. */
  guesses(observation: Observation, priors: Priors): number[][];
}

/** The logit of a value's place in its range. A value near a bound or beyond it lands a little way inside. */
function logit(value: number, [lower, upper]: Range): number {
  if (upper === lower) return 0;
  const margin = 0.05 * (upper - lower);
  const below = value > lower ? value - lower : Math.min(margin, 0.05 * lower || margin);
  const above = value < upper ? upper - value : (margin * upper) / value;
  return Math.log(Math.min(below, upper - lower) / above);
}

/**
 * Likelihood times prior, in coordinates that run over the whole real line, so that its integral is the evidence.
 *
 * Each background parameter is a logit. The noise is the logit of σ1² + σ2², which s1 − s2 fixes well, and the logit
 * of how that sum is shared, which a loud signal leaves open: in σ1² and σ2² the posterior would be a bent ridge.
 */
export class Target {
  readonly dimension: number;
  /** The parameters at the latest point: the background's, then σ1² and σ2² if there is noise. */
  readonly values: Float64Array;
  readonly names: readonly (keyof BackgroundParameters)[];
  private readonly lowers: Float64Array;
  private readonly widths: Float64Array;
  /** Each coordinate's place in its range, from below and from above. */
  private readonly fractions: Float64Array;
  private readonly complements: Float64Array;

  constructor(
    private readonly background: Background,
    readonly observation: Observation,
    private readonly priors: Priors,
  ) {
    const noise = observation.noiseGuess.length > 0 ? (["noiseVariance1", "noiseVariance2"] as const) : [];
    const ranges = [...background.names.map((name) => priors[name]), ...noise.map(() => priors.noiseVariance)];
    this.names = [...background.names, ...noise];
    this.dimension = ranges.length;
    this.lowers = Float64Array.from(ranges, ([lower]) => lower);
    this.widths = Float64Array.from(ranges, ([lower, upper]) => upper - lower);
    this.values = new Float64Array(this.dimension);
    this.fractions = new Float64Array(this.dimension);
    this.complements = new Float64Array(this.dimension);
  }

  /** Sets `values`, and returns the log prior density of the coordinates. */
  place(point: Float64Array): number {
    const { dimension, values, lowers, widths, fractions, complements } = this;
    let lnPrior = 0;
    let factor = 1;
    for (let i = 0; i < dimension; i++) {
      const distance = Math.abs(point[i]);
      const odds = Math.exp(-distance);
      const larger = 1 / (1 + odds);
      fractions[i] = point[i] > 0 ? larger : odds * larger;
      complements[i] = point[i] > 0 ? odds * larger : larger;
      values[i] = lowers[i] + widths[i] * fractions[i];
      lnPrior -= distance;
      factor *= larger * larger;
    }
    const sum = this.background.names.length;
    if (sum < dimension) {
      // The prior is a square. A given sum cuts it along a line, whose length rises to the diagonal and then falls.
      const span = 2 * Math.min(fractions[sum], complements[sum]);
      const base = lowers[sum] + widths[sum] * Math.max(0, fractions[sum] - complements[sum]);
      values[sum] = base + widths[sum] * span * fractions[sum + 1];
      values[sum + 1] = base + widths[sum] * span * complements[sum + 1];
      factor *= 2 * span;
    }
    return lnPrior + Math.log(factor);
  }

  /** The log likelihood of `values`. */
  lnLikelihood(): number {
    const { values, observation, dimension } = this;
    const lnNoise = observation.setNoise(values[dimension - 2], values[dimension - 1]);
    const sum = lnNoise + this.background.lnLikelihood(observation, values);
    // Only a variance that has underflowed to 0 gives anything else, and the prior has no mass there.
    return sum < Infinity ? sum : -Infinity;
  }

  readonly lnDensity = (point: Float64Array): number => this.place(point) + this.lnLikelihood();

  /** The parameters at a point, by name. */
  parameters(point: Float64Array): BackgroundParameters {
    this.place(point);
    return Object.fromEntries(this.names.map((name, i) => [name, this.values[i]])) as unknown as BackgroundParameters;
  }

  /** Points from which to look for the posterior's modes. */
  starts(): Float64Array[] {
    const { background, observation, priors } = this;
    const noise: number[] = [];
    if (observation.noiseGuess.length > 0) {
      const odds = observation.noiseGuess.map((guess) => Math.exp(logit(guess, priors.noiseVariance)));
      const [below1, below2] = odds.map((value) => value / (1 + value));
      const [above1, above2] = odds.map((value) => 1 / (1 + value));
      const sum = Math.log((below1 + below2) / (above1 + above2));
      noise.push(sum, Math.log(sum < 0 ? below1 / below2 : above2 / above1));
      const [lower, upper] = priors.noiseVariance;
      observation.setNoise(lower + (upper - lower) * below1, lower + (upper - lower) * below2);
    }
    return background
      .guesses(observation, priors)
      .map((guess) => Float64Array.of(...guess.map((value, i) => logit(value, priors[background.names[i]])), ...noise));
  }
}

/** The signal's share of a measured variance: what the noise leaves, or about the least that could be seen. */
export function signalShare(variance: number, { blur, count }: Observation): number {
  return Math.max(variance - blur, blur / Math.sqrt(count));
}
