import { clamp } from "../../../../numerics/log-space";
import type { Random } from "../../../../numerics/random";
import type { Move } from "../../chain";
import { pick, refit } from "../refit";
import { blendPower, type SinusoidSpace, type SinusoidState } from "../space";

/** The weight of an empty bin, beside the cube of a bin's power in units of the mean. */
const EMPTY_BIN = 3;

/** Where a birth from this state lands: in a bin with much power left, at a frequency from the guide. */
function birthplace({ bins, difference, guide }: SinusoidSpace, { residual, sums }: SinusoidState) {
  const share = clamp(sums.cross / sums.difference, 0, 1);
  const meanPower = blendPower(sums, share) / bins + 1e-9 * sums.difference;
  const weightOf = (bin: number) => {
    const re = residual[2 * bin] - share * difference[2 * bin];
    const im = residual[2 * bin + 1] - share * difference[2 * bin + 1];
    const power = (re * re + im * im) / meanPower;
    return EMPTY_BIN + power * power * power;
  };
  let total = 0;
  for (let bin = 0; bin < bins; bin++) total += weightOf(bin);
  return {
    draw(random: Random): number {
      let bin = 0;
      for (let left = total * random.uniform() - weightOf(0); left > 0 && bin < bins - 1; ) left -= weightOf(++bin);
      return guide.draw(random, bin - 0.5, bin + 0.5);
    },
    lnDensity(frequency: number): number {
      const bin = Math.round(frequency);
      return Math.log(weightOf(bin) / total) + guide.lnDensity(frequency, bin - 0.5, bin + 0.5);
    },
  };
}

/**
 * Adds a sinusoid fitted to the residual, or removes one. The chance 1/(K + 1) of picking the newcomer for the reverse
 * step cancels against the K + 1 places that it could take in the list.
 */
export function birthDeath(space: SinusoidSpace): Move<SinusoidState> {
  return {
    name: "birth or death",
    share: 12,
    propose(state, random) {
      if (random.uniform() < 0.5) {
        const place = birthplace(space, state);
        const frequency = place.draw(random);
        const lnHastings = -place.lnDensity(frequency);
        return refit(space, state, { removed: [], frequencies: [frequency], lnHastings }, random);
      }
      const tone = pick(state.tones, random);
      const death = tone && refit(space, state, { removed: [tone], frequencies: [], lnHastings: 0 }, random);
      if (!death) return undefined;
      const lnRebirth = birthplace(space, death.state).lnDensity(tone.frequency);
      return { state: death.state, lnHastings: death.lnHastings + lnRebirth };
    },
  };
}
