import { checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { randomStream } from "../numerics/random";
import { drawAmplitudes, type Population } from "./amplitudes";
import { LEAST_FIRST_BIN, MAX_BINS, MAX_SOURCES, MIN_BINS } from "./limits";
import type { Burst, DetectorData, Source } from "./types";
import { addBurst, powerLawShape, spectrumOf } from "./waveform";

export interface SimulateOptions {
  /** Where the amplitudes come from. Default "binaries". */
  population?: Population;
  /** Complex Fourier bins per detector, from 4 to 16,384. Default 32. */
  bins?: number;
  /** Sources per bin; there is always at least one source. Default 1. */
  density?: number;
  /** Your own sinusoids, in place of `population` and `density`. They are scaled only if you also give `snr`. */
  sources?: readonly Source[];
  /** True makes the population's sources bursts at uniform times. A list gives your own, which are treated as `sources` are. */
  bursts?: boolean | readonly Burst[];
  /** SNR per bin against noise of variance 1: the signal is scaled so that Σh² = snr² × bins. Default 2. */
  snr?: number;
  /** Adds an exactly Gaussian background with this variance per real sample, after any scaling. Default 0. */
  backgroundVariance?: number;
  /** Makes that variance the mean of a power law, ∝ frequency^slope, with a slope from −10 to 10. Default 0. */
  backgroundSlope?: number;
  /** For the slope: the frequency of the band's first bin, in bins. By default the band spans a decade. */
  firstBin?: number;
  /** The noise's standard deviation per real sample, for both detectors or for each. Default 1. */
  noiseDeviation?: number | readonly [number, number];
  /** Names the random streams. Default 1. */
  seed?: number;
}

export interface Simulation {
  /** After scaling. */
  sources: Source[];
  /** After scaling, if there are any. */
  bursts?: Burst[];
  /** The sum of the sources, the bursts and any background, as re, im, re, im, … */
  signal: Float64Array;
  /** The noise alone in each detector. */
  noise: DetectorData;
  /** Signal plus noise in each detector. */
  data: DetectorData;
}

const OPTIONS = [
  "population",
  "bins",
  "density",
  "sources",
  "bursts",
  "snr",
  "backgroundVariance",
  "backgroundSlope",
  "firstBin",
  "noiseDeviation",
  "seed",
];
const LARGEST_SCALE = 1e100;
/** Every burst is added to every bin. */
const MOST_BURSTS_TIMES_BINS = 4e9;

/** The number of sources at a density. Throws an InputError for a density that is negative or past the limit. */
export function sourceCount(density: number, bins: number): number {
  const count = Math.max(1, Math.round(checkNumber("density", density, { min: 0 }) * bins));
  if (count <= MAX_SOURCES) return count;
  throw new InputError(
    `A density of ${density} in ${bins} bins makes ${count} sources, and the limit is ${MAX_SOURCES}. ` +
      "Lower the density or the number of bins.",
  );
}

function drawSources({ population = "binaries", density = 1 }: SimulateOptions, bins: number, seed: number): Source[] {
  const amplitudes = drawAmplitudes(population, { count: sourceCount(density, bins), seed });
  const random = randomStream(seed, "frequencies and phases");
  return Array.from(amplitudes, (amplitude) => ({
    amplitude,
    frequency: bins * random.uniform() - 0.5,
    phase: 2 * Math.PI * random.uniform(),
  }));
}

function givenSources({ sources = [], population, density }: SimulateOptions, bins: number): Source[] {
  if (population !== undefined || density !== undefined) {
    throw new InputError(
      "simulate takes either sources or a list of bursts, or a population and a density, but not both.",
    );
  }
  if (!Array.isArray(sources) || sources.length > MAX_SOURCES) {
    const expected = `a list of at most ${MAX_SOURCES} objects { amplitude, frequency, phase }`;
    throw new InputError(`sources must be ${expected}; got ${describe(sources)}.`);
  }
  return sources.map((source, i) => ({
    amplitude: checkNumber(`sources[${i}].amplitude`, source?.amplitude, { min: 0, max: LARGEST_SCALE }),
    frequency: checkNumber(`sources[${i}].frequency, in bins,`, source.frequency, { min: -0.5, max: bins - 0.5 }),
    phase: checkNumber(`sources[${i}].phase`, source.phase),
  }));
}

function givenBursts(bursts: readonly Burst[]): Burst[] {
  if (!Array.isArray(bursts)) {
    throw new InputError(
      `bursts must be true, or a list of objects { amplitude, time, phase }; got ${describe(bursts)}.`,
    );
  }
  return bursts.map((burst, i) => ({
    amplitude: checkNumber(`bursts[${i}].amplitude`, burst?.amplitude, { min: 0, max: LARGEST_SCALE }),
    time: checkNumber(`bursts[${i}].time, as a fraction of the stretch,`, burst.time, { min: 0, max: 1 }),
    phase: checkNumber(`bursts[${i}].phase`, burst.phase),
  }));
}

function signalParts(options: SimulateOptions, bins: number, seed: number) {
  const { sources, bursts = false } = options;
  if (bursts === true && sources !== undefined) {
    throw new InputError("bursts: true draws from a population. Beside your own sources, give the bursts as a list.");
  }
  if (typeof bursts !== "boolean" || sources !== undefined) {
    return {
      isDrawn: false,
      bursts: givenBursts(bursts === false ? [] : (bursts as Burst[])),
      sources: givenSources(options, bins),
    };
  }
  const drawn = drawSources(options, bins, seed);
  const asBurst = ({ amplitude, frequency, phase }: Source): Burst => ({
    amplitude,
    time: (frequency + 0.5) / bins,
    phase,
  });
  return { isDrawn: true, bursts: bursts ? drawn.map(asBurst) : [], sources: bursts ? [] : drawn };
}

function addBackground(signal: Float64Array, options: SimulateOptions, seed: number): void {
  const bins = signal.length / 2;
  const variance = checkNumber("backgroundVariance", options.backgroundVariance ?? 0, { min: 0, max: LARGEST_SCALE });
  const slope = checkNumber("backgroundSlope", options.backgroundSlope ?? 0, { min: -10, max: 10 });
  const firstBin = checkNumber("firstBin", options.firstBin ?? (bins - 1) / 9, { min: LEAST_FIRST_BIN });
  if (variance === 0) return;
  const shape = powerLawShape(new Float64Array(bins), slope, firstBin);
  const random = randomStream(seed, "background");
  for (let i = 0; i < signal.length; i++) signal[i] += Math.sqrt(variance * shape[i >> 1]) * random.normal();
}

/** Scales the sources and their signal, in place, so that Σh² = snr² × bins. */
function scaleToSnr(sources: (Source | Burst)[], signal: Float64Array, snr: number): void {
  const largest = signal.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  if (largest === 0 && snr > 0) {
    throw new InputError(`The sources add up to no signal, so none can be scaled to SNR ${snr}. Give them amplitudes.`);
  }
  // Relative to the largest sample, so that amplitudes in any unit can be squared.
  const power = signal.reduce((sum, sample) => sum + (sample / largest) ** 2, 0);
  const factor = snr === 0 ? 0 : (snr * Math.sqrt(signal.length / 2 / power)) / largest;
  for (const source of sources) source.amplitude *= factor;
  for (let i = 0; i < signal.length; i++) signal[i] = snr === 0 ? 0 : signal[i] * factor;
}

function drawNoise(deviation: SimulateOptions["noiseDeviation"], bins: number, seed: number): DetectorData {
  const pair = Array.isArray(deviation) ? deviation : [deviation ?? 1, deviation ?? 1];
  if (pair.length !== 2) {
    throw new InputError(`noiseDeviation must be one number, or one for each detector; got ${describe(deviation)}.`);
  }
  const [s1, s2] = pair.map((value, detector) => {
    const scale = checkNumber("noiseDeviation", value, { min: 0, max: LARGEST_SCALE });
    const random = randomStream(seed, "noise", detector);
    return new Float64Array(2 * bins).map(() => scale * random.normal());
  });
  return { s1, s2 };
}

/**
 * One realization: sinusoids from a population, with uniform frequencies and phases, scaled to an SNR and seen by two
 * co-located detectors with independent white noise. An SNR of 0 gives noise alone. The sources and the noise have
 * separate random streams, so changing the density or the SNR leaves the noise as it was.
 *
 * @example simulate({ population: "binaries", bins: 32, density: 1, snr: 2, seed: 1 })
 * @example simulate({ sources: [{ amplitude: 8, frequency: 10.3, phase: 0 }], bins: 32 })
 * @example simulate({ sources: [], backgroundVariance: 0.5, backgroundSlope: -7 / 3 })
 * @example simulate({ bursts: [{ amplitude: 12, time: 0.4, phase: 0 }] })
 */
export function simulate(options: SimulateOptions = {}): Simulation {
  checkKeys("simulate", options, OPTIONS);
  const bins = checkNumber("bins", options.bins ?? 32, { integer: true, min: MIN_BINS, max: MAX_BINS });
  const seed = checkNumber("seed", options.seed ?? 1, { integer: true });
  const snr = checkNumber("snr", options.snr ?? 2, { min: 0 });
  if (snr > LARGEST_SCALE) throw new InputError(`snr must be at most ${LARGEST_SCALE}; got ${snr}.`);
  const noise = drawNoise(options.noiseDeviation, bins, seed);

  const { isDrawn, sources, bursts } = signalParts(options, bins, seed);
  if (bursts.length * bins > MOST_BURSTS_TIMES_BINS) {
    throw new InputError(
      `${bursts.length} bursts are too many for ${bins} bins: the limit is ${Math.floor(MOST_BURSTS_TIMES_BINS / bins)}. Lower the density or the number of bins.`,
    );
  }
  const signal = spectrumOf(sources, bins);
  for (const burst of bursts) addBurst(signal, burst);
  if (isDrawn || options.snr !== undefined) scaleToSnr([...sources, ...bursts], signal, snr);
  addBackground(signal, options, seed);

  const data = { s1: noise.s1.map((n, i) => n + signal[i]), s2: noise.s2.map((n, i) => n + signal[i]) };
  return { sources, ...(bursts.length > 0 && { bursts }), signal, noise, data };
}
