// Distributions fitted to earlier draws, from which sources and backgrounds are proposed. Any would give the same
// evidences; good ones give them sooner. They are plain data, so that they can be sent to a worker.
import { type Component, StudentMixture } from "../../inference/importance/student-mixture";
import { logistic, logit } from "../../numerics/log-space";
import { mean } from "../../numerics/moments";
import { pick, type Random } from "../../numerics/random";
import { type BackgroundKind, type BackgroundPoint, dutyAt } from "./parameters";
import { GUIDES } from "./tuning";

export interface GuideFit {
  /** A mixture over the logits of these axes of a cube. Any other axis means nothing. */
  axes: readonly number[];
  components: Component[];
  /** How often each of the mixture model's frequencies was loud. */
  loudChances: number[];
}

/** A source, or a background. */
interface Point {
  readonly cube: readonly number[];
  readonly loud?: readonly boolean[];
}

export function fitGuide(draws: readonly Point[], axes: readonly number[]): GuideFit {
  const stride = Math.ceil(draws.length / GUIDES.points);
  const points = draws.filter((_, i) => i % stride === 0).map(({ cube }) => axes.map((axis) => logit(cube[axis])));
  const size = axes.length;
  const count = Math.min(size + 2, Math.ceil(draws.length / GUIDES.drawsPerComponent));
  let mixture = new StudentMixture(
    Array.from({ length: count }, (_, k) => ({
      centre: Float64Array.from(points[Math.floor(((k + 0.5) * points.length) / count)]),
      axes: new Float64Array(size * size).map((_, i) => (i % (size + 1) === 0 ? GUIDES.firstWidth : 0)),
      share: 1,
    })),
  );
  const [flat, weights] = [Float64Array.from(points.flat()), new Float64Array(points.length).fill(1)];
  for (let i = 0; i < GUIDES.refits; i++) mixture = mixture.refit(flat, weights);
  const loudChances = (draws[0].loud ?? []).map(
    (_, k) => 0.05 + 0.9 * mean(draws.map(({ loud }) => Number(loud?.[k]))),
  );
  return { axes, components: mixture.defensive().components, loudChances };
}

/** A component at each peak of a scan. */
export function guideToPeaks(peaks: readonly { cube: number[]; widths: number[] }[]): GuideFit {
  const size = peaks[0].cube.length;
  const components = peaks.map(({ cube, widths }, rank) => {
    const axes = new Float64Array(size * size);
    for (const [i, place] of cube.entries()) axes[i * (size + 1)] = widths[i] / (place * (1 - place));
    return { centre: Float64Array.from(cube, logit), axes, share: 1 / (1 + rank) };
  });
  return { axes: [...peaks[0].cube.keys()], components, loudChances: [] };
}

/**
 * A mixture of the prior, the first of some fits, and the others, which keep modes in reach that the draws have left. Its
 * densities are relative to the prior's.
 */
export class Guide {
  private readonly parts: (GuideFit & { mixture: StudentMixture; logits: Float64Array })[];
  /** Of each part, and last of the prior. */
  private readonly shares: number[];

  constructor(
    private readonly size: number,
    fits: readonly GuideFit[],
    landmarkShare: number = GUIDES.landmarkShare,
  ) {
    this.parts = fits.map((fit) => ({
      ...fit,
      mixture: new StudentMixture(fit.components),
      logits: new Float64Array(fit.axes.length),
    }));
    const others = fits.length > 1 ? landmarkShare : 0;
    const shares = fits.map((_, i) => (i === 0 ? 1 - GUIDES.priorShare - others : others / (fits.length - 1)));
    this.shares = [...shares, fits.length > 0 ? GUIDES.priorShare : 1];
  }

  draw(random: Random): { cube: number[]; loudChances?: number[] } {
    const cube: number[] = [];
    while (cube.length < this.size) cube.push(random.uniform());
    const part = this.parts.at(pick(this.shares, random, 1));
    if (!part) return { cube };
    const { axes, mixture, logits, loudChances } = part;
    mixture.draw(random, logits);
    for (let i = 0; i < logits.length; i++) cube[axes[i]] = logistic(logits[i]);
    return { cube, loudChances };
  }

  /** A mixture's loud frequencies come from their prior half of the time, and else as the draws had them. */
  drawBackground(kind: BackgroundKind, bins: number, random: Random): BackgroundPoint {
    const { cube, loudChances } = this.draw(random);
    if (kind !== "mixture") return { kind, cube, loud: [] };
    const chances = random.uniform() < 0.5 ? loudChances : undefined;
    const loud = Array.from({ length: bins }, (_, k) => random.uniform() < (chances?.[k] ?? dutyAt(cube[3], bins)));
    return { kind, cube, loud };
  }

  lnDensity({ cube, loud = [] }: Point): number {
    const duty = loud.length > 0 ? dutyAt(cube[3], loud.length) : 0;
    let density = this.shares[this.parts.length];
    this.parts.forEach(({ axes, mixture, logits, loudChances }, part) => {
      let [jacobian, ratio] = [1, 1];
      for (let i = 0; i < logits.length; i++) {
        const place = cube[axes[i]];
        logits[i] = logit(place);
        jacobian *= place * (1 - place);
      }
      for (const [k, chance] of loudChances.entries()) ratio *= loud[k] ? chance / duty : (1 - chance) / (1 - duty);
      density += (this.shares[part] * mixture.density(logits) * (1 + ratio)) / (2 * jacobian);
    });
    return Math.log(density);
  }
}
