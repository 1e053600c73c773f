import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { thisBuild } from "../io/provenance";
import { codeOf } from "./build";
import { Journal } from "./journal";

/**
 * The journal that `root` keeps for itself, hidden from git. Its folder changes with the library's code, so that
 * someone who edits a sampler never meets rows from before the edit.
 */
export function openCache(root: string, fresh: boolean): Journal {
  const folder = join(root, ".cache", "gw-stochastic");
  mkdirSync(folder, { recursive: true });
  if (!existsSync(join(folder, ".gitignore"))) writeFileSync(join(folder, ".gitignore"), "*\n");
  return new Journal(join(folder, codeOf(thisBuild())), fresh);
}
