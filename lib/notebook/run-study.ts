import { join, resolve } from "node:path";
import type { DataFrame } from "nodejs-polars";
import { checkKeys } from "../numerics/checks";
import { openCache } from "../studies/cache";
import { computeMissing } from "../studies/compute";
import type { EntrySource } from "../studies/journal";
import { planStudy } from "../studies/plan";
import { type Progress, terminalProgress, throttledProgress } from "../studies/progress";
import { columnsOf } from "../studies/realization";
import { describeFailure, type Failure, Store } from "../studies/store";
import { storedSources } from "../studies/stored-studies";
import type { ArrayStudy, Study } from "../studies/study";
import { explainDiskError } from "../studies/sweep";
import { tableOf } from "../studies/table";
import { inNotebook, interruptSignal } from "./cell";
import { escapeMarkdown } from "./display/escape";
import { liveDisplay } from "./live-display";
import { PACKAGE_ROOT } from "./package-info";
import { show } from "./show";

export interface RunStudyOptions {
  /** Worker threads. Default: one for each core. */
  workers?: number;
  /** Ignore the stored results, and what earlier sessions computed. Default false; true under `--fresh`. */
  fresh?: boolean;
  /** Do not say where the rows came from. Warnings and failures are still shown. Default false. */
  quiet?: boolean;
}

const FAILURES_LISTED = 10;

/** A notebook runs in its own folder, and data/ is in that one or beside it. */
function findData(): { root: string; sources: EntrySource[] } {
  const nearby = [resolve("."), resolve("..")].map((root) => ({ root, sources: storedSources(join(root, "data")) }));
  const { root, sources } = nearby.find((place) => place.sources.length > 0) ?? nearby[0];
  return {
    root,
    sources: root === PACKAGE_ROOT ? sources : [...storedSources(join(PACKAGE_ROOT, "data")), ...sources],
  };
}

function openProgress(): Progress {
  if (!inNotebook()) return terminalProgress("study");
  const display = liveDisplay();
  return { update: throttledProgress((text) => display.update({ text }), 0.2), close: () => display.clear() };
}

// Cached rows count as computed here, so that a notebook reads the same whether or not it has been run before.
function provenance(loaded: number, total: number): string {
  const count = (rows: number) => rows.toLocaleString("en-US");
  const rows = `${count(total)} ${total === 1 ? "realization" : "realizations"}`;
  if (loaded === total) return `Loaded ${rows} from the stored results in data/.`;
  if (loaded === 0) return `Computed ${rows} on this machine.`;
  return `Loaded ${count(loaded)} of ${rows} from the stored results in data/, and computed the rest on this machine.`;
}

function failureNotice(failures: Failure[]): string {
  const lines = failures.slice(0, FAILURES_LISTED).map((failure) => `- ${escapeMarkdown(describeFailure(failure))}`);
  const heading = `**${failures.length} of the realizations failed.**`;
  return `${heading} Summaries leave them out, and the table's \`failure\` column has them all.\n\n${lines.join("\n")}`;
}

/**
 * A study's table, with a row for each realization. Rows that data/ holds for the same settings are loaded, unless
 * lib/ has come to give other numbers. The rest are computed on worker threads, under a progress bar, and kept in
 * .cache/, so an interrupted study resumes.
 *
 * @example
 * const table = await runStudy({ population: "binaries", bins: 32, density: [0.1, 1, 10], snr: 2, realizations: 16 });
 * await show(winFractions(table));
 */
export async function runStudy(study: Study | ArrayStudy, options: RunStudyOptions = {}): Promise<DataFrame> {
  checkKeys("runStudy", options, ["workers", "fresh", "quiet"]);
  const { workers, quiet = false, fresh = process.env.GW_STOCHASTIC_FRESH === "1" } = options;
  const plan = planStudy(study);
  const { points, realizations } = plan;
  const { root, sources } = findData();
  const store = new Store(() => openCache(root, fresh), fresh ? [] : sources);

  const progress = openProgress();
  try {
    const watch = { workers, signal: interruptSignal(), onProgress: progress.update };
    await computeMissing(plan, store, watch, (warning) => show(`**Warning:** ${escapeMarkdown(warning)}`));
  } catch (error) {
    throw explainDiskError(error, join(root, ".cache"));
  } finally {
    progress.close();
  }

  const loaded = points.reduce((sum, point) => sum + store.findStored(point, realizations).size, 0);
  if (!quiet) await show(provenance(loaded, points.length * realizations));
  const failures = store.failures(points);
  if (failures.length > 0) await show(failureNotice(failures));
  return tableOf(columnsOf(plan.analysis), points, (point) => store.rows(point, realizations));
}
