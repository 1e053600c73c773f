// How a result was made. JSON results, reports and saved figures all carry this one record.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { checksumOf } from "./disk";

export interface Provenance {
  /** Of gw-stochastic. */
  version: string;
  /** CODE-SYSTEM-PROCESSOR-NODE, where CODE is a checksum of the numerical code. It tells an edited copy apart. */
  build: string;
  inputs: { name: string; sha256: string }[];
  /** Those in force, with the defaults and the seed. */
  options: Record<string, unknown>;
  /** Those in force, by the part of the result and the parameter. A pair of bounds is a flat prior. */
  priors: Record<string, Record<string, unknown>>;
  /** The shell command or the TypeScript that gives the result again, in the folder where the inputs have their names. */
  repeat: string;
}

/** The code that the numbers come from. */
const NUMERICAL_FOLDERS = ["numerics", "inference", "simulation", "models", "analysis", "pulsars", "studies/kinds"];

/** Read anew on each call, since workers load what is on the disk, however long this process has run. */
export function thisBuild(): string {
  const hash = createHash("sha256");
  for (const folder of NUMERICAL_FOLDERS.map((name) => join(__dirname, "..", name))) {
    const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) => name.endsWith(".js"));
    for (const name of names.sort()) hash.update(readFileSync(join(folder, name)));
  }
  const node = `node${Number.parseInt(process.versions.node, 10)}`;
  return [hash.digest("hex").slice(0, 20), process.platform, process.arch, node].join("-");
}

export const packageVersion = (): string =>
  JSON.parse(readFileSync(join(__dirname, "..", "..", "package.json"), "utf8")).version;

export const software = (): Pick<Provenance, "version" | "build"> => ({
  version: packageVersion(),
  build: thisBuild(),
});

export type Namer = (path: string) => string;

/**
 * Names that serve in a command, yet give away few folders when a report is shared. They start from the working folder
 * if it holds all the `paths`, and else from the deepest one that does. If that is the root, they are absolute.
 */
export function namer(paths: readonly string[]): Namer {
  const holdsAll = (folder: string): boolean =>
    paths.map((path) => relative(folder, path)).every((name) => name.split(sep)[0] !== ".." && !isAbsolute(name));
  let root = holdsAll(process.cwd()) ? process.cwd() : dirname(resolve(paths[0]));
  while (!holdsAll(root) && root !== dirname(root)) root = dirname(root);
  if (root === dirname(root)) return (path) => resolve(path);
  return (path) => relative(root, path).replaceAll(sep, "/").replace(/^-/, "./-") || ".";
}

export const inputsOf = (files: readonly string[], nameOf: Namer): Provenance["inputs"] =>
  files.map((file) => ({ name: nameOf(file), sha256: checksumOf(file) }));

/** A command for a POSIX shell, in which every word stays as it is. */
export function commandLine(words: readonly string[]): string {
  const quote = (word: string): string => (/^[\w+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["gw-stochastic", ...words].map(quote).join(" ");
}
