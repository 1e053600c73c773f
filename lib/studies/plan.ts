import type { Method } from "../analysis/results";
import { ALGORITHM_VERSION } from "../analysis/version";
import { COUNT_PRIORS, type CountPrior, type ModelName, resolveModels } from "../models/names";
import { type Priors, resolvePriors } from "../models/priors";
import { checkChoice, checkKeys, checkNumber, InputError, type NumberRule } from "../numerics/checks";
import { randomStream } from "../numerics/random";
import { MAX_BINS, MIN_BINS } from "../simulation/limits";
import { sourceCount } from "../simulation/simulate";
import { digest } from "./digest";
import { type ResolvedPopulation, resolvePopulations } from "./populations";
import type { GridPoint } from "./rows";
import type { Study, StudyKind } from "./study";

export const MAX_POINTS = 10_000;
export const MAX_REALIZATIONS = 100_000;
export const MAX_ROWS = 5_000_000;

/** How each realization is analysed, with every default filled in. */
export interface Analysis {
  kind: StudyKind;
  models: ModelName[];
  method: Method;
  tolerance: number;
  countPrior?: CountPrior;
  priors: Priors;
}

export interface PlannedPoint {
  grid: GridPoint;
  population: ResolvedPopulation;
  /** Everything but a realization's number that its result depends on. */
  settings: object;
  /** A digest of the settings. Rows are stored under it, so other settings can neither reuse nor replace them. */
  key: string;
  firstSeed: number;
}

/** A study after checking, with its grid spelled out. */
export interface Plan {
  analysis: Analysis;
  seed: number;
  realizations: number;
  populations: ResolvedPopulation[];
  points: PlannedPoint[];
}

const SHARED_OPTIONS = ["kind", "population", "bins", "density", "snr", "realizations", "seed"];
const SIGNAL_OPTIONS = [...SHARED_OPTIONS, "tolerance", "priors", "method"];
const NOISY_OPTIONS = [...SIGNAL_OPTIONS, "countPrior", "models"];

/** Seeds fit a 32-bit integer, which every table library and spreadsheet keeps exact. */
const SEED_RANGE = 2 ** 31;

/** The seed of a realization. It ignores priors and models, so that other analyses of a grid see the same data. */
export function seedOf(point: PlannedPoint, realization: number): number {
  return (point.firstSeed + realization - 1) % SEED_RANGE;
}

function resolveAxis(name: string, given: number | readonly number[], rule: NumberRule): number[] {
  const values = (Array.isArray(given) ? given : [given]).map((value) => checkNumber(name, value, rule));
  if (values.length === 0) throw new InputError(`${name} is an empty list. Give it at least one value.`);
  if (new Set(values).size < values.length) throw new InputError(`${name} lists a value twice. Remove the repeat.`);
  return values;
}

function resolveAnalysis(study: Study): Analysis {
  checkKeys("a study", study, NOISY_OPTIONS);
  const kind = checkChoice<StudyKind>("kind of study", study.kind ?? "noisy", ["noisy", "signal"]);
  if (kind === "signal") checkKeys("a pure-signal study", study, SIGNAL_OPTIONS);
  return {
    kind,
    models: kind === "signal" ? ["mixture", "student"] : resolveModels(study.models),
    method: checkChoice<Method>("method", study.method ?? "fast", ["fast", "rjmcmc"]),
    tolerance: checkNumber("tolerance", study.tolerance ?? 0.1, { above: 0 }),
    countPrior: kind === "signal" ? undefined : checkChoice("countPrior", study.countPrior ?? "paper", COUNT_PRIORS),
    priors: resolvePriors(study.priors),
  };
}

function checkSize(points: number, realizations: number): void {
  const remedy = "Split it into several studies.";
  if (points > MAX_POINTS) {
    throw new InputError(`The study has ${points} grid points, and the limit is ${MAX_POINTS}. ${remedy}`);
  }
  if (points * realizations > MAX_ROWS) {
    throw new InputError(`The study has ${points * realizations} rows, and the limit is ${MAX_ROWS}. ${remedy}`);
  }
}

/** Checks a study, before any work is done, and spells out its grid. The last axis, SNR, varies fastest. */
export function planStudy(study: Study): Plan {
  const analysis = resolveAnalysis(study);
  const seed = checkNumber("seed", study.seed ?? 1, { integer: true });
  const realizations = checkNumber("realizations", study.realizations, {
    integer: true,
    min: 1,
    max: MAX_REALIZATIONS,
  });
  const binCounts = resolveAxis("bins", study.bins ?? 32, { integer: true, min: MIN_BINS, max: MAX_BINS });
  const densities = resolveAxis("density", study.density ?? 1, { min: 0 });
  const snrs = resolveAxis("snr", study.snr ?? 2, analysis.kind === "signal" ? { above: 0 } : { min: 0 });
  const populations = resolvePopulations(study.population ?? "binaries");
  checkSize(populations.length * binCounts.length * densities.length * snrs.length, realizations);
  sourceCount(Math.max(...densities), Math.max(...binCounts));

  const pointAt = (population: ResolvedPopulation, bins: number, density: number, snr: number): PlannedPoint => {
    const simulation = { population: population.identity, bins, density, snr };
    const settings = { algorithmVersion: ALGORITHM_VERSION, seed, ...simulation, ...analysis };
    return {
      grid: { population: population.label, bins, density, snr },
      population,
      settings,
      key: digest(JSON.stringify(settings)),
      firstSeed: randomStream(seed, "study", JSON.stringify(simulation)).below(SEED_RANGE),
    };
  };
  const points = populations.flatMap((population) =>
    binCounts.flatMap((bins) =>
      densities.flatMap((density) => snrs.map((snr) => pointAt(population, bins, density, snr))),
    ),
  );
  return { analysis, seed, realizations, populations, points };
}
