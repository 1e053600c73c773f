import { anyScale, type Move } from "../../chain";
import { pick, refit } from "../refit";
import type { SinusoidSpace, SinusoidState } from "../space";

/** Shifts one frequency a little, with its amplitude and its neighbours' fitted afresh. */
export function shift(space: SinusoidSpace): Move<SinusoidState> {
  return {
    name: "shift a frequency",
    share: 2,
    propose(state, random) {
      const tone = pick(state.tones, random);
      if (!tone) return undefined;
      const frequency = tone.frequency + anyScale(0.003, 1, random) * random.normal();
      return refit(space, state, { removed: [tone], frequencies: [frequency], lnHastings: 0 }, random);
    },
  };
}
