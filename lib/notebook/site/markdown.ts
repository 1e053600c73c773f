import { escapeHtml } from "../display/escape";

/** Code as HTML, highlighted if it is in a language that notebooks here use. */
export function highlight(code: string, language = "typescript"): string {
  const hljs: typeof import("highlight.js").default = require("highlight.js/lib/core");
  for (const name of ["typescript", "bash", "json"]) {
    if (!hljs.getLanguage(name)) hljs.registerLanguage(name, require(`highlight.js/lib/languages/${name}`));
  }
  const html = hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : escapeHtml(code);
  return `<pre><code>${html}</code></pre>`;
}

// As in Jupyter, math may run over several lines but not past a blank one.
const MATH = /^(\$\$?)((?:\\[\s\S]|[^\\$\n]|\n(?!\s*\n))+)\1|^\\begin\{(\w+\*?)\}[\s\S]+?\\end\{\3\}/;

/** Where a link leads from a page, or undefined if it would lead nowhere or run code. */
function linkTarget(href: string): string | undefined {
  if (/^(https?:|mailto:|#)/i.test(href)) return href;
  const sibling = /^(?:\.\/)?([^:/\\]+)\.ipynb(#.*)?$/.exec(href);
  return sibling ? `${sibling[1]}.html${sibling[2] ?? ""}` : undefined;
}

/** Pictures pasted into a Markdown cell: base64 by MIME type, by name. */
export type Attachments = Record<string, Record<string, string>>;

function imageSource(href: string, attachments: Attachments): string | undefined {
  if (href.startsWith("data:image/")) return href;
  const [picture] = Object.entries(attachments[href.replace(/^attachment:/, "")] ?? {});
  return picture && `data:${picture[0]};base64,${picture[1]}`;
}

/** Markdown as HTML with typeset math. Raw HTML stays text, and nothing refers to another file. */
export async function markdownToHtml(markdown: string, attachments: Attachments = {}): Promise<string> {
  const { Marked, Renderer } = await import("marked");
  const katex: typeof import("katex") = require("katex");
  const marked = new Marked({
    extensions: [
      {
        name: "math",
        level: "inline",
        start: (text) => text.match(/\$|\\begin\{/)?.index,
        tokenizer(text) {
          const found = MATH.exec(text);
          return found
            ? { type: "math", raw: found[0], tex: found[2] ?? found[0], display: found[1] !== "$" }
            : undefined;
        },
        renderer: ({ tex, display }) =>
          katex.renderToString(tex, { displayMode: display, throwOnError: false, strict: false }),
      },
    ],
    // Left to itself, marked stops escaping the text after a tag such as <code> or <script>.
    tokenizer: { html: () => undefined, tag: () => undefined },
    renderer: {
      code: ({ text, lang }) => highlight(text, lang ?? ""),
      heading({ tokens, depth, text }) {
        // Jupyter's anchors, so that a link to a section works in both.
        const id = escapeHtml(text.replaceAll(" ", "-"));
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const [target, label] = [linkTarget(href), this.parser.parseInline(tokens)];
        return target === undefined ? label : `<a href="${escapeHtml(target)}">${label}</a>`;
      },
      image({ href, text }) {
        const source = imageSource(href, attachments);
        return source ? `<img src="${escapeHtml(source)}" alt="${escapeHtml(text)}">` : escapeHtml(`[${text || href}]`);
      },
      table(token) {
        return `<div class="table">${Renderer.prototype.table.call(this, token)}</div>`;
      },
    },
  });
  return marked.parse(markdown);
}
