/** The points of a pair of models with fixed dimensions: noise and a background, or two models of a pure signal. */
import { type FlatModel, fromLogits } from "../../../models/flat-models";
import type { Random } from "../../../numerics/random";
import type { Proposal } from "../../background/proposal";
import type { ChainState } from "../chain";

export interface SmoothState extends ChainState {
  /** Each parameter's place in its prior range, as a logit. */
  readonly logits: Float64Array;
}

export class SmoothSpace {
  /** For each model, a rough copy of its posterior, from which jumps into it are drawn. */
  readonly landings: Proposal[] = [];

  /** The reference model comes first. */
  constructor(readonly models: readonly [FlatModel, FlatModel]) {}

  /** The state at a point, unless rounding has put it on a bound where the likelihood fails. */
  stateOf(subModel: number, logits: Float64Array): SmoothState | undefined {
    const model = this.models[subModel];
    // A flat prior is the logistic density in the logit.
    const lnPrior = logits.reduce((sum, x) => sum - Math.abs(x) - 2 * Math.log1p(Math.exp(-Math.abs(x))), 0);
    if (!Number.isFinite(lnPrior)) return undefined;
    const lnLikelihood = model.lnLikelihood(fromLogits(model, logits));
    return Number.isFinite(lnLikelihood) ? { subModel, logits, lnPrior, lnLikelihood } : undefined;
  }

  drawFromPrior(subModel: number, random: Random): SmoothState | undefined {
    const logits = Float64Array.from(this.models[subModel].names, () => Math.log(1 / random.uniform() - 1));
    return this.stateOf(subModel, logits);
  }
}
