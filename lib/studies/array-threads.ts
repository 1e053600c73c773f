import { join } from "node:path";
import type { Provenance } from "../io/provenance";
import { arrayProvenance } from "../io/pulsars/provenance";
import { checkNumber } from "../numerics/checks";
import type { PulsarArray } from "../pulsars/array";
import { type AnyComparison, type CompareArrayOptions, checkComparison, compare } from "../pulsars/compare-models";
import type { Model, Settings } from "../pulsars/settings";
import { SMALL_CODE_RANGE, usualWorkers } from "./address-space";

export interface ThreadedOptions<Chosen extends Model = Model> extends CompareArrayOptions<Chosen> {
  /** Threads. Default: one for each core, or none beside the caller's for a short run. The result is the same. */
  workers?: number;
}

/** A result that says how it was made. */
export interface Traced {
  provenance: Provenance;
}

/** A run has about this many jobs at a time. */
const MOST_USEFUL = 16;

/** Whether a run takes less time than starting threads would save. */
const isShort = ({ names }: PulsarArray, { redNoise, tolerance }: Settings): boolean =>
  names.length * (redNoise === "integrated" ? 2 : 1) <= 50 * Math.min(tolerance, 0.3);

/** Compares an array's models on worker threads, which an abort ends in mid-calculation. */
export async function compareOnThreads(
  array: PulsarArray,
  options: ThreadedOptions,
  rivals: boolean,
): Promise<AnyComparison & Traced> {
  const settings = checkComparison(array, options, rivals, ["workers"]);
  const provenance = arrayProvenance(array, options, settings);
  return { ...(await run(array, settings, options)), provenance };
}

async function run(array: PulsarArray, settings: Settings, options: ThreadedOptions): Promise<AnyComparison> {
  const { signal, workers = isShort(array, settings) ? 0 : Math.min(MOST_USEFUL, usualWorkers()) } = options;
  if (checkNumber("workers", workers, { integer: true, min: 0, max: 256 }) === 0)
    return compare(array, settings, options);

  signal?.throwIfAborted();
  const { Piscina }: typeof import("piscina") = require("piscina");
  const { names, positions, span, start, precision, projection } = array;
  const pool = new Piscina({
    filename: join(__dirname, "array-worker.js"),
    name: "doJob",
    minThreads: workers,
    maxThreads: workers,
    resourceLimits: SMALL_CODE_RANGE,
    workerData: { array: { names, positions, span, start, precision, projection }, settings },
  });
  // A worker that dies while it starts leaves its queue waiting, so that ends the run too.
  let abort = (): void => {};
  const stopped = new Promise<never>((_, reject) => {
    abort = () => reject(signal?.reason);
    pool.on("error", reject);
  });
  signal?.addEventListener("abort", abort);
  try {
    return await Promise.race([stopped, compare(array, settings, options, (job) => pool.run(job))]);
  } finally {
    signal?.removeEventListener("abort", abort);
    await pool.destroy();
  }
}
