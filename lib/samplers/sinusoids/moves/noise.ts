import { clamp } from "../../../numerics/log-space";
import type { State } from "../state";
import type { Context, Move } from "./move";

function propose({ priors }: Context, from: State, to: State, noise1: number, noise2: number): boolean {
  const [lower, upper] = priors.noiseVariance;
  if (!(noise1 > lower && noise1 < upper && noise2 > lower && noise2 < upper)) return false;
  to.splice(from, 0, 0, 0);
  to.noise1 = noise1;
  to.noise2 = noise2;
  return true;
}

/** Draws σ1² + σ2² from what s1 − s2 says of it, and their ratio from the regression of the residuals on s1 − s2. */
export const redrawNoise: Move = (context, from, to) => {
  const { band, random } = context;
  const energy = band.differenceEnergy;
  let centre = clamp(0.5 + (from.residual2 - from.residual1) / (2 * energy), 0, 1);
  const scatter = band.blendedResidual(from, centre) / energy;
  let deviation = Math.min(0.5, Math.sqrt(scatter / (2 * band.bins)));
  if (scatter < deviation) {
    // One detector is so quiet that its own residual bounds its variance more tightly than the regression does.
    centre = centre < 0.5 ? scatter / 2 : 1 - scatter / 2;
    deviation = scatter / 2;
  }
  const total = energy / (2 * random.gamma(band.bins - 2));
  const kick = random.normal();
  const weight = centre + deviation * kick;
  if (!propose(context, from, to, total * (1 - weight), total * weight)) return -Infinity;
  const oldTotal = from.noise1 + from.noise2;
  const oldKick = (from.noise2 / oldTotal - centre) / deviation;
  const lnTotalRatio = band.bins * Math.log(total / oldTotal) + (energy / 2) * (1 / total - 1 / oldTotal);
  return lnTotalRatio + (kick * kick - oldKick * oldKick) / 2;
};

/** A random walk in ln σ1² and ln σ2², for when the priors' bounds hold them away from what the data say. */
export const walkNoise: Move = (context, from, to) => {
  const { band, random } = context;
  const scale = (3 * random.uniform() ** 3) / Math.sqrt(band.bins);
  const step1 = scale * random.normal();
  const step2 = scale * random.normal();
  const inside = propose(context, from, to, from.noise1 * Math.exp(step1), from.noise2 * Math.exp(step2));
  return inside ? step1 + step2 : -Infinity;
};
