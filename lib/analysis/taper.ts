/** A spectrum does not say whether its series was tapered, but its samples in time show it. */
import type { Channels } from "../models/observation";
import { inverseTransform, tukeyWeight } from "../numerics/fourier";
import { quantile } from "../numerics/moments";

/** From a Hann window down, in steps of √2. */
const TAPERS = Array.from({ length: 15 }, (_, i) => Math.exp((-i * Math.LN2) / 2));
/** The power that a narrow band leaks into the ends of a window, against that in its middle. */
const FLOOR = 0.02;
/** Each sample is Student's t with twice this many degrees of freedom, so that a burst does not pass for a window. */
const TAIL = 4;
const LN_ODDS = Math.log(100);

/** The Tukey window that explains quiet ends of the stretch, or 0 if they are not clearly quiet. */
export function findTaper({ s1, s2, hasNoise }: Channels): number {
  const series = inverseTransform(hasNoise ? s1.map((sample, i) => sample - s2[i]) : s1);
  const powers = new Float64Array(s1.length / 2).map((_, n) => series[2 * n] ** 2 + series[2 * n + 1] ** 2);
  const lnLikelihood = (shape: Float64Array): number => {
    const level = quantile(powers.map((power, n) => power / shape[n]).sort(), 0.5) / Math.LN2;
    return powers.reduce(
      (sum, power, n) => sum - Math.log(level * shape[n]) - (TAIL + 1) * Math.log1p(power / (TAIL * level * shape[n])),
      0,
    );
  };
  let best = { taper: 0, lnLikelihood: lnLikelihood(powers.map(() => 1)) + LN_ODDS };
  for (const taper of TAPERS) {
    const value = lnLikelihood(powers.map((_, n) => tukeyWeight(n, powers.length, taper) ** 2 + FLOOR));
    if (value > best.lnLikelihood) best = { taper, lnLikelihood: value };
  }
  return best.taper;
}

export function taperWarning(taper: number): string {
  return (
    `The ends of the stretch are quiet, as under a Tukey window of about ${Number(taper.toPrecision(1))}. The search in time ` +
    "allows for that. A taper also correlates the bins, which overstates evidence: give the time series if you have it."
  );
}
