import { createHash } from "node:crypto";
import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, InputError } from "../numerics/checks";
import { readHdf5 } from "./formats/hdf5";
import { readSimulationTable } from "./formats/simulation";
import type { ReadOptions } from "./options";
import { type Band, bandOf } from "./read-band";
import { tableOf } from "./read-table";
import { checkWholeSize, type Source, type Table, type TableOptions, unreadable } from "./table";

function sourceAt(file: string): Source {
  if (typeof file !== "string" || file === "") {
    throw new InputError(`Expected the path of a file; got ${describe(file)}.`);
  }
  const attempt = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw unreadable(file, error);
    }
  };
  const stats = attempt(() => statSync(file));
  // A pipe can be read only once, and opening one may wait for ever.
  if (!stats.isFile() && !stats.isDirectory()) {
    throw unreadable(file, new Error("it is a pipe or a device; save the data to a file"));
  }
  const read = (from: number, to: number): Uint8Array => {
    const bytes = new Uint8Array(to - from);
    const descriptor = openSync(file, "r");
    try {
      let held = 0;
      // A network file system may give less than was asked for.
      for (let more = 1; more > 0 && held < bytes.length; held += more) {
        more = readSync(descriptor, bytes, held, bytes.length - held, from + held);
      }
      return bytes.subarray(0, held);
    } finally {
      closeSync(descriptor);
    }
  };
  return { file, size: stats.size, read: (from, to) => attempt(() => read(from, to)) };
}

/** All the bytes of a file. */
export function readWhole(file: string): Uint8Array {
  const { size, read } = sourceAt(file);
  checkWholeSize(file, size);
  return read(0, size);
}

/** The SHA-256 of a file of any size. */
export function checksumOf(file: string): string {
  const { size, read } = sourceAt(file);
  const [hash, step] = [createHash("sha256"), 2 ** 22];
  for (let at = 0; at < size; at += step) hash.update(read(at, Math.min(size, at + step)));
  return hash.digest("hex");
}

/** The files in a folder whose names have an `ending`, in order, or nothing if `path` is no folder. */
export function filesIn(path: string, ending: string): string[] | undefined {
  try {
    // macOS leaves a hidden file beside each one that it copies.
    const names = readdirSync(path).filter((name) => name.endsWith(ending) && !name.startsWith("._"));
    return names.sort().map((name) => join(path, name));
  } catch {
    return undefined;
  }
}

/** Reads the file at a path, in any known format. */
export async function readTable(file: string, options: TableOptions): Promise<Table> {
  return tableOf(sourceAt(file), options, { hdf5: readHdf5, json: readSimulationTable });
}

/**
 * Reads one file with one or two channels, or two files with one each, and returns the bins of a band. Files hold
 * spectra or time series, as text tables, NumPy arrays or HDF5. Time series are aligned by their stamps, freed of their
 * mean, tapered and transformed; a loud line common to two channels then gets its untapered shape back. Whatever had
 * to be guessed is listed in `assumptions`.
 *
 * @example await readBand(["H1.hdf5", "L1.hdf5"], { band: [150, 151] })
 */
export function readBand(files: string | readonly string[], options: ReadOptions = {}): Promise<Band> {
  return bandOf(typeof files === "string" ? [files] : files, readTable, options);
}
