/**
 * Finds the artificial model prior that makes the chain spend equal time in every sub-model (the paper's appendix
 * A 3), and decides how many sinusoids are worth visiting. The weights only set the efficiency: they are frozen
 * before any visit is counted, and divided out afterwards.
 */
import type { Chain, ChainState } from "./chain";
import type { JumpProblem } from "./problem";
import { Thinned } from "./thinned";

/** Counts whose evidence is this far, in ln, below the best count's are left out. */
const NEGLIGIBLE = 7;
/** The same, while the weights are still rough. */
const ROUGHLY_NEGLIGIBLE = 14;
/** The busiest sub-model may have this many times the visits of the quietest. */
const BALANCED = 2.5;
/** A tour ends when every sub-model has been visited since the last one. */
const TOURS_PER_STAGE = 5;
const FIRST_GAIN = 0.25;
const KEPT_STATES = 600;

/** The weights and visits of one iteration of the scheme. */
export interface BalancingRound {
  /** ln of the artificial prior of each sub-model at the end of the round, relative to the reference model's. */
  lnWeights: number[];
  visits: number[];
}

export class Balancer<State extends ChainState> {
  readonly rounds: BalancingRound[] = [];
  /** The steps that a tour took, lately. */
  tourLength = 1;
  /** The best point so far of each sub-model. */
  private readonly peaks: State[] = [];

  constructor(
    private readonly problem: JumpProblem<State>,
    private readonly chain: Chain<State>,
    /** Balancing gives up when the chain has taken this many steps. */
    private readonly deadline: number,
  ) {
    this.peaks[0] = problem.start;
    chain.lnWeights = [0];
  }

  get outOfSteps(): boolean {
    return this.chain.steps >= this.deadline;
  }

  /** Opens counts until no higher one can matter, then refines the weights of those that do. */
  balance(): void {
    const { chain, problem } = this;
    do {
      const size = chain.lnWeights.length;
      this.resize(Math.min(problem.subModelCount, this.wholeRungs(1.3 * size + 3 * problem.rungSize)));
      this.flatten(2);
    } while (!this.outOfSteps && chain.lnWeights.length < problem.subModelCount && this.couldRiseAgain());
    if (!this.outOfSteps) this.closeNegligible(ROUGHLY_NEGLIGIBLE);
    this.flatten(0.5);
    if (!this.outOfSteps) this.closeNegligible(NEGLIGIBLE);
    this.iterate();
  }

  private wholeRungs(size: number): number {
    return Math.ceil(size / this.problem.rungSize) * this.problem.rungSize;
  }

  private resize(size: number): void {
    const { chain, problem } = this;
    const { lnWeights } = chain;
    while (lnWeights.length < size) lnWeights.push(lnWeights[Math.max(0, lnWeights.length - problem.rungSize)]);
    lnWeights.length = size;
    if (chain.state.subModel >= size) chain.state = this.peaks[size - 1] ?? problem.start;
  }

  /** The largest ln evidence, as the weights have it, of the sub-models like this one but for their count (K ≥ 1). */
  private bestOfKind(subModel: number): number {
    const { rungSize } = this.problem;
    const alike = this.chain.lnWeights.filter((_, other) => other >= rungSize && (other - subModel) % rungSize === 0);
    return -Math.min(...alike);
  }

  /**
   * The evidence may fall with the first sinusoids and rise again once the last loud source is fitted. Further
   * sinusoids cannot gain more than the likelihood that is left, so that bounds the rise.
   */
  private couldRiseAgain(): boolean {
    const { lnWeights } = this.chain;
    return lnWeights.some((lnWeight, subModel) => {
      if (subModel < lnWeights.length - this.problem.rungSize) return false;
      return this.problem.headroom(this.peaks[subModel]) - lnWeight > this.bestOfKind(subModel) - NEGLIGIBLE;
    });
  }

  private closeNegligible(margin: number): void {
    const { lnWeights } = this.chain;
    const last = lnWeights.findLastIndex((lnWeight, subModel) => -lnWeight > this.bestOfKind(subModel) - margin);
    this.resize(Math.min(lnWeights.length, this.wholeRungs(last + 1) + this.problem.rungSize));
  }

  /** Lowers a sub-model's weight by whatever its best likelihood gains, so that any size of ln B is reached at once. */
  private followPeak(state: State, from: State): void {
    const { lnWeights } = this.chain;
    const { subModel, lnLikelihood } = state;
    const known = this.peaks[subModel];
    if (subModel >= lnWeights.length) return;
    if (known && lnLikelihood <= known.lnLikelihood) return;
    // A sub-model met for the first time starts level with the one that it was proposed from.
    const former = known ?? this.peaks[from.subModel] ?? from;
    lnWeights[subModel] = lnWeights[former.subModel] - (lnLikelihood - former.lnLikelihood);
    this.peaks[subModel] = state;
  }

  /**
   * Wang and Landau's scheme: every visit lowers the weight of the sub-model visited, by a gain that halves from
   * stage to stage, until a tour shifts each weight by less than `roughness`.
   */
  private flatten(roughness: number): void {
    const { chain } = this;
    const size = chain.lnWeights.length;
    for (let gain = FIRST_GAIN; !this.outOfSteps; gain /= 2) {
      const visits = this.round(TOURS_PER_STAGE, Infinity, (state, from) => {
        if (gain === FIRST_GAIN) this.followPeak(chain.lastProposed, from);
        chain.lnWeights[state.subModel] -= gain;
      });
      this.record(visits);
      if ((gain * this.tourLength) / size < roughness) return;
    }
  }

  /** The paper's iteration: run with fixed weights, divide them by the visits, and repeat until those are level. */
  private iterate(): void {
    const { lnWeights } = this.chain;
    for (let length = Math.max(1000, 30 * this.tourLength); !this.outOfSteps; length *= 1.3) {
      const visits = this.round(Infinity, length);
      const [fewest, most] = [Math.min(...visits), Math.max(...visits)];
      visits.forEach((count, subModel) => {
        lnWeights[subModel] -= Math.log(count + most / 100);
      });
      this.record(visits);
      if (most < BALANCED * fewest) return;
    }
  }

  /** Runs for a number of tours or of steps, and lets the proposals learn from the states met on the way. */
  private round(tours: number, steps: number, afterStep?: (state: State, from: State) => void): number[] {
    const { chain } = this;
    const size = chain.lnWeights.length;
    const visits = new Array<number>(size).fill(0);
    const lastTour = new Array<number>(size).fill(-1);
    const kept = new Thinned<State>(KEPT_STATES);
    let [tour, seen, step] = [0, 0, 0];
    for (; tour < tours && step < steps && !this.outOfSteps; step++) {
      const from = chain.state;
      const state = chain.step();
      afterStep?.(state, from);
      visits[state.subModel]++;
      if (kept.wants(step)) kept.add(state);
      if (lastTour[state.subModel] === tour) continue;
      lastTour[state.subModel] = tour;
      if (++seen === size) [tour, seen] = [tour + 1, 0];
    }
    this.tourLength = step / Math.max(1, tour);
    this.problem.learn(kept.items);
    return visits;
  }

  private record(visits: number[]): void {
    const { lnWeights } = this.chain;
    this.rounds.push({ lnWeights: lnWeights.map((lnWeight) => lnWeight - lnWeights[0]), visits });
  }
}
