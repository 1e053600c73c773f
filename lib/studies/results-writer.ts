import { appendFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ALGORITHM_VERSION } from "../analysis/version";
import { packageVersion } from "../io/provenance";
import { DRAFT_PREFIX, Draft } from "../io/replace-file";
import { checkpoint } from "./compute";
import { csvHeader, csvLines } from "./csv";
import { digest } from "./digest";
import { FORMAT_VERSION } from "./journal";
import type { Plan } from "./plan";
import { columnsOf } from "./realization";
import { CSV_FILE, MANIFEST_FILE, type Manifest, PLATFORM, readStudy, type StoredPoint } from "./results-reader";
import type { Store } from "./store";
import { inChunks } from "./table";

export const PARQUET_FILE = "results.parquet";
const ABANDONED_AFTER_MILLISECONDS = 3_600_000;

function removeAbandonedDrafts(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => name.startsWith(DRAFT_PREFIX))) {
    const modified = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - modified > ABANDONED_AFTER_MILLISECONDS)
      rmSync(join(folder, name), { recursive: true, force: true });
  }
}

async function writeCsv(file: string, plan: Plan, store: Store, signal?: AbortSignal): Promise<StoredPoint[]> {
  const columns = columnsOf(plan.analysis);
  const points: StoredPoint[] = [];
  writeFileSync(file, csvHeader(columns));
  let offset = statSync(file).size;
  for (const point of plan.points) {
    await checkpoint(signal);
    const chunks = inChunks(store.rows(point, plan.realizations));
    const bytes = Buffer.concat(Array.from(chunks, (rows) => Buffer.from(csvLines(columns, rows))));
    appendFileSync(file, bytes);
    points.push({ ...point.grid, key: point.key, offset, length: bytes.length, digest: digest(bytes) });
    offset += bytes.length;
  }
  return points;
}

function manifestText(plan: Plan, points: StoredPoint[], build?: string): string {
  const { analysis, seed, realizations } = plan;
  const populations = plan.populations.map(({ label, identity }) => ({ label, population: identity }));
  const manifest: Manifest = {
    formatVersion: FORMAT_VERSION,
    version: packageVersion(),
    algorithmVersion: ALGORITHM_VERSION,
    platform: PLATFORM,
    build,
    settings: { seed, realizations, ...plan.settings, populations },
    columns: columnsOf(analysis),
    points,
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/**
 * Merges a computed study into results.csv, results.json and, if asked, results.parquet. They are written aside and
 * then renamed, so that nobody ever opens half a file.
 */
export async function writeResults(
  folder: string,
  plan: Plan,
  store: Store,
  { parquet, signal }: { parquet: boolean; signal?: AbortSignal },
): Promise<void> {
  const draft = new Draft(folder);
  const aside = (name: string) => join(draft.folder, name);
  try {
    removeAbandonedDrafts(folder);
    const points = await writeCsv(aside(CSV_FILE), plan, store, signal);
    writeFileSync(aside(MANIFEST_FILE), manifestText(plan, points, store.isExact ? store.build : undefined));
    if (parquet) writeFileSync(aside(PARQUET_FILE), readStudy(draft.folder).writeParquet({ compression: "snappy" }));
    await checkpoint(signal);
    // The journal may have just taken over rows from the results that are about to be replaced.
    store.flush();
    draft.publish();
  } finally {
    draft.remove();
  }
}
