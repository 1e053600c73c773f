import { rmSync } from "node:fs";
import { join } from "node:path";
import { VEGA_LITE_MIME } from "../display/chart";
import { saveChart } from "../figures/save-chart";
import { type ChartSpec, figureName } from "../figures/spec";
import type { Notebook } from "./ipynb";

/** Writes each chart of an executed notebook as SVG, PNG and CSV, numbered in order. Returns how many there are. */
export async function exportFigures(notebook: Notebook, folder: string, earlier?: Notebook): Promise<number> {
  const files = (name: string) => ["svg", "png", "csv"].map((extension) => join(folder, `${name}.${extension}`));
  // Only what the earlier run wrote is removed: the folder may hold the user's files too.
  for (const { name } of earlier ? figuresOf(earlier) : [])
    for (const file of files(name)) rmSync(file, { force: true });
  const figures = figuresOf(notebook);
  for (const { name, chart } of figures) for (const file of files(name)) await saveChart(chart, file);
  return figures.length;
}

function figuresOf(notebook: Notebook): { name: string; chart: ChartSpec }[] {
  return notebook.cells
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((output) => ("data" in output && output.data[VEGA_LITE_MIME] ? [output] : []))
    .map(({ data }, i) => {
      const chart = data[VEGA_LITE_MIME] as ChartSpec;
      return { chart, name: `${String(i + 1).padStart(2, "0")}-${figureName(chart)}` };
    });
}
