import { checkKeys, describe, InputError } from "../numerics/checks";
import {
  amplitudeSampler,
  completeSpec,
  drawAmplitudes,
  type Population,
  type PopulationSpec,
} from "../simulation/amplitudes";
import type { AmplitudeSampler } from "../simulation/populations/population";
import { digest } from "./digest";

/** A population as `simulate` takes it, or one with the label that the study's table is to show. */
export type StudyPopulation = Population | { label: string; population: Population };

export interface ResolvedPopulation {
  label: string;
  /** What stored rows record of it, as JSON. Equal populations have equal identities, however they were written. */
  identity: { name: string };
  /** A worker can be sent a spec. A sampler stays on the main thread, with the variables that it closes over. */
  source?: PopulationSpec | AmplitudeSampler;
}

/** For a study whose signal has no sources. */
export const NO_POPULATION: ResolvedPopulation = { label: "Gaussian background", identity: { name: "none" } };

const MAX_LABEL_LENGTH = 200;

function resolveFunction(sampler: AmplitudeSampler): ResolvedPopulation {
  const probe = () => digest(drawAmplitudes(sampler, { count: 64 }));
  const identity = { name: "function", firstDraws: probe() };
  if (probe() !== identity.firstDraws) {
    throw new InputError(
      "The population gives other amplitudes each time, so its study could not be repeated. Take all randomness " +
        "from the function's argument, as in (random) => 1 / random.uniform(), and not from Math.random.",
    );
  }
  // A function written in place is named after the option that holds it.
  return { label: ["", "population"].includes(sampler.name) ? "custom" : sampler.name, identity, source: sampler };
}

function resolveUnlabelled(population: Population): ResolvedPopulation {
  const sampler = amplitudeSampler(population);
  if (typeof population === "function") return resolveFunction(population);
  if (typeof population === "string") return resolveUnlabelled({ name: population } as PopulationSpec);
  if (!("name" in population)) {
    const weights = population.weights && { weights: digest(Float64Array.from(population.weights)) };
    const identity = {
      name: "list",
      length: population.length,
      digest: digest(Float64Array.from(population)),
      ...weights,
    };
    return { label: "custom", identity, source: sampler };
  }
  const { name, ...options } = population;
  const spec = completeSpec(population);
  const changes = Object.entries(options).map(([option, value]) => `${option}=${value}`);
  return { label: changes.length > 0 ? `${name} (${changes.sort().join(" ")})` : name, identity: spec, source: spec };
}

function resolvePopulation(entry: StudyPopulation): ResolvedPopulation {
  if (typeof entry !== "object" || entry === null || !("label" in entry || "population" in entry)) {
    return resolveUnlabelled(entry);
  }
  checkKeys("a labelled population", entry, ["label", "population"]);
  const { label, population } = entry as { label: unknown; population: Population };
  if (typeof label !== "string" || label.trim() === "" || label.length > MAX_LABEL_LENGTH || /\p{Cc}/u.test(label)) {
    throw new InputError(
      `A population's label must be one line of 1 to ${MAX_LABEL_LENGTH} characters; got ${describe(label)}.`,
    );
  }
  return { ...resolveUnlabelled(population), label };
}

/** A study's `population`: one, or a list of them. A list of numbers is one population. */
export function resolvePopulations(given: StudyPopulation | readonly StudyPopulation[]): ResolvedPopulation[] {
  const entries = (Array.isArray(given) && typeof given[0] !== "number" ? given : [given]) as StudyPopulation[];
  if (entries.length === 0) throw new InputError('population is an empty list. Name at least one, such as "binaries".');
  const populations = entries.map(resolvePopulation);
  const labels = new Set<string>();
  for (const { label } of populations) {
    if (labels.has(label)) {
      throw new InputError(
        `Two populations have the label ${describe(label)}. Remove one, or name each as { label, population }.`,
      );
    }
    labels.add(label);
  }
  return populations;
}
