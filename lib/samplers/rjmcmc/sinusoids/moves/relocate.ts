import type { Move } from "../../chain";
import { pick, refit } from "../refit";
import type { SinusoidSpace, SinusoidState } from "../space";

/** Moves one sinusoid anywhere in the band, so that it can trade one source for another of similar strength. */
export function relocate(space: SinusoidSpace): Move<SinusoidState> {
  return {
    name: "relocate a sinusoid",
    share: 1,
    propose(state, random) {
      const tone = pick(state.tones, random);
      if (!tone) return undefined;
      const frequency = space.guide.draw(random);
      const lnHastings = space.guide.lnDensity(tone.frequency) - space.guide.lnDensity(frequency);
      return refit(space, state, { removed: [tone], frequencies: [frequency], lnHastings }, random);
    },
  };
}
