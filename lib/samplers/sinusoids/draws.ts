import type { PosteriorDraw } from "../../models/parameters";
import type { Random } from "../../numerics/random";
import { VarianceTable } from "../../numerics/variance-table";
import { sourcesOf } from "./band";
import type { Ladder } from "./ladder";

/** Sweeps of the ladder between draws. */
const THINNING = 3;

/** A variance that the chains integrate out, from its posterior on (lower, upper), by bisecting the distribution. */
function drawVariance(count: number, sumOfSquares: number, lower: number, upper: number, random: Random): number {
  const table = VarianceTable.for(count);
  const target = table.lnIntegral(sumOfSquares, lower, upper) + Math.log(random.uniform());
  let low = Math.max(lower, Math.min(upper, sumOfSquares / count) / 100);
  let high = upper;
  for (let step = 0; step < 32; step++) {
    const middle = Math.sqrt(low * high);
    if (table.lnIntegral(sumOfSquares, lower, middle) < target) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Moves the ladder on and takes one draw, with all its variances, from the chain with `count` sinusoids. */
export function nextDraw(ladder: Ladder, count: number): PosteriorDraw {
  const { band, priors, likelihood, random } = ladder.context;
  const level = ladder.levels[count];
  ladder.sweep(THINNING);
  ladder.stir(level, 2);
  const { state } = level;
  const sinusoids = sourcesOf(state);
  const samples = 2 * band.bins;
  if (!likelihood.samplesNoise) {
    const noiseVariance1 = drawVariance(samples, state.residual1, ...priors.noiseVariance, random);
    const noiseVariance2 = drawVariance(samples, state.residual2, ...priors.noiseVariance, random);
    return { noiseVariance1, noiseVariance2, sinusoids };
  }
  const { weight } = likelihood.scatter(state);
  const noise = weight * state.noise1;
  const [lower, upper] = priors.signalVariance;
  const total = drawVariance(samples, band.blendedResidual(state, weight), noise + lower, noise + upper, random);
  return { noiseVariance1: state.noise1, noiseVariance2: state.noise2, signalVariance: total - noise, sinusoids };
}
