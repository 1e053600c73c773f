// The kernel process: `node launch.js CONNECTION_FILE`, started by Jupyter or by `gw-stochastic run`.
import { createCompiler } from "./compiler";
import { lendToRequire, lentPackages } from "./modules";

async function launch(connectionFile: string): Promise<void> {
  const lent = lentPackages(process.cwd());
  lendToRequire(lent);
  const compiler = createCompiler(lent);
  // These load tslab, which must come after the compiler has been prepared.
  const { CellRunner }: typeof import("./cell-runner") = require("./cell-runner");
  const { KernelServer }: typeof import("./server") = require("./server");
  const runner = new CellRunner(compiler);
  const server = new KernelServer(runner, connectionFile);
  await server.init();

  process.on("SIGINT", () => runner.interrupt());
  process.on("uncaughtException", (error) => runner.failFromOutside(error));
  process.on("unhandledRejection", (error) => runner.failFromOutside(error));
  process.on("disconnect", () => process.exit(0));
  const parent = process.ppid;
  // An orphan gets a new parent. Jupyter names itself when it wants its kernels to die with it.
  if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid === parent || process.exit(0), 2000);
  process.send?.({ shell: server.shell.lastEndpoint, iopub: server.iopub.lastEndpoint });
}

void launch(process.argv[2]);
