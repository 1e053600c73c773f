import { anyScale, type Move } from "../../chain";
import type { SinusoidSpace, SinusoidState } from "../space";

/** A random walk in ln σ1² and ln σ2², which are sampled only while the background is on. */
export function noiseStep(space: SinusoidSpace): Move<SinusoidState> {
  const width = Math.sqrt(2 / space.samples);
  return {
    name: "step the noise variances",
    share: 1,
    propose(state, random) {
      if (!state.noise) return undefined;
      const scale = anyScale(0.2 * width, 4 * width, random);
      const [first, second] = [scale * random.normal(), scale * random.normal()];
      const moved = space.withNoise(state, {
        noiseVariance1: state.noise.noiseVariance1 * Math.exp(first),
        noiseVariance2: state.noise.noiseVariance2 * Math.exp(second),
      });
      return moved && { state: moved, lnHastings: first + second };
    },
  };
}
