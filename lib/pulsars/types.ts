export type { ArrayAnswer } from "./answer";
export type { PulsarArray } from "./array";
export type { ArrayClassification } from "./classify";
export type { ArrayComparison } from "./compare-models";
export type { ModelParameters } from "./likelihood";
export type { OptimalStatistic } from "./optimal-statistic";
export type { PowerLaw, Source } from "./physics";
export type { ArrayDraw, FoundArraySource } from "./posterior";
export type { Binary, SimulateArrayOptions, SimulatedArray } from "./simulate";
