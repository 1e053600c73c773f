// The kernel process: `node launch.js CONNECTION_FILE`, started by Jupyter or by `gw-stochastic run`.
import { readFileSync } from "node:fs";
import { endWithParent } from "../end-with-parent";
import { CellRunner } from "./cell-runner";
import { KernelServer } from "./server";

async function launch(connectionFile: string): Promise<void> {
  const parent = process.ppid;
  const runner = new CellRunner();
  const server = new KernelServer(runner, JSON.parse(readFileSync(connectionFile, "utf8")));
  await server.start();

  process.on("SIGINT", () => runner.interrupt());
  process.on("uncaughtException", (error) => runner.failFromOutside(error));
  process.on("unhandledRejection", (error) => runner.failFromOutside(error));
  process.on("disconnect", () => process.exit(0));
  // Jupyter names itself when it wants its kernels to die with it.
  if (process.send || process.env.JPY_PARENT_PID) endWithParent(parent);
  process.send?.({ shell: server.sockets.shell.lastEndpoint, iopub: server.sockets.iopub.lastEndpoint });
}

void launch(process.argv[2]);
