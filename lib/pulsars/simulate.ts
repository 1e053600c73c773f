import { checkChoice, checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { dot, sum } from "../numerics/moments";
import { dotAt } from "../numerics/packed";
import { power } from "../numerics/power";
import { type Random, randomStream } from "../numerics/random";
import { amplitudeSampler, type Population } from "../simulation/amplitudes";
import { backgroundBins, checkArray, checkPowerLaw, frequencyCount, type PulsarArray } from "./array";
import {
  type BackgroundParameters,
  backgroundVariances,
  checkSource,
  multipoleResponses,
  splitSpectrum,
} from "./likelihood";
import { type ArrayDesign, madeUpArray } from "./made-up-array";
import {
  antennaPatterns,
  earthTermFactor,
  exp10,
  type PowerLaw,
  powerLawVariances,
  residualAmplitude,
  type Source,
  waveCoefficients,
  YEAR,
} from "./physics";
import { measure, project, squareRoot } from "./square-root";

/** A circular binary. The angles that are left out are drawn at random. */
export interface Binary extends Source {
  cosInclination?: number;
  /** In radians, as is the phase of the Earth term at t₀. */
  polarization?: number;
  phase?: number;
}

export interface BinaryPopulation {
  /** How many binaries lie between ½ and `frequencies` + ½ cycles in the span. */
  count: number;
  /** They are scaled so that together they stand for a background of this amplitude. */
  log10A: number;
  /** Where their strains at any one frequency come from. Default "binaries". */
  amplitudes?: Population;
  /** Default 14. */
  frequencies?: number;
}

export interface ArraySignal {
  /** Default 1. */
  seed?: number;
  /** A Gaussian background; with `correlated: false`, common noise. */
  background?: BackgroundParameters;
  population?: BinaryPopulation;
  sources?: readonly Binary[];
  /** Noise that is the same in every pulsar. */
  clockError?: Omit<BackgroundParameters, "correlated">;
  /** Noise whose correlation is the cosine of the angle between two pulsars. */
  ephemerisError?: Omit<BackgroundParameters, "correlated">;
  lines?: readonly Line[];
}

/** A sinusoid in one pulsar alone, with the power that a source of this strain has in a pulsar on average. */
export interface Line extends Pick<Source, "frequency" | "log10Strain"> {
  /** Its name. */
  pulsar: string;
}

export interface SimulateArrayOptions extends ArraySignal, ArrayDesign {
  /** Take the pulsars and their sensitivity from this array, in place of making them up. */
  like?: PulsarArray;
  /** One for all the pulsars, or one for each. Default: that of `like`, or log10 A on (−15, −14) and γ on (2, 5). */
  redNoise?: PowerLaw | readonly PowerLaw[];
}

export interface SimulatedArray extends PulsarArray {
  /** Every binary in the data: the chosen ones, and then the population's. */
  binaries: Required<Binary>[];
}

const SIGNAL_OPTIONS = ["seed", "background", "population", "sources", "clockError", "ephemerisError", "lines"];
const DESIGN_OPTIONS = ["pulsars", "years", "whiteNoise", "frequencies"] as const;
const MAX_BINARIES = 200_000;

/** Gravitational waves drive a binary through ln f at a rate ∝ f^(8/3), and its strain grows as f^(2/3). */
function drawPopulation(array: PulsarArray, population: BinaryPopulation, random: Random): Binary[] {
  checkKeys("population", population, ["count", "log10A", "amplitudes", "frequencies"]);
  const count = checkNumber("population.count", population.count, { integer: true, min: 1, max: MAX_BINARIES });
  checkPowerLaw("population", { log10A: population.log10A, gamma: 0 });
  const ends = [0.5, backgroundBins(array, population.frequencies) + 0.5];
  const [most, least] = ends.map((cycles) => power((cycles * YEAR) / array.span, -8 / 3));
  const drawAmplitude = amplitudeSampler(population.amplitudes ?? "binaries");
  const amplitudes = Array.from({ length: count }, () => drawAmplitude(random));
  // A source adds (8/15)(h/2πf)² to a coefficient's variance, which over the band is to add up to the power law's.
  const squares = amplitudes.reduce((sum, amplitude) => sum + amplitude * amplitude, 0);
  const scale = exp10(population.log10A) * Math.sqrt(((15 / 64) * (most - least)) / squares);
  return amplitudes.map((amplitude) => {
    const perYear = power(least + (most - least) * random.uniform(), -3 / 8);
    return {
      frequency: perYear / YEAR,
      log10Strain: Math.log10(scale * amplitude * power(perYear, 2 / 3)),
      ra: 2 * Math.PI * random.uniform(),
      dec: Math.asin(2 * random.uniform() - 1),
    };
  });
}

function orient(binary: Binary, random: Random): Required<Binary> {
  const drawn = [2 * random.uniform() - 1, Math.PI * random.uniform(), 2 * Math.PI * random.uniform()];
  const { cosInclination = drawn[0], polarization = drawn[1], phase = drawn[2] } = binary;
  checkNumber("A source's cosInclination", cosInclination, { min: -1, max: 1 });
  checkNumber("A source's polarization", polarization);
  checkNumber("A source's phase", phase);
  return { ...binary, cosInclination, polarization, phase };
}

/** Adds a binary's Earth term, less a pulsar term that has the same frequency and a random phase in each pulsar. */
function addBinary(array: PulsarArray, binary: Required<Binary>, coefficients: Float64Array[], random: Random): void {
  const [u, v] = waveCoefficients(array, frequencyCount(array), binary.frequency);
  const patterns = antennaPatterns(array.positions, binary.ra, binary.dec);
  const [cos, sin] = [Math.cos(2 * binary.polarization), Math.sin(2 * binary.polarization)];
  coefficients.forEach((own, a) => {
    const size = residualAmplitude(binary) * patterns[3 * a];
    const plus = size * (1 + binary.cosInclination ** 2) * (cos * patterns[3 * a + 1] + sin * patterns[3 * a + 2]);
    const cross = size * 2 * binary.cosInclination * (cos * patterns[3 * a + 2] - sin * patterns[3 * a + 1]);
    const lag = 2 * Math.PI * random.uniform();
    const [real, imaginary] = [Math.cos(binary.phase) - Math.cos(lag), Math.sin(binary.phase) - Math.sin(lag)];
    const [ofCos, ofSin] = [plus * real + cross * imaginary, cross * real - plus * imaginary];
    for (let j = 0; j < own.length; j++) own[j] += ofCos * u[j] + ofSin * v[j];
  });
}

function addBackground(
  array: PulsarArray,
  background: BackgroundParameters,
  coefficients: Float64Array[],
  random: Random,
): void {
  const { own, earth } = splitSpectrum(backgroundVariances(array, background), background.correlated ?? true);
  const factor = earthTermFactor(array.positions);
  for (let j = 0; j < 2 * own.length; j++) {
    const modes = Float64Array.from(coefficients, () => random.normal());
    coefficients.forEach((pulsar, a) => {
      const mixed = dotAt(factor, a * modes.length, modes, 0, a + 1);
      pulsar[j] += Math.sqrt(own[j >> 1]) * random.normal() + Math.sqrt(earth[j >> 1]) * mixed;
    });
  }
}

function addMultipole(
  array: PulsarArray,
  kind: "clock" | "ephemeris",
  law: BackgroundParameters,
  coefficients: Float64Array[],
  random: Random,
): void {
  checkKeys(`${kind}Error`, law, ["log10A", "gamma", "weights", "frequencies"]);
  const variances = backgroundVariances(array, law);
  const responses = multipoleResponses(array, kind);
  for (let j = 0; j < 2 * variances.length; j++) {
    const components = responses[0].map(() => Math.sqrt(variances[j >> 1]) * random.normal());
    for (const [a, pulsar] of coefficients.entries()) pulsar[j] += dot(responses[a], components);
  }
}

function addLine(array: PulsarArray, line: Line, coefficients: Float64Array[], random: Random): void {
  checkKeys("A line", line, ["pulsar", "frequency", "log10Strain"]);
  const { pulsar, ...wave } = line;
  const source = { ...wave, ra: 0, dec: 0 };
  checkSource("A line", source);
  const own = coefficients[array.names.indexOf(checkChoice("pulsar", pulsar, array.names))];
  const [u, v] = waveCoefficients(array, frequencyCount(array), line.frequency);
  const [size, phase] = [Math.sqrt(16 / 15) * residualAmplitude(source), 2 * Math.PI * random.uniform()];
  for (let j = 0; j < own.length; j++) own[j] += size * (Math.cos(phase) * u[j] + Math.sin(phase) * v[j]);
}

/** `salt` names random streams of its own. */
function addSignal(array: PulsarArray, signal: ArraySignal, ...salt: string[]): SimulatedArray {
  const { background, population, sources = [], lines = [] } = signal;
  const seed = checkNumber("seed", signal.seed ?? 1, { integer: true });
  const stream = (name: string): Random => randomStream(seed, `array ${name}`, ...salt);
  for (const [name, list] of Object.entries({ sources, lines })) {
    if (!Array.isArray(list)) throw new InputError(`${name} must be a list; got ${describe(list)}.`);
  }
  for (const [s, source] of sources.entries())
    checkSource(`sources[${s}]`, source, ["cosInclination", "polarization", "phase"]);

  const coefficients = array.projection.map(({ length }) => new Float64Array(length));
  if (background) addBackground(array, background, coefficients, stream("background"));
  for (const kind of ["clock", "ephemeris"] as const) {
    const law = signal[`${kind}Error`];
    if (law) addMultipole(array, kind, law, coefficients, stream(kind));
  }
  for (const [i, line] of lines.entries()) addLine(array, line, coefficients, stream(`line ${i}`));
  const random = stream("binaries");
  const crowd = population ? drawPopulation(array, population, stream("population")) : [];
  const binaries = [...sources, ...crowd].map((unoriented) => {
    const binary = orient(unoriented, random);
    addBinary(array, binary, coefficients, random);
    return binary;
  });
  const projection = array.projection.map((old, a) =>
    old.map((value, j) => value + dotAt(array.precision[a], j * old.length, coefficients[a], 0, old.length)),
  );
  return { ...array, projection, binaries: [...((array as SimulatedArray).binaries ?? []), ...binaries] };
}

/**
 * A copy of an array, real or simulated, with a signal added to its data. The draw depends on the data as well as the
 * seed, so that it never repeats one that they already hold.
 *
 * @example pulsars.inject(array, { sources: [{ frequency: 1e-8, log10Strain: -14, ra: 3, dec: 0.2 }] })
 */
export function inject(array: PulsarArray, signal: ArraySignal): SimulatedArray {
  checkArray(array);
  checkKeys("inject", signal, SIGNAL_OPTIONS);
  // Rounded, because the last bits differ between machines.
  return addSignal(array, signal, sum(array.projection.map((values) => sum(values.map(Math.abs)))).toPrecision(7));
}

/**
 * Simulates an array, made up or `like` a real one: white and red noise, and any signal.
 *
 * @example pulsars.simulateArray({ pulsars: 20, years: 15, population: { count: 1000, log10A: -14.6 }, seed: 1 })
 */
export function simulateArray(options: SimulateArrayOptions = {}): SimulatedArray {
  checkKeys("simulateArray", options, [...SIGNAL_OPTIONS, ...DESIGN_OPTIONS, "like", "redNoise"]);
  const { like, redNoise: given = like?.redNoise, seed = 1 } = options;
  checkNumber("seed", seed, { integer: true });
  const clash = like && DESIGN_OPTIONS.find((key) => options[key] !== undefined);
  if (clash) throw new InputError(`"${clash}" is for a made-up array, and cannot go with "like".`);
  const array = like ?? madeUpArray(options, randomStream(seed, "array design"));
  checkArray(array);

  const random = randomStream(seed, "array noise");
  const drawn = array.names.map(() => ({ log10A: -15 + random.uniform(), gamma: 2 + 3 * random.uniform() }));
  const redNoise: PowerLaw[] = Array.isArray(given) ? [...given] : drawn.map((law) => (given as PowerLaw) ?? law);
  checkArray({ ...array, redNoise }, "simulateArray");
  const projection = array.precision.map((precision, a) => {
    const root = squareRoot(precision, array.projection[a]);
    const variances = powerLawVariances(redNoise[a], array.span, frequencyCount(array));
    const red = array.projection[a].map((_, j) => Math.sqrt(variances[j >> 1]) * random.normal());
    const data = measure(root, red).map((value) => value + random.normal());
    return project(root, data, red.length);
  });
  const { names, positions, span, start, precision } = array;
  return addSignal({ names, positions, span, start, precision, projection, redNoise, isSimulated: true }, options);
}
