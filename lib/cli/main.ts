#!/usr/bin/env node
import { fstatSync, writeFileSync } from "node:fs";
import { packageInfo } from "../notebook/package-info";
import { checkChoice, InputError } from "../numerics/checks";
import { blameLimit, runWithinLimit } from "./limited";

/** Each command is the file of its name in this folder, loaded only when it is asked for. */
const COMMANDS: Record<string, string> = {
  analyze: "ask whether the signal in your data files is stochastic",
  pulsars: "ask the same of a pulsar timing array",
  sweep: "run a study over a grid of simulated data sets",
  slurm: "write or submit a study as a Slurm job array",
  run: "execute notebooks, and export their figures and pages",
  init: "copy the notebooks into a folder of your own",
  lab: "open a folder of notebooks in JupyterLab",
  kernel: "register the notebook kernel with Jupyter and VS Code",
};

/** These compute in their own process. The others at most start kernels. */
const COMPUTING = ["analyze", "pulsars", "sweep"];

interface Command {
  usage: string;
  run(args: string[]): Promise<void>;
}

const OVERVIEW = `gw-stochastic COMMAND [options]

${Object.entries(COMMANDS)
  .map(([name, summary]) => `  ${name.padEnd(9)}${summary}`)
  .join("\n")}

"gw-stochastic COMMAND --help" lists a command's options, and "gw-stochastic --version" gives the version.`;

const isHelp = (argument: string) => argument === "--help" || argument === "-h";

async function main([name, ...args]: string[]): Promise<void> {
  if (name === undefined) throw new InputError(`Name a command.\n\n${OVERVIEW}`);
  if (name === "help" && args.length > 0) return main([args[0], "--help"]);
  if (name === "help" || isHelp(name)) return console.log(OVERVIEW);
  if (name === "--version") return console.log(packageInfo().version);
  const command: Command = require(`./${checkChoice("command", name, Object.keys(COMMANDS))}`);
  if (args.some(isHelp)) return console.log(command.usage);
  if (await runWithinLimit(COMPUTING.includes(name))) return;
  try {
    await command.run(args);
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException)?.code).startsWith("ERR_PARSE_ARGS")) throw error;
    throw new InputError(`${(error as Error).message.replace(/ To specify a positional.*/s, "")}\n\n${command.usage}`);
  }
}

function fail(error: unknown): void {
  // Only a fault in the program gets a stack. Bad input and a refusal by the system speak for themselves.
  const { name, syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
  console.error(name === "InputError" || syscall !== undefined ? `gw-stochastic: ${message}` : error);
  process.exitCode ||= 1;
}

// Node takes a write that fills the disk halfway through for a success, which would leave half a result with exit 0.
if (fstatSync(1).isFile()) {
  process.stdout._write = (chunk, _, done) => {
    try {
      writeFileSync(1, chunk);
      done();
    } catch (error) {
      done(error as Error);
    }
  };
}
// The command goes on, since it may have files to write elsewhere. A reader such as `head` may close the pipe early.
process.stdout.once("error", ({ code, message }) => {
  const remedy = "What was printed is incomplete. Make room, or send it elsewhere.";
  if (code !== "EPIPE") fail(new InputError(`Cannot write to standard output (${message}). ${remedy}`));
});
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

main(process.argv.slice(2)).catch((error) => fail(blameLimit(error)));
