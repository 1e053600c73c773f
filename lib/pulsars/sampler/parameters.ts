// The sampler holds each parameter as its prior probability below it, so that every prior is uniform on a unit cube.
import type { Prior } from "../../inference/priors/prior";
import { power } from "../../numerics/power";
import { zeros } from "../../numerics/scratch";
import { multipoleResponses, type Spectrum, splitSpectrum } from "../likelihood";
import {
  antennaPatterns,
  ORIENTATION_SPREAD,
  type PowerLaw,
  powerLawVariances,
  residualAmplitude,
  type Source,
  waveCoefficients,
} from "../physics";
import type { Detectors } from "./detectors";
import type { State } from "./fit";
import type { Emitter } from "./source-terms";

export type BackgroundKind = "common" | "gaussian" | "mixture" | "clock" | "ephemeris";

export interface BackgroundPoint {
  readonly kind: BackgroundKind;
  /** The amplitude and the slope; and for the mixture, the share s and the duty ξ. */
  readonly cube: readonly number[];
  /** Which of the mixture's frequencies are loud. */
  readonly loud: readonly boolean[];
}

export interface PlacedSource extends Emitter {
  /** The frequency, the strain, the right ascension and the declination. A line has its pulsar in place of the last two. */
  readonly cube: readonly number[];
  readonly source: Source;
}

export const isLine = (cube: readonly number[]): boolean => cube.length === 3;
/** A line is as loud in its pulsar as a source is on average: the mean of 2 (F₊² + F×²) over the sky is 2/3. */
export const LINE_RESPONSE = Math.sqrt(2 / 3);

export interface Priors {
  log10A: Prior;
  gamma: Prior;
  log10Strain: Prior;
}

export const inCube = (cube: readonly number[]): boolean => cube.every((value) => value > 0 && value < 1);

/** The mixture's duty ξ, which is log-uniform on (1/bins, 1). */
export const dutyAt = (place: number, bins: number): number => power(bins, place - 1);

/** What the points of the cubes mean. */
export class Parameters {
  /** All multipoles have these same zeros for a spectrum, so that a fit sees that a pulsar's own noise is unchanged. */
  private readonly silence: Float64Array;

  constructor(
    readonly detectors: Detectors,
    readonly priors: Priors,
  ) {
    this.silence = new Float64Array(detectors.bins);
  }

  /** A loud frequency has the weight 1 − s + s/ξ, and any other 1 − s. */
  background({ cube, loud }: BackgroundPoint): PowerLaw & { weights: number[] } {
    const { priors, detectors } = this;
    const [amplitude, slope, share = 0, duty = 1] = cube;
    const weights = new Array<number>(detectors.bins).fill(1 - share);
    for (let k = 0; k < loud.length; k++) if (loud[k]) weights[k] += share / dutyAt(duty, detectors.bins);
    return { log10A: priors.log10A.quantile(amplitude), gamma: priors.gamma.quantile(slope), weights };
  }

  spectrum(point: BackgroundPoint): Spectrum {
    const { weights, log10A, gamma } = this.background(point);
    const variances = powerLawVariances({ log10A, gamma }, this.detectors.array.span, weights.length);
    for (let k = 0; k < variances.length; k++) variances[k] *= weights[k];
    if (point.kind !== "clock" && point.kind !== "ephemeris") return splitSpectrum(variances, point.kind !== "common");
    const responses = multipoleResponses(this.detectors.array, point.kind);
    return { own: this.silence, earth: this.silence, multipole: { variances, responses } };
  }

  /** The frequency is log-uniform on (½, bins + ½)/T, and the direction isotropic. */
  source(cube: readonly number[]): Source {
    const { bins, array } = this.detectors;
    return {
      frequency: power(2 * bins + 1, cube[0]) / (2 * array.span),
      log10Strain: this.priors.log10Strain.quantile(cube[1]),
      ra: 2 * Math.PI * cube[2],
      dec: isLine(cube) ? 0 : Math.asin(2 * cube[3] - 1),
    };
  }

  /** The first coordinate of a source that makes so many cycles in the span. */
  placeOfCycles(cycles: number): number {
    return Math.log(2 * cycles) / Math.log(2 * this.detectors.bins + 1);
  }

  /** The pulsar that a line is in. */
  pulsarOf(cube: readonly number[]): number {
    return Math.floor(cube[2] * this.detectors.count);
  }

  /** A source whose Earth term is one more pulsar term, so that it leaves the pulsars independent. */
  uncorrelated(source: PlacedSource): PlacedSource {
    if (isLine(source.cube)) return source;
    return { ...source, patterns: source.patterns.map((value, i) => (i % 3 === 0 ? Math.SQRT2 * value : 0)) };
  }

  /** The same power in each pulsar, with none of it shared. */
  withoutCorrelations(
    state: Pick<State, "background" | "sources">,
  ): Pick<State, "background" | "spectrum" | "sources"> {
    const spectrum = state.background && this.spectrum({ ...state.background, kind: "common" });
    return { background: undefined, spectrum, sources: state.sources.map((source) => this.uncorrelated(source)) };
  }

  private patterns(cube: readonly number[], { ra, dec }: Source): Float64Array {
    const { array, count } = this.detectors;
    if (!isLine(cube)) return antennaPatterns(array.positions, ra, dec);
    const at = 3 * this.pulsarOf(cube);
    return zeros(3 * count).fill(LINE_RESPONSE, at, at + 1);
  }

  /** A source as the pulsars see it, with whatever it has in common with `before` taken from that. */
  place(cube: readonly number[], before?: PlacedSource): PlacedSource {
    const { detectors } = this;
    const { array } = detectors;
    const source = this.source(cube);
    const width = array.projection[0].length;
    const sameSky = before?.cube[2] === cube[2] && before.cube[3] === cube[3];
    return {
      cube,
      source,
      spread: ORIENTATION_SPREAD * residualAmplitude(source),
      patterns: sameSky ? before.patterns : this.patterns(cube, source),
      templates:
        before?.cube[0] === cube[0]
          ? before.templates
          : waveCoefficients(array, width / 2, source.frequency).map((wave) =>
              detectors.products.measure(wave, width, 0),
            ),
    };
  }
}
