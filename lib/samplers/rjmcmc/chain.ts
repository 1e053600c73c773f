import type { Random } from "../../numerics/random";

/** What the chain needs to know of a point. States are never changed once made. */
export interface ChainState {
  /** Which sub-model the point belongs to. 0 is the reference model. */
  readonly subModel: number;
  readonly lnLikelihood: number;
  /** The prior density of the sub-model's own parameters. */
  readonly lnPrior: number;
}

export interface Proposal<State> {
  state: State;
  /** ln q(old | new) − ln q(new | old), with any Jacobian. */
  lnHastings: number;
}

export interface Move<State> {
  name: string;
  /** How often it is tried, relative to the other moves. */
  share: number;
  /** Returns nothing when the move does not apply, or would leave the prior's bounds. */
  propose(state: State, random: Random): Proposal<State> | undefined;
}

/** A Metropolis–Hastings chain over several sub-models, each with an artificial prior weight. */
export class Chain<State extends ChainState> {
  /** ln of each sub-model's artificial prior. Sub-models past the end of the list are closed. */
  lnWeights: number[] = [];
  steps = 0;
  /** The last proposal that the prior allowed, accepted or not. */
  lastProposed: State;
  readonly tried: number[];
  readonly accepted: number[];
  private readonly totalShare: number;

  /** With `useLikelihood` false the chain samples the prior, which is how the moves are tested. */
  constructor(
    public state: State,
    readonly moves: readonly Move<State>[],
    private readonly random: Random,
    private readonly useLikelihood: boolean = true,
  ) {
    this.lastProposed = state;
    this.tried = moves.map(() => 0);
    this.accepted = moves.map(() => 0);
    this.totalShare = moves.reduce((sum, move) => sum + move.share, 0);
  }

  private pickMove(): number {
    let remaining = this.random.uniform() * this.totalShare;
    for (let index = 0; index < this.moves.length - 1; index++) {
      remaining -= this.moves[index].share;
      if (remaining < 0) return index;
    }
    return this.moves.length - 1;
  }

  step(): State {
    const { state: old, lnWeights } = this;
    const index = this.pickMove();
    this.steps++;
    this.tried[index]++;
    const proposal = this.moves[index].propose(old, this.random);
    if (!proposal || proposal.state.subModel >= lnWeights.length) return old;
    const { state, lnHastings } = proposal;
    this.lastProposed = state;
    const lnLikelihoodRatio = this.useLikelihood ? state.lnLikelihood - old.lnLikelihood : 0;
    const lnPriorRatio = state.lnPrior - old.lnPrior + lnWeights[state.subModel] - lnWeights[old.subModel];
    if (Math.log(this.random.uniform()) < lnLikelihoodRatio + lnPriorRatio + lnHastings) {
      this.state = state;
      this.accepted[index]++;
    }
    return this.state;
  }
}

/** A step size drawn evenly in its logarithm, so that one move serves posteriors of any width in between. */
export function anyScale(smallest: number, largest: number, random: Random): number {
  return smallest * (largest / smallest) ** random.uniform();
}
