import { accessSync, constants, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { filesIn } from "../../io/disk";
import { commandLine, inputsOf, namer, type Provenance, software } from "../../io/provenance";
import type { Notebook } from "./ipynb";
import { parseValue, readParameters } from "./parameters";

function isReadableFile(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * Of the figures of a notebook that is about to run, with the `values` of --set in place. Its inputs are itself, which
 * holds its priors, and the files or folders of pulsars that its parameters name.
 */
export function notebookProvenance(path: string, notebook: Notebook, values: Map<string, string>): Provenance {
  const options = Object.fromEntries([...readParameters(notebook)].map(([name, text]) => [name, parseValue(text)]));
  // A page that a parameter names is the report of an earlier run.
  const isName = (value: unknown): value is string => typeof value === "string" && !/^$|\.html?$/i.test(value);
  const named = Object.values(options)
    .flat()
    .filter(isName)
    .map((name) => resolve(dirname(path), name));
  const files = [path, ...named.flatMap((one) => filesIn(one, ".feather") ?? [one])].filter(isReadableFile);
  const nameOf = namer([path, ...files]);
  const changes = [...values].flatMap(([name, text]) => (name in options ? ["--set", `${name}=${text}`] : []));
  const repeat = commandLine(["run", nameOf(path), ...changes]);
  return { ...software(), inputs: inputsOf(files, nameOf), options, priors: {}, repeat };
}
