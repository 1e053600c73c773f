import { checkChoice, checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { type Random, randomStream } from "../numerics/random";
import { type BinaryOptions, binaryAmplitudes, resolveBinaryOptions } from "./binaries";
import { MAX_SOURCES } from "./limits";

/** The paper's source models 0, 1 and 2. */
export type PopulationName = "uniform" | "gaussian" | "binaries";
export const POPULATION_NAMES: readonly PopulationName[] = ["uniform", "gaussian", "binaries"];

/** A named population with its options, such as `{ name: "binaries", minMass: 1e7 }`. */
export type PopulationSpec = { name: "uniform" | "gaussian" } | ({ name: "binaries" } & Partial<BinaryOptions>);

/** Draws one amplitude, taking all its randomness from `random`. The scale is arbitrary. */
export type AmplitudeSampler = (random: Random) => number;

/** Where amplitudes come from: a named population, a function, or a list to draw from with replacement. */
export type Population = PopulationName | PopulationSpec | AmplitudeSampler | ArrayLike<number>;

const FALL_OFF = 0.25;

/** Standard sirens with p(r) ∝ r² out to 1, and r² e^(−(r−1)/0.25) beyond. */
function uniformSirens(random: Random): number {
  // Beyond 1, expanding r² = (1 + x)² makes the density a mixture of gamma distributions of shape 1, 2 and 3.
  const inside = 1 / 3;
  const first = inside + FALL_OFF;
  const second = first + 2 * FALL_OFF ** 2;
  const pick = random.uniform() * (second + 2 * FALL_OFF ** 3);
  if (pick < inside) return 1 / Math.cbrt(pick / inside);
  return 1 / (1 + FALL_OFF * random.gamma(1 + Number(pick > first) + Number(pick > second)));
}

/** Standard sirens with p(r) ∝ r² e^(−r²/2). */
function gaussianSirens(random: Random): number {
  return 1 / Math.sqrt(2 * random.gamma(1.5));
}

function listSampler(list: ArrayLike<number>): AmplitudeSampler {
  let largest = 0;
  for (let i = 0; i < list.length; i++) {
    const amplitude = list[i];
    if (!(Number.isFinite(amplitude) && amplitude >= 0)) checkNumber(`population[${i}]`, amplitude, { min: 0 });
    largest = Math.max(largest, amplitude);
  }
  if (largest === 0) throw new InputError("A population given as a list needs at least one amplitude above 0.");
  return (random) => list[random.below(list.length)];
}

/** The function that draws a population's amplitudes. Throws an InputError if `population` is not one. */
export function amplitudeSampler(population: Population): AmplitudeSampler {
  if (typeof population === "function") {
    return (random) => checkNumber("Each amplitude that the population draws", population(random), { min: 0 });
  }
  if (typeof population === "string") return amplitudeSampler({ name: population } as PopulationSpec);
  if (Array.isArray(population) || ArrayBuffer.isView(population)) return listSampler(population as ArrayLike<number>);
  if (typeof population !== "object" || population === null || !("name" in population)) {
    throw new InputError(
      `population must be one of ${POPULATION_NAMES.join(", ")}, an object such as { name: "binaries", minMass: 1e7 }, ` +
        `a function that draws an amplitude, or a list of amplitudes; got ${describe(population)}.`,
    );
  }
  const { name, ...options } = population;
  checkChoice("population", name, POPULATION_NAMES);
  if (name === "binaries") return binaryAmplitudes(resolveBinaryOptions(options));
  checkKeys(`the ${name} population`, population, ["name"]);
  return name === "uniform" ? uniformSirens : gaussianSirens;
}

export interface DrawAmplitudesOptions {
  /** Default 10,000. */
  count?: number;
  /** Default 1. */
  seed?: number;
}

/**
 * Amplitudes from a population, on its own arbitrary scale, as in the paper's Figure 2.
 *
 * @example drawAmplitudes("binaries", { count: 100_000, seed: 1 })
 */
export function drawAmplitudes(population: Population, options: DrawAmplitudesOptions = {}): Float64Array {
  checkKeys("drawAmplitudes", options, ["count", "seed"]);
  const count = checkNumber("count", options.count ?? 10_000, { integer: true, min: 1, max: MAX_SOURCES });
  const random = randomStream(checkNumber("seed", options.seed ?? 1, { integer: true }), "amplitudes");
  const draw = amplitudeSampler(population);
  return new Float64Array(count).map(() => draw(random));
}
