// A pilot run starts with the signal loud and the red noise quiet, so it finds the loud mode if there is one. The faint mode
// is known, since it is noise. What pilots and scans find stays in the guides, and the joint move weighs the modes.
import { resolvePriors, type Settings } from "../settings";
import type { Draw, Position } from "./chain";
import { type GuideFit, guideToPeaks } from "./guides";
import type { ChainInput, JobOutput } from "./jobs";
import { type Dispatch, Explored } from "./levels";
import { type BackgroundKind, isLine } from "./parameters";
import type { RedNoiseSum } from "./red-noise";
import type { Candidates } from "./scan";
import { AUDIBLE_SNR, SCAN, SEARCH } from "./tuning";

/** Where a new part starts on its cube if nothing better is known: too faint to matter. */
export const FAINT = 0.02;
/** Sources this close on the cube, in frequency and in strain, are in one peak. */
const SAME_PEAK = 0.03;
/** About how many sweeps a sum or a scan costs. */
const SUM_SWEEPS = 100;

/** A level after its pilot run, with a typical point of that run and the posterior of red noise there. */
export interface Pilot {
  level: Explored;
  typical: Position;
  sum: RedNoiseSum;
  /** The pilots whose modes this level has too. */
  relatives: Pilot[];
  /** Of backgrounds beneath its loud sources. */
  survey?: Survey;
}

/** What a scan of backgrounds found: a guide to them, and a loud one with the posterior of red noise beside it. */
export interface Survey {
  guide: GuideFit;
  position: Position;
  sum: RedNoiseSum;
  lnEvidence: number;
}

export const pinnedAt = (position: Position): ChainInput => ({
  level: { count: 0, pinned: position },
  guides: { background: [], source: [] },
  redGuides: [],
  position,
});

/** The draw with the median amplitude. */
export const middle = (draws: readonly Draw[]): Draw =>
  draws.toSorted((a, b) => (a.background?.cube[0] ?? 0) - (b.background?.cube[0] ?? 0))[draws.length >> 1];

/** With one more source, at the best peak that was `found`. */
export const beside = (start: Position, found?: Candidates, faint: number[] = [0.5, FAINT, 0.5, 0.5]): Position => ({
  ...start,
  sources: [...start.sources, found?.peaks.at(0)?.cube ?? faint],
  red: found?.red ?? start.red,
});

/** The ways to look for a level's modes. Each name is that of a random stream. */
export class Pilots {
  readonly isSlopeFree: boolean;
  readonly isRedFree: boolean;

  private constructor(
    private readonly dispatch: Dispatch,
    settings: Settings,
    /** No signal, and the quietest red noise. */
    readonly bare: Position,
    readonly noiseSum: RedNoiseSum,
  ) {
    const { gamma } = resolvePriors(settings.priors);
    this.isSlopeFree = gamma.upper > gamma.lower;
    this.isRedFree = settings.redNoise === "integrated";
  }

  static async start(pulsars: number, settings: Settings, dispatch: Dispatch): Promise<Pilots> {
    const bare: Position = { red: new Int32Array(pulsars), background: undefined, sources: [] };
    return new Pilots(dispatch, settings, bare, await dispatch("sum", "noise", pinnedAt(bare), SUM_SWEEPS));
  }

  alone(kind: BackgroundKind, cube: readonly number[]): Position {
    return { ...this.bare, background: { kind, cube, loud: [] } };
  }

  sumAt(name: string, position: Position): Promise<RedNoiseSum> {
    return this.dispatch("sum", name, pinnedAt(position), SUM_SWEEPS);
  }

  scanAt(name: string, position: Position): Promise<JobOutput<"scan">> {
    return this.dispatch("scan", name, pinnedAt(position), SUM_SWEEPS);
  }

  redGuidesOf(sums: RedNoiseSum[]): Float64Array[] {
    return this.isRedFree ? [...new Set([this.noiseSum, ...sums])].map(({ cumulative }) => cumulative) : [];
  }

  async burnIn(level: Explored, stage: "pilot" | "settle"): Promise<void> {
    const input = { ...level.input, isPilot: stage === "pilot" };
    level.restart(await this.dispatch("settle", `${level.name} ${stage}`, input, SEARCH.sweeps));
  }

  async run(name: string, start: Position, relatives: Pilot[], found?: Candidates): Promise<Pilot> {
    const { background, sources } = start;
    const model = { background: background?.kind, count: sources.length, hasLine: sources.some(isLine) };
    const level = new Explored(name, model, start, this.redGuidesOf(relatives.map(({ sum }) => sum)), this.isSlopeFree);
    if (found?.peaks.length) level.landmarks.source.push(guideToPeaks(found.peaks));
    await this.burnIn(level, "pilot");
    // The later draws may have left the loud mode.
    const typical = { ...level.position, ...middle(level.draws.slice(0, level.draws.length / 2)) };
    const isNew = this.isRedFree && (sources.length === 0 || Math.min(...typical.snrs) > AUDIBLE_SNR);
    const sum = isNew ? await this.sumAt(`${name} pilot`, typical) : (relatives.at(0)?.sum ?? this.noiseSum);
    return { level, typical, sum, relatives };
  }

  async survey(name: string, sources: Position["sources"]): Promise<Survey> {
    const input = pinnedAt({ ...this.bare, sources });
    const { peaks, loudest, lnEvidence } = await this.dispatch("scanBackground", name, input, SUM_SWEEPS);
    const position = { ...this.alone("gaussian", loudest), sources };
    const sum = await this.sumAt(name, position);
    return { guide: guideToPeaks(peaks), position: { ...position, red: sum.best }, sum, lnEvidence };
  }

  /** A pilot for each of a scan's next best peaks. Each needs other red noise, and so is a mode of its own. */
  async scout(found: Candidates | undefined): Promise<Pilot[]> {
    if (!found || !this.isRedFree) return [];
    return Promise.all(
      found.peaks.slice(1, 1 + SCAN.scouts).map((peak, i) => {
        const only = { ...found, peaks: [peak], red: peak.red };
        return this.run(`peak ${i + 2}`, beside(this.bare, only), [], only);
      }),
    );
  }

  /** The scouts that found something worth keeping, and not what the `first` pilot or another scout did. */
  otherModes(scouts: Pilot[], first: Pilot): Pilot[] {
    const lnBar = first.sum.lnEvidence - SCAN.lnHopeless;
    const heard = scouts.filter(({ sum }) => sum !== this.noiseSum && sum.lnEvidence > lnBar);
    const areAlike = (one: Pilot, other: Pilot): boolean =>
      [0, 1].every((axis) => Math.abs(one.typical.sources[0][axis] - other.typical.sources[0][axis]) < SAME_PEAK);
    return heard.filter((one, i) => ![first, ...heard.slice(0, i)].some((other) => areAlike(one, other)));
  }
}
