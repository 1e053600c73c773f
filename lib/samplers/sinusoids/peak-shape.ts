import type { Random } from "../../numerics/random";

// Frequencies near a peak are proposed from Student's t with two degrees of freedom, whose tails forgive a poor aim.

/** The uncertainty in the frequency of a sinusoid that removes this much residual energy. */
export function peakWidth(power: number, variance: number): number {
  return Math.min(0.35, 0.55 * Math.sqrt(variance / power));
}

export function drawFromPeak(centre: number, width: number, random: Random): number {
  const place = random.uniform();
  return centre + (width * (2 * place - 1)) / Math.sqrt(2 * place * (1 - place));
}

export function peakDensity(frequency: number, centre: number, width: number): number {
  const offset = (frequency - centre) / width;
  const spread = 2 + offset * offset;
  return 1 / (width * spread * Math.sqrt(spread));
}
