import { closest, distance } from "fastest-levenshtein";

/** A mistake in what the user gave. Its message names the cause and the remedy, so commands print no stack for it. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A value as an error message shows it. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) {
    if (value.length > 6) return "a long list";
    return depth > 3 ? "[…]" : `[${value.map((item) => describe(item, depth + 1)).join(", ")}]`;
  }
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function suggestion(typed: unknown, choices: readonly string[]): string {
  const list = `Choose from: ${choices.join(", ")}.`;
  if (typeof typed !== "string" || choices.length === 0) return list;
  const nearest = closest(typed, choices);
  return distance(typed, nearest) <= 3 ? `Did you mean "${nearest}"? ${list}` : list;
}

/** Returns `value` if it is one of `choices`. */
export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`Unknown ${name} ${describe(value)}. ${suggestion(value, choices)}`);
}

/** Refuses anything but an object whose keys are all `known`, so that a mistyped option is never ignored. */
export function checkKeys(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`${owner} takes an object with the options ${known.join(", ")}; got ${describe(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw new InputError(`Unknown option "${key}" for ${owner}. ${suggestion(key, known)}`);
  }
}

export interface NumberRule {
  integer?: boolean;
  /** Inclusive bounds. */
  min?: number;
  max?: number;
  /** Exclusive lower bound. */
  above?: number;
}

/** Returns `value` if it is a finite number that obeys `rule`. */
export function checkNumber(name: string, value: unknown, rule: NumberRule = {}): number {
  const { integer = false, min = -Infinity, max = Infinity, above = -Infinity } = rule;
  const isNumber = integer ? Number.isSafeInteger(value) : Number.isFinite(value);
  if (isNumber && typeof value === "number" && value >= min && value <= max && value > above) return value;
  const bounds = [
    above > -Infinity && `above ${above}`,
    min > -Infinity && `at least ${min}`,
    max < Infinity && `at most ${max}`,
  ].filter(Boolean);
  const kind = integer ? "a whole number" : "a finite number";
  throw new InputError(`${name} must be ${[kind, ...bounds].join(", ")}; got ${describe(value)}.`);
}
