import { lnVolume, squaredDistance } from "../../numerics/cholesky";
import { findPeak, type Peak } from "../../numerics/peak";
import type { Target } from "./target";

/** A mode whose Laplace evidence is this far below the best one's, in the logarithm, is left out. */
const NEGLIGIBLE = 9;

export const lnMass = (peak: Peak): number => peak.height + lnVolume(peak);

/** The distinct modes that the target's starting points lead to, heaviest first. */
export function findModes(target: Target): Peak[] {
  const starts = target.starts().map((point) => ({ point, height: target.lnDensity(point) }));
  starts.sort((a, b) => b.height - a.height);
  const modes: Peak[] = [];
  const isKnown = (point: Float64Array): boolean => modes.some((mode) => squaredDistance(mode, point) < 2);
  for (const { point } of starts) {
    if (isKnown(point)) continue;
    const floor = Math.max(...modes.map(({ height }) => height)) - 3 * NEGLIGIBLE;
    const giveUp = (at: Float64Array, height: number, promised: number) =>
      isKnown(at) || height + 10 * promised < floor;
    const peak = findPeak(target.lnDensity, point, { giveUp });
    if (!isKnown(peak.centre)) modes.push(peak);
  }
  modes.sort((a, b) => lnMass(b) - lnMass(a));
  return modes.filter((mode, rank) => rank === 0 || lnMass(mode) > lnMass(modes[0]) - NEGLIGIBLE);
}
