export type { Outcome, Question } from "./answer";
export { type ClassicalTest, type ClassicalTests, classicalTests } from "./classical-tests";
export { type Answer, type ClassifyOptions, classify } from "./classify";
export { compareModels } from "./compare-models";
export {
  type BestFits,
  compareSignalModels,
  fittedDensity,
  type SignalCompareOptions,
  type SignalComparison,
} from "./compare-signal-models";
export { type ConstantSignal, type ConstantSignalBayes, constantSignalBayes } from "./constant-signal";
export { type LaplaceApproximation, type LaplaceOptions, laplaceApproximation } from "./laplace";
export type { Power } from "./measurements";
export { samplePosterior } from "./posterior";
export type * from "./results";
export {
  checkSubModels,
  type ReversibleJump,
  type ReversibleJumpOptions,
  reversibleJump,
  type SubModelCheckOptions,
} from "./reversible-jump";
export { type SavageDickey, type SavageDickeyOptions, savageDickey } from "./savage-dickey";
export type { Slope } from "./slope";
export { type ExpectedSnr, expectedSnr, type SnrOptions } from "./snr";
export { inTime } from "./time-domain";
