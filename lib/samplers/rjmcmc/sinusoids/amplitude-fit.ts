import type { NoiseParameters } from "../../../models/parameters";
import { clamp } from "../../../numerics/log-space";
import type { Random } from "../../../numerics/random";
import { type Direction, sumsOutside } from "./basis";
import { blendPower, type ResidualSums, type SinusoidSpace } from "./space";
import type { Tone } from "./tone";

/**
 * A joint proposal for the amplitudes and phases of sinusoids at given frequencies: Student's t about their
 * least-squares fit to a residual. Fitting neighbours together is what lets two sinusoids share a source, or cancel.
 */
export class AmplitudeFit {
  /** The fit is to the inverse-variance blend of the detectors, r1 − share × (s1 − s2), which has this variance. */
  private readonly share: number;
  private readonly variance: number;
  private readonly degrees: number;

  constructor(
    space: SinusoidSpace,
    private readonly basis: readonly Direction[],
    sums: ResidualSums,
    noise: NoiseParameters | undefined,
  ) {
    const { noiseVariance, signalVariance } = space.priors;
    const left = sumsOutside(basis, sums);
    const freedom = Math.max(2, space.samples - 2 * basis.length - 2);
    const least = noiseVariance[0] + (1e-9 * sums.difference) / freedom;
    const first = noise?.noiseVariance1 ?? clamp(blendPower(left, 0) / freedom, least, noiseVariance[1]);
    const second = noise?.noiseVariance2 ?? clamp(blendPower(left, 1) / freedom, least, noiseVariance[1]);
    this.share = first / (first + second);
    const floor = this.share * second;
    const background = clamp(blendPower(left, this.share) / freedom - floor, signalVariance[0], signalVariance[1]);
    this.variance = noise ? floor + background : floor;
    this.degrees = space.bins + 2;
  }

  /** Draws each component along the orthonormal basis, then solves for the tones from the last to the first. */
  draw(random: Random): Tone[] {
    const { basis, share, degrees } = this;
    const spread = Math.sqrt((this.variance * degrees) / (2 * random.gamma(degrees / 2)));
    const tones = new Array<Tone>(basis.length);
    for (let i = basis.length - 1; i >= 0; i--) {
      const { frequency, template, row, firstRe, firstIm, differenceRe, differenceIm } = basis[i];
      let re = firstRe - share * differenceRe + spread * random.normal();
      let im = firstIm - share * differenceIm + spread * random.normal();
      for (let later = i + 1; later < basis.length; later++) {
        re -= basis[later].row[i] * tones[later].re;
        im -= basis[later].row[i] * tones[later].im;
      }
      re /= row[i];
      im /= row[i];
      tones[i] = { frequency, template, re, im, amplitude: Math.sqrt(re * re + im * im) };
    }
    return tones;
  }

  /** ln of the density of `draw` in amplitude and phase, for tones in the order of the basis. */
  lnDensity(tones: readonly Tone[]): number {
    const { basis, share, variance, degrees } = this;
    let squaredDistance = 0;
    let lnNorm = 0;
    for (let i = 0; i < basis.length; i++) {
      const { row, firstRe, firstIm, differenceRe, differenceIm } = basis[i];
      let re = share * differenceRe - firstRe;
      let im = share * differenceIm - firstIm;
      for (let later = i; later < basis.length; later++) {
        re += basis[later].row[i] * tones[later].re;
        im += basis[later].row[i] * tones[later].im;
      }
      squaredDistance += re * re + im * im;
      // In an even number of dimensions the gamma functions reduce to a product. A is the Jacobian from the plane.
      lnNorm += Math.log((row[i] * row[i] * tones[i].amplitude * (degrees / 2 + i)) / (Math.PI * degrees * variance));
    }
    return lnNorm - (degrees / 2 + basis.length) * Math.log1p(squaredDistance / (degrees * variance));
  }
}
