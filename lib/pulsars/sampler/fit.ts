// The likelihood as the sampler needs it. Γ is ½ for each pulsar's own term, plus the Earth term. Given the background's
// Earth term, the pulsars are coupled only through the sources, so the cost grows as their number, not as its cube.

import type { Point } from "../../inference/chain";
import { copyAt, factorOnePlus, solveBackward, solveForward, triangle } from "../../numerics/packed";
import { copyOf, zeros } from "../../numerics/scratch";
import type { Spectrum } from "../likelihood";
import type { Detectors } from "./detectors";
import { MultipoleTerms } from "./multipole";
import type { BackgroundPoint, PlacedSource } from "./parameters";
import { EarthTerms, integratePulsarTerms, scalarProducts } from "./source-terms";

export interface State {
  /** Each pulsar's cell in the grid of red noise. */
  readonly red: Int32Array;
  /** The background's Earth term as independent standard normals, for each coefficient in turn. */
  readonly modes: Float64Array;
  /** Absent when the spectrum is not free to move. */
  readonly background: BackgroundPoint | undefined;
  readonly spectrum: Spectrum | undefined;
  readonly sources: readonly PlacedSource[];
}

/** A state with its likelihood, in layers. Whatever a change leaves alone is taken from the fit before it. */
export class Fit implements Point {
  lnLikelihood: number = 0;
  /** Whether the background is correlated, so that `modes` matter. */
  readonly hasEarthTerm: boolean;
  private readonly covariances: Float64Array | undefined;
  /** The Cholesky factor of each pulsar's own noise, and its ln det. */
  private readonly factors: Float64Array;
  readonly lnDets: Float64Array;
  /** Each pulsar's Earth term, before the spectrum scales it. */
  private readonly mixed: Float64Array | undefined;
  /** Whatever has templates: the sources, or a multipole's frequencies. No state has both. */
  private readonly emitters: readonly Pick<PlacedSource, "templates">[];
  /** Their templates, and last the data less the background's Earth term, all whitened by the factors. */
  private readonly whitened: Float64Array[];
  private readonly products: Float64Array;
  private readonly terms: Float64Array;
  private readonly earth: EarthTerms | MultipoleTerms;

  constructor(
    readonly detectors: Detectors,
    readonly state: State,
    before?: Fit,
  ) {
    const { count } = detectors;
    const { red, modes, spectrum, sources } = state;
    const sameSpectrum = before?.state.spectrum?.own === spectrum?.own ? before : undefined;
    const sameNoise = sameSpectrum?.state.red === red ? before : undefined;
    const sameModes = before?.state.modes === modes ? before : undefined;
    this.hasEarthTerm = sameSpectrum?.hasEarthTerm ?? spectrum?.earth.some((variance) => variance > 0) ?? false;
    this.covariances = sameSpectrum?.covariances ?? (spectrum && detectors.products.covariances(spectrum.own));
    this.factors = sameNoise?.factors ?? zeros(detectors.corners[count]);
    this.lnDets = sameNoise?.lnDets ?? zeros(count);
    if (!sameNoise) this.factorNoise(sameSpectrum);
    this.mixed = sameModes?.mixed ?? (this.hasEarthTerm ? detectors.products.mix(modes) : undefined);

    this.whitened = [];
    this.emitters = spectrum?.multipole ? detectors.harmonics : sources;
    for (const { templates } of this.emitters) {
      const known = sameNoise?.emitters.findIndex((source) => source.templates === templates) ?? -1;
      for (let i = 0; i < 2; i++) {
        this.whitened.push(
          sameNoise && known >= 0 ? sameNoise.whitened[2 * known + i] : this.whiten(copyOf(templates[i])),
        );
      }
    }
    this.whitened.push((sameModes && sameNoise?.whitened.at(-1)) ?? this.whiten(this.residual()));
    const sameVectors =
      before?.whitened.length === this.whitened.length && this.whitened.every((one, i) => one === before.whitened[i]);
    this.products = sameVectors ? before.products : scalarProducts(detectors, this.whitened);
    this.terms = spectrum?.multipole ? this.products : integratePulsarTerms(count, sources, this.products);
    this.earth = spectrum?.multipole ? new MultipoleTerms(spectrum.multipole) : new EarthTerms(sources);
    for (let a = 0; a < count; a++) {
      this.earth.add(this.terms, a, 1);
      this.lnLikelihood += this.lnWithoutSources(a);
    }
    this.lnLikelihood += this.earth.lnGain();
  }

  with(changes: Partial<State>): Fit {
    return new Fit(this.detectors, { ...this.state, ...changes }, this);
  }

  private factorNoise(sameSpectrum: Fit | undefined): void {
    const { detectors, factors, lnDets } = this;
    const { count, corners, sizes } = detectors;
    for (let a = 0; a < count; a++) {
      const cell = this.state.red[a];
      const old = sameSpectrum?.state.red[a] ?? cell;
      if (sameSpectrum && (old === cell || detectors.redPower(a, old) + detectors.redPower(a, cell) === 0)) {
        copyAt(sameSpectrum.factors, corners[a], factors, corners[a], corners[a + 1] - corners[a]);
        lnDets[a] = sameSpectrum.lnDets[a];
      } else {
        detectors.writeNoise(a, cell, this.covariances, factors);
        lnDets[a] = factorOnePlus(factors, corners[a], sizes[a]);
      }
    }
  }

