/** "gw-stochastic/core": the parts that need no Node. It bundles for a browser as it is. */
export * from "./analysis";
export * as charts from "./charts";
export { logUniform, powerLaw } from "./inference/priors/families";
export type { PriorInput, PriorSpec, Range } from "./inference/priors/prior";
export type { Background } from "./models/backgrounds/background";
export { type BackgroundDefinition, defineBackground } from "./models/backgrounds/define";
export type { CountPrior, ModelName, SignalClass } from "./models/names";
export type { PosteriorDraw } from "./models/parameters";
export { DEFAULT_PRIORS, type PriorChanges, type Priors } from "./models/priors";
export { InputError } from "./numerics/checks";
export type { Estimate } from "./numerics/log-space";
export type { Random } from "./numerics/random";
export * from "./simulation";

const onDemand = (name: keyof typeof pulsars) => [name, (...args: unknown[]) => require("./pulsars")[name](...args)];

/** Pulsar timing arrays, without files or threads. Their code is loaded when it is first called. */
export const pulsars: typeof import("./pulsars") = Object.fromEntries(
  (["classify", "compareModels", "inject", "lnLikelihoodRatio", "optimalStatistic", "simulateArray"] as const).map(
    onDemand,
  ),
);
