// Running a command under a limit on address space.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { endWithParent } from "../notebook/end-with-parent";
import { InputError } from "../numerics/checks";
import { SMALL_RESERVATIONS } from "../numerics/webassembly";
import { addressSpaceLimit } from "../studies/address-space";

const PARENT = "GW_STOCHASTIC_PARENT";
/** How Node and its libraries end when they are refused memory or a thread. */
const CRASHES = ["SIGABRT", "SIGTRAP", "SIGSEGV", "SIGILL", "SIGBUS"];
const SHORTAGE =
  /out of memory|allocat|reserve|EAGAIN|ENOMEM|failed to map|ERR_WORKER_INIT_FAILED|temporarily unavailable/i;

function limitError(cause: string): InputError {
  const kilobytes = addressSpaceLimit() / 1024;
  return new InputError(
    `${cause}\nThe address space is limited to ${(kilobytes / 1e6).toFixed(1)} GB (ulimit -v ${kilobytes}), and Node ` +
      "reserves far more of it than it uses. Raise the limit to 16 GB or more, or use fewer --workers.",
  );
}

/** Names the limit, if there is one and `error` may be its doing. */
export function blameLimit(error: unknown): unknown {
  const { message = "", code = "" } = (error ?? {}) as NodeJS.ErrnoException;
  const isShortage = addressSpaceLimit() < Infinity && SHORTAGE.test(`${code} ${message}`);
  return isShortage && !message.includes("(ulimit -v ") ? limitError(message) : error;
}

/**
 * Under a limit, has the processes that this one starts reserve little. Node takes that option only as it starts, so with
 * `again` the command itself is run in a second process. Says whether it was.
 */
export async function runWithinLimit(again: boolean): Promise<boolean> {
  const { env, execPath, execArgv, argv, pid } = process;
  if (env[PARENT]) {
    endWithParent(Number(env[PARENT]));
    delete env[PARENT];
    return false;
  }
  if (addressSpaceLimit() === Infinity || !process.allowedNodeEnvironmentFlags.has(SMALL_RESERVATIONS)) return false;
  env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ""} ${SMALL_RESERVATIONS}`;
  // Otherwise glibc reserves 64 MB for each thread.
  env.MALLOC_ARENA_MAX ??= "4";
  if (!again) return false;

  // A shell's <(…) names a descriptor, which the second process needs too.
  const shared = [0, 1, 2, ...argv.flatMap((word) => /^\/dev\/fd\/(\d+)$/.exec(word)?.[1] ?? []).map(Number)];
  const stdio = Array.from({ length: Math.max(...shared) + 1 }, (_, fd) => (shared.includes(fd) ? fd : "ignore"));
  const child = spawn(execPath, [...execArgv, ...argv.slice(1)], { stdio, env: { ...env, [PARENT]: `${pid}` } });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  if (CRASHES.includes(signal)) throw limitError(`Node ended with ${signal}, most likely for want of memory.`);
  process.exitCode = code ?? 128 + constants.signals[signal];
  return true;
}
