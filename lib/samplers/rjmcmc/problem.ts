import type { Source } from "../../simulation/types";
import type { ChainState, Move } from "./chain";

/** Which part of a composite model a point lies in. The reference model has no sinusoids and no background. */
export interface SubModel {
  /** The number of sinusoids. */
  count: number;
  /** Whether the model's stochastic background is present. For a pure signal, false is the Gaussian reference. */
  background: boolean;
}

/** The sampled parameters of one point. Variances that are integrated out do not appear. */
export interface PointParameters {
  parameters: Record<string, number>;
  sinusoids: Source[];
}

/** One pairwise comparison, as the chain sees it: a reference model, a signal model, and the moves between them. */
export interface JumpProblem<State extends ChainState> {
  /** A point of the reference model. */
  start: State;
  moves: Move<State>[];
  /** How many sub-models the prior allows, the reference included. */
  subModelCount: number;
  /** Sub-models are opened and closed in rungs of this many, which share their number of sinusoids. */
  rungSize: number;
  /** The steps that a run may take unless the caller says otherwise. */
  defaultMaxSteps: number;
  subModel(index: number): SubModel;
  parametersOf(state: State): PointParameters;
  /** How much more ln likelihood further sinusoids could gain from this state, at most. */
  headroom(state: State): number;
  /** Fits the proposals to states that the chain has visited. Never called while visits are being counted. */
  learn(states: readonly State[]): void;
}
