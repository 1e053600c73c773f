export { type ClassicalTest, type ClassicalTests, classicalTests } from "./classical-tests";
export {
  type BestFits,
  compareSignalModels,
  fittedDensity,
  type SignalCompareOptions,
  type SignalComparison,
} from "./compare-signal-models";
export type * from "./results";
