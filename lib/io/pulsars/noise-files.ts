import { InputError } from "../../numerics/checks";
import type { Note } from "../../pulsars/noise-model";
import type { Timing } from "../../pulsars/timing";
import { filesIn, readWhole } from "../disk";
import { baseName, fileError, quoted } from "../table";
import { encodingOf } from "../text/lines";

type Noise = Timing["noise"];

/** The dictionaries that the option `noise` names, by file. */
export type NoiseFiles = Map<string, Noise>;

const MAX_BYTES = 2e7;
/** The background, which the analysis fits for itself, and what samplers record beside their parameters. */
const NOT_NOISE =
  /^(?:(?:gwb?|cu?rn)_|nmodel$|ln_?(?:post|like|prior)|log_(?:likelihood|prior)$|(?:chain|pt_chain)_accept$)/;

export const isDictionary = (value: unknown): value is Noise =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Python writes NaN and Infinity bare, which JSON does not allow. They come back as text. */
export const parsePythonJson = (text: string): unknown =>
  JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"?|(NaN|-?Infinity)/g, (all, bare) => (bare ? `"${bare}"` : all)));

function readDictionary(file: string): Noise {
  const bytes = readWhole(file);
  let cause = bytes.length > MAX_BYTES ? "it is far too large" : "it is not one object";
  try {
    const parsed = bytes.length <= MAX_BYTES && parsePythonJson(new TextDecoder(encodingOf(bytes)).decode(bytes));
    if (isDictionary(parsed)) return parsed;
  } catch (error) {
    cause = (error as Error).message.replace(/\p{Cc}+/gu, " ");
  }
  throw fileError(file, `a noise dictionary must be JSON, such as {"PULSAR_BACKEND_efac": 1.1}, but: ${cause}.`);
}

/** Reads a JSON noise dictionary, or all those in a folder. */
export function readNoiseFiles(path: string): NoiseFiles {
  const files = filesIn(path, ".json") ?? [path];
  if (files.length === 0) throw fileError(path, "this folder has no .json files.");
  return new Map(files.map((file) => [file, readDictionary(file)]));
}

/** A dictionary without the values of other pulsars. What belongs to no pulsar, such as the solar wind, stays. */
function entriesFor(name: string, noise: Noise): [string, unknown][] {
  const ownerOf = (key: string): string => key.split("_", 1)[0];
  const owners = new Set(Object.keys(noise).flatMap((key) => (key.endsWith("_efac") ? [ownerOf(key)] : [])));
  const isOthers = (key: string): boolean => /^[BJ]?\d{4}[+-]/.test(key) || owners.has(ownerOf(key));
  return Object.entries(noise).filter(([key]) => isOwn(name, key) || !(isOthers(key) || NOT_NOISE.test(key)));
}

const isOwn = (name: string, key: string): boolean => key === name || key.startsWith(`${name}_`);

/** The noise values for a pulsar: those of `files` if they name it, and else those that it was saved with. */
export function noiseFor({ name, noise }: Timing, files?: NoiseFiles): { noise: Noise; notes: Note[] } {
  const names = (one: Noise): boolean => Object.keys(one).some((key) => isOwn(name, key));
  const sources = [...(files ?? [])].filter(([, one]) => names(one));
  const saved = Object.fromEntries(entriesFor(name, noise));
  if (sources.length === 0) {
    const sentence = "The dictionary given with --noise has no values here, so the Feather file's own were used.";
    if (names(saved)) return { noise: saved, notes: files ? [{ sentence }] : [] };
    const remedy = files
      ? "Nor has the dictionary given with --noise. If that knows the pulsar by its other name, rename its keys."
      : `Give the release's JSON dictionary with --noise FILE, or { noise: FILE }. If the errors need no correction, {"${name}_efac": 1} will do.`;
    throw new InputError(`it has no noise values (noisedict) whose keys begin with ${name}. ${remedy}`);
  }
  const given = new Map<string, unknown>();
  for (const [key, value] of sources.flatMap(([, one]) => entriesFor(name, one))) {
    if (isOwn(name, key) && typeof value === "number" && (given.get(key) ?? value) !== value) {
      const list = sources.map(([file]) => baseName(file)).join(", ");
      throw new InputError(`the noise files ${list} disagree on ${quoted(key)}. Keep one for each pulsar.`);
    }
    given.set(key, value);
  }
  const dropped = Object.keys(saved).filter((key) => saved[key] != null && !given.has(key));
  const sentence = "The dictionary given with --noise replaced the Feather file's own, which had keys that it lacks.";
  const notes = dropped.length > 0 ? [{ sentence, detail: `${dropped.length}, such as ${dropped[0]}` }] : [];
  return { noise: Object.fromEntries(given), notes };
}
