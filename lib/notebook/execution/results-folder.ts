import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { chartOf } from "../../charts/frame";
import type { Provenance } from "../../io/provenance";
import { replaceFile } from "../../io/replace-file";
import { VEGA_LITE_MIME } from "../display/chart";
import { saveChart } from "../figures/save-chart";
import { type ChartSpec, figureName } from "../figures/spec";
import { explorerPage } from "../site/explorer-page";
import { inReadingOrder } from "../site/groups";
import { indexPage } from "../site/index-page";
import { notebookPage, pageFile } from "../site/notebook-page";
import { type Notebook, readNotebook, writeNotebook } from "./ipynb";

export function executedPath(folder: string, name: string): string {
  return join(folder, "notebooks", `${name}.ipynb`);
}

/** Each file that a notebook's charts are exported to, numbered in their order. */
function figureFiles(notebook: Notebook | undefined): { file: string; chart: ChartSpec }[] {
  return (notebook?.cells ?? [])
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((output) => (("data" in output && output.data[VEGA_LITE_MIME]) || []) as ChartSpec[])
    .flatMap((chart, i) => {
      const name = `${String(i + 1).padStart(2, "0")}-${figureName(chart)}`;
      return ["svg", "png", "csv"].map((extension) => ({ file: `${name}.${extension}`, chart }));
    });
}

/** The folder of a run: notebooks/, figures/ and site/. Notebooks of earlier runs stay, and stay in the index. */
export class ResultsFolder {
  private readonly names: string[];

  constructor(
    private readonly folder: string,
    expected: string[],
  ) {
    for (const part of ["notebooks", "site"]) mkdirSync(join(folder, part), { recursive: true });
    const earlier = readdirSync(join(folder, "notebooks"))
      .map((file) => basename(file, ".ipynb"))
      .filter((name) => existsSync(join(folder, "site", pageFile(name))));
    this.names = inReadingOrder([...new Set([...earlier, ...expected])]);
  }

  private read(name: string): Notebook | undefined {
    try {
      return readNotebook(executedPath(this.folder, name));
    } catch {
      return undefined;
    }
  }

  /** Writes an executed notebook, its figures and its page. */
  async add(name: string, notebook: Notebook, provenance: Provenance): Promise<void> {
    const figures = join(this.folder, "figures", name);
    // Only what the earlier run wrote is removed: the folder may hold the user's files too.
    for (const { file } of figureFiles(this.read(name))) rmSync(join(figures, file), { force: true });
    writeNotebook(executedPath(this.folder, name), notebook);
    for (const { file, chart } of figureFiles(notebook))
      await saveChart(chartOf({ provenance }, chart), join(figures, file));
    replaceFile(join(this.folder, "site", pageFile(name)), await notebookPage(name, notebook, this.names, provenance));
  }

  /** Writes the index, and the live page that it leads to. */
  async writeIndex(): Promise<void> {
    const notebooks = new Map<string, Notebook>();
    for (const name of this.names) {
      const notebook = this.read(name);
      if (notebook) notebooks.set(name, notebook);
    }
    replaceFile(join(this.folder, "site", "index.html"), await indexPage(notebooks));
    replaceFile(join(this.folder, "site", "explorer.html"), await explorerPage());
  }
}
