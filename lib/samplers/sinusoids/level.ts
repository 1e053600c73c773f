import type { Scatter } from "./likelihood";
import type { Context, Move } from "./moves/move";
import { redrawNoise, walkNoise } from "./moves/noise";
import { nudge } from "./moves/nudge";
import { shift } from "./moves/shift";
import { shiftPair } from "./moves/shift-pair";
import type { State } from "./state";

/** The share of moves that shift a blended pair. */
const PAIR_SHARE = 0.25;
/** Only a nudge frees a very tight pair of modest amplitudes: every refit proposes huge ones that cancel. */
const NUDGE_SHARE = 0.15;

/** A Markov chain over a fixed number of sinusoids. */
export class Level {
  /** Where proposals are written. */
  spare: State;
  /** Fixed while evidence is being gathered, so that proposals do not depend on the chain's past. */
  readonly scatter: Scatter;

  constructor(
    private readonly context: Context,
    public state: State,
  ) {
    state.lnLikelihood = context.likelihood.lnValue(state);
    this.spare = state.clone();
    this.scatter = context.likelihood.scatter(state);
  }

  /** Moves the scatter that proposals assume part of the way to what the chain now sees. */
  adapt(): void {
    const seen = this.context.likelihood.scatter(this.state);
    this.scatter.weight += (seen.weight - this.scatter.weight) / 2;
    this.scatter.variance = Math.sqrt(this.scatter.variance * seen.variance);
  }

  /** Completes the proposal in `spare`, given what its move returned, and returns its ln Metropolis ratio. */
  weigh(lnProposalRatio: number): number {
    if (lnProposalRatio === -Infinity) return lnProposalRatio;
    this.spare.lnLikelihood = this.context.likelihood.lnValue(this.spare);
    return lnProposalRatio + this.spare.lnLikelihood - this.state.lnLikelihood;
  }

  /** Takes the proposal in `spare` with the Metropolis probability. */
  decide(lnRatio: number): void {
    if (!accepts(lnRatio, this.context)) return;
    const { state } = this;
    this.state = this.spare;
    this.spare = state;
  }

  attempt(move: Move): void {
    this.decide(this.weigh(move(this.context, this.state, this.spare, this.scatter)));
  }

  /** One move of the sinusoids; `boundShare` of them are of the kind that works along the prior's bounds. */
  moveSinusoids(boundShare: number): void {
    if (this.state.count === 0) return;
    const { random } = this.context;
    const choice = random.uniform();
    const canPair = this.state.count > 1;
    if (choice < Math.max(boundShare, canPair ? NUDGE_SHARE : 0)) this.attempt(nudge);
    else if (canPair && choice > 1 - PAIR_SHARE) this.attempt(shiftPair);
    else this.attempt(shift);
  }

  moveNoise(): void {
    if (this.context.likelihood.samplesNoise)
      this.attempt(this.context.random.uniform() < 0.75 ? redrawNoise : walkNoise);
  }
}

export function accepts(lnRatio: number, { random }: Context): boolean {
  return lnRatio >= 0 || (lnRatio > -40 && random.uniform() < Math.exp(lnRatio));
}
