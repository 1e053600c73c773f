import { quantile } from "../../numerics/moments";
import type { PowerLaw } from "../physics";
import type { AnyModel } from "../settings";
import type { Draw, Level, LevelGuides, Position } from "./chain";
import { fitGuide } from "./guides";
import type { ChainInput, ChainOutput, JobInput, JobName, JobOutput } from "./jobs";
import type { BackgroundPoint } from "./parameters";
import { ROUNDS } from "./tuning";

/** Has a job done, on this thread or another. `sweeps` is about how much work it is. */
export type Dispatch = <Name extends JobName>(
  name: Name,
  label: string,
  input: JobInput<Name>,
  sweeps: number,
) => Promise<JobOutput<Name>>;

/** A level, with what its chains have found so far. */
export class Explored {
  /** Fitted to the draws. */
  private latest: LevelGuides = { background: [], source: [] };
  /** Guides to modes that the draws may have left. */
  readonly landmarks: LevelGuides = { background: [], source: [] };
  /** Evenly thinned, from all the chains of this level. */
  draws: Draw[] = [];
  private stride: number = 1;
  private seen: number = 0;
  private fitted: number = 0;

  /** `lnEvidence` is given for the levels in which it is known exactly. */
  constructor(
    readonly name: string,
    readonly level: Level,
    public position: Position,
    public redGuides: Float64Array[],
    private readonly isSlopeFree: boolean,
    readonly lnEvidence?: number,
  ) {}

  get input(): ChainInput {
    const { level, latest, landmarks, redGuides, position } = this;
    const [background, source] = (["background", "source"] as const).map((key) => [...latest[key], ...landmarks[key]]);
    return { level, guides: { background, source }, redGuides, position };
  }

  /** Keeps in reach the modes that a level with the same parts, or some of them, has found so far. */
  remember({ latest }: Explored): void {
    if (this.level.background) this.landmarks.background.push(...latest.background);
    if (this.level.count > 0) this.landmarks.source.push(...latest.source);
  }

  /** Goes on from a run of burn-in, whose draws replace any earlier ones. */
  restart({ position, draws }: ChainOutput): void {
    [this.position, this.draws, this.stride, this.seen, this.fitted] = [position, [], 1, 0, 0];
    this.keep(draws);
    this.fitGuides();
  }

  /** The median over the draws. */
  median(quantity: (draw: Draw) => number): number {
    return quantile(Float64Array.from(this.draws, quantity).sort(), 0.5);
  }

  keep(draws: readonly Draw[]): void {
    for (const draw of draws) if (this.seen++ % this.stride === 0) this.draws.push(draw);
    while (this.draws.length > 2 * ROUNDS.draws) {
      this.draws = this.draws.filter((_, i) => i % 2 === 0);
      this.stride *= 2;
    }
  }

  fitGuides(): void {
    if (this.seen < ROUNDS.refit * this.fitted) return;
    this.fitted = this.seen;
    const sources = this.draws.flatMap((draw) => draw.sources.map((cube) => ({ cube })));
    const backgrounds = this.draws.flatMap((draw) => draw.background ?? []);
    const axes = [0, ...(this.isSlopeFree ? [1] : []), ...(this.level.background === "mixture" ? [2, 3] : [])];
    this.latest = {
      source: sources.length > 0 ? [fitGuide(sources, [...sources[0].cube.keys()])] : [],
      background: backgrounds.length > 0 ? [fitGuide(backgrounds, axes)] : [],
    };
  }
}

export interface Levels {
  /** By the number of sources from 0, without and with the Gaussian background. */
  off: Explored[];
  on: Explored[];
  /** The models that are one level each. */
  named: Partial<Record<AnyModel, Explored>>;
  anchors: [anchor: Explored, level: Explored][];
  /** On the scale of a fit's `lnLikelihood`. */
  lnEvidenceNoise: number;
  /** The common spectrum's median, and the red noise that fits best beside it. */
  bestBackground: BackgroundPoint;
  bestRedNoise: readonly PowerLaw[];
  /** The number of coefficients in the background's Earth term. */
  earthModes: number;
}
