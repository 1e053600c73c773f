import { readFileSync, writeFileSync } from "node:fs";
import { InputError } from "../../numerics/checks";
import type { Simulation } from "../../simulation/simulate";
import type { Burst, DetectorData } from "../../simulation/types";
import { replaceFile } from "../replace-file";
import { columnOf, fileError, type Table, unreadable } from "../table";

const FORMAT = "gw-stochastic simulation";
const FORMAT_VERSION = 1;

/** A checked copy, or undefined if a part is missing. */
function asSimulation(value: Partial<Simulation> | null): Simulation | undefined {
  const { sources, bursts, signal, noise, data } = value ?? {};
  const isSpectrum = (part?: ArrayLike<number>) =>
    part?.length === signal?.length && Array.from(part ?? []).every(Number.isFinite);
  if (!Array.isArray(sources) || !signal?.length || signal.length % 2 !== 0 || !noise || !data) return undefined;
  if (![signal, noise.s1, noise.s2, data.s1, data.s2].every(isSpectrum)) return undefined;
  if (!sources.every((source) => [source?.amplitude, source?.frequency, source?.phase].every(Number.isFinite))) {
    return undefined;
  }
  const isBurst = (burst?: Burst) => [burst?.amplitude, burst?.time, burst?.phase].every(Number.isFinite);
  if (bursts !== undefined && !(Array.isArray(bursts) && bursts.every(isBurst))) return undefined;
  const pair = ({ s1, s2 }: DetectorData) => ({ s1: Float64Array.from(s1), s2: Float64Array.from(s2) });
  return {
    sources,
    ...(bursts && { bursts }),
    signal: Float64Array.from(signal),
    noise: pair(noise),
    data: pair(data),
  };
}

function asCsv({ s1, s2 }: DetectorData): string {
  const row = (k: number) => [k, s1[2 * k], s1[2 * k + 1], s2[2 * k], s2[2 * k + 1]].join(",");
  return ["frequency,s1_re,s1_im,s2_re,s2_im", ...Array.from({ length: s1.length / 2 }, (_, k) => row(k)), ""].join(
    "\n",
  );
}

/**
 * Saves a simulation to the last bit, replacing any file of that name. A `.json` file holds all of it, for
 * `readSimulation`; a `.csv` file holds the two spectra, for other programs. `analyzeFiles` reads both.
 *
 * @example saveSimulation("run.json", simulate({ seed: 7 }))
 */
export function saveSimulation(file: string, simulation: Simulation): void {
  const checked = asSimulation(simulation);
  if (!checked) throw new InputError("saveSimulation takes a file name, and then the whole result of simulate().");
  if (!/\.(json|csv)$/i.test(file))
    throw fileError(file, "name it .json for the whole simulation, or .csv for its data.");
  const plainArrays = (_: string, value: unknown) => (value instanceof Float64Array ? Array.from(value) : value);
  const text = /\.csv$/i.test(file)
    ? asCsv(checked.data)
    : `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, ...checked }, plainArrays)}\n`;
  replaceFile(file, (draft) => writeFileSync(draft, text));
}

/** Reads back a `.json` file that `saveSimulation` wrote, in this or any earlier release. */
export function readSimulation(file: string): Simulation {
  let saved: (Partial<Simulation> & { format?: string; formatVersion?: number }) | null;
  try {
    saved = JSON.parse(readFileSync(file, "utf8").trim());
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw unreadable(file, error);
    throw fileError(file, "it is truncated, or not the JSON that saveSimulation writes.");
  }
  if (saved?.format !== FORMAT) throw fileError(file, "this JSON is not a saved simulation. Save the data as CSV.");
  if (saved.formatVersion !== FORMAT_VERSION) {
    throw fileError(file, `it has format version ${Number(saved.formatVersion)}. Update gw-stochastic to read it.`);
  }
  const simulation = asSimulation(saved);
  if (!simulation) throw fileError(file, "part of this simulation is missing or damaged. Save it again.");
  return simulation;
}

export function readSimulationTable(file: string): Table {
  const { s1, s2 } = readSimulation(file).data;
  const columns = [columnOf("s1", s1, true), columnOf("s2", s2, true)];
  return { file, columns, place: (row) => `bin ${row}` };
}
