// Rows that other code has stored are reused only if a few of them come out the same when computed again.
import { type Agreement, compareRows, runtimeOf } from "./build";
import type { Outcome } from "./columns";
import type { Entry } from "./journal";
import type { PlannedPoint } from "./plan";
import { describeRow } from "./store";

export interface StoredRow {
  point: PlannedPoint;
  entry: Entry;
}

/** After this long no further row is begun, so that a study whose rows are slow still loads quickly. */
const ENOUGH_MILLISECONDS = 3000;

/** The rows to compute again, of those that one build has stored: each population's first, and the last of all. */
export class Spots {
  private readonly firsts: Map<string, StoredRow> = new Map();
  private last?: StoredRow;

  add(row: StoredRow): void {
    if (this.firsts.has(row.point.grid.population)) this.last = row;
    else this.firsts.set(row.point.grid.population, row);
  }

  /** The worst agreement among them and, unless they are the same, what to tell the user. */
  async recheck(build: string, compute: (row: StoredRow) => Promise<Outcome>): Promise<[Agreement, string?]> {
    const start = performance.now();
    let worst: [Agreement, string?] = ["same"];
    for (const row of [...this.firsts.values(), ...(this.last ? [this.last] : [])]) {
      const { outcome, realization, build: maker = "" } = row.entry;
      const fresh = await compute(row);
      const [agreement, column = ""] = compareRows(outcome, fresh, runtimeOf(maker) === runtimeOf(build));
      const difference =
        `${describeRow(row.point, realization)} is stored with ${column} = ${outcome[column] ?? "none"}, ` +
        `and this code gives ${fresh[column] ?? "none"}.`;
      if (agreement === "changed") {
        return [agreement, `Stored rows are out of date, so they are computed again. ${difference}`];
      }
      if (agreement === "within errors") {
        const notice =
          `Stored rows from other code are reused, though they differ from this code's within their errors. ${difference} ` +
          "Another processor or Node can cause that. If you have edited lib/, use --fresh, or for a sweep another folder.";
        worst = [agreement, notice];
      }
      if (performance.now() - start > ENOUGH_MILLISECONDS) break;
    }
    return worst;
  }
}
