import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { gridOf } from "./columns";
import { type ComputeOptions, computeMissing } from "./compute";
import { Journal } from "./journal";
import { planStudy } from "./plan";
import { CSV_FILE, MANIFEST_FILE, publishedEntries, readManifest } from "./results-reader";
import { PARQUET_FILE, writeResults } from "./results-writer";
import { type Failure, Store } from "./store";
import type { ArrayStudy, Study } from "./study";

export interface SweepOptions extends ComputeOptions {
  /** The folder that keeps the study's rows and results. */
  out: string;
}

export interface SweepReport {
  /** Realizations that the folder already held. */
  reused: number;
  /** Realizations that this run worked on, failures included. */
  computed: number;
  /** They are in the results too, with empty cells. The next run tries them again. */
  failures: Failure[];
}

export const MAX_SHARDS = 100_000;
const JOURNAL_FOLDER = "rows";

/** Opens a sweep's folder, making sure that writing results there destroys nothing. */
export function openJournal(out: string): Journal {
  const folder = join(out, JOURNAL_FOLDER);
  const manifest = readManifest(out);
  const foreign = [CSV_FILE, PARQUET_FILE, MANIFEST_FILE].find((name) => existsSync(join(out, name)));
  if (foreign && !manifest && !existsSync(folder)) {
    throw new InputError(`${join(out, foreign)} is not from a sweep, and would be replaced. Choose another folder.`);
  }
  mkdirSync(folder, { recursive: true });
  const journal = new Journal(folder);
  if (!manifest) return journal;

  // The results are about to be replaced, and may hold the only copy of some rows, as in a folder of data/.
  const published = publishedEntries(out, manifest);
  for (const { key, population: _, ...point } of manifest.points) {
    const known = new Set(journal.read(key).map((entry) => entry.realization));
    const others = published.read(key).filter((entry) => !known.has(entry.realization));
    const settings = { algorithmVersion: manifest.algorithmVersion, ...gridOf(point), ...manifest.settings };
    if (others.length > 0) journal.append(key, settings, others, manifest.build);
  }
  return journal;
}

/** Turns the system's complaint about the output folder into one that says what to do. */
export function explainDiskError(error: unknown, out: string): unknown {
  const { code, syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (!syscall) return error;
  if (code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG") {
    return new InputError(
      `There is no room to write in ${out} (${code}). Finished realizations are kept: make room and run it again.`,
    );
  }
  return new InputError(`Cannot keep a study in ${out}: ${message}. It must be a folder that you may write to.`);
}

/**
 * Runs a study into a folder, as `gw-stochastic sweep` does: computes the realizations that the folder lacks, then
 * writes results.csv, results.parquet and results.json. A shard only computes its part.
 *
 * @example await sweep({ density: [0.1, 1], realizations: 16 }, { out: "my-sweep" })
 */
export async function sweep(study: Study | ArrayStudy, options: SweepOptions): Promise<SweepReport> {
  checkKeys("sweep", options, ["out", "workers", "shard", "signal", "onProgress"]);
  const { out, shard, signal } = options;
  if (typeof out !== "string" || out === "") throw new InputError(`out must name a folder; got ${describe(out)}.`);
  if (shard !== undefined) {
    const count = checkNumber("The number of shards", shard.count, { integer: true, min: 1, max: MAX_SHARDS });
    checkNumber("The shard's index", shard.index, { integer: true, min: 1, max: count });
  }
  const plan = planStudy(study);
  try {
    const journal = openJournal(out);
    const store = new Store(() => journal);
    const counts = await computeMissing(plan, store, options);
    if (!shard) await writeResults(out, plan, store, { parquet: true, signal });
    return { ...counts, failures: store.failures(plan.points) };
  } catch (error) {
    throw explainDiskError(error, out);
  }
}
