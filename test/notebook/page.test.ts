import { expect, test } from "vitest";
import { markdownToHtml } from "../../lib/notebook/site/markdown";
import { notebookPage } from "../../lib/notebook/site/notebook-page";
import { renderPage } from "../../lib/notebook/site/page";
import { CHART, notebookOf } from "./helpers";

test("math is typeset across lines, but not in code or after a backslash", async () => {
  const html = await markdownToHtml("($a_1 *\nb_1 * c$), `$x$`, \\$5 and \\$6\n\n$$\nx\n$$");
  expect(html.match(/class="katex"/g)).toHaveLength(2);
  expect(html.match(/class="katex-display"/g)).toHaveLength(1);
  expect(html).toContain("<code>$x$</code>, $5 and $6");
  expect(html).not.toMatch(/<em>|katex-error/);
});

test("links lead to pages, never to code or to missing files", async () => {
  const html = await markdownToHtml("[a](04-x.ipynb#B) [b](javascript:f) [c](../docs/x.md) ![d](x.png)");
  expect(html).toBe('<p><a href="04-x.html#B">a</a> b c [d]</p>\n');
});

test("users' text opens no element anywhere on a page", async () => {
  const text = "</script></title><code><u id=x>";
  const blocks = [{ markdown: `# ${text}\n\n${text}` }, { table: [{ text }] }, { chart: { ...CHART, title: text } }];
  expect(await renderPage({ title: text, footer: text, blocks })).not.toContain("<u id=x");
});

test("a notebook's page has highlighted code, the version and the seed, and no script that it does not need", async () => {
  const html = await notebookPage("b", notebookOf("# Title", "const seed = 42;"), ["a", "b"]);
  expect(html).toContain('<span class="hljs-keyword">const</span>');
  expect(html).toMatch(/<footer>gw-stochastic \d+\.\d+\.\d+ · b\.ipynb · seed 42</);
  expect(html).toContain('<a href="a.html">← Previous</a>');
  expect(html.length).toBeLessThan(150_000);
});
