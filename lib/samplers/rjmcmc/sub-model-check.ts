import type { Estimate } from "../../numerics/log-space";
import type { JumpRun } from "./run";
import type { JumpEstimate } from "./tally";

/** One sub-model of M4, measured twice. */
export interface SubModelCheck {
  model: "gaussian" | "sinusoids";
  /** ln B against noise from the model's own run, and from its share of the hybrid chain's visits. */
  pairwise: Estimate;
  withinHybrid: Estimate;
  /** The difference, in combined standard errors. */
  deviation: number;
  /** Whether that is below 4. A mere bound agrees with nothing. */
  agrees: boolean;
}

export const plainEstimate = ({ value, error }: Estimate): Estimate => ({ value, error });

/** The check of the paper's section V B: M4 contains M1 and M3, so its chain must give their Bayes factors too. */
export function compareSubModels(runs: Record<"gaussian" | "sinusoids" | "hybrid", JumpRun>): SubModelCheck[] {
  const check = (model: SubModelCheck["model"], within: JumpEstimate): SubModelCheck => {
    const pairwise = plainEstimate(runs[model].lnBayes);
    const error = Math.hypot(pairwise.error, within.error);
    const deviation = (within.value - pairwise.value) / error;
    const agrees = Number.isFinite(error) && Math.abs(deviation) < 4;
    return { model, pairwise, withinHybrid: plainEstimate(within), deviation, agrees };
  };
  const { subModels, withSinusoids } = runs.hybrid;
  return [check("gaussian", subModels[1].lnBayes), check("sinusoids", withSinusoids.backgroundOff as JumpEstimate)];
}
