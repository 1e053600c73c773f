import type { Move } from "../../chain";
import { pick } from "../refit";
import type { SinusoidSpace, SinusoidState } from "../space";
import { toneOf } from "../tone";

/**
 * Adds a sinusoid drawn from the prior, or removes one. It is seldom accepted under the default priors, but it keeps
 * the chain moving when the amplitude prior is narrow or excludes what the data would fit.
 */
export function priorBirthDeath(space: SinusoidSpace): Move<SinusoidState> {
  const [lowest, highest] = space.priors.amplitude;
  return {
    name: "birth or death from the prior",
    share: 1,
    propose(state, random) {
      if (random.uniform() < 0.5) {
        const source = {
          amplitude: lowest + (highest - lowest) * random.uniform(),
          frequency: space.bins * random.uniform() - 0.5,
          phase: 2 * Math.PI * random.uniform(),
        };
        const grown = space.withTones(state, [], [toneOf(source, space.bins)]);
        return grown && { state: grown, lnHastings: -space.lnTonePrior };
      }
      const tone = pick(state.tones, random);
      const shrunk = tone && space.withTones(state, [tone], []);
      return shrunk && { state: shrunk, lnHastings: space.lnTonePrior };
    },
  };
}
