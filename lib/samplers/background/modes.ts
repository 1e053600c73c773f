import { lnVolume, squaredDistance } from "../../numerics/cholesky";
import { findPeak, type Peak } from "../../numerics/peak";
import type { Target } from "./target";

/** A mode whose Laplace evidence is this far below the best one's, in the logarithm, is left out. */
const NEGLIGIBLE = 9;
/** Points closer than this to a peak, in squared standard deviations, belong to it. */
const SAME_PEAK = 2;

export const lnMass = (peak: Peak): number => peak.height + lnVolume(peak);

const isWithin = (peaks: readonly Peak[], point: Float64Array): boolean =>
  peaks.some((peak) => squaredDistance(peak, point) < SAME_PEAK);

/** The distinct modes that the target's starting points lead to, heaviest first. */
export function findModes(target: Target): Peak[] {
  const starts = target.starts().map((point) => ({ point, height: target.lnDensity(point) }));
  starts.sort((a, b) => b.height - a.height);
  const modes: Peak[] = [];
  for (const { point } of starts) {
    if (isWithin(modes, point)) continue;
    const floor = Math.max(...modes.map(({ height }) => height)) - 3 * NEGLIGIBLE;
    const giveUp = (at: Float64Array, height: number, promised: number) =>
      isWithin(modes, at) || height + 10 * promised < floor;
    const peak = findPeak(target.lnDensity, point, { giveUp });
    if (!isWithin(modes, peak.centre)) modes.push(peak);
  }
  modes.sort((a, b) => lnMass(b) - lnMass(a));
  return modes.filter((mode, rank) => rank === 0 || lnMass(mode) > lnMass(modes[0]) - NEGLIGIBLE);
}

/**
 * The local shapes near those starting points that are high but lie outside every mode. When the data are nearly
 * Gaussian the posterior has long arms with no peak of their own, which a pilot run could miss.
 */
export function findShoulders(target: Target, modes: readonly Peak[]): Peak[] {
  const known = [...modes];
  for (const start of target.starts()) {
    if (isWithin(known, start) || target.lnDensity(start) < modes[0].height - NEGLIGIBLE) continue;
    known.push(findPeak(target.lnDensity, start, { steps: 1 }));
  }
  return known.slice(modes.length);
}
