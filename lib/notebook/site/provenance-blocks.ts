import type { PriorSpec } from "../../inference/priors/prior";
import { literal } from "../../io/literal";
import type { Provenance } from "../../io/provenance";
import { printable } from "../../io/table";
import { escapeHtml } from "../display/escape";
import type { Block } from "./page";

function priorText(prior: unknown): string {
  if (typeof prior !== "object" || prior === null) return String(prior);
  const spec = Array.isArray(prior) ? { name: "flat", lower: prior[0], upper: prior[1] } : (prior as PriorSpec);
  const { name, lower, upper, ...shape } = spec;
  const [from, to] = [lower, upper].map((bound) => Number(bound.toPrecision(6)));
  const details = Object.entries(shape).map((entry) => `, ${entry.join(" ")}`);
  return lower === upper ? `held at ${from}` : `${name} from ${from} to ${to}${details.join("")}`;
}

/** A heading over lines of names and values, which are kept whole so that they can be copied. */
function listing(heading: string, lines: string[][]): Block[] {
  if (lines.length === 0) return [];
  const width = Math.max(...lines.map(([name]) => name.length));
  const text = lines.map(([name, value]) => printable(`${name.padEnd(width)}  ${value}`)).join("\n");
  return [{ html: `<h3>${escapeHtml(heading)}</h3><pre><code>${escapeHtml(text)}</code></pre>` }];
}

/** The last section of a report. */
export function provenanceBlocks({ version, build, inputs, options, priors, repeat }: Provenance): Block[] {
  const lines = (values: object, text: (value: unknown) => string): string[][] =>
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, text(value)]]));
  const how = `With gw-stochastic ${version}, build ${build}. To repeat it, run this where the inputs have the names below.`;
  return [
    { markdown: "## How this was made" },
    { html: `<p>${escapeHtml(how)}</p><pre id="repeat"><code>${escapeHtml(repeat)}</code></pre>` },
    ...listing(
      "Inputs, by SHA-256",
      inputs.map(({ name, sha256 }) => [sha256, name]),
    ),
    ...listing("Options in force", lines(options, literal)),
    ...Object.entries(priors).flatMap(([part, some]) => listing(`Priors of the ${part}`, lines(some, priorText))),
  ];
}
