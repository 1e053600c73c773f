import { byShare, type Move, step } from "../../inference/chain";
import type { Random } from "../../numerics/random";
import { drawModes } from "./earth-term";
import { Fit, type State } from "./fit";
import { Guide, type GuideFit } from "./guides";
import { backgroundMoves, sourceMoves, swingModes } from "./moves";
import type { BackgroundKind, BackgroundPoint, Parameters } from "./parameters";
import { stepRedNoise } from "./red-noise";
import { JOINT, SWEEP } from "./tuning";

/** A model with a fixed number of sources. */
export interface Level {
  background?: BackgroundKind;
  count: number;
  /** Whether its one source is a line in one pulsar. */
  hasLine?: boolean;
  /** An anchor is a level with no free parameters but red noise. These are held in it, and are not correlated. */
  pinned?: Omit<Draw, "snrs">;
}

/** How many sweeps a level needs for each one that the others do. The mixture has many parameters, and they lean on each other. */
export const slowness = ({ background }: Level): number => (background === "mixture" ? 3 : 1);

/** A point of a level's posterior, as plain data. */
export interface Draw {
  background: BackgroundPoint | undefined;
  sources: (readonly number[])[];
  snrs: number[];
}

/** All that a chain needs in order to go on. */
export interface Position extends Omit<Draw, "snrs"> {
  red: Int32Array;
  modes?: Float64Array;
}

export type LevelGuides = Record<"background" | "source", GuideFit[]>;

export type Kernel = (fit: Fit, random: Random) => Fit;

export function oneOf(moves: readonly Move<Fit>[], tries: number): Kernel {
  const pickMove = byShare(moves);
  return (start, random) => {
    let fit = start;
    for (let i = 0; i < tries; i++) fit = step(fit, pickMove(random), random);
    return fit;
  };
}

export function drawOf(fit: Fit): Draw {
  const { background, sources } = fit.state;
  return { background, sources: sources.map(({ cube }) => cube), snrs: sources.map((_, s) => fit.snr(s)) };
}

export const positionOf = (fit: Fit): Position => ({
  ...drawOf(fit),
  red: fit.state.red,
  modes: fit.state.modes.slice(),
});

/** The Markov chain of one level. It holds no state of its own. */
export class Chain {
  readonly backgroundGuide: Guide;
  readonly sourceGuide: Guide;
  /** The same with more weight on the other modes, for the joint move. */
  readonly jumpGuides: Record<keyof LevelGuides, Guide>;
  private readonly kernels: Kernel[] = [];

  constructor(
    readonly parameters: Parameters,
    readonly level: Level,
    /** Posteriors of red noise to propose from. There are none if it is fixed. */
    readonly redGuides: readonly Float64Array[],
    guides: LevelGuides,
  ) {
    const isMixture = level.background === "mixture";
    this.backgroundGuide = new Guide(isMixture ? 4 : 2, guides.background);
    this.sourceGuide = new Guide(level.hasLine ? 3 : 4, guides.source);
    this.jumpGuides = {
      background: new Guide(isMixture ? 4 : 2, guides.background, JOINT.landmarkShare),
      source: new Guide(level.hasLine ? 3 : 4, guides.source, JOINT.landmarkShare),
    };
    const swing = oneOf([{ name: "Earth term", share: 1, propose: swingModes }], 1);
    const { kernels } = this;
    for (let i = 0; i < SWEEP.redNoise && redGuides.length > 0; i++) {
      kernels.push((fit, random) => stepRedNoise(fit, redGuides, random));
    }
    kernels.push((fit, random) => (fit.hasEarthTerm ? swing(fit, random) : fit));
    if (level.background) {
      const moves = backgroundMoves(parameters, this.backgroundGuide, isMixture);
      kernels.push(oneOf(moves, isMixture ? SWEEP.mixture : SWEEP.background));
    }
    for (let index = 0; index < level.count; index++) {
      const { slow, quick } = sourceMoves(parameters, this.sourceGuide, index);
      kernels.push(oneOf(slow, SWEEP.slowSource), oneOf(quick, SWEEP.quickSource));
    }
  }

  /** The part of a state that an anchor holds. */
  get pinned(): Pick<State, "background" | "spectrum" | "sources"> | undefined {
    const { parameters, level } = this;
    if (!level.pinned) return undefined;
    const { background, sources } = level.pinned;
    return parameters.withoutCorrelations({ background, sources: sources.map((cube) => parameters.place(cube)) });
  }

  fitAt({ red, background, sources, modes }: Position, random: Random): Fit {
    const { parameters } = this;
    const { detectors } = parameters;
    return new Fit(detectors, {
      red,
      modes: modes ?? drawModes(2 * detectors.bins * detectors.count, random),
      background,
      spectrum: background && parameters.spectrum(background),
      sources: sources.map((cube) => parameters.place(cube)),
      ...this.pinned,
    });
  }

  /** Moves everything that is free. Going forwards or backwards at random makes a sweep reversible, as fades need. */
  sweep(start: Fit, random: Random): Fit {
    let fit = start;
    for (const kernel of random.uniform() < 0.5 ? this.kernels : this.kernels.toReversed()) fit = kernel(fit, random);
    return fit;
  }
}
