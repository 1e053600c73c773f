// What `analyze` and `pulsars` write alike: the command that repeats them, and posterior samples.
import { statSync } from "node:fs";
import { commandLine } from "../io/provenance";
import { replaceFile } from "../io/replace-file";
import { describe, InputError } from "../numerics/checks";
import type { Columns } from "../studies/columns";
import { csvHeader, csvLines } from "../studies/csv";
import { tableOf } from "../studies/table";

/** These change nothing in a result. */
const IDLE_FLAGS = ["json", "report", "samples", "save", "workers"];

export function repeatCommand(name: string, files: string[], flags: Record<string, unknown>): string {
  const words = Object.entries({ ...flags, seed: flags.seed ?? 1 })
    .filter(([flag]) => !IDLE_FLAGS.includes(flag))
    .flatMap(([flag, values]) =>
      [values].flat().flatMap((value) => {
        if (typeof value === "boolean") return `--${flag}`;
        return String(value).startsWith("-") ? `--${flag}=${value}` : [`--${flag}`, String(value)];
      }),
    );
  return commandLine([name, ...files, ...words]);
}

export function checkSamplesName(file: string, inputs: string[]): void {
  if (!/\.(csv|parquet)$/i.test(file)) {
    throw new InputError(`--samples takes a name that ends in .csv or .parquet; got ${describe(file)}.`);
  }
  const identity = (path: string): string | undefined => {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats && `${stats.dev}:${stats.ino}`;
  };
  const old = identity(file);
  if (old && inputs.some((input) => identity(input) === old)) {
    throw new InputError(`--samples would replace the data in ${file}. Choose another name.`);
  }
}

/** One draw of a model's posterior. Its sources come loudest first. */
export interface Draw {
  model: string;
  parameters: Record<string, number | undefined>;
  sources: object[];
}

/** One row for each draw, so that a histogram of any column is a posterior. The k-th source's columns end in _k. */
export function saveSamples(file: string, draws: Draw[]): void {
  const [shared, numbered] = [new Set<string>(), new Set<string>()];
  const rows = draws.map(({ model, parameters, sources }) => {
    const cells = sources.flatMap((source, k) => Object.entries(source).map(([name, x]) => [`${name}_${k + 1}`, x]));
    for (const name of Object.keys(parameters)) shared.add(name);
    for (const [name] of cells) numbered.add(name);
    return { model, ...parameters, sources: sources.length, ...Object.fromEntries(cells) };
  });
  const floats = (names: Set<string>) => Object.fromEntries([...names].map((name) => [name, "float" as const]));
  const columns: Columns = { model: "text", ...floats(shared), sources: "integer", ...floats(numbered) };
  const content = /\.csv$/i.test(file)
    ? csvHeader(columns) + csvLines(columns, rows)
    : tableOf(columns, [rows], (all) => all).writeParquet({ compression: "snappy" });
  replaceFile(file, content);
  console.error(`Samples: ${file}`);
}
