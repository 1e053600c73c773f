import type { Jump } from "./move";

/** Adds a sinusoid where the plan expects one, or removes one, and refits its neighbours. */
export const birthDeath: Jump = {
  up({ refit, random }, from, to, { lower, upper, plan }): number {
    const frequency = plan.drawFrequency(from, random);
    const index = from.position(frequency);
    refit.frequencies[0] = frequency;
    const lnRatio = refit.replace(from, to, index, 0, 1, frequency, lower, upper);
    if (lnRatio === -Infinity) return lnRatio;
    return lnRatio + Math.log((to.count * plan.deathChance(to, index)) / plan.frequencyDensity(from, frequency));
  },

  down({ refit, random }, from, to, { lower, upper, plan }): number {
    const index = plan.drawVictim(from, random);
    const frequency = from.frequency(index);
    const lnRatio = refit.replace(from, to, index, 1, 0, frequency, upper, lower);
    if (lnRatio === -Infinity) return lnRatio;
    return lnRatio - Math.log((from.count * plan.deathChance(from, index)) / plan.frequencyDensity(to, frequency));
  },
};
