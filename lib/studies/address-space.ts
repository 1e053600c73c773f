// Clusters limit a job's address space with ulimit -v, and Node reserves far more of it than it uses.
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

const GB = 1e9;
/** What a process reserves before it has workers, with Polars, and what each worker adds. */
const [BASE_BYTES, WORKER_BYTES] = [3 * GB, 0.2 * GB];

/** A limit for a worker, which would otherwise reserve 512 MB for a few of compiled code. */
export const SMALL_CODE_RANGE = { codeRangeSizeMb: 48 };

/** In bytes. Only Linux enforces one. */
export function addressSpaceLimit(): number {
  const limits = existsSync("/proc/self/limits") ? readFileSync("/proc/self/limits", "utf8") : "";
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
}

/** One worker for each core, or as many as the address space has room for. */
export const usualWorkers = (): number =>
  Math.max(1, Math.min(availableParallelism(), Math.floor((addressSpaceLimit() - BASE_BYTES) / WORKER_BYTES)));
