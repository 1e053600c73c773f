// Jumps between levels. A source or background that is switched on at once meets red noise that has already absorbed it,
// and is never accepted. So it is faded in over some steps while the rest adapts, and the changes in ln L add up to the
// jump's ratio: annealed reversible jump (Karagiannis and Andrieu 2013).
import { sum } from "../../numerics/moments";
import type { Random } from "../../numerics/random";
import type { Spectrum } from "../likelihood";
import type { Chain } from "./chain";
import { drawModes, lnIntegrated } from "./earth-term";
import type { Fit, State } from "./fit";
import { type BackgroundPoint, inCube, type PlacedSource } from "./parameters";

/** What differs between a state of the lower level and one of the upper. It is held still during the fade. */
export interface Change {
  /** The part of the state at some progress from 0, the lower level, to 1, the upper. */
  at(state: State, progress: number): Partial<State>;
  /** ln of the prior ratio times the Hastings factor, on the way up. */
  lnRatio: number;
}

/** A background and sources that take the place of others. */
type Part = Pick<State, "background" | "spectrum"> & Partial<Pick<State, "sources">>;

const dimmed = (source: PlacedSource, share: number): PlacedSource => ({
  ...source,
  spread: source.spread * Math.sqrt(share),
});

/** Moves the power from one part to the other, in steps that are smallest where a part is faint, as `shareAt` says. */
function crossFade(from: Part, to: Part, shareAt: (progress: number) => number): Change["at"] {
  return (_, progress) => {
    if (progress === 0 || progress === 1) return progress === 0 ? from : to;
    const share = shareAt(progress);
    const mixed = (last: Spectrum, key: "own" | "earth"): Float64Array =>
      last[key].map((variance, k) => share * variance + (1 - share) * (from.spectrum?.[key][k] ?? 0));
    const shared = to.spectrum?.multipole;
    const multipole = shared && { ...shared, variances: shared.variances.map((variance) => share * variance) };
    const spectrum = to.spectrum && { own: mixed(to.spectrum, "own"), earth: mixed(to.spectrum, "earth"), multipole };
    if (!from.sources || !to.sources) return { background: undefined, spectrum };
    const sources = [
      ...from.sources.map((one) => dimmed(one, 1 - share)),
      ...to.sources.map((one) => dimmed(one, share)),
    ];
    return { background: undefined, spectrum, sources };
  };
}

const risingShare = (progress: number): number => progress * progress * progress;
const exchangedShare = (progress: number): number => progress ** 2 / (progress ** 2 + (1 - progress) ** 2);

/** The jumps between an anchor and its level, or two levels that differ by one source or else in their background. */
export class Fader {
  private readonly pinned: Part | undefined;

  constructor(
    readonly lower: Chain,
    readonly upper: Chain,
  ) {
    this.pinned = lower.pinned;
  }

  /** Draws what the other level has and `fit` lacks. Gives nothing if that falls outside the prior. */
  propose({ state }: Fit, isUp: boolean, random: Random): Change | undefined {
    const { lower, upper, pinned } = this;
    const { parameters } = upper;
    const drawSource = (): PlacedSource[] =>
      [upper.sourceGuide.draw(random).cube].filter(inCube).map((cube) => parameters.place(cube));
    if (upper.level.count > lower.level.count && !pinned) {
      const index = random.below(upper.level.count);
      const source = isUp ? drawSource().at(0) : state.sources[index];
      return source && this.sourceChange(source, index);
    }
    const partOf = (background: BackgroundPoint | undefined): Part => ({
      background,
      spectrum: background && parameters.spectrum(background),
    });
    // Correlations are switched on under the same spectrum.
    if (lower.level.background === "common" && state.background) {
      const [from, to] = [
        partOf({ ...state.background, kind: "common" }),
        partOf({ ...state.background, kind: "gaussian" }),
      ];
      return { lnRatio: 0, at: crossFade(from, to, (progress) => progress * progress) };
    }

    const { level, backgroundGuide } = isUp ? upper : lower;
    const drawn =
      level.background && backgroundGuide.drawBackground(level.background, parameters.detectors.bins, random);
    if (drawn && !inCube(drawn.cube)) return undefined;
    const [from, to] = isUp ? [state.background, drawn] : [drawn, state.background];
    const lnRatio = (from ? lower.backgroundGuide.lnDensity(from) : 0) - (to ? upper.backgroundGuide.lnDensity(to) : 0);
    if (!pinned) return { lnRatio, at: crossFade(partOf(from), partOf(to), from ? exchangedShare : risingShare) };

    const sources = isUp ? Array.from({ length: upper.level.count }, drawSource).flat() : state.sources;
    if (sources.length < upper.level.count) return undefined;
    const lnDensity = sum(sources.map((source) => upper.sourceGuide.lnDensity(source)));
    return { lnRatio: lnRatio - lnDensity, at: crossFade(pinned, { ...partOf(to), sources }, exchangedShare) };
  }

  /** On the way the source is the last, which the lower chain does not move. In the upper level it is at `index`. */
  private sourceChange(source: PlacedSource, index: number): Change {
    return {
      lnRatio: -this.upper.sourceGuide.lnDensity(source),
      at({ sources }, progress) {
        const others = sources.filter(({ cube }) => cube !== source.cube);
        if (progress === 1) return { sources: others.toSpliced(index, 0, source) };
        return { sources: progress === 0 ? others : [...others, dimmed(source, risingShare(progress))] };
      },
    };
  }

  /** The ln ratio of a change that is made at once. It saves the many steps in which the Earth term would have to follow. */
  leap(fit: Fit, change: Change, isUp: boolean): number {
    const landed = fit.with(change.at(fit.state, Number(isUp)));
    return (isUp ? change.lnRatio : -change.lnRatio) + lnIntegrated(landed) - lnIntegrated(fit);
  }

  /** Makes a change in `steps` steps, with a sweep between each two. Gives the new fit and the jump's ln ratio. */
  fade(start: Fit, change: Change, isUp: boolean, steps: number, random: Random): { fit: Fit; lnRatio: number } {
    let fit = start;
    let lnRatio = isUp ? change.lnRatio : -change.lnRatio;
    // Modes that the likelihood did not depend on have not been moving.
    if (!fit.hasEarthTerm && this.upper.level.background) {
      fit = fit.with({ modes: drawModes(fit.state.modes.length, random) });
    }
    for (let step = 1; step <= steps; step++) {
      if (step > 1) fit = this.lower.sweep(fit, random);
      const next = fit.with(change.at(fit.state, (isUp ? step : steps - step) / steps));
      lnRatio += next.lnLikelihood - fit.lnLikelihood;
      fit = next;
    }
    return { fit, lnRatio };
  }
}
