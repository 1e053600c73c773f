import { Row } from "../state";
import type { Jump } from "./move";

/**
 * Adds a sinusoid whose amplitude and phase come from the prior, or removes one, and leaves the rest alone. It
 * still works when the prior's bounds exclude the amplitudes that would fit.
 */
export const priorBirth: Jump = {
  up({ band, priors, refit, random }, from, to, { plan }): number {
    const frequency = plan.drawFrequency(from, random);
    if (Math.abs(frequency - (band.bins - 1) / 2) >= band.bins / 2) return -Infinity;
    const index = from.position(frequency);
    const [lowest, highest] = priors.amplitude;
    const amplitude = lowest + (highest - lowest) * random.uniform();
    const angle = 2 * Math.PI * random.uniform();
    to.splice(from, index, 0, 1);
    band.place(to, index, frequency);
    to.rows[index * Row.Size + Row.Re] = amplitude * Math.cos(angle);
    to.rows[index * Row.Size + Row.Im] = amplitude * Math.sin(angle);
    refit.accountFor(to, index, to, 1);
    return -Math.log(band.bins * plan.frequencyDensity(from, frequency));
  },

  down({ band, refit, random }, from, to, { plan }): number {
    const index = random.below(from.count);
    to.splice(from, index, 1, 0);
    refit.accountFor(from, index, to, -1);
    return Math.log(band.bins * plan.frequencyDensity(to, from.frequency(index)));
  },
};
