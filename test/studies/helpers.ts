import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const ROOT = resolve(__dirname, "..", "..");
export const MAIN = join(ROOT, "dist", "cli", "main.js");

/** The built library: worker threads cannot run TypeScript. */
export const built: typeof import("../../lib") = require(join(ROOT, "dist"));

/** A study of 12 cheap rows. */
export const SMALL = { bins: [8], density: [0.5, 2], realizations: 6, models: ["gaussian" as const], seed: 5 };

/** Returns a function that makes new folders, all removed after the file's tests. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), "gw-studies-"));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, "case-"));
}

export function studyFile(folder: string, study: object) {
  writeFileSync(join(folder, "study.json"), JSON.stringify(study));
  return join(folder, "study.json");
}

export const csvOf = (out: string) => readFileSync(join(out, "results.csv"), "utf8");

export function journalFiles(folder: string) {
  const names = readdirSync(folder, { recursive: true }) as string[];
  return names.filter((name) => name.endsWith(".log")).map((name) => join(folder, name));
}

/** Starts a program. `fault` is described in faults.cjs. */
export function start(
  [program, ...args]: string[],
  { fault, env, cwd }: { fault?: object; env?: object; cwd?: string } = {},
) {
  const preload = {
    FAULT: JSON.stringify(fault),
    NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, "faults.cjs"))}`,
  };
  const child = spawn(program, args, { cwd, env: { ...process.env, ...(fault && preload), ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].on("data", (text) => {
      output[stream] += text;
    });
  }
  const finished = new Promise<{ status: number | null; stdout: string; stderr: string }>((done, fail) => {
    child.on("close", (status) => done({ status, ...output })).on("error", fail);
  });
  return { child, finished };
}

export const command = (...args: string[]) => [process.execPath, MAIN, ...args];
