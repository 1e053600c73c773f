import { setImmediate } from "node:timers/promises";
import { checkNumber } from "../numerics/checks";
import { usualWorkers } from "./address-space";
import { failureOf } from "./columns";
import { ownBackgrounds, type Plan, type PlannedPoint } from "./plan";
import { Pool } from "./pool";
import { Spots, type StoredRow } from "./recheck";
import type { Store } from "./store";
import { taskOf } from "./tasks";
import { computeBatch } from "./worker";

/** Part `index` of `count`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

export interface ComputeOptions {
  /** Worker threads. Default: one for each core. */
  workers?: number;
  shard?: Shard;
  /** Stops the workers. What is done is kept, and the promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Counts only the realizations that were missing. Not called if there are none. */
  onProgress?: (done: number, total: number) => void;
}

export const MAX_WORKERS = 256;
/** Long enough to hide the cost of a message and a write; short enough that a kill loses little. */
const BATCH_MILLISECONDS = 100;
const MAX_BATCH = 256;

interface Backlog {
  point: PlannedPoint;
  missing: Int32Array;
  started: number;
  batchSize: number;
}

/** Lets signal handlers and interrupts run in the middle of long work on the main thread. */
export async function checkpoint(signal?: AbortSignal): Promise<void> {
  await setImmediate();
  signal?.throwIfAborted();
}

type Runner = Pick<Pool, "run" | "close">;

type Warn = (warning: string) => void | Promise<void>;

/** Runs batches here, and can be interrupted between them. */
function mainThread(signal?: AbortSignal): Runner {
  return { run: (batch) => checkpoint(signal).then(() => computeBatch(batch)), close: async () => {} };
}

const isLocal = (plan: Plan): boolean => ownBackgrounds(plan.analysis).length > 0;

/** Lends `work` some workers, which end when it does or when it is aborted. */
async function withRunner(
  plan: Plan,
  workers: number,
  signal: AbortSignal | undefined,
  work: (runner: Runner) => Promise<unknown>,
): Promise<void> {
  signal?.throwIfAborted();
  const runner = isLocal(plan) ? mainThread(signal) : new Pool(workers);
  const stop = () => void runner.close();
  signal?.addEventListener("abort", stop);
  try {
    await work(runner);
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener("abort", stop);
    await runner.close();
  }
}

interface Survey {
  backlogs: Backlog[];
  /** How many rows this run is to have. */
  rows: number;
  /** By the build that stored them. */
  unchecked: Map<string | undefined, Spots>;
}

async function survey(plan: Plan, store: Store, { shard, signal }: ComputeOptions): Promise<Survey> {
  const { index, count } = shard ?? { index: 1, count: 1 };
  const numbers = Int32Array.from({ length: plan.realizations }, (_, i) => i + 1);
  const backlogs: Backlog[] = [];
  const unchecked: Survey["unchecked"] = new Map();
  let rows = 0;
  for (const [position, point] of plan.points.entries()) {
    await checkpoint(signal);
    // Rows are dealt out like cards, so that every shard gets its share of the costly grid points.
    const mine = numbers.filter((number) => (position * plan.realizations + number - 1) % count === index - 1);
    if (mine.length === 0) continue;
    rows += mine.length;
    const found = store.find(point, plan.realizations);
    const missing = mine.filter((number) => !found.has(number));
    if (missing.length > 0) backlogs.push({ point, missing, started: 0, batchSize: 1 });
    for (const number of mine) {
      const entry = found.get(number);
      if (!entry || !store.isUnchecked(entry)) continue;
      const spots = unchecked.get(entry.build) ?? new Spots();
      spots.add({ point, entry });
      unchecked.set(entry.build, spots);
    }
  }
  return { backlogs, rows, unchecked };
}

