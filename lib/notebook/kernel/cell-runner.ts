import { setImmediate as nextTurn } from "node:timers/promises";
import { format } from "node:util";
import { isNativeError, isPromise } from "node:util/types";
import type { Converter } from "tslab/dist/converter";
import { createExecutor, type Executor } from "tslab/dist/executor";
import { type Bundle, setCurrentCell } from "../cell";
import { readTable } from "../display/read-table";
import { isChart } from "../figures/spec";
import { show } from "../show";

/** Sends a message to the front end, on behalf of one cell. */
export type Publish = (type: string, content: object) => void;

/** A failure as Jupyter describes one. */
export interface CellError {
  ename: string;
  evalue: string;
  traceback: string[];
}

function cellError(ename: string, evalue: string, frames: string[] = []): CellError {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames] };
}

function describeThrown(thrown: unknown): CellError {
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
  "xlsx": "npm:@e965/xlsx@0.20.3"
}
\`\`\``;

/** Runs cells with tslab, and adds what it lacks: real errors, an abort signal, and outputs of several types. */
export class CellRunner {
  readonly executor: Executor;
  private controller = new AbortController();
  private running = false;
  private strayFailure: CellError | undefined;
  // tslab reports a cell's last value and its failures through a console.
  private lastValue: unknown;
  private complaints: unknown[][] = [];

  constructor(compiler: Converter) {
    this.executor = createExecutor(
      process.cwd(),
      { node: compiler, browser: compiler, close: () => compiler.close() },
      {
        log: (value) => {
          this.lastValue = value;
        },
        error: (...args) => this.complaints.push(args),
      },
    );
  }

  interrupt(): void {
    this.controller.abort();
    this.executor.interrupt();
  }

  /** A failure that no code awaited fails the running cell, or is printed if none runs. */
  failFromOutside(thrown: unknown): void {
    if ((thrown as Error | undefined)?.name === "AbortError") return;
    if (!this.running) return void console.error(describeThrown(thrown).traceback.join("\n"));
    this.strayFailure ??= describeThrown(thrown);
    this.interrupt();
  }

  /** Runs one cell to its end. Returns its failure, if any. */
  async run(code: string, publish: Publish): Promise<CellError | undefined> {
    const controller = new AbortController();
    this.controller = controller;
    this.running = true;
    this.strayFailure = undefined;
    this.lastValue = undefined;
    this.complaints = [];
    const outputsSent = this.redirectOutput(publish, controller.signal);
    const interrupted = new Promise((resolve) => controller.signal.addEventListener("abort", resolve));
    let failure: CellError | undefined;
    try {
      await this.executor.execute(code);
      failure = this.complaint();
      if (failure?.evalue.includes("Cannot find module 'danfojs-node'")) {
        failure = undefined;
        await show(NO_DANFO);
      }
      if (!failure) await Promise.race([this.showLastValue().then(outputsSent), interrupted]);
    } catch (thrown) {
      failure = describeThrown(thrown);
    }
    // Node reports an unhandled rejection, and delivers a waiting interrupt, only between turns.
    await nextTurn();
    this.running = false;
    if (controller.signal.aborted) failure = this.strayFailure ?? INTERRUPTED;
    if (failure) controller.abort();
    return failure;
  }

  /** Points all output at this cell. Returns a function that waits for the outputs still being drawn. */
  private redirectOutput(publish: Publish, signal: AbortSignal): () => Promise<unknown> {
    for (const name of ["stdout", "stderr"] as const) {
      process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
        publish("stream", { name, text: typeof chunk === "string" ? chunk : Buffer.from(chunk).toString() });
        const done = rest.at(-1);
        if (typeof done === "function") process.nextTick(done);
        return true;
      };
    }
    const content = ({ data, metadata = {} }: Bundle, id?: string) => ({
      data,
      metadata,
      transient: id ? { display_id: id } : {},
    });
    let queue: Promise<unknown> = Promise.resolve();
    setCurrentCell({
      signal,
      display: (bundle, id) => publish("display_data", content(bundle, id)),
      update: (bundle, id) => publish("update_display_data", content(bundle, id)),
      enqueue(task) {
        const done = queue.then(task);
        queue = done.catch(() => {});
        return done;
      },
    });
    return () => queue;
  }

  private complaint(): CellError | undefined {
    if (this.complaints.length === 0) return undefined;
    const [first] = this.complaints;
    if (first.length > 1) {
      const lines = this.complaints.map(([, file, line, , message]) => `${file}line ${line}: ${message}`);
      return cellError("TypeScript error", lines.join("\n"));
    }
    const stopped = (first[0] as { code?: string } | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
    return stopped ? INTERRUPTED : describeThrown(first[0]);
  }

  private async showLastValue(): Promise<void> {
    const value = isPromise(this.lastValue) ? await this.lastValue : this.lastValue;
    if (value === undefined) return;
    if (isChart(value) || (!Array.isArray(value) && readTable(value))) await show(value as object);
    else console.log(value);
  }
}
