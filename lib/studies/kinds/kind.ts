import type { CompareOptions } from "../../analysis/results";
import type { Choices } from "../../analysis/settings";
import { isBuiltIn, partsOf } from "../../models/names";
import { DEFAULT_PRIORS, resolvePriors } from "../../models/priors";
import type { NumberRule } from "../../numerics/checks";
import type { Estimate } from "../../numerics/log-space";
import { MAX_BINS, MIN_BINS } from "../../simulation/limits";
import { type Simulation, sourceCount } from "../../simulation/simulate";
import type { Columns, Outcome } from "../columns";
import type { ArrayStudy, Study, StudyKind } from "../study";
import type { Task } from "../tasks";

/** How each realization is analysed, with every default filled in. It holds only what the rows depend on. */
export interface Analysis extends Omit<CompareOptions<string>, "seed"> {
  kind: StudyKind | "array";
  answer?: boolean;
  /** All that a study of pulsar arrays sets. */
  array?: Omit<ArrayStudy, "kind" | "realizations"> & { rivals?: true };
}

/** The values that a setting may take, and the one that it has if a study leaves it out. */
export interface Axis extends NumberRule {
  usual: number;
}

/** A kind of study. To add one, write a file like signal.ts and list it in list.ts. */
export interface Kind<Result = unknown, Data = Simulation> {
  /** What an error message calls such a study, and the options that it takes. */
  title: string;
  options: readonly string[];
  /** Its grid's axes beside the population, with the fastest last. */
  axes: Readonly<Record<string, Axis>>;
  /** How many amplitudes a realization draws. It may refuse a grid point. */
  sourceCount(grid: Task["grid"]): number;
  analysis(study: Study | ArrayStudy): Omit<Analysis, "kind">;
  /** Its own columns, between those that name a realization and those for warnings and failures. */
  columns(analysis: Analysis): Columns;
  simulate(task: Task, analysis: Analysis): Data;
  analyse(simulation: Data, seed: number, analysis: Analysis): Result | Promise<Result>;
  cells(result: Result, simulation: Data): Outcome;
}

export const GRID_OPTIONS: readonly string[] = ["kind", "population", "bins", "density", "snr", "realizations", "seed"];

/** The grid of every study of detector pairs. */
export const PAIR_GRID: Pick<Kind, "axes" | "sourceCount"> = {
  axes: {
    bins: { usual: 32, integer: true, min: MIN_BINS, max: MAX_BINS },
    density: { usual: 1, min: 0 },
    snr: { usual: 2, min: 0 },
  },
  sourceCount: ({ density, bins }) => sourceCount(density, bins),
};

// Every row is rounded alike, far below its error, so that stored and new rows are the same and files stay small.
export const toDecimals = (value: number): number => Number(value.toFixed(4)) + 0;
export const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function estimateColumns(names: readonly string[]): Columns {
  return Object.fromEntries(names.flatMap((name) => [name, `${name}_error`]).map((name) => [name, "float"]));
}

export function estimateCells(name: string, { value, error }: Estimate): Outcome {
  return { [name]: toDecimals(value), [`${name}_error`]: toDigits(error, 3) };
}

export function bayesCells(lnBayes: Record<string, Estimate>): Outcome {
  return Object.assign(
    {},
    ...Object.entries(lnBayes).map(([model, estimate]) => estimateCells(`lnB_${model}`, estimate)),
  );
}

/** The priors of the parameters that some models have. Defaults that follow the bins or the data are left out. */
export function usedPriors(
  study: Study,
  { models, countPrior, matched }: Choices,
  hasNoise: boolean,
): Analysis["priors"] {
  const { backgrounds, withSinusoids } = partsOf(models, countPrior);
  const resolved = resolvePriors(study.priors, MIN_BINS, backgrounds);
  const used = [
    ...(hasNoise ? [["noiseVariance", resolved.noiseVariance.input]] : []),
    ...backgrounds.flatMap((background) =>
      Object.keys(background.parameters).map((name, i) => [name, resolved.of(background)[i].input]),
    ),
    ...(withSinusoids.length > 0
      ? [
          ["amplitude", resolved.amplitude.input],
          ["maxSinusoids", resolved.maxSinusoids],
        ]
      : []),
  ] as [string, unknown][];
  const given: Record<string, unknown> = study.priors ?? {};
  const isSet = ([name]: [string, unknown]): boolean =>
    given[name] !== undefined || (!matched && name in DEFAULT_PRIORS && !isOwn(name));
  // A caller's own background carries its own defaults, even under a name that the paper uses.
  const isOwn = (name: string): boolean =>
    backgrounds.some((background) => !isBuiltIn(background) && name in background.parameters);
  return Object.fromEntries(used.filter(isSet));
}
