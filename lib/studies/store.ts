import type { Outcome } from "./columns";
import { digest } from "./digest";
import type { Entry, EntrySource, Journal } from "./journal";
import { type PlannedPoint, seedOf } from "./plan";
import type { StudyRow } from "./rows";
import { type Task, taskOf } from "./tasks";

/**
 * What ties a row to the function that drew its amplitudes. Neither a function's text nor its first draws would do:
 * it may read a variable that has changed since, and that matters only to one draw in a million.
 */
function amplitudeDigest(point: PlannedPoint, task: () => Task): string | undefined {
  return point.population.identity.name === "function" ? digest(task().amplitudes as Float64Array) : undefined;
}

function isCurrent(point: PlannedPoint, entry: Entry): boolean {
  try {
    return entry.amplitudes === amplitudeDigest(point, () => taskOf(point, entry.realization));
  } catch {
    // The function now throws for this realization. Computing it again will report that.
    return false;
  }
}

function outcomesIn(sources: readonly EntrySource[], point: PlannedPoint, realizations: number): Map<number, Outcome> {
  const entries = sources.flatMap((source) => source.read(point.key));
  const current = entries.filter((entry) => entry.realization <= realizations && isCurrent(point, entry));
  return new Map(current.map((entry) => [entry.realization, entry.outcome]));
}

/** A realization that has no result. */
export type Failure = Pick<StudyRow, "population" | "bins" | "density" | "snr" | "realization" | "seed"> & {
  failure: string;
};

/** A failure as one line for people. */
export function describeFailure({ population, bins, density, snr, realization, seed, failure }: Failure): string {
  const point = `${JSON.stringify(population)}, ${bins} bins, density ${density}, SNR ${snr}`;
  return `Realization ${realization} (seed ${seed}) of ${point} failed: ${failure}`;
}

/** The rows of one run: those found in stored results, and those in the journal, to which it adds. */
export class Store {
  /** Failures are not written to the journal, so the next run tries them again. */
  private readonly failed: Map<PlannedPoint, Map<number, Outcome>> = new Map();

  private opened?: Journal;

  /** @param openJournal Called only if the stored results lack a row, so that merely loading a study writes nothing. */
  constructor(
    private readonly openJournal: () => Journal,
    private readonly stored: readonly EntrySource[] = [],
  ) {}

  private get journal(): Journal {
    this.opened ??= this.openJournal();
    return this.opened;
  }

  /** The outcomes of a point's first `realizations` that the stored results hold, by number. */
  findStored(point: PlannedPoint, realizations: number): Map<number, Outcome> {
    return outcomesIn(this.stored, point, realizations);
  }

  /** Those, and the journal's. */
  find(point: PlannedPoint, realizations: number): Map<number, Outcome> {
    const stored = this.findStored(point, realizations);
    if (stored.size === realizations) return stored;
    return new Map([...outcomesIn([this.journal], point, realizations), ...stored]);
  }

  add(point: PlannedPoint, results: { realization: number; task: Task; outcome: Outcome }[]): void {
    const entries: Entry[] = [];
    for (const { realization, task, outcome } of results) {
      if (outcome.failure) this.fail(point, realization, outcome);
      else entries.push({ realization, outcome, amplitudes: amplitudeDigest(point, () => task) });
    }
    if (entries.length > 0) this.journal.append(point.key, point.settings, entries);
  }

  fail(point: PlannedPoint, realization: number, outcome: Outcome): void {
    this.failed.set(point, (this.failed.get(point) ?? new Map()).set(realization, outcome));
  }

  /** This run's failures, in the order of the table. */
  failures(points: readonly PlannedPoint[]): Failure[] {
    return points.flatMap((point) =>
      [...(this.failed.get(point) ?? [])]
        .sort(([a], [b]) => a - b)
        .map(([realization, outcome]) => rowOf(point, realization, outcome) as Failure),
    );
  }

  /** Every row of a point that has been computed in full. */
  rows(point: PlannedPoint, realizations: number): Outcome[] {
    const found = this.find(point, realizations);
    return Array.from({ length: realizations }, (_, index) => {
      const outcome = this.failed.get(point)?.get(index + 1) ?? found.get(index + 1);
      if (outcome) return rowOf(point, index + 1, outcome);
      throw new Error(
        `Realization ${index + 1} went missing during the run: its file was changed, or its population was. ` +
          "Run the study again.",
      );
    });
  }
}

function rowOf(point: PlannedPoint, realization: number, outcome: Outcome): Outcome {
  return { ...point.grid, realization, seed: seedOf(point, realization), ...outcome };
}
