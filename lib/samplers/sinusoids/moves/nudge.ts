import { Row } from "../state";
import type { Move } from "./move";

/**
 * A plain random walk in one sinusoid's amplitude, phase and frequency, at one of a wide range of step sizes. It
 * keeps a chain moving where refits fail: along a bound of the amplitude prior, and within a very tight pair.
 */
export const nudge: Move = ({ band, refit, random }, from, to, scatter) => {
  const index = random.below(from.count);
  const row = index * Row.Size;
  const scale = 10 ** (-3 * random.uniform() ** 2);
  const step = (): number => (random.uniform() < 0.5 ? scale * random.normal() : 0);
  const amplitude = Math.sqrt(from.power(index)) + step() * Math.sqrt(scatter.variance);
  const angle = Math.atan2(from.rows[row + Row.Im], from.rows[row + Row.Re]) + step();
  const frequency = from.frequency(index) + 0.3 * step();
  const floor = index > 0 ? from.frequency(index - 1) : -0.5;
  const ceiling = index + 1 < from.count ? from.frequency(index + 1) : band.bins - 0.5;
  if (amplitude <= 0 || !refit.allows(amplitude ** 2) || frequency <= floor || frequency >= ceiling) return -Infinity;
  to.splice(from, index, 1, 1);
  refit.accountFor(from, index, to, -1);
  band.place(to, index, frequency);
  to.rows[row + Row.Re] = amplitude * Math.cos(angle);
  to.rows[row + Row.Im] = amplitude * Math.sin(angle);
  refit.accountFor(to, index, to, 1);
  return 0;
};
