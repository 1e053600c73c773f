import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { CLAIM_STUDIES } from "./claim-studies";
import type { EntrySource } from "./journal";
import { PAPER_STUDIES } from "./paper-studies";
import { publishedEntries, readManifest } from "./results-reader";
import type { Study } from "./study";

/** The studies that data/ holds, each in the folder of its name. */
export const STORED_STUDIES: Readonly<Record<string, Study>> = { ...PAPER_STUDIES, ...CLAIM_STUDIES };

/** The finished studies in the folders of a data/ folder. */
export function storedSources(dataFolder: string): EntrySource[] {
  if (!statSync(dataFolder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(dataFolder)
    .sort()
    .flatMap((name) => {
      const manifest = readManifest(join(dataFolder, name));
      return manifest ? [publishedEntries(join(dataFolder, name), manifest)] : [];
    });
}
