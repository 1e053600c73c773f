import { checkKeys, checkNumber, InputError } from "../numerics/checks";
import { dot } from "../numerics/moments";
import { dotAt, dotPair, factorOnePlus, solveForward, triangle } from "../numerics/packed";
import { copyOf, zeros } from "../numerics/scratch";
import { backgroundBins, checkArray, checkPowerLaw, frequencyCount, type PulsarArray } from "./array";
import {
  antennaPatterns,
  BINARY_SLOPE,
  cosineBetween,
  hellingsDowns,
  ORIENTATION_SPREAD,
  type PowerLaw,
  powerLawVariances,
  residualAmplitude,
  type Source,
  waveCoefficients,
} from "./physics";
import { measure, type SquareRoot, squareRoot, writeCovariance } from "./square-root";

export interface BackgroundParameters {
  log10A: number;
  /** Default 13/3. */
  gamma?: number;
  /** Whether the pulsars are correlated as Hellings and Downs predict, which is the default, or not at all. */
  correlated?: boolean;
  /** A factor on the power at each frequency. */
  weights?: ArrayLike<number>;
  /** How many frequencies it uses. By default as many as there are weights, or else 14. */
  frequencies?: number;
}

/** The parts of the prior covariance Φ of all the pulsars' coefficients. */
export interface ModelParameters {
  /** One for each pulsar. */
  redNoise?: readonly PowerLaw[];
  background?: BackgroundParameters;
  sources?: readonly Source[];
}

/** The background's variance at each of its frequencies. */
export function backgroundVariances(array: PulsarArray, background: BackgroundParameters): Float64Array {
  checkKeys("background", background, ["log10A", "gamma", "correlated", "weights", "frequencies"]);
  const { log10A, gamma = BINARY_SLOPE, correlated = true, weights, frequencies = weights?.length } = background;
  checkPowerLaw("background", { log10A, gamma });
  if (typeof correlated !== "boolean") throw new InputError("background.correlated must be true or false.");
  const variances = powerLawVariances({ log10A, gamma }, array.span, backgroundBins(array, frequencies));
  if (!weights) return variances;
  return variances.map((value, k) => value * checkNumber(`background.weights[${k}]`, weights[k], { min: 0 }));
}

export function checkSource(name: string, source: Source, otherKeys: readonly string[] = []): void {
  checkKeys(name, source, ["frequency", "log10Strain", "ra", "dec", ...otherKeys]);
  checkNumber(`${name}.frequency, in Hz,`, source.frequency, { above: 0, max: 1e-5 });
  checkNumber(`${name}.log10Strain`, source.log10Strain, { max: -8 });
  checkNumber(`${name}.ra, in radians,`, source.ra, { min: -2 * Math.PI, max: 2 * Math.PI });
  checkNumber(`${name}.dec, in radians,`, source.dec, { min: -Math.PI / 2, max: Math.PI / 2 });
}

/** What a pulsar says about the amplitudes of some shapes, once its own noise is integrated out. */
export interface Filtered {
  /** ln L − ln L(Φ = 0) of that noise. */
  lnRatio: number;
  precision: Float64Array;
  projection: Float64Array;
}

/** The own noise has a variance at each frequency, and any number of further `components` of unit variance. */
export function filter(
  root: SquareRoot,
  variances: Float64Array,
  shapes: readonly Float64Array[] = [],
  components: readonly Float64Array[] = [],
): Filtered {
  const rank = root.rows.length;
  const factor = zeros(triangle(rank));
  writeCovariance(root, variances, factor, 0);
  for (const seen of components.map((component) => measure(root, component))) {
    for (let i = 0, entry = 0; i < rank; i++) for (let j = 0; j <= i; j++) factor[entry++] += seen[i] * seen[j];
  }
  const lnDet = factorOnePlus(factor, 0, rank);
  const data = copyOf(root.data);
  const lnRatio = (dot(data, data) - solveForward(factor, 0, rank, data, 0)) / 2 - lnDet;
  const whitened = shapes.map((shape) => measure(root, shape));
  for (const shape of whitened) solveForward(factor, 0, rank, shape, 0);
  const size = shapes.length;
  const [precision, projection] = [zeros(size * size), zeros(size)];
  for (let i = 0; i < size; i++) {
    projection[i] = dot(whitened[i], data);
    for (let j = 0; j <= i; j++) precision[i * size + j] = precision[j * size + i] = dot(whitened[i], whitened[j]);
  }
  return { lnRatio, precision, projection };
}

/** One shape for each sine and cosine, scaled to the standard deviation that `variances` give it. */
export function fourierShapes(variances: Float64Array): Float64Array[] {
  return Array.from({ length: 2 * variances.length }, (_, j) => zeros(j + 1).fill(Math.sqrt(variances[j >> 1]), j));
}

