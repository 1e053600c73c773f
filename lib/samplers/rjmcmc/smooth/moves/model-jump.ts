import type { Move } from "../../chain";
import type { SmoothSpace, SmoothState } from "../space";

/**
 * Jumps to the other model, with all its parameters drawn afresh. The noise variances must move too: a signal that
 * one model explains is noise to the other.
 */
export function modelJump(space: SmoothSpace): Move<SmoothState> {
  return {
    name: "jump between models",
    share: 5,
    propose(state, random) {
      const other = 1 - state.subModel;
      const logits = new Float64Array(space.models[other].names.length);
      space.landings[other].draw(random, logits);
      const landed = space.stateOf(other, logits);
      const ratio = space.landings[state.subModel].density(state.logits) / space.landings[other].density(logits);
      return landed && { state: landed, lnHastings: Math.log(ratio) };
    },
  };
}
