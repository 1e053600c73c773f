import { thisBuild } from "../io/provenance";
import { type Agreement, codeOf } from "./build";
import { gridOf, type Outcome } from "./columns";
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

/** A realization that has no result. */
export type Failure = Pick<StudyRow, "population" | "bins" | "density" | "snr" | "realization" | "seed"> & {
  failure: string;
};

function nameRow(row: Omit<Failure, "failure">): string {
  const { population, ...grid } = gridOf(row);
  const phrase = ([name, value]: [string, unknown]): string =>
    ({ bins: `${value} bins`, snr: `SNR ${value}` })[name] ?? `${name} ${value}`;
  const point = [JSON.stringify(population), ...Object.entries(grid).map(phrase)].join(", ");
  return `Realization ${row.realization} (seed ${row.seed}) of ${point}`;
}

export const describeRow = (point: PlannedPoint, realization: number): string =>
  nameRow(rowOf(point, realization, {}) as Failure);

/** A failure as one line for people. */
export const describeFailure = (row: Failure): string => `${nameRow(row)} failed: ${row.failure}`;

/** The rows of one run: those found in stored results, and those in the journal, to which it adds. */
export class Store {
  readonly build: string = thisBuild();
  /** How other builds' rows compare with this one's. Those that have changed are passed over, and never erased. */
  readonly agreements: Map<string | undefined, Agreement> = new Map();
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

  /** Whether an entry is from other code that has yet to be compared with this. */
  isUnchecked({ build }: Entry): boolean {
    return codeOf(build ?? "") !== codeOf(this.build) && !this.agreements.has(build);
  }

  /** Whether every row in use is, as far as was checked, what this build computes. */
  get isExact(): boolean {
    return ![...this.agreements.values()].includes("within errors");
  }

  private entriesIn(sources: readonly EntrySource[], point: PlannedPoint, realizations: number): Map<number, Entry> {
    const entries = new Map<number, Entry>();
    for (const entry of sources.flatMap((source) => source.read(point.key))) {
      const isWanted = entry.realization <= realizations && this.agreements.get(entry.build) !== "changed";
      if (isWanted && isCurrent(point, entry)) entries.set(entry.realization, entry);
    }
    return entries;
  }

  /** Those of a point's first `realizations` that the stored results hold, by number. */
  findStored(point: PlannedPoint, realizations: number): Map<number, Entry> {
    return this.entriesIn(this.stored, point, realizations);
  }

  /** Those, and the journal's. */
  find(point: PlannedPoint, realizations: number): Map<number, Entry> {
    const stored = this.findStored(point, realizations);
    if (stored.size === realizations) return stored;
    return new Map([...this.entriesIn([this.journal], point, realizations), ...stored]);
  }

  add(point: PlannedPoint, results: { realization: number; task: Task; outcome: Outcome }[]): void {
    const entries: Entry[] = [];
    for (const { realization, task, outcome } of results) {
      if (outcome.failure) this.fail(point, realization, outcome);
      else entries.push({ realization, outcome, amplitudes: amplitudeDigest(point, () => task) });
    }
    if (entries.length > 0) this.journal.append(point.key, point.settings, entries, this.build);
  }

  flush(): void {
    this.opened?.flush();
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
  *rows(point: PlannedPoint, realizations: number): Iterable<Outcome> {
    const found = this.find(point, realizations);
    for (let realization = 1; realization <= realizations; realization++) {
      const outcome = this.failed.get(point)?.get(realization) ?? found.get(realization)?.outcome;
      if (!outcome) {
        throw new Error(
          `Realization ${realization} went missing during the run: its file was changed, or its population was. ` +
            "Run the study again.",
        );
      }
      yield rowOf(point, realization, outcome);
    }
  }
}

function rowOf(point: PlannedPoint, realization: number, outcome: Outcome): Outcome {
  return { ...point.grid, realization, seed: seedOf(point, realization), ...outcome };
}
