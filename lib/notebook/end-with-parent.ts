import { Worker } from "node:worker_threads";
import { SMALL_CODE_RANGE } from "../studies/address-space";

// An orphan gets a new parent. On Windows it does not, but there Node ends its children itself.
const WATCH = `const { workerData: parent } = require("node:worker_threads");
setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 250);`;

/** Ends this process when its parent has ended, however that was. It takes a thread, since the main one may be busy. */
export function endWithParent(parent: number): void {
  new Worker(WATCH, {
    eval: true,
    workerData: parent,
    execArgv: [],
    env: {},
    resourceLimits: SMALL_CODE_RANGE,
  }).unref();
}
