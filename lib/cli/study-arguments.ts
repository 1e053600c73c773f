import { constants } from "node:os";
import { describe, InputError } from "../numerics/checks";
import type { ComputeOptions } from "../studies/compute";
import { terminalProgress } from "../studies/progress";
import { describeFailure, type Failure } from "../studies/store";
import type { Study } from "../studies/study";
import { readStudyFile } from "../studies/study-file";

const FAILURES_LISTED = 20;

export function wholeNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^0*[1-9]\d*$/.test(text)) return Number(text);
  throw new InputError(`${flag} takes a whole number from 1 up; got ${describe(text)}.`);
}

/** The `STUDY.json --out DIR` that the commands on studies share. */
export function studyAndFolder(files: string[], out: string | undefined, usage: string): { study: Study; out: string } {
  if (files.length !== 1) throw new InputError(`Name one study file; got ${files.length}.\n\n${usage}`);
  if (!out) throw new InputError(`Name a folder for the results with --out DIR.\n\n${usage}`);
  return { study: readStudyFile(files[0]), out };
}

/** Runs long work with a progress bar, until it ends or Ctrl-C or a scheduler stops it. */
export async function inTerminal<T>(
  label: string,
  work: (options: ComputeOptions) => Promise<T>,
  stopped: string = "Stopped. Finished realizations are kept, and the same command resumes.",
  isBound: boolean = false,
): Promise<T> {
  const controller = new AbortController();
  const stop = (signal: "SIGINT" | "SIGTERM") => {
    process.exitCode = 128 + constants.signals[signal];
    controller.abort(new InputError(stopped));
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  const progress = terminalProgress(label, process.stderr, isBound);
  try {
    return await work({ signal: controller.signal, onProgress: progress.update });
  } finally {
    progress.close();
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}

/** Names each failed realization with its seed, and makes the command exit with 1. */
export function reportFailures(failures: Failure[], hasResults: boolean): void {
  if (failures.length === 0) return;
  const listed = hasResults ? failures.slice(0, FAILURES_LISTED) : failures;
  for (const failure of listed) console.error(describeFailure(failure));
  const where = hasResults ? " The failure column of results.csv has them all." : "";
  throw new InputError(`${failures.length} of the realizations failed.${where} The same command tries them again.`);
}
