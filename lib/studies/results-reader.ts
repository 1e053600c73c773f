import { closeSync, existsSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import type { DataFrame } from "nodejs-polars";
import { InputError } from "../numerics/checks";
import { type Columns, IDENTITY_COLUMNS, type Outcome } from "./columns";
import { parseCsvLines } from "./csv";
import { digest } from "./digest";
import { type Entry, type EntrySource, FORMAT_VERSION } from "./journal";
import type { GridPoint } from "./rows";
import { tableOf } from "./table";

export const MANIFEST_FILE = "results.json";
export const CSV_FILE = "results.csv";
export const PLATFORM: string = `${process.platform} ${process.arch}`;

/** The stretch of results.csv that holds one grid point. */
export interface StoredPoint extends GridPoint {
  key: string;
  offset: number;
  length: number;
  digest: string;
}

/** results.json: what made the rows of results.csv, and where each grid point's are. */
export interface Manifest {
  formatVersion: number;
  /** Of the package that wrote it. */
  version?: string;
  algorithmVersion: number;
  /** The system and processor that merged the rows. Others may round the last bit differently. */
  platform: string;
  /** The build that computed the rows, or found that it gives the same. */
  build?: string;
  settings: object;
  columns: Columns;
  points: StoredPoint[];
}

/** The folder's manifest, or undefined if it has none or a damaged one. */
export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, MANIFEST_FILE);
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, "utf8");
  let manifest: Manifest;
  try {
    manifest = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (manifest?.formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${file} has format version ${manifest.formatVersion}, and this release reads up to ${FORMAT_VERSION}. ` +
        "Update gw-stochastic.",
    );
  }
  // It becomes part of a file's name.
  if (manifest?.build !== undefined && !/^[\w-]{1,80}$/.test(manifest.build)) delete manifest.build;
  return manifest?.columns && Array.isArray(manifest.points) ? manifest : undefined;
}

/** One grid point's rows, or undefined if its stretch of results.csv is not as it was written. */
function readPoint(folder: string, columns: Columns, point: StoredPoint): Iterable<Outcome> | undefined {
  const file = join(folder, CSV_FILE);
  if (!existsSync(file)) return undefined;
  const bytes = Buffer.alloc(point.length);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, bytes, 0, point.length, point.offset);
  } finally {
    closeSync(descriptor);
  }
  return digest(bytes) === point.digest ? parseCsvLines(columns, bytes.toString()) : undefined;
}

function entryOf(row: Outcome): Entry {
  const results = Object.entries(row).filter(([name, cell]) => !(name in IDENTITY_COLUMNS) && cell !== null);
  return { realization: row.realization as number, outcome: Object.fromEntries(results) };
}

/** The intact, finished rows of a folder's results.csv, for a study to reuse. */
export function publishedEntries(folder: string, manifest: Manifest): EntrySource {
  const points = new Map(manifest.points.map((point) => [point.key, point]));
  return {
    read(key) {
      const point = points.get(key);
      const entries: Entry[] = [];
      for (const row of (point && readPoint(folder, manifest.columns, point)) ?? []) {
        if (row.failure === null) entries.push({ ...entryOf(row), build: manifest.build });
      }
      return entries;
    },
  };
}

/**
 * The table of a finished study: a folder that `gw-stochastic sweep` wrote, or one in data/. It opens whatever
 * release and priors made it.
 *
 * @example readStudy("my-sweep")
 */
export function readStudy(folder: string): DataFrame {
  const remedy = "Run gw-stochastic sweep on that folder, without --shard; it keeps every finished realization.";
  const manifest = readManifest(folder);
  if (!manifest)
    throw new InputError(`${folder} holds no finished study: it lacks a sound ${MANIFEST_FILE}. ${remedy}`);
  const { columns, points } = manifest;
  return tableOf(columns, points, (point) => {
    const rows = readPoint(folder, columns, point);
    if (!rows) throw new InputError(`${join(folder, CSV_FILE)} is missing, cut short or edited. ${remedy}`);
    return rows;
  });
}
