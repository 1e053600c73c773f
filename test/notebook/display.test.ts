import fc from "fast-check";
import pl from "nodejs-polars";
import { expect, test, vi } from "vitest";
import { disarmHtml, escapeMarkdown } from "../../lib/notebook/display/escape";
import { readTable } from "../../lib/notebook/display/read-table";
import { tableBundle } from "../../lib/notebook/display/table";
import { show } from "../../lib/notebook/show";
import { markdownToHtml } from "../../lib/notebook/site/markdown";
import { CHART } from "./helpers";

const shown = (value, options = {}) => tableBundle(readTable(value), options).data as Record<string, string>;
const words = (value, options = {}) =>
  shown(value, options)
    ["text/plain"].split("\n")
    .map((line) => line.trim().split(/ {2,}/));

test.each([
  [1.23456789, "1.235"],
  [4294967295, "4294967295"],
  [1126259462.4, "1126259462"],
  [-1.23456e-23, "-1.235e-23"],
  [Number.NaN, "NaN"],
  [{ value: 12.34567, error: 0.05678 }, "12.35 ± 0.057"],
  [{ value: 48.5, error: 0.04 }, "48.50 ± 0.04"],
  [new Float64Array([1 / 3, 2, 3, 4, 5, 6, 7]), "[0.3333, 2, 3, 4, 5, 6, …]"],
])("a table shows %s as %s", (x, text) => {
  expect(words([{ x }])[1]).toEqual([text]);
});

test("a long frame shows both ends and its size, as its rows would", () => {
  const rows = Array.from({ length: 1000 }, (_, i) => ({ layer: i, third: i / 3 }));
  expect(words(pl.DataFrame(rows), { rows: 3, digits: 5 })).toEqual([
    ["layer", "third"],
    ["0", "0"],
    ["1", "0.33333"],
    ["…", "…"],
    ["999", "333"],
    ["1000 rows × 2 columns"],
  ]);
  expect(shown(pl.DataFrame(rows))).toEqual(shown(rows));
});

test("text in a table stays text", () => {
  expect(shown([{ "<i>": "<img src=x>" }])["text/html"]).not.toMatch(/<i>|<img/);
});

test("escaped text comes through Markdown unchanged", async () => {
  const pieces = [
    ..."\\`*_[]()<>&|~#$!-+.:1 ab",
    "<b>",
    "&amp;",
    "1. ",
    "$x$",
    "www.a.org",
    "a@b.org",
    "https://a.org/_x_",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => `${parts.join("").trim()}z`);
  const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">" };
  const decode = (html) => html.replace(/&\w+;/g, (entity) => entities[entity]);
  await fc.assert(
    fc.asyncProperty(text, async (original) => {
      expect(decode(await markdownToHtml(escapeMarkdown(original)))).toBe(`<p>${original}</p>\n`);
    }),
    { seed: 1, numRuns: 400 },
  );
});

test("shown Markdown opens no tag, and keeps its code and math", () => {
  expect(disarmHtml("<img src=x> `a<b` $a<b$ 1 < 2")).toBe("&lt;img src=x> `a<b` $a< b$ 1 < 2");
});

test("outside a notebook show prints text", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await show(CHART);
  await show(pl.DataFrame({ layer: [1.23456] }));
  expect(log.mock.calls).toEqual([["[Chart: Power by bin]"], ["layer\n1.235"]]);
  log.mockRestore();
});

test("show refuses what it cannot draw", async () => {
  await expect(show({ a: 1 })).rejects.toThrow(/console\.log/);
  await expect(show([], { row: 3 } as never)).rejects.toThrow(/Did you mean "rows"/);
  await expect(show([], { digits: 0 })).rejects.toThrow(/digits must be/);
});
