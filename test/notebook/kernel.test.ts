import { afterAll, beforeAll, expect, test } from "vitest";
import { VEGA_LITE_MIME } from "../../lib/notebook/display/chart";
import { KernelClient } from "../../lib/notebook/execution/kernel-client";
import { OutputCollector } from "../../lib/notebook/execution/outputs";
import { CHART, temporaryFolder } from "./helpers";

// The folder has no node_modules above it, so every import is one that the kernel lends.
const folder = temporaryFolder();
let kernel: KernelClient;

async function execute(code: string, onText = () => {}) {
  const collector = new OutputCollector();
  const reply = await kernel.request("execute_request", { code }, (message) => {
    collector.add(message);
    if (message.type === "stream") onText();
  });
  const outputs = collector.finish();
  return {
    reply,
    outputs,
    text: outputs.flatMap((output) => output.text ?? output.data?.["text/plain"] ?? []).join(""),
  };
}

beforeAll(async () => {
  kernel = await KernelClient.start(folder);
  await execute('import { interruptSignal, liveDisplay, show, simulate } from "gw-stochastic"; const seed = 5;');
});
afterAll(() => kernel.close());

test("a burst of output arrives whole", async () => {
  const { text } = await execute("for (let i = 0; i < 3000; i++) console.log('%d', i);");
  expect(text).toBe(Array.from({ length: 3000 }, (_, i) => `${i}\n`).join(""));
});

test("a chart is one output in three forms, in order even if not awaited", async () => {
  const { outputs } = await execute(`show(${JSON.stringify(CHART)}); show("after");`);
  expect(outputs.map((output) => Object.keys(output.data))).toEqual([
    [VEGA_LITE_MIME, "image/png", "text/plain"],
    ["text/markdown", "text/plain"],
  ]);
  expect(outputs[0].data[VEGA_LITE_MIME]).toEqual(CHART);
  expect(Buffer.from(outputs[0].data["image/png"], "base64").toString("latin1", 1, 4)).toBe("PNG");
});

test("values and their types carry over to later cells", async () => {
  await execute('const sim = simulate({ population: "binaries", bins: 8, density: 1, snr: 2, seed });');
  await execute('import pl from "nodejs-polars"; const frame = pl.DataFrame({ x: [1 / 3] });');
  expect((await execute("console.log({ seed }); frame")).text).toBe("{ seed: 5 }\n     x\n0.3333");
  expect((await execute("sim.signal.lenght")).reply.evalue).toMatch(/line 1: .*'Float64Array'/);
  expect((await execute("frame.heigth")).reply.ename).toBe("TypeScript error");
});

test("a parameter may be compared with another value, but a choice may not with a mistyped one", async () => {
  expect((await execute('const path = "a.h5"; [path === "", seed === 1].join()')).text).toBe("false,false\n");
  expect((await execute('(word: "yes" | "no") => word === "ys"')).reply.evalue).toContain("no overlap");
});

test("help shows doc comments, and options complete", async () => {
  for (const [code, cursor_pos] of [
    ["show", 2],
    ["show", 6],
    ["show(String(1), ", 16],
  ]) {
    const help = await kernel.request("inspect_request", { code, cursor_pos });
    expect(help.data["text/plain"]).toContain("Shows a chart, a table or text");
  }
  const completion = await kernel.request("complete_request", { code: "simulate({ dens })", cursor_pos: 15 });
  expect(completion.matches).toEqual(["density"]);
});

test("a failure is an error output, and skips the cells that wait behind it", async () => {
  const [failed, skipped] = await Promise.all([execute('throw new RangeError("no");'), execute("console.log(1)")]);
  expect(failed.outputs).toEqual([
    { output_type: "error", ename: "RangeError", evalue: "no", traceback: ["RangeError: no"] },
  ]);
  expect(skipped).toMatchObject({ reply: { status: "aborted" }, outputs: [] });
  expect((await execute("seed")).text).toBe("5\n");
});

test("a failure that nothing awaits still fails the cell", async () => {
  expect((await execute("show({}); const after = 1;")).reply).toMatchObject({ status: "error", ename: "InputError" });
});

test("a live display keeps its last state, and a cleared one leaves nothing", async () => {
  const code = `const [a, b] = [liveDisplay(), liveDisplay()];
    for (const text of ["1", "2"]) { a.update({ text }); b.update({ text }); }
    a.clear();`;
  expect((await execute(code)).outputs).toEqual([
    { output_type: "display_data", data: { "text/plain": ["2"] }, metadata: {} },
  ]);
});

const interrupts = {
  signal: () => kernel.interrupt(),
  message: () => kernel.request("interrupt_request", {}),
};

// Node drops a signal that comes just as a cell reaches its first await, so each cell says "go" well away from that.
const PAUSE = "await new Promise((resolve) => setTimeout(resolve));";

test.for([
  ["signal", "waits", `${PAUSE} console.log("go"); await new Promise(() => {});`],
  ["signal", "computes", 'console.log("go"); while (true);'],
  ["message", "shows in a loop", 'console.log("go"); while (true) await show("again");'],
])("a %s interrupts a cell that %s, and aborts its signal", async ([mode, , work], { skip }) => {
  skip(mode === "signal" && process.platform === "win32");
  const { reply } = await execute(`globalThis["signal"] = interruptSignal(); ${work}`, interrupts[mode]);
  expect(reply.ename).toBe("Interrupted");
  expect((await execute('[globalThis["signal"].aborted, interruptSignal().aborted].join()')).text).toBe("true,false\n");
});

test("a kernel that dies is an error, not a hang", async () => {
  await expect(execute("process.exit(3)")).rejects.toThrow("The kernel ended with exit code 3");
});
