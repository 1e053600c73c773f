import { lnNormal } from "../../../../models/likelihoods";
import type { NoiseParameters } from "../../../../models/parameters";
import { clamp, logAddExp } from "../../../../numerics/log-space";
import type { Random } from "../../../../numerics/random";
import type { Move } from "../../chain";
import { blendPower, type ResidualSums, type SinusoidSpace, type SinusoidState } from "../space";

const PRIOR_SHARE = 0.1;

/**
 * Where σ1² and σ2² lie when a background takes up the signal. s1 − s2 gives their sum, and the share of the first
 * is the slope of r1 against s1 − s2.
 */
function noiseProposal({ samples, priors, lnNoisePrior }: SinusoidSpace, sums: ResidualSums) {
  const [lower, upper] = priors.noiseVariance;
  const lnTotal = Math.log(clamp(sums.difference / (samples - 4), 2 * lower, 2 * upper));
  const lnTotalVariance = 3 / samples;
  const share = clamp(sums.cross / sums.difference, 0, 1);
  const shareVariance = clamp((1.5 * blendPower(sums, share)) / samples / sums.difference, 1e-12, 0.1);
  return {
    draw(random: Random): NoiseParameters {
      const fromPrior = () => lower + (upper - lower) * random.uniform();
      if (random.uniform() < PRIOR_SHARE) return { noiseVariance1: fromPrior(), noiseVariance2: fromPrior() };
      const total = Math.exp(lnTotal + Math.sqrt(lnTotalVariance) * random.normal());
      const noiseVariance1 = total * (share + Math.sqrt(shareVariance) * random.normal());
      return { noiseVariance1, noiseVariance2: total - noiseVariance1 };
    },
    lnDensity({ noiseVariance1, noiseVariance2 }: NoiseParameters): number {
      const total = noiseVariance1 + noiseVariance2;
      const lnFitted =
        lnNormal(Math.log(total) - lnTotal, lnTotalVariance) +
        lnNormal(noiseVariance1 / total - share, shareVariance) -
        2 * Math.log(total);
      return logAddExp(Math.log(PRIOR_SHARE) + lnNoisePrior, Math.log1p(-PRIOR_SHARE) + lnFitted);
    },
  };
}

/** Turns the Gaussian background on, with noise variances drawn to suit it, or off. */
export function backgroundSwitch(space: SinusoidSpace): Move<SinusoidState> {
  return {
    name: "switch the background",
    share: 2,
    propose(state, random) {
      const proposal = noiseProposal(space, state.sums);
      if (state.noise) {
        const off = space.withNoise(state, undefined);
        return off && { state: off, lnHastings: proposal.lnDensity(state.noise) };
      }
      const noise = proposal.draw(random);
      const on = space.withNoise(state, noise);
      return on && { state: on, lnHastings: -proposal.lnDensity(noise) };
    },
  };
}
