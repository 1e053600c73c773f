// What users see as `pulsars`. None of its code is loaded until one of these functions is called.
import type * as Tools from "./array-tools";

export type { ReadArrayOptions } from "../io/pulsars/read-array";
export type * from "../pulsars/types";
export type { ThreadedOptions as CompareOptions } from "../studies/array-threads";

function onDemand<Name extends keyof typeof Tools>(name: Name): (typeof Tools)[Name] {
  return ((...args: unknown[]) => require("./array-tools")[name](...args)) as (typeof Tools)[Name];
}

/** Reads one reduced .npz file, or reads and reduces pulsars' Feather files, in the order given, or a folder of them. */
export const readArray: typeof Tools.readArray = onDemand("readArray");
/** Saves a reduced array as an .npz file, which `readArray` and NumPy read. */
export const saveArray: typeof Tools.saveArray = onDemand("saveArray");
/** Simulates an array, made up or `like` a real one: white and red noise, and any signal. */
export const simulateArray: typeof Tools.simulateArray = onDemand("simulateArray");
/** A copy of an array, real or simulated, with a signal added to its data. */
export const inject: typeof Tools.inject = onDemand("inject");
/** ln L − ln L(Φ = 0) for given red noise, background and sources: the one likelihood of every model. */
export const lnLikelihoodRatio: typeof Tools.lnLikelihoodRatio = onDemand("lnLikelihoodRatio");
/** Whether there is a signal, and of what kind, with a free slope and against every rival. It uses all cores. */
export const classify: typeof Tools.classify = onDemand("classify");
/** The evidences and posteriors of chosen models under chosen priors; by default, with the slope of binaries. */
export const compareModels: typeof Tools.compareModels = onDemand("compareModels");
/** The frequentist test for Hellings–Downs correlations, at a result's `bestFit` or any other point. */
export const optimalStatistic: typeof Tools.optimalStatistic = onDemand("optimalStatistic");
/** A result in words and rounded numbers, as tables for `show`. */
export const summarize: typeof Tools.summarize = onDemand("summarize");
/** Saves an array's result as one HTML page with its charts, which opens offline. */
export const saveReport: typeof Tools.saveReport = onDemand("saveReport");
/** This package's result for a real array, with the checksum of the files that it came from. */
export const storedResult: typeof Tools.storedResult = onDemand("storedResult");
/** How often `classify` was wrong on simulated arrays, and how often it found what was there. */
export const storedErrorRates: typeof Tools.storedErrorRates = onDemand("storedErrorRates");
/** The SHA-256 of some files' bytes, one file after another, or of a folder's Feather files in order of name. */
export const checksum: typeof Tools.checksum = onDemand("checksum");
