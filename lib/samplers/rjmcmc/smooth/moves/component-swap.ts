import { fromLogits, toLogits } from "../../../../models/flat-models";
import type { Move } from "../../chain";
import type { SmoothSpace, SmoothState } from "../space";

/**
 * Exchanges the mixture's two components. Where the priors of α² and β² overlap, as for a faint signal, each fit has
 * a twin with the same likelihood that no small step reaches.
 */
export function componentSwap(space: SmoothSpace): Move<SmoothState> {
  return {
    name: "swap the components",
    share: 1,
    propose(state) {
      const model = space.models[state.subModel];
      const [wide, narrow, weight] = ["wideVariance", "narrowVariance", "wideWeight"].map((name) =>
        model.names.indexOf(name),
      );
      if (narrow < 0) return undefined;
      const values = fromLogits(model, state.logits);
      [values[wide], values[narrow], values[weight]] = [values[narrow], values[wide], 1 - values[weight]];
      const swapped = space.stateOf(state.subModel, toLogits(model, values));
      // The swap keeps volume in the parameters themselves, so in logits its Jacobian undoes the prior's density.
      return swapped && { state: swapped, lnHastings: state.lnPrior - swapped.lnPrior };
    },
  };
}
