import { anyScale, type Move } from "../../chain";
import type { SmoothSpace, SmoothState } from "../space";

/** A symmetric step in one parameter's logit. */
export function randomWalk(space: SmoothSpace): Move<SmoothState> {
  return {
    name: "random walk",
    share: 4,
    propose(state, random) {
      const logits = state.logits.slice();
      logits[random.below(logits.length)] += anyScale(0.02, 4, random) * random.normal();
      const moved = space.stateOf(state.subModel, logits);
      return moved && { state: moved, lnHastings: 0 };
    },
  };
}