/** ln L − ln L(Φ = 0) for amplitudes whose covariance between pulsars a and b is diagonal, as `couple` writes it. */
function lnCoupled(roots: readonly SquareRoot[], couple: (a: number, b: number) => Float64Array): number {
  const data = Float64Array.from(roots.flatMap((root) => root.data));
  const covariance = zeros(triangle(data.length));
  for (let a = 0, first = 0; a < roots.length; first += roots[a++].rows.length) {
    const { rows } = roots[a];
    const weighted = zeros(rows[0]?.length ?? 0);
    for (let b = 0, column = 0; b <= a; column += roots[b++].rows.length) {
      const [diagonal, others] = [couple(a, b), roots[b].rows];
      for (let i = 0; i < rows.length; i++) {
        for (let k = i; k < weighted.length; k++) weighted[k] = rows[i][k] * diagonal[k];
        const entry = triangle(first + i) + column;
        const end = b < a ? others.length : i;
        for (let j = 0; j < end; j += 2)
          dotPair(weighted, others[j], others[j + 1], Math.max(i, j), weighted.length, covariance, entry + j);
        if (b === a) covariance[entry + i] = dotAt(weighted, i, rows[i], i, weighted.length - i);
      }
    }
  }
  const lnDet = factorOnePlus(covariance, 0, data.length);
  return (dot(data, data) - solveForward(covariance, 0, data.length, data, 0)) / 2 - lnDet;
}

/** A background's variance at each frequency: the part that is each pulsar's own, and the Earth term's. */
export interface Spectrum {
  readonly own: Float64Array;
  readonly earth: Float64Array;
  readonly multipole?: Multipole;
}

/** Noise that all the pulsars share: an error of the clock (a monopole) or of the ephemeris (a dipole). */
export interface Multipole {
  readonly variances: Float64Array;
  /** How strongly each pulsar feels each of its one or three components. */
  readonly responses: readonly (readonly number[])[];
}

export const multipoleResponses = ({ positions }: PulsarArray, kind: "clock" | "ephemeris"): number[][] =>
  kind === "clock" ? positions.map(() => [1]) : positions;

/** A source, with `patterns` in place of its antenna patterns if it is not correlated as gravitational waves are. */
type Emission = Source & { patterns?: Float64Array };

/** Γ is ½ for the pulsar's own term, and ½ for the Earth term, which Hellings and Downs's curve correlates. */
export function splitSpectrum(variances: Float64Array, isCorrelated: boolean): Spectrum {
  const own = isCorrelated ? variances.map((variance) => variance / 2) : variances;
  return { own, earth: isCorrelated ? own : zeros(own.length) };
}

/**
 * ln L − ln L(Φ = 0). What is a pulsar's own, its red noise and pulsar terms, is integrated out pulsar by pulsar, and
 * then the Earth terms all together. Measurements of those with a squared signal-to-noise ratio below `floor` are left out.
 */
export function integrateCoefficients(
  array: PulsarArray,
  roots: readonly SquareRoot[],
  {
    redNoise,
    spectrum,
    sources,
  }: { redNoise?: readonly PowerLaw[]; spectrum?: Spectrum; sources: readonly Emission[] },
  floor: number = 0,
): number {
  const bins = frequencyCount(array);
  const patterns = sources.map((one) => one.patterns ?? antennaPatterns(array.positions, one.ra, one.dec));
  const waves = sources.flatMap((source) => {
    const size = ORIENTATION_SPREAD * residualAmplitude(source);
    return waveCoefficients(array, bins, source.frequency).map((wave) => wave.map((value) => size * value));
  });
  const shapes = spectrum?.earth.some((variance) => variance > 0) ? fourierShapes(spectrum.earth) : [];

  let lnRatio = 0;
  const earthRoots = roots.map((root, a) => {
    const own = redNoise ? powerLawVariances(redNoise[a], array.span, bins) : zeros(spectrum?.own.length ?? 0);
    for (let k = 0; spectrum && k < spectrum.own.length; k++) own[k] += spectrum.own[k];
    const seen = waves.map((wave, w) => wave.map((value) => value * patterns[w >> 1][3 * a]));
    const filtered = filter(root, own, [...shapes, ...seen], seen);
    lnRatio += filtered.lnRatio;
    return squareRoot(filtered.precision, filtered.projection, floor);
  });
  const diagonal = zeros(shapes.length + waves.length);
  const couple = (a: number, b: number): Float64Array => {
    diagonal.fill(2 * hellingsDowns(cosineBetween(array.positions[a], array.positions[b])));
    for (const [s, f] of patterns.entries()) diagonal.fill(dotAt(f, 3 * a + 1, f, 3 * b + 1, 2), shapes.length + 2 * s);
    return diagonal;
  };
  return lnRatio + lnCoupled(earthRoots, couple);
}

/**
 * The one likelihood of every model: ln L − ln L(Φ = 0) = ½ bᵀ Φ (1 + BΦ)⁻¹ b − ½ ln det(1 + BΦ).
 *
 * @example lnLikelihoodRatio(array, { redNoise: array.redNoise, background: { log10A: -14.6 } })
 */
export function lnLikelihoodRatio(array: PulsarArray, parameters: ModelParameters = {}): number {
  checkArray(array);
  checkKeys("lnLikelihoodRatio", parameters, ["redNoise", "background", "sources"]);
  const { redNoise, background, sources = [] } = parameters;
  if (redNoise && redNoise.length !== array.names.length) {
    throw new InputError(`redNoise must have one { log10A, gamma } for each of the ${array.names.length} pulsars.`);
  }
  for (const [a, law] of redNoise?.entries() ?? []) checkPowerLaw(`redNoise[${a}]`, law);
  for (const [s, source] of sources.entries()) checkSource(`sources[${s}]`, source);

  const spectrum = background && splitSpectrum(backgroundVariances(array, background), background.correlated ?? true);
  const roots = array.precision.map((precision, a) => squareRoot(precision, array.projection[a]));
  return integrateCoefficients(array, roots, { redNoise, spectrum, sources });
}
