import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { KernelClient } from "../../lib/notebook/execution/kernel-client";
import { OutputCollector } from "../../lib/notebook/execution/outputs";
import { journalFiles, scratchFolders } from "../studies/helpers";

const folder = scratchFolders()();

test("interrupting a cell stops its study and keeps what is done, and the kernel goes on", async () => {
  const kernel = await KernelClient.start(folder);
  async function execute(code: string, onMessage = (_: string) => {}) {
    const collector = new OutputCollector();
    const reply = await kernel.request("execute_request", { code }, (message) => {
      collector.add(message);
      onMessage(JSON.stringify(message));
    });
    return { reply, shown: JSON.stringify(collector.finish()) };
  }
  try {
    await execute(`import { runStudy, type Study } from "gw-stochastic";
      const study: Study = { kind: "signal", bins: 16, seed: 77, realizations: 100_000 };`);
    const threads = async () =>
      (await execute("console.log('threads', (process.report.getReport() as any).workers.length);")).shown;
    // The kernel has one of its own, which watches its parent.
    expect(await threads()).toContain("threads 1");
    let interrupted = false;
    const { reply } = await execute("await runStudy(study, { workers: 1 });", (message) => {
      if (interrupted || !/ [1-9]\d*\/100000, .* left/.test(message)) return;
      interrupted = true;
      kernel.interrupt();
    });
    expect(reply.ename).toBe("Interrupted");

    await setTimeout(1000);
    expect(await threads()).toContain("threads 1");

    expect(journalFiles(folder)).toHaveLength(1);
    const again = await execute("console.log('rows', (await runStudy({ ...study, realizations: 1 })).height);");
    expect(again.shown).toContain("rows 1");
    expect(journalFiles(folder)).toHaveLength(1);
  } finally {
    await kernel.close();
  }
});
