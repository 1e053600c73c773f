export { type ClassicalTest, type ClassicalTests, classicalTests } from "./classical-tests";
export { compareModels } from "./compare-models";
export {
  type BestFits,
  compareSignalModels,
  fittedDensity,
  type SignalCompareOptions,
  type SignalComparison,
} from "./compare-signal-models";
export { samplePosterior } from "./posterior";
export type * from "./results";