  /** Multiplies each pulsar's coefficients, in place, by the spread of the Earth term at their frequencies. */
  private scale(coefficients: Float64Array): Float64Array {
    const width = 2 * this.detectors.bins;
    for (let j = 0; j < width; j++) {
      const spread = Math.sqrt(this.state.spectrum?.earth[j >> 1] ?? 0);
      for (let entry = j; entry < coefficients.length; entry += width) coefficients[entry] *= spread;
    }
    return coefficients;
  }

  private residual(): Float64Array {
    const { data, bins, products } = this.detectors;
    if (!(this.hasEarthTerm && this.mixed)) return copyOf(data);
    const residual = products.measure(this.scale(copyOf(this.mixed)), 2 * bins, 2 * bins);
    for (let i = 0; i < residual.length; i++) residual[i] = data[i] - residual[i];
    return residual;
  }

  private whiten(vector: Float64Array): Float64Array {
    const { count, corners, sizes, starts } = this.detectors;
    for (let a = 0; a < count; a++) solveForward(this.factors, corners[a], sizes[a], vector, starts[a]);
    return vector;
  }

  /** Pulsar a's part of ln L. These parts are all of it if nothing is correlated. */
  lnOwn(a: number): number {
    const { count } = this.detectors;
    return this.lnWithoutSources(a) + this.terms[((a + 1) * this.terms.length) / count - 1];
  }

  private lnWithoutSources(a: number): number {
    return -this.products[((a + 1) * this.products.length) / this.detectors.count - 1] / 2 - this.lnDets[a];
  }

  /** The signal-to-noise ratio that source s has on average: that of two templates, each in an Earth and a pulsar term. */
  snr(s: number): number {
    const { count } = this.detectors;
    const { spread, patterns } = this.state.sources[s];
    let squares = 0;
    for (let a = 0; a < count; a++) {
      const from = (a * this.products.length) / count - 1;
      squares +=
        patterns[3 * a] ** 2 * (this.products[from + triangle(2 * s + 1)] + this.products[from + triangle(2 * s + 2)]);
    }
    return spread * Math.sqrt(2 * squares);
  }

  /** ∂ ln L / ∂ modes. */
  gradient(): Float64Array {
    const { count, corners, sizes, starts, products } = this.detectors;
    const { whitened } = this;
    const size = whitened.length - 1;
    // A state with modes has no multipole.
    const amplitudes = (this.earth as EarthTerms).meanAmplitudes(this.terms, count);
    const pull = copyOf(whitened[size]);
    for (let a = 0; a < count; a++) {
      for (let t = 0; t < size; t++) {
        const template = whitened[t];
        const amplitude = amplitudes[a * size + t];
        for (let i = starts[a], end = starts[a + 1]; i < end; i++) pull[i] -= amplitude * template[i];
      }
      solveBackward(this.factors, corners[a], sizes[a], pull, starts[a]);
    }
    return products.unmix(this.scale(products.project(pull)));
  }

  /**
   * Tries a new cell of red noise for every pulsar, one pulsar after another in `order`. `accept` is given each one's
   * change in ln L. Returns the fit with the cells that were accepted.
   */
  withSomeOf(red: Int32Array, order: readonly number[], accept: (a: number, lnRatio: number) => boolean): Fit {
    const { count, corners, starts } = this.detectors;
    const next = this.with({ red });
    const { earth } = next;
    const exchange = (a: number, out: Fit, into: Fit): void => {
      earth.add(out.terms, a, -1);
      earth.add(into.terms, a, 1);
    };
    for (const a of order) exchange(a, next, this);
    let lnGain = earth.lnGain();
    next.lnLikelihood = this.lnLikelihood;
    for (const a of order) {
      exchange(a, this, next);
      const newGain = earth.lnGain();
      const lnRatio = newGain - lnGain + next.lnWithoutSources(a) - this.lnWithoutSources(a);
      if (accept(a, lnRatio)) {
        lnGain = newGain;
        next.lnLikelihood += lnRatio;
        continue;
      }
      exchange(a, next, this);
      red[a] = this.state.red[a];
      next.lnDets[a] = this.lnDets[a];
      const restore = (from: Float64Array, to: Float64Array, start: number, end: number): void =>
        copyAt(from, start, to, start, end - start);
      restore(this.factors, next.factors, corners[a], corners[a + 1]);
      for (const [i, vector] of this.whitened.entries()) restore(vector, next.whitened[i], starts[a], starts[a + 1]);
      for (const layer of ["products", "terms"] as const) {
        const stride = this[layer].length / count;
        restore(this[layer], next[layer], a * stride, (a + 1) * stride);
      }
    }
    return next;
  }
}
