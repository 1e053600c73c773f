/** Data drawn from a model's own parameters. */
import { InputError } from "../numerics/checks";
import type { Random } from "../numerics/random";
import type { DetectorData, Source } from "../simulation/types";
import { spectrumOf } from "../simulation/waveform";
import type { Background } from "./backgrounds/background";

type Parameters = Readonly<Record<string, number>>;

export function drawSignal(
  background: Background,
  parameters: Parameters,
  bins: number,
  random: Random,
  sinusoids: readonly Source[] = [],
): Float64Array {
  if (!background.drawBin)
    throw new InputError(`The library cannot draw data from the ${background.name} model, which has only a density.`);
  const signal = spectrumOf(sinusoids, bins);
  const shape = background.shape?.(parameters);
  for (let bin = 0; bin < bins; bin++) {
    const [re, im] = background.drawBin(parameters, random);
    const size = Math.sqrt(shape?.[bin] ?? 1);
    signal[2 * bin] += size * re;
    signal[2 * bin + 1] += size * im;
  }
  return signal;
}

/** The same signal in two detectors, with the noise variances among the `parameters`. */
export function drawData(
  background: Background,
  parameters: Parameters,
  bins: number,
  random: Random,
  sinusoids: readonly Source[] = [],
): DetectorData {
  const signal = drawSignal(background, parameters, bins, random, sinusoids);
  const observe = (variance: number): Float64Array =>
    signal.map((sample) => sample + Math.sqrt(variance) * random.normal());
  return { s1: observe(parameters.noiseVariance1), s2: observe(parameters.noiseVariance2) };
}
