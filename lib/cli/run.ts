import { constants } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { runNotebooks } from "../notebook/execution/run-notebooks";
import { checkNumber, describe, InputError } from "../numerics/checks";

export const usage: string = `gw-stochastic run NOTEBOOK... [--set NAME=VALUE]... [--out DIR | --in-place] [--fresh] [--jobs N]

Executes notebooks, or all those in a folder, with no need for Python.

  --set NAME=VALUE  a new value for a name in the cell tagged "parameters"
  --out DIR         where the executed notebooks, their figures and the site go (default: results)
  --in-place        save the outputs in the notebooks themselves, and write nothing else
  --fresh           recompute studies rather than load stored results
  --jobs N          notebooks at a time (default: one per core, at most 4; 1 with --fresh)`;

function parseSetting(setting: string): [string, string] {
  const equals = setting.indexOf("=");
  if (equals < 1) throw new InputError(`--set takes NAME=VALUE, such as density=3; got ${describe(setting)}.`);
  return [setting.slice(0, equals).trim(), setting.slice(equals + 1)];
}

/** Rewrites the terminal's last line. */
function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
}

export async function run(args: string[]): Promise<void> {
  const { values: flags, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      set: { type: "string", multiple: true },
      out: { type: "string" },
      "in-place": { type: "boolean" },
      fresh: { type: "boolean" },
      jobs: { type: "string" },
    },
  });
  if (positionals.length === 0) throw new InputError(`Name a notebook or a folder.\n\n${usage}`);
  if (flags["in-place"] && flags.out !== undefined) throw new InputError("Choose either --out or --in-place.");
  const out = flags["in-place"] ? undefined : (flags.out ?? "results");
  if (flags.fresh) process.env.GW_STOCHASTIC_FRESH = "1";
  // A study that is computed already uses every core.
  const jobs = flags.jobs ?? (flags.fresh ? "1" : undefined);

  const interruption = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.once(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      interruption.abort();
    });
  }
  const failures: string[] = [];
  await runNotebooks(positionals, {
    out,
    values: new Map((flags.set ?? []).map(parseSetting)),
    jobs: jobs === undefined ? undefined : checkNumber("--jobs", Number(jobs), { integer: true, min: 1 }),
    signal: interruption.signal,
    onStatus: (name, text) => showStatus(text && `${name}: ${text.split("\n")[0]}`),
    onDone(name, seconds, failure) {
      showStatus("");
      console.log(`${failure ? "FAILED" : "ok    "}  ${name}  (${seconds.toFixed(1)} s)`);
      if (failure) failures.push(failure);
    },
  });
  if (interruption.signal.aborted) return console.error("Interrupted.");
  if (out !== undefined) {
    console.log(`\nExecuted notebooks:       ${join(out, "notebooks")}`);
    console.log(`Figures (SVG, PNG, CSV):  ${join(out, "figures")}`);
    console.log(`Open in a browser:        ${pathToFileURL(join(out, "site", "index.html"))}`);
  }
  if (failures.length > 0) throw new InputError(failures.join("\n\n"));
}
