// The part of `pulsars` that needs no Node. Here `classify` and `compareModels` work on the caller's thread.
export { classify } from "./classify";
export { compareModels } from "./compare-models";
export { lnLikelihoodRatio } from "./likelihood";
export { optimalStatistic } from "./optimal-statistic";
export { inject, simulateArray } from "./simulate";
export type * from "./types";
