import { existsSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { join } from "node:path";
import { PACKAGE_ROOT, packageInfo } from "../package-info";

function findPackage(name: string, from: string): string | undefined {
  const folders = createRequire(join(from, "cell.js")).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name)).find((folder) => existsSync(join(folder, "package.json")));
}

/**
 * The folders, by name, of the packages that the kernel lends to cells, so that a notebook runs from anywhere: this
 * one, and those that come with it unless the notebook's folder has its own.
 */
export function lentPackages(notebookFolder: string): Map<string, string> {
  const { name, dependencies } = packageInfo();
  const lent = new Map<string, string>();
  for (const other of [...Object.keys(dependencies), "danfojs-node"]) {
    const folder = findPackage(other, PACKAGE_ROOT);
    if (folder && !findPackage(other, notebookFolder)) lent.set(other, folder);
  }
  // Last, since the others may lie inside it, and the compiler names a file after the first package that holds it.
  return lent.set(name, PACKAGE_ROOT);
}

/** Makes `require` fall back on the lent packages. Node 20 has no public hook for that. */
export function lendToRequire(lent: Map<string, string>): void {
  const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = function (request, ...rest) {
    const folder = lent.get(request);
    // The types that cells see are always this copy's, so the code must be too.
    if (folder === PACKAGE_ROOT) return resolve.call(this, folder, ...rest);
    try {
      return resolve.call(this, request, ...rest);
    } catch (error) {
      if (!folder) throw error;
      return resolve.call(this, folder, ...rest);
    }
  };
}
