import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { VEGA_LITE_MIME } from "../../lib/notebook/display/chart";
import { joinText, readNotebook } from "../../lib/notebook/execution/ipynb";
import { readParameters } from "../../lib/notebook/execution/parameters";
import { KERNEL_SPEC } from "../../lib/notebook/kernel/kernel-spec";
import { PACKAGE_ROOT } from "../../lib/notebook/package-info";
import { markdownToHtml } from "../../lib/notebook/site/markdown";

const folder = join(PACKAGE_ROOT, "notebooks");

describe.each(readdirSync(folder).filter((name) => name.endsWith(".ipynb")))("%s", (name) => {
  const notebook = readNotebook(join(folder, name));
  const code = notebook.cells.filter((cell) => cell.cell_type === "code");
  const outputs = code.flatMap((cell) => cell.outputs);

  test("has a title, our kernel and a seed among its parameters", () => {
    expect(joinText(notebook.cells[0].source)).toMatch(/^# \S/);
    expect(notebook.metadata.kernelspec).toEqual(KERNEL_SPEC);
    expect(code.filter((cell) => cell.metadata.tags?.includes("parameters"))).toHaveLength(1);
    expect(readParameters(notebook).get("seed")).toMatch(/^\d+$/);
  });

  test("was executed from top to bottom, with no error or warning", () => {
    expect(code.map((cell) => cell.execution_count)).toEqual(code.map((_, i) => i + 1));
    expect(outputs.filter((output) => output.output_type === "error" || output.name === "stderr")).toEqual([]);
  });

  test("shows its figures on GitHub, in under 1.5 MB", () => {
    const charts = outputs.filter((output) => output.data?.[VEGA_LITE_MIME]);
    expect(charts.length).toBeGreaterThan(0);
    for (const chart of charts) expect(chart.data["image/png"]).toMatch(/^iVBOR/);
    expect(statSync(join(folder, name)).size).toBeLessThan(1.5e6);
  });

  test("holds no local path or progress bar", () => {
    const text = readFileSync(join(folder, name), "utf8").replace(/"iVBOR[^"]*"/g, "");
    expect(
      text.match(/(?<![\w.])\/(home|Users|root|tmp|var|work)\/\S*|\b[A-Z]:\\\\Users\S*|[█░]|\\r(?![a-z])/g),
    ).toBeNull();
  });

  test("has math that can be typeset, and links that lead somewhere", async () => {
    const prose = notebook.cells.filter((cell) => cell.cell_type === "markdown").map((cell) => cell.source);
    for (const text of [...prose, ...outputs.map((output) => output.data?.["text/markdown"] ?? "")].map(joinText)) {
      expect(await markdownToHtml(text)).not.toMatch(/katex-error|#cc0000/);
      for (const [, path] of text.matchAll(/\]\(([^):#]+)[)#]/g))
        expect(existsSync(join(folder, path)), path).toBe(true);
    }
  });
});
