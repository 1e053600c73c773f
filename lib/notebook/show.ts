import { setImmediate as nextTurn } from "node:timers/promises";
import { checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import { type Bundle, currentCell } from "./cell";
import { chartBundle, chartSummary } from "./display/chart";
import { disarmHtml } from "./display/escape";
import { readTable } from "./display/read-table";
import { type TableOptions, tableBundle } from "./display/table";
import { isChart } from "./figures/spec";

/** Returns a function that draws `value`, having first refused anything that cannot be drawn. */
function painter(value: unknown, options: TableOptions): () => Bundle | Promise<Bundle> {
  if (typeof value === "string") return () => ({ data: { "text/markdown": disarmHtml(value), "text/plain": value } });
  if (isChart(value)) return () => chartBundle(value);
  const table = readTable(value);
  if (table) return () => tableBundle(table, options);
  throw new InputError(
    `show takes a Vega-Lite chart, a data frame, an array of rows or Markdown text; got ${describe(value)}. ` +
      "Use console.log for other values.",
  );
}

/**
 * Shows a chart, a table or text below the cell. Outside a notebook it prints the plain-text form.
 *
 * - A Vega-Lite 5 chart is interactive in JupyterLab and VS Code, and carries a PNG for GitHub.
 * - A nodejs-polars or danfo data frame, or an array of rows, is rounded and truncated.
 * - A string is Markdown, with `$math$`. HTML in it stays text; see also `escapeMarkdown`.
 *
 * @example
 * await show(sim.sources, { rows: 5, digits: 3 });
 * await show(`The verdict is **${result.verdict}**.`);
 */
export async function show(value: string | object, options: TableOptions = {}): Promise<void> {
  checkKeys("show", options, ["rows", "digits"]);
  if (options.rows !== undefined) checkNumber("rows", options.rows, { integer: true, min: 1 });
  if (options.digits !== undefined) checkNumber("digits", options.digits, { integer: true, min: 1, max: 17 });
  const paint = painter(value, options);
  const cell = currentCell();
  if (!cell) return console.log(isChart(value) ? chartSummary(value) : (await paint()).data["text/plain"]);
  return cell.enqueue(async () => {
    // Lets a waiting interrupt through, so that it ends a loop that shows something on each turn.
    await nextTurn();
    cell.signal.throwIfAborted();
    cell.display(await paint());
  });
}
