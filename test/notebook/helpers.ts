import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Notebook } from "../../lib/notebook/execution/ipynb";
import { KERNEL_SPEC } from "../../lib/notebook/kernel/kernel-spec";
import { command, scratchFolders, start } from "../studies/helpers";

export const CHART = {
  title: "Power by bin",
  data: {
    values: [
      { bin: 1, power: 0.123456789012 },
      { bin: 2, power: 4 },
    ],
  },
  mark: { type: "bar", tooltip: true },
  encoding: { x: { field: "bin", type: "ordinal" }, y: { field: "power", type: "quantitative" } },
};

/** A folder, with a space in its name, that lasts until the test file ends. */
export function temporaryFolder() {
  const folder = join(realpathSync(scratchFolders()()), "my work");
  mkdirSync(folder);
  return folder;
}

/** A cell that starts with "#" is Markdown, and one that starts with "const seed" holds the parameters. */
export function notebookOf(...sources: string[]): Notebook {
  const cells = sources.map((source, i) => {
    const metadata = source.startsWith("const seed") ? { tags: ["parameters"] } : {};
    return source.startsWith("#")
      ? { id: `c${i}`, cell_type: "markdown" as const, metadata, source }
      : { id: `c${i}`, cell_type: "code" as const, metadata, source, outputs: [], execution_count: null };
  });
  return { cells, metadata: { kernelspec: KERNEL_SPEC }, nbformat: 4, nbformat_minor: 5 };
}

export function saveNotebook(path: string, ...sources: string[]) {
  writeFileSync(path, JSON.stringify(notebookOf(...sources)));
  return path;
}

/** Runs a program that must succeed, and returns what it printed. */
export async function succeed(words: string[], options = {}) {
  const { status, stdout, stderr } = await start(words, options).finished;
  if (status !== 0) throw new Error(`${words.join(" ")} ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}

export const cli = (args: string[], options = {}) => start(command(...args), options).finished;
