import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { jupyterDataFolder, KERNEL_SPEC, kernelFolder, writeKernelSpec } from "../notebook/kernel/kernel-spec";

export const usage: string = `gw-stochastic kernel [--prefix DIR] [--remove]

Registers the TypeScript kernel for your user, so that VS Code and any Jupyter find it.

  --prefix DIR  register it only in this virtual or conda environment
  --remove      take it away again`;

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: { prefix: { type: "string" }, remove: { type: "boolean" } } });
  const data = values.prefix === undefined ? jupyterDataFolder() : join(resolve(values.prefix), "share", "jupyter");
  if (values.remove) rmSync(kernelFolder(data), { recursive: true, force: true });
  else writeKernelSpec(data);
  console.log(`${values.remove ? "Removed" : "Registered"} "${KERNEL_SPEC.display_name}": ${kernelFolder(data)}`);
}
