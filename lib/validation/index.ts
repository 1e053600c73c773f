export { type PosteriorRankOptions, posteriorRanks, type RankCheck } from "./posterior-ranks";
export { NARROW_PRIORS } from "./prior-draws";
export { type MoveCheck, type PriorRecoveryOptions, priorRecovery } from "./prior-recovery";
export { type Scatter, type SeedScatterOptions, seedScatter } from "./seed-scatter";
export { type Criterion, criteria, type ReferenceScatter, stored, type ValidationResults } from "./stored";
export type { TrialOptions } from "./trials";
export {
  type Forecasts,
  type VerdictCalibration,
  type VerdictCalibrationOptions,
  verdictCalibration,
} from "./verdict-calibration";