/** Surveys the store, once it has passed over the rows that this code would compute differently. */
async function checkedSurvey(plan: Plan, store: Store, options: ComputeOptions, warn: Warn): Promise<Survey> {
  const found = await survey(plan, store, options);
  if (found.unchecked.size === 0) return found;
  await withRunner(plan, 1, options.signal, async (runner) => {
    const compute = async ({ point, entry }: StoredRow) =>
      (await runner.run({ analysis: plan.analysis, tasks: [taskOf(point, entry.realization)] })).outcomes[0];
    for (const [build, spots] of found.unchecked) {
      const [agreement, warning] = await spots.recheck(store.build, compute);
      store.agreements.set(build, agreement);
      if (warning) await warn(warning);
    }
  });
  const anyChanged = [...found.unchecked.keys()].some((build) => store.agreements.get(build) === "changed");
  return anyChanged ? checkedSurvey(plan, store, options, warn) : found;
}

/** Grid points differ in cost a hundredfold. Advancing them together keeps the pace, and so the time left, steady. */
function leastAdvanced(backlogs: Backlog[]): Backlog | undefined {
  const share = (backlog: Backlog) => backlog.started / backlog.missing.length;
  const least = backlogs.reduce((best, backlog) => (share(backlog) < share(best) ? backlog : best));
  return share(least) < 1 ? least : undefined;
}

/** Computes and stores the next batch of a grid point, and returns its size. */
async function advance(backlog: Backlog, plan: Plan, store: Store, pool: Runner): Promise<number> {
  const { point } = backlog;
  const numbers = backlog.missing.subarray(backlog.started, backlog.started + backlog.batchSize);
  backlog.started += numbers.length;
  const start = performance.now();
  const jobs = Array.from(numbers).flatMap((realization) => {
    try {
      return [{ realization, task: taskOf(point, realization) }];
    } catch (error) {
      store.fail(point, realization, failureOf(error));
      return [];
    }
  });
  const drawing = performance.now() - start;
  const { outcomes, milliseconds } = await pool.run({ analysis: plan.analysis, tasks: jobs.map((job) => job.task) });
  store.add(
    point,
    jobs.map((job, i) => ({ ...job, outcome: outcomes[i] })),
  );
  // One quick realization says little about the next, so batches grow by steps.
  const fitting = Math.floor((numbers.length * BATCH_MILLISECONDS) / (drawing + milliseconds));
  backlog.batchSize = Math.max(1, Math.min(fitting, 2 * numbers.length, MAX_BATCH));
  return numbers.length;
}

/** Computes, on worker threads, the realizations that the store lacks. Says how many it found and how many it lacked. */
export async function computeMissing(
  plan: Plan,
  store: Store,
  options: ComputeOptions = {},
  warn: Warn = (warning) => console.error(`Warning: ${warning}`),
): Promise<{ reused: number; computed: number }> {
  const { signal, onProgress } = options;
  const wanted = options.workers ?? Math.min(usualWorkers(), MAX_WORKERS);
  checkNumber("workers", wanted, { integer: true, min: 1, max: MAX_WORKERS });
  const { backlogs, rows } = await checkedSurvey(plan, store, options, warn);
  const total = backlogs.reduce((sum, backlog) => sum + backlog.missing.length, 0);
  if (total === 0) return { reused: rows, computed: 0 };

  const workers = isLocal(plan) ? 1 : Math.min(wanted, total);
  let done = 0;
  let ended = false;
  const feed = async (runner: Runner) => {
    for (let next = leastAdvanced(backlogs); next && !ended; next = leastAdvanced(backlogs)) {
      const size = await advance(next, plan, store, runner);
      done += size;
      if (!ended) onProgress?.(done, total);
    }
  };
  onProgress?.(0, total);
  await withRunner(plan, workers, signal, (runner) =>
    // Two batches for each worker, so that one is waiting while the last is being written.
    Promise.all(Array.from({ length: 2 * workers }, () => feed(runner))).finally(() => {
      ended = true;
    }),
  );
  return { reused: rows - total, computed: total };
}
