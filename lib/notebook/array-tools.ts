// The functions of `pulsars`, with a progress bar and an ear for interrupts where they run in a notebook.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as charts from "../charts";
import { listFiles, type ReadArrayOptions, readArray as readFiles } from "../io/pulsars/read-array";
import { ARRAY_ASSUMPTIONS, comparisonOf, summarizeArray } from "../io/pulsars/summary";
import { replaceFile } from "../io/replace-file";
import { checkChoice, InputError } from "../numerics/checks";
import type { PulsarArray } from "../pulsars/array";
import { type ArrayClassification, checkClassification, classificationOf } from "../pulsars/classify";
import type { AnyComparison, ArrayComparison } from "../pulsars/compare-models";
import { isCurrent } from "../pulsars/fingerprint";
import { type OptimalStatistic, optimalStatistic } from "../pulsars/optimal-statistic";
import type { Model } from "../pulsars/settings";
import { compareOnThreads, type ThreadedOptions, type Traced } from "../studies/array-threads";
import { throttledProgress } from "../studies/progress";
import { interruptSignal } from "./cell";
import { escapeMarkdown } from "./display/escape";
import { liveDisplay } from "./live-display";
import { PACKAGE_ROOT } from "./package-info";
import { checkReportName } from "./report";
import { type Block, renderPage } from "./site/page";
import { provenanceBlocks } from "./site/provenance-blocks";

export { saveArray } from "../io/pulsars/npz";
export { summarizeArray as summarize } from "../io/pulsars/summary";
export { inject, lnLikelihoodRatio, optimalStatistic, simulateArray } from "../pulsars";

async function watched<Options extends Pick<ReadArrayOptions, "onProgress" | "signal">, Result>(
  options: Options,
  work: (options: Options) => Promise<Result>,
  isBound: boolean = true,
): Promise<Result> {
  const display = liveDisplay();
  const onProgress = throttledProgress((text) => display.update({ text }), 0.2, isBound);
  // Options of the wrong type are passed on as they are, to be refused.
  const isObject = typeof options === "object" && options !== null && !Array.isArray(options);
  return work(isObject ? { onProgress, signal: interruptSignal(), ...options } : options).finally(display.clear);
}

export function readArray(files: string | readonly string[], options: ReadArrayOptions = {}): Promise<PulsarArray> {
  return watched(options, (all) => readFiles(files, all), false);
}

export function compareModels<Chosen extends Model = Model>(
  array: PulsarArray,
  options: ThreadedOptions<Chosen> = {},
): Promise<ArrayComparison<Chosen> & Traced> {
  return watched(options, (all) => compareOnThreads(array, all, false)) as Promise<ArrayComparison<Chosen> & Traced>;
}

export async function classify(
  array: PulsarArray,
  options: Omit<ThreadedOptions, "models" | "priors"> = {},
): Promise<ArrayClassification & Traced> {
  checkClassification(options, ["workers"]);
  const result = await watched(options, (all) => compareOnThreads(array, all, true));
  return { ...classificationOf(result), provenance: result.provenance };
}

export function checksum(files: string | readonly string[]): string {
  return listFiles(files)
    .reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256"))
    .digest("hex");
}

export interface StoredArrayResult {
  formatVersion: 1;
  /** The package's, and some seeded numbers that tell whether its code has changed since. */
  version: string;
  fingerprint: number[];
  /** Of the input, as `checksum` gives it. */
  checksum: string;
  /** The `comparison` of `classify`. */
  result: ArrayComparison;
  statistic: OptimalStatistic;
}

const STALE = "This stored result is out of date: the library now computes other numbers than the code that made it.";

export function storedResult(name: "nanograv" | "epta"): StoredArrayResult {
  const file = join(PACKAGE_ROOT, "data", `pulsars-${checkChoice("stored array", name, ["nanograv", "epta"])}.json`);
  const stored: StoredArrayResult = JSON.parse(readFileSync(file, "utf8"));
  if (!isCurrent(stored.fingerprint)) stored.result.warnings.unshift(`${STALE} Analyse the real files again.`);
  return stored;
}

/** How many simulated arrays of one kind got some labels. */
export interface LabelCount {
  truth: string;
  trials: number;
  count: number;
  /** The 95% interval of the rate. */
  rate: { fraction: number; low: number; high: number };
}

export interface StoredErrorRates {
  /** Noise that `classify` called a signal, and Gaussian backgrounds that it called something more. */
  falseAlarms: LabelCount[];
  /** Signals that were called more than Gaussian. */
  power: (LabelCount & { method: "classify" | "compareModels" })[];
  warnings: string[];
}

export function storedErrorRates(): StoredErrorRates {
  const { falseAlarms, power } = JSON.parse(
    readFileSync(join(PACKAGE_ROOT, "data", "pulsars-validation.json"), "utf8"),
  );
  const isFresh = isCurrent(falseAlarms.fingerprint) && isCurrent(power.fingerprint);
  const warnings = isFresh ? [] : [`${STALE} Run scripts/pulsars/validate.js again.`];
  return { falseAlarms: falseAlarms.rows, power: power.rows, warnings };
}

export async function saveReport(
  file: string,
  array: PulsarArray,
  given: AnyComparison | ArrayClassification,
): Promise<void> {
  checkReportName(file);
  const result = comparisonOf(given);
  if (!result?.bestFit)
    throw new InputError(
      "saveReport takes a file name, an array, and the awaited result of classify or compareModels.",
    );
  const { headline, questions, facts, models, sources, sourceNote, warnings } = summarizeArray(result);
  const { provenance } = result as Partial<Traced>;
  const title = "Is the pulsars' signal stochastic?";
  const section = (heading: string, block: Block): Block[] => [{ markdown: `## ${heading}` }, block];
  const list = (items: string[]): Block => ({ markdown: items.map((item) => `- ${item}`).join("\n") });
  const figures = [
    charts.bayesFactors(result),
    charts.pairCorrelations(optimalStatistic(array, result.bestFit)),
    result.background && charts.arraySpectrum(result),
    result.background && charts.arrayBackground(result),
    result.strainLimits && charts.strainLimits(result),
    charts.skyMap(result),
    Object.values(result.lnBayesByCount).flat().length > 0 && charts.evidenceByCount(result),
  ];
  const blocks: Block[] = [
    { markdown: `# ${title}` },
    ...(headline ? [{ markdown: `**Answer:** ${escapeMarkdown(headline)}` }, { table: questions }] : []),
    ...(warnings.length > 0 ? section("Warnings", list(warnings.map(escapeMarkdown))) : []),
    ...section("Measurements", list(facts.map(([label, text]) => `**${label}:** ${escapeMarkdown(text)}`))),
    ...section("Models", { table: models }),
    ...(sources.length > 0 ? section("Possible sources", { table: sources }) : []),
    ...(sourceNote ? [{ markdown: sourceNote }] : []),
    { markdown: "## Charts" },
    ...figures.flatMap((chart) => (chart ? [{ chart }] : [])),
    ...section("Assumptions", { markdown: ARRAY_ASSUMPTIONS }),
    ...(provenance ? provenanceBlocks(provenance) : []),
  ];
  replaceFile(file, await renderPage({ title, blocks, provenance, footer: `seed ${result.settings.seed}` }));
}
