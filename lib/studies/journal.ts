import { randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { flush } from "../io/replace-file";
import type { Outcome } from "./columns";
import { digest } from "./digest";

/** The version of everything that a study writes to disk. */
export const FORMAT_VERSION = 1;

/** A finished realization of one grid point. */
export interface Entry {
  realization: number;
  outcome: Outcome;
  /** A digest of its amplitudes, if a user's function drew them. */
  amplitudes?: string;
  /** The build that computed it, if that is on record. It is in the name of the file, and not in each line. */
  build?: string;
}

/** Somewhere that finished realizations can be found. */
export interface EntrySource {
  /** The entries stored under a grid point's key. A later one replaces an earlier one of the same realization. */
  read(key: string): Entry[];
}

// A ln B that is only a bound has an infinite error, which JSON would turn into null.
const spellInfinity = (_: string, value: unknown) => (value === Infinity ? "Infinity" : value);
const reviveInfinity = (name: string, value: unknown) => (name.endsWith("_error") ? Number(value) : value);

const THIS_PROCESS = randomUUID();
let journalsOpened = 0;

/**
 * Finished realizations, appended to `folder/KEY/WRITER+BUILD.log` as they arrive. No two writers share a file and nothing
 * is ever rewritten, so runs need no locks, even over NFS. Each line carries a checksum, so a line that a crash, a
 * full disk or a bad copy has damaged counts as missing and is computed again.
 */
export class Journal implements EntrySource {
  private readonly writer: string = `${Date.now()}-${THIS_PROCESS}-${++journalsOpened}`;
  private readonly unflushed: Set<string> = new Set();

  /** @param fresh Ignore what other processes have written. */
  constructor(
    private readonly folder: string,
    private readonly fresh: boolean = false,
  ) {}

  read(key: string): Entry[] {
    if (!existsSync(join(this.folder, key))) return [];
    return readdirSync(join(this.folder, key))
      .filter((name) => name.endsWith(".log") && (!this.fresh || name.includes(THIS_PROCESS)))
      .sort()
      .flatMap((name) => {
        const build = /\+(.+)\.log$/.exec(name)?.[1];
        const lines = readFileSync(join(this.folder, key, name), "utf8").split(/\r?\n/);
        return lines.flatMap((line): Entry[] => {
          const json = line.slice(line.indexOf(" ") + 1);
          return line === lineOf(key, json) ? [{ ...JSON.parse(json, reviveInfinity), build }] : [];
        });
      });
  }

  /** @param settings What the key stands for. It heads the file, for whoever reads the folder later. */
  append(key: string, settings: object, entries: Entry[], build?: string): void {
    const file = join(this.folder, key, `${this.writer}${build ? `+${build}` : ""}.log`);
    const lines = entries.map(({ build: _, ...entry }) => `${lineOf(key, JSON.stringify(entry, spellInfinity))}\n`);
    if (!existsSync(file)) {
      mkdirSync(join(this.folder, key), { recursive: true });
      lines.unshift(`# ${JSON.stringify({ formatVersion: FORMAT_VERSION, ...settings })}\n`);
    }
    // The blank line keeps this batch apart from a line that something else has cut short.
    appendFileSync(file, `\n${lines.join("")}`);
    this.unflushed.add(file).add(dirname(file)).add(this.folder);
  }

  /** Waits until all that was appended is on the disk. `append` does not wait, as that would hold up the workers. */
  flush(): void {
    // A file that someone has deleted has nothing to keep.
    for (const path of this.unflushed) if (existsSync(path)) flush(path);
    this.unflushed.clear();
  }
}

function lineOf(key: string, json: string): string {
  return `${digest(key + json)} ${json}`;
}
