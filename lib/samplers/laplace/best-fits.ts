/** The maximum of each model's likelihood, which the Laplace approximation starts from. */
import { type BackgroundName, type FlatModel, lnPriorVolume, noisyFlatModel } from "../../models/flat-models";
import { lnSinusoidsLikelihood } from "../../models/likelihoods";
import type { PosteriorDraw } from "../../models/parameters";
import type { Priors, Range } from "../../models/priors";
import type { DetectorData, Source } from "../../simulation/types";
import { spectrumOf } from "../../simulation/waveform";
import { backgroundDraws } from "../backgrounds";
import { climb, type Maximum } from "./peak-width";

export interface BestFit extends Maximum {
  model: FlatModel;
  parameters: PosteriorDraw;
  /** ln V, divided by the number of equal peaks that the prior's box holds. */
  lnPriorVolume: number;
}

const highest = <Item extends { lnLikelihood: number }>(items: Item[]): Item =>
  items.reduce((a, b) => (b.lnLikelihood > a.lnLikelihood ? b : a));

/** Climbs from several posterior draws, since the likelihood may have several peaks. */
export function fitBackground(name: BackgroundName | "noise", data: DetectorData, priors: Priors): BestFit {
  const model = noisyFlatModel(name, data, priors);
  const draws = backgroundDraws(name, data, priors, { seed: 1, draws: 4 });
  const valuesOf = (draw: object) => model.names.map((key) => (draw as Record<string, number>)[key]);
  const best = highest(draws.map((draw) => climb(model, valuesOf(draw))));
  const parameters = { ...draws[0], ...Object.fromEntries(model.names.map((key, i) => [key, best.values[i]])) };
  return { ...best, model, parameters, lnPriorVolume: lnPriorVolume(model) };
}

function sinusoidParameters([noiseVariance1, noiseVariance2, ...rest]: readonly number[]) {
  const sinusoids = Array.from({ length: rest.length / 3 }, (_, i) => ({
    amplitude: rest[3 * i],
    frequency: rest[3 * i + 1],
    phase: rest[3 * i + 2],
  }));
  return { noiseVariance1, noiseVariance2, sinusoids };
}

/** The single sinusoid that best fits what the others leave, searched for around the loudest bins. */
function loudestLeft({ s1, s2 }: DetectorData, found: readonly Source[]): Source {
  const bins = s1.length / 2;
  const left = spectrumOf(found, bins).map((h, i) => (s1[i] + s2[i]) / 2 - h);
  const power = (bin: number) => Math.hypot(left[2 * bin], left[2 * bin + 1]);
  const loudBins = Array.from({ length: bins }, (_, bin) => bin).sort((a, b) => power(b) - power(a));
  const trials = loudBins.slice(0, 8).flatMap((bin) =>
    Array.from({ length: 10 }, (_, i) => {
      const frequency = bin - 0.45 + i / 10;
      const unit = spectrumOf([{ amplitude: 1, frequency, phase: 0 }], bins);
      let [re, im, norm] = [0, 0, 0];
      for (let k = 0; k < unit.length; k += 2) {
        re += left[k] * unit[k] + left[k + 1] * unit[k + 1];
        im += left[k + 1] * unit[k] - left[k] * unit[k + 1];
        norm += unit[k] ** 2 + unit[k + 1] ** 2;
      }
      const source = { amplitude: Math.hypot(re, im) / norm, frequency, phase: -Math.atan2(im, re) };
      return { source, lnLikelihood: (re * re + im * im) / norm };
    }),
  );
  return highest(trials).source;
}

/** M3 with its frequencies and phases boxed around a starting point, which keeps the climb on one peak. */
function boxedSinusoids(data: DetectorData, priors: Priors, start: readonly Source[]): FlatModel {
  const top = data.s1.length / 2 - 0.5;
  const rangesOf = ({ frequency, phase }: Source): Range[] => [
    priors.amplitude,
    [Math.max(-0.5, frequency - 1.5), Math.min(top, frequency + 1.5)],
    [phase - 2 * Math.PI, phase + 2 * Math.PI],
  ];
  return {
    names: ["noiseVariance1", "noiseVariance2", ...start.flatMap(() => ["amplitude", "frequency", "phase"])],
    ranges: [priors.noiseVariance, priors.noiseVariance, ...start.flatMap(rangesOf)],
    lnLikelihood: (values) => lnSinusoidsLikelihood(data, sinusoidParameters(values)),
  };
}

/** Adds the loudest remaining sinusoid and refits them all, `count` times over. */
export function fitSinusoids(count: number, data: DetectorData, priors: Priors, noise: BestFit): BestFit {
  const lnVolumeOfOne = Math.log((priors.amplitude[1] - priors.amplitude[0]) * data.s1.length * Math.PI);
  let fit = noise;
  for (let added = 1; added <= count; added++) {
    const { noiseVariance1, noiseVariance2, sinusoids: found = [] } = fit.parameters;
    const start = [...found, loudestLeft(data, found)];
    const model = boxedSinusoids(data, priors, start);
    const values = start.flatMap(({ amplitude, frequency, phase }) => [amplitude, frequency, phase]);
    const best = climb(model, [noiseVariance1, noiseVariance2, ...values]);
    const parameters = sinusoidParameters(best.values);
    for (const source of parameters.sinusoids) source.phase -= 2 * Math.PI * Math.floor(source.phase / (2 * Math.PI));
    // Relabelling K sinusoids gives K! equal peaks.
    fit = { ...best, model, parameters, lnPriorVolume: fit.lnPriorVolume + lnVolumeOfOne - Math.log(added) };
  }
  return fit;
}
