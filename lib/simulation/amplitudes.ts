import { checkChoice, checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { randomStream } from "../numerics/random";
import { MAX_SOURCES } from "./limits";
import { POPULATIONS } from "./populations/list";
import type { AmplitudeSampler, NamedPopulation } from "./populations/population";

type Listed = (typeof POPULATIONS)[number];
type SpecOf<One> = One extends NamedPopulation<infer Name, infer Options> ? { name: Name } & Partial<Options> : never;

export type PopulationName = Listed["name"];
export const POPULATION_NAMES: readonly PopulationName[] = POPULATIONS.map(({ name }) => name);

/** A named population with its options, such as `{ name: "binaries", minMass: 1e7 }`. */
export type PopulationSpec = SpecOf<Listed>;

/** A list of amplitudes. If it has `weights`, each is drawn in proportion to its weight. */
export type AmplitudeList = ArrayLike<number> & { readonly weights?: ArrayLike<number> };

/** Where amplitudes come from: a named population, a function, or a list to draw from with replacement. */
export type Population = PopulationName | PopulationSpec | AmplitudeSampler | AmplitudeList;

/** Draws by bisection in the running sum of the weights, since a catalogue may have millions of rows. */
function weightedSampler(list: ArrayLike<number>, weights: ArrayLike<number>): AmplitudeSampler {
  if (weights.length !== list.length) {
    throw new InputError(`A population of ${list.length} amplitudes needs as many weights; got ${weights.length}.`);
  }
  let total = 0;
  const sums = Float64Array.from(weights, (weight) => (total += checkNumber("Each weight", weight, { min: 0 })));
  checkNumber("The sum of the weights", total);
  return (random) => {
    const target = random.uniform() * total;
    let [low, high] = [0, list.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sums[middle] < target) low = middle + 1;
      else high = middle;
    }
    return list[low];
  };
}

function listSampler(list: AmplitudeList): AmplitudeSampler {
  const { weights } = list;
  let largest = 0;
  for (let i = 0; i < list.length; i++) {
    const amplitude = list[i];
    if (!(Number.isFinite(amplitude) && amplitude >= 0)) checkNumber(`population[${i}]`, amplitude, { min: 0 });
    if (weights?.[i] !== 0) largest = Math.max(largest, amplitude);
  }
  if (largest === 0) throw new InputError("A population given as a list needs at least one amplitude above 0.");
  return weights ? weightedSampler(list, weights) : (random) => list[random.below(list.length)];
}

/** The function that draws a population's amplitudes. Throws an InputError if `population` is not one. */
export function amplitudeSampler(population: Population): AmplitudeSampler {
  if (typeof population === "function") {
    return (random) => checkNumber("Each amplitude that the population draws", population(random), { min: 0 });
  }
  if (typeof population === "string") return amplitudeSampler({ name: population } as PopulationSpec);
  if (Array.isArray(population) || ArrayBuffer.isView(population)) return listSampler(population as AmplitudeList);
  if (typeof population !== "object" || population === null || !("name" in population)) {
    throw new InputError(
      `population must be one of ${POPULATION_NAMES.join(", ")}, an object such as { name: "binaries", minMass: 1e7 }, ` +
        `a function that draws an amplitude, or a list of amplitudes; got ${describe(population)}.`,
    );
  }
  const { name, ...options } = completeSpec(population);
  return listed(name).sampler(options);
}

function listed(name: unknown): NamedPopulation {
  return POPULATIONS[POPULATION_NAMES.indexOf(checkChoice("population", name, POPULATION_NAMES))];
}

/** A named population with every option filled in. */
export function completeSpec({ name, ...changes }: PopulationSpec): PopulationSpec {
  const { defaults } = listed(name);
  checkKeys(`the ${name} population`, { name, ...changes }, ["name", ...Object.keys(defaults)]);
  const given: Record<string, unknown> = changes;
  const options = Object.entries(defaults).map(([key, usual]) => [
    key,
    checkNumber(`population.${key}`, given[key] ?? usual),
  ]);
  return { name, ...Object.fromEntries(options) };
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
