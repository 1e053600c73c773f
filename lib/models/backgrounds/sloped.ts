import { logUniform } from "../../inference/priors/families";
import { powerLawShape } from "../../simulation/waveform";
import { type Background, signalShare } from "./background";
import { GAUSSIAN } from "./gaussian";

export const STEEPEST_SLOPE = 5;

/**
 * A Gaussian background of mean power V whose spectrum is a power law: bin k has a variance ∝ (k + k0)^slope. k0 is the band's
 * first frequency in bins. Where that is not known, it is a parameter, for a band from a factor of 30 wide down to 4/3.
 */
export function slopedBackground(bins: number, firstBin?: number): Background<"sloped"> {
  const shape = new Float64Array(bins);
  return {
    // Its density and its draws are those of a bin with the mean power.
    ...GAUSSIAN,
    name: "sloped",
    parameters: {
      ...GAUSSIAN.parameters,
      slope: { prior: [-STEEPEST_SLOPE, STEEPEST_SLOPE], domain: {} },
      ...(firstBin === undefined && { firstBin: { prior: logUniform(bins / 30, 3 * bins), domain: { above: 0 } } }),
    },
    shape: (parameters) => powerLawShape(new Float64Array(bins), parameters.slope, firstBin ?? parameters.firstBin),
    lnLikelihood(observation, values) {
      const samples = observation.samples();
      powerLawShape(shape, values[1], firstBin ?? values[2]);
      let sum = 0;
      for (let k = 0; k < bins; k++) {
        const variance = values[0] * shape[k] + observation.blur;
        sum -= Math.log(variance) + (samples[2 * k] ** 2 + samples[2 * k + 1] ** 2) / (2 * variance);
      }
      return sum - bins * Math.log(2 * Math.PI);
    },
    cost: () => 0.5 + bins / 30,
    guesses(observation) {
      const power = signalShare(observation.sumOfSquares / observation.count, observation);
      return [-2, 2].map((slope) => [power, slope, ...(firstBin === undefined ? [bins / 3] : [])]);
    },
  };
}
