import { join } from "node:path";
import type { Piscina } from "piscina";
import { failureOf, type Outcome } from "./columns";
import type { Batch, BatchResult } from "./worker";

/** How often one realization may take a worker down before it counts as failed. */
const ATTEMPTS = 3;
/** So many deaths with no result between them mean that no realization is to blame. */
const MAX_DEATHS_IN_A_ROW = 30;

/** Worker threads that outlive the death of any one of them. */
export class Pool {
  private readonly piscina: Piscina;
  private deathsInARow: number = 0;
  private closed: boolean = false;

  constructor(workers: number) {
    const { Piscina }: typeof import("piscina") = require("piscina");
    this.piscina = new Piscina({
      filename: join(__dirname, "worker.js"),
      name: "computeBatch",
      minThreads: 0,
      maxThreads: workers,
      idleTimeout: 60_000,
      recordTiming: false,
    });
    // An idle worker's death costs nothing, as the next batch starts another.
    this.piscina.on("error", () => {});
  }

  async run(batch: Batch, attempt: number = 1): Promise<BatchResult> {
    if (this.closed) throw new Error("The workers have been stopped.");
    try {
      const result: BatchResult = await this.piscina.run(batch);
      this.deathsInARow = 0;
      return result;
    } catch (error) {
      if (this.closed) throw error;
      const cause = failureOf(error).failure;
      if (++this.deathsInARow > MAX_DEATHS_IN_A_ROW) {
        throw new Error(`The workers keep dying (${cause}). Finished realizations are kept. Try fewer workers.`);
      }
      if (batch.tasks.length > 1) return this.runSingly(batch);
      if (attempt < ATTEMPTS) return this.run(batch, attempt + 1);
      return { outcomes: [{ failure: `Its worker died ${ATTEMPTS} times: ${cause}` }], milliseconds: Infinity };
    }
  }

  /** One at a time, so that a realization that kills its worker takes no other with it. */
  private async runSingly({ analysis, tasks }: Batch): Promise<BatchResult> {
    const outcomes: Outcome[] = [];
    for (const task of tasks) outcomes.push(...(await this.run({ analysis, tasks: [task] })).outcomes);
    return { outcomes, milliseconds: Infinity };
  }

  /** Ends the threads at once, in mid-calculation if need be. */
  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.piscina.destroy();
  }
}
