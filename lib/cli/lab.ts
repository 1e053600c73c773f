import { statSync } from "node:fs";
import { resolve } from "node:path";
import { createInterface } from "node:readline/promises";
import { findJupyterLab, installJupyterLab, runJupyterLab } from "../notebook/jupyter-lab";
import { InputError } from "../numerics/checks";

export const usage: string = `gw-stochastic lab [DIR] [--install] [options of JupyterLab]

Opens DIR (default: this folder) in JupyterLab, with the TypeScript kernel ready. Jupyter keeps its state in
DIR/.jupyter, so your own set-up does not change.

  --install  if JupyterLab is missing, put it in DIR/.venv without asking`;

const MISSING = `JupyterLab was not found. Either
  - add --install to put it in a local .venv (in a clone: npm run lab -- --install), or
  - install it yourself: python3 -m pip install jupyterlab, or
  - name a Python that has it in the variable GW_PYTHON.
Executing notebooks needs no Jupyter: see gw-stochastic run --help.`;

async function agreesToInstall(folder: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const question = `JupyterLab was not found. Install it into ${resolve(folder, ".venv")}? [y/N] `;
  const answer = await terminal.question(question).catch(() => "no");
  terminal.close();
  return /^y/i.test(answer.trim());
}

export async function run(args: string[]): Promise<void> {
  const options = args.filter((argument) => argument !== "--install");
  const folder = resolve(options[0]?.startsWith("-") ? "." : (options.shift() ?? "."));
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${folder} is not a folder. "gw-stochastic init DIR" makes one with the notebooks in it.`);
  }
  let command = findJupyterLab(folder);
  if (!command && (args.includes("--install") || (await agreesToInstall(folder)))) command = installJupyterLab(folder);
  if (!command) throw new InputError(MISSING);
  process.exitCode = await runJupyterLab(command, folder, options);
}
