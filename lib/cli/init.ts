import { basename, extname, join } from "node:path";
import { parseArgs } from "node:util";
import { copyNotebooks } from "../notebook/copy-notebooks";
import { InputError } from "../numerics/checks";

export const usage: string = `gw-stochastic init DIR

Copies the notebooks to DIR/notebooks and their stored results to DIR/data. It never overwrites a file.`;

export async function run(args: string[]): Promise<void> {
  const { positionals } = parseArgs({ args, allowPositionals: true });
  const [folder] = positionals;
  if (positionals.length !== 1 || folder === "") throw new InputError(`Name one folder.\n\n${usage}`);
  const { copied, kept } = copyNotebooks(folder);
  const notebooks = copied.filter((path) => path.endsWith(".ipynb")).length;
  const studies = copied.filter((path) => extname(path) === "" && !basename(path).startsWith(".")).length;
  console.log(`Copied to ${folder}: ${notebooks} of the notebooks and ${studies} of the stored studies.`);
  if (kept.length > 0) console.log(`Already there, and kept as they are:\n  ${kept.join("\n  ")}`);
  const quoted = (path: string) => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);
  console.log(`\nExecute them:  gw-stochastic run ${quoted(join(folder, "notebooks"))}`);
  console.log(`Edit them:     gw-stochastic lab ${quoted(folder)}`);
}
