import { checkKeys } from "../numerics/checks";
import type { Estimate } from "../numerics/log-space";
import type { ArrayAnswer } from "./answer";
import type { PulsarArray } from "./array";
import {
  type AnyComparison,
  type ArrayComparison,
  type CompareArrayOptions,
  checkComparison,
  compare,
  RUN_OPTIONS,
} from "./compare-models";
import type { AnyModel } from "./settings";

export type ClassifyArrayOptions = Omit<CompareArrayOptions, "models" | "priors">;

export interface ArrayClassification extends ArrayAnswer {
  formatVersion: 1;
  /** ln B of every model and rival against noise, with one standard error. */
  lnBayes: Record<AnyModel, Estimate>;
  warnings: string[];
  /** The run behind the answer, with the posteriors and every peak. The charts take it. */
  comparison: ArrayComparison;
}

export function checkClassification(options: ClassifyArrayOptions, otherKeys: readonly string[] = []): void {
  const keys = RUN_OPTIONS.filter((key) => key !== "models" && key !== "priors");
  checkKeys("pulsars.classify", options, [...keys, ...otherKeys]);
}

/** The answer of a comparison that had every model and rival. */
export function classificationOf(result: AnyComparison): ArrayClassification {
  const comparison = result as ArrayComparison;
  const lnBayes = comparison.lnBayes as Record<AnyModel, Estimate>;
  return { formatVersion: 1, ...comparison.answer, lnBayes, warnings: comparison.warnings, comparison };
}

/** `compareModels` with the rivals, and a slope that is free unless `priors` hold it. */
export async function compareWithRivals(array: PulsarArray, options: CompareArrayOptions): Promise<ArrayComparison> {
  return compare(array, checkComparison(array, options, true), options) as Promise<ArrayComparison>;
}

/**
 * Whether an array holds a signal, and of what kind. The slope is free, and a signal must beat common noise, errors of
 * the clock and the ephemeris, and a line in one pulsar.
 *
 * @example (await pulsars.classify(array, { seed: 1 })).label
 */
export async function classify(array: PulsarArray, options: ClassifyArrayOptions = {}): Promise<ArrayClassification> {
  checkClassification(options);
  return classificationOf(await compareWithRivals(array, options));
}
