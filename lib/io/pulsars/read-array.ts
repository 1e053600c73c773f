import { setImmediate } from "node:timers/promises";
import { checkChoice, checkKeys, checkNumber, InputError } from "../../numerics/checks";
import { checkArray, countFault, type DispersionUnit, FREQUENCIES, type PulsarArray } from "../../pulsars/array";
import { COMPONENTS, MAX_COMPONENTS, noiseModel } from "../../pulsars/noise-model";
import { clockOf, type Reduced, reduce } from "../../pulsars/reduce";
import { checkNarrowband, checkTiming } from "../../pulsars/timing";
import { filesIn, readWhole } from "../disk";
import { latin1 } from "../formats/binary";
import { literal } from "../literal";
import { inputsOf, namer } from "../provenance";
import { fileError, printable } from "../table";
import { type NoiseFiles, noiseFor, readNoiseFiles } from "./noise-files";
import { readReduced } from "./npz";
import { recordOrigin } from "./provenance";
import {
  arrayWarnings,
  findTwins,
  ignoredWarnings,
  misfitNotes,
  noteWarnings,
  unmodelledTerms,
} from "./reading-warnings";

export interface ReadArrayOptions {
  /** T, in seconds. Default: from the first arrival time of any pulsar to the last. */
  span?: number;
  /** t₀, in seconds (MJD × 86400). Default: the first arrival time. */
  start?: number;
  /** The convention of the dispersion noise's amplitude. Default: the one that the likelihood prefers. */
  dispersionUnit?: DispersionUnit;
  /** A JSON noise dictionary, or a folder of them. It replaces the dictionary of each pulsar that it names. */
  noise?: string;
  /** The number of frequencies of dispersion or scattering noise, where a dictionary gives none. Default: 30. */
  components?: number;
  /** Hears how many pulsars have been reduced. */
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

const UNITS: readonly DispersionUnit[] = ["enterprise", "temponest"];
/** A lead in ln L that settles the unit of dispersion. */
const DECISIVE = 10;
const NO_RED_NOISE = { log10A: -20, gamma: 0 };
/** enterprise cannot save a pulsar whose tim file has no flags, and under tempo2 has no public way to add one. */
const CONVERSION = `par and tim files need a timing package. Convert each pair in Python:

import numpy as np
from enterprise.pulsar import Pulsar
psr = Pulsar("NAME.par", "NAME.tim")
if not psr.flags: psr._flags = {"f": np.full(len(psr.toas), "all")}
psr.to_feather("NAME.feather")

Then give the noise dictionary with --noise FILE.`;

/** The files that `paths` name. A folder stands for its Feather files, in order of name. */
export function listFiles(paths: string | readonly string[]): string[] {
  const list = [paths].flat();
  if (list.length === 0 || list.some((path) => typeof path !== "string")) {
    throw new InputError("Name one reduced .npz file, or the pulsars' Feather files, or their folder.");
  }
  return list.flatMap((path) => {
    if (/\.(par|tim)$/i.test(path)) throw fileError(path, CONVERSION);
    if (/\.json$/i.test(path))
      throw fileError(path, "a noise dictionary is given with --noise FILE, or { noise: FILE }.");
    const files = filesIn(path, ".feather") ?? [path];
    if (files.length > 0) return files;
    throw fileError(path, filesIn(path, ".tim")?.length ? CONVERSION : "this folder has no Feather files.");
  });
}

const isZip = (bytes: Uint8Array): boolean => latin1(bytes.subarray(0, 2)) === "PK";

/** One pulsar with the noise values that hold for it, checked. */
function readPulsar(file: string, noiseFiles?: NoiseFiles, components?: number) {
  const bytes = readWhole(file);
  if (isZip(bytes)) throw fileError(file, "a reduced array is read alone, without other files.");
  if (latin1(bytes.subarray(0, 6)) !== "ARROW1") {
    throw fileError(
      file,
      bytes.length === 0 ? "it is empty." : `it is neither Feather nor .npz. If it is text: ${CONVERSION}`,
    );
  }
  const { readFeather }: typeof import("./feather") = require("./feather");
  try {
    const saved = readFeather(bytes);
    checkNarrowband(saved);
    const { noise, notes } = noiseFor(saved, noiseFiles);
    const timing = { ...saved, noise };
    checkNarrowband(timing);
    checkTiming(timing);
    return { timing, notes, model: noiseModel(timing, components) };
  } catch (error) {
    throw error instanceof InputError ? fileError(file, printable(error.message)) : error;
  }
}

/** What must be known of every pulsar before any is reduced. The data are not kept: an array's fill gigabytes. */
function survey({ timing, notes, model }: ReturnType<typeof readPulsar>) {
  const { redNoise, ignored, chromatic } = model;
  const hasDispersion = chromatic.some(({ isDispersion }) => isDispersion);
  const { name, position, toas } = timing;
  return { name, position, ...clockOf(toas), redNoise, ignored, hasDispersion, notes: [...notes, ...model.notes] };
}

function settleUnit(names: string[], reduced: Record<DispersionUnit, Reduced>[], forced?: DispersionUnit) {
  const leads = reduced.map(({ enterprise, temponest }) => temponest.lnLikelihood - enterprise.lnLikelihood);
  const total = leads.reduce((sum, lead) => sum + lead);
  const unit = forced ?? UNITS[Number(total > 0)];
  const sign = unit === "temponest" ? 1 : -1;
  const opposed = names.filter((_, a) => sign * leads[a] < -DECISIVE);
  const why = forced ? "as asked" : `which the likelihood prefers by ${Math.abs(total).toFixed(1)} in ln L`;
  const notes = [`Dispersion noise was taken in the "${unit}" unit, ${why}.`];
  if (!forced && Math.abs(total) < DECISIVE)
    notes.push("That is not decisive: set dispersionUnit (--dispersion-unit) if you know it.");
  if (opposed.length > 0) notes.push(`The other unit fits ${opposed.join(", ")} far better.`);
  return { unit, note: notes.join(" ") };
}

function reopen(file: string, { span, start, dispersionUnit, noise, components }: ReadArrayOptions): PulsarArray {
  const array = readReduced(file, readWhole(file));
  if ((span ?? array.span) !== array.span || (dispersionUnit ?? noise ?? components) !== undefined) {
    throw fileError(file, "it is already reduced, so its span, noise values and unit of dispersion cannot be changed.");
  }
  const warnings = [...new Set([...(array.warnings ?? []), ...arrayWarnings(array)])];
  return { ...array, start: start ?? array.start, ...(warnings.length > 0 && { warnings }) };
}

/** Reads one reduced .npz file, or reads and reduces the pulsars' Feather files, in the order given. */
export async function readArray(
  paths: string | readonly string[],
  options: ReadArrayOptions = {},
): Promise<PulsarArray> {
  checkKeys("readArray", options, ["span", "start", "dispersionUnit", "noise", "components", "onProgress", "signal"]);
  if (options.span !== undefined) checkNumber("span, in seconds,", options.span, { min: 1e6, max: 1e11 });
  if (options.start !== undefined) checkNumber("start", options.start);
  if (options.dispersionUnit !== undefined) checkChoice("dispersionUnit", options.dispersionUnit, UNITS);
  const { noise, components } = options;
  if (components !== undefined) checkNumber("components", components, { integer: true, min: 1, max: MAX_COMPONENTS });
  const files = listFiles(paths);
  const isReduced = files.length === 1 && isZip(readWhole(files[0]));
  const noiseFiles = noise === undefined || isReduced ? undefined : readNoiseFiles(noise);
  const array = isReduced ? reopen(files[0], options) : await reduceFiles(files, noiseFiles, options);

  const nameOf = namer([paths, noise ?? []].flat());
  const given = { ...options, noise: noise && nameOf(noise), onProgress: undefined, signal: undefined };
  recordOrigin(array, {
    inputs: inputsOf([...files, ...(noiseFiles?.keys() ?? [])], nameOf),
    options: isReduced ? {} : { ...(noise && { noise: given.noise }), components: components ?? COMPONENTS },
    code: `const array = await pulsars.readArray(${literal([paths].flat().map(nameOf))}, ${literal(given)});`,
  });
  return array;
}

async function reduceFiles(
  files: string[],
  noiseFiles: NoiseFiles | undefined,
  options: ReadArrayOptions,
): Promise<PulsarArray> {
  const { components } = options;
  const read = (file: string) => readPulsar(file, noiseFiles, components);
  if (files.length === 1) read(files[0]);
  const fault = countFault(files.length);
  if (fault) throw fileError(files[files.length - 1], fault);

  const pause = async (): Promise<void> => {
    await setImmediate();
    options.signal?.throwIfAborted();
  };
  const pulsars: ReturnType<typeof survey>[] = [];
  for (const file of files) {
    const pulsar = survey(read(file));
    const twin = pulsars.findIndex(({ name }) => name === pulsar.name);
    if (twin >= 0)
      throw fileError(file, `pulsar ${pulsar.name} is there twice, also in ${files[twin]}. Keep one of the two.`);
    pulsars.push(pulsar);
    await pause();
  }
  const first = Math.min(...pulsars.map(({ start }) => start));
  const { start = first, span = Math.max(...pulsars.map((pulsar) => pulsar.start + pulsar.span)) - first } = options;
  if (span < 1e6)
    throw fileError(files[0], `the arrival times span only ${span} s. They must be in seconds, not days.`);

  const reduced: Record<DispersionUnit, Reduced>[] = [];
  for (const file of files) {
    options.onProgress?.(reduced.length, files.length);
    await pause();
    reduced.push(reduce(read(file).timing, span, FREQUENCIES, components));
  }
  options.onProgress?.(files.length, files.length);

  const names = pulsars.map(({ name }) => name);
  const { unit, note } = settleUnit(names, reduced, options.dispersionUnit);
  const hasDispersion = pulsars.some((pulsar) => pulsar.hasDispersion);
  const unmodelled = pulsars.flatMap(unmodelledTerms);
  const array: PulsarArray = {
    names,
    positions: pulsars.map(({ position }) => position),
    span,
    start,
    precision: reduced.map((both) => both[unit].precision),
    projection: reduced.map((both) => both[unit].projection),
    ...(pulsars.some(({ redNoise }) => redNoise) && {
      redNoise: pulsars.map(({ redNoise }) => redNoise ?? NO_RED_NOISE),
    }),
    ...(hasDispersion && { dispersionUnit: unit }),
    ...(unmodelled.length > 0 && { unmodelled }),
  };
  checkArray(array);
  const twin = findTwins(array).find(({ sameData }) => sameData);
  if (twin) throw new InputError(twin.sentence);
  for (const [a, { notes }] of pulsars.entries()) notes.push(...misfitNotes(reduced[a][unit]));
  const warnings = [
    ...(hasDispersion ? [note] : []),
    ...ignoredWarnings(pulsars.flatMap(({ ignored }) => ignored)),
    ...arrayWarnings(array),
    ...noteWarnings(pulsars),
  ];
  return { ...array, warnings };
}
