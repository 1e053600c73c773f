import { readFileSync } from "node:fs";
import { resolve } from "node:path";

/** The folder that holds this package's package.json: the checkout, or the installed copy. */
export const PACKAGE_ROOT: string = resolve(__dirname, "..", "..");

/** This package's package.json. */
export function packageInfo(): { name: string; version: string; dependencies: Record<string, string> } {
  return JSON.parse(readFileSync(resolve(PACKAGE_ROOT, "package.json"), "utf8"));
}
