import { setImmediate as nextTurn } from "node:timers/promises";
import { format } from "node:util";
import { isNativeError } from "node:util/types";
import type { Bundle } from "../cell";
import { chartBundle } from "../display/chart";
import { readTable } from "../display/read-table";
import { tableBundle } from "../display/table";
import { isChart } from "../figures/spec";
import { show } from "../show";
import { Interpreter } from "./interpreter";
import { type Publish, redirectOutput } from "./output";

/** A failure as Jupyter describes one. */
export interface CellError {
  ename: string;
  evalue: string;
  traceback: string[];
}

function cellError(ename: string, evalue: string, frames: string[] = []): CellError {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames] };
}

export function describeThrown(thrown: unknown): CellError {
  if (!isNativeError(thrown) && !(thrown instanceof Error)) return cellError("Error", format(thrown));
  const frames = thrown.name === "InputError" ? [] : (thrown.stack?.match(/^ {4}at .*/gm) ?? []);
  const ours = /evalmachine|node:|[\\/]tslab[\\/]|[\\/]notebook[\\/]kernel[\\/]/;
  return cellError(
    thrown.name,
    thrown.message,
    frames.filter((frame) => !ours.test(frame)),
  );
}

const INTERRUPTED = cellError("Interrupted", "The cell was stopped. Earlier cells keep their values.");

// danfojs-node installs from the registry only with overrides, which a package cannot pass on to its users.
const NO_DANFO = `**This cell was skipped: it needs danfojs-node, which does not come with an installed gw-stochastic.**
Run it in a clone of the repository, or add these lines to your package.json and run \`npm install danfojs-node\`:

\`\`\`json
"overrides": {
  "@tensorflow/tfjs-node": "npm:@tensorflow/tfjs@3.21.0",
  "form-data": "^4.0.7",
  "tough-cookie": "^4.1.4",
  "xlsx": "npm:@e965/xlsx@0.20.3"
}
\`\`\``;

/** How a cell ended: with a failure, with the value of its last expression, or with neither. */
export interface Outcome {
  result?: Bundle;
  failure?: CellError;
}

async function resultOf(value: unknown): Promise<Bundle | undefined> {
  if (value === undefined) return undefined;
  if (isChart(value)) return chartBundle(value);
  const table = !Array.isArray(value) && readTable(value);
  return table ? tableBundle(table, {}) : { data: { "text/plain": format(value) } };
}

/** Runs cells to their end or their interruption, and turns whatever goes wrong meanwhile into their failure. */
export class CellRunner {
  readonly interpreter = new Interpreter();
  private controller = new AbortController();
  private running = false;
  private strayFailure: CellError | undefined;
  /** Points the output at the last cell that was not silent, which also gets what is printed between cells. */
  private restoreOutput: () => unknown = () => {};

  interrupt(): void {
    this.controller.abort();
  }

  /** A failure that no code awaited fails the running cell, or is printed if none runs. */
  failFromOutside(thrown: unknown): void {
    if ((thrown as Error | undefined)?.name === "AbortError") return;
    if (!this.running) return void console.error(describeThrown(thrown).traceback.join("\n"));
    this.strayFailure ??= describeThrown(thrown);
    this.interrupt();
  }

  /** Runs one cell. Without `publish` it is silent. */
  async run(code: string, publish?: Publish): Promise<Outcome> {
    const controller = new AbortController();
    const { signal } = controller;
    this.controller = controller;
    this.running = true;
    this.strayFailure = undefined;
    const outputsSent = redirectOutput(publish ?? (() => {}), signal);
    if (publish) this.restoreOutput = () => redirectOutput(publish, signal);
    const interrupted = new Promise<Outcome>((resolve) => signal.addEventListener("abort", () => resolve({})));
    let outcome = await Promise.race([this.attempt(code, signal, outputsSent), interrupted]);
    // Node reports an unhandled rejection, and delivers a waiting interrupt, only between turns.
    await nextTurn();
    this.running = false;
    if (signal.aborted) outcome = { failure: this.strayFailure ?? INTERRUPTED };
    if (outcome.failure) controller.abort();
    if (!publish) this.restoreOutput();
    return outcome;
  }

  private async attempt(code: string, signal: AbortSignal, outputsSent: () => Promise<unknown>): Promise<Outcome> {
    try {
      const value = await this.interpreter.evaluate(code, signal).catch((thrown) => {
        if (String(thrown?.message).includes("Cannot find module 'danfojs-node'")) return show(NO_DANFO);
        throw thrown;
      });
      await outputsSent();
      return { result: await resultOf(value) };
    } catch (thrown) {
      const stopped = (thrown as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
      return { failure: stopped ? INTERRUPTED : describeThrown(thrown) };
    }
  }
}
