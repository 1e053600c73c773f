export * from "./analysis";
export * as charts from "./charts";
export type { CountPrior, ModelName, SignalClass } from "./models/names";
export { DEFAULT_PRIORS, type Priors, type Range } from "./models/priors";
export * from "./notebook";
export { InputError } from "./numerics/checks";
export type { Estimate } from "./numerics/log-space";
export type { Random } from "./numerics/random";
export * from "./simulation";
