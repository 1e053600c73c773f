import { join } from "node:path";
import type { Piscina } from "piscina";
import { InputError } from "../numerics/checks";
import { SMALL_CODE_RANGE } from "./address-space";
import { failureOf, type Outcome } from "./columns";
import type { Batch, BatchResult } from "./worker";

/** How often one realization may take a worker down before it counts as failed. */
const ATTEMPTS = 3;
/** So many deaths with no result between them mean that no one realization is to blame. */
const MAX_DEATHS_IN_A_ROW = 30;

/** Worker threads that outlive the death of any one of them. */
export class Pool {
  private readonly piscina: Piscina;
  private deathsInARow: number = 0;
  private lastDeath: string = "no cause given";
  /** Set once the pool is closed. */
  private closedBecause?: Error;
  private closing?: Promise<void>;

  constructor(workers: number) {
    const { Piscina }: typeof import("piscina") = require("piscina");
    this.piscina = new Piscina({
      filename: join(__dirname, "worker.js"),
      name: "computeBatch",
      minThreads: workers,
      maxThreads: workers,
      recordTiming: false,
      // The samplers keep almost nothing, but V8 would let each nursery grow to 48 MB as a run goes on.
      resourceLimits: { ...SMALL_CODE_RANGE, maxYoungGenerationSizeMb: 6 },
    });
    this.piscina.on("error", (error) => {
      this.lastDeath = String(failureOf(error).failure);
    });
    // Piscina replaces a dead worker unless it died while starting. With none left, its queue would wait for ever.
    this.piscina.on("workerDestroy", () => setImmediate(() => this.piscina.threads.length === 0 && this.giveUp()));
  }

  async run(batch: Batch, attempt: number = 1): Promise<BatchResult> {
    if (this.closedBecause) throw this.closedBecause;
    try {
      const result: BatchResult = await this.piscina.run(batch);
      this.deathsInARow = 0;
      return result;
    } catch (error) {
      const cause = failureOf(error).failure;
      this.lastDeath = `${cause}, on seed ${batch.tasks[0]?.seed}`;
      if (++this.deathsInARow > MAX_DEATHS_IN_A_ROW) this.giveUp();
      if (this.closedBecause) throw this.closedBecause;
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

  private giveUp(): void {
    const remedy = "Finished realizations are kept. If memory is short, try fewer workers or fewer bins.";
    void this.close(new InputError(`The workers keep dying (${this.lastDeath}). ${remedy}`));
  }

  /** Ends the threads at once, in mid-calculation if need be. Batches under way reject with `reason`. */
  close(reason: Error = new Error("The workers have been stopped.")): Promise<void> {
    this.closedBecause ??= reason;
    this.closing ??= this.piscina.destroy();
    return this.closing;
  }
}
