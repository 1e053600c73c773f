import { anyScale, type Move } from "../../chain";
import { pick } from "../refit";
import type { SinusoidSpace, SinusoidState } from "../space";
import { sourceOf, toneOf } from "../tone";

/**
 * A symmetric random walk in one sinusoid's A, f and φ. It frees the chain from amplitudes near 0, where the prior
 * has a spike in the complex plane that fitted proposals seldom leave.
 */
export function nudge(space: SinusoidSpace): Move<SinusoidState> {
  const noiseDeviation = Math.sqrt(space.differencePower / space.samples);
  const amplitudeStep = Math.min(noiseDeviation, space.priors.amplitude[1] - space.priors.amplitude[0]);
  return {
    name: "nudge a sinusoid",
    share: 1,
    propose(state, random) {
      const tone = pick(state.tones, random);
      if (!tone) return undefined;
      const { amplitude, frequency, phase } = sourceOf(tone);
      const scale = anyScale(0.01, 1, random);
      const frequencyStep = 0.3 * scale * random.normal();
      const source = {
        amplitude: amplitude + amplitudeStep * scale * random.normal(),
        frequency: frequency + frequencyStep,
        // The data fix πf − φ better than φ.
        phase: phase + Math.PI * frequencyStep + scale * random.normal(),
      };
      const moved = space.withTones(state, [tone], [toneOf(source, space.bins)]);
      return moved && { state: moved, lnHastings: 0 };
    },
  };
}
