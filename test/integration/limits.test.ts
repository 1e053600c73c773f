import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { saveNotebook, temporaryFolder } from "../notebook/helpers";
import { command, journalFiles, ROOT, SMALL, start, studyFile } from "../studies/helpers";

const cwd = temporaryFolder();
const HDF5 = join(ROOT, "test", "io", "made", "pycbc_spec_H1.hdf");
const QUIET = join(ROOT, "test", "pulsars", "reference", "quiet.npz");
const PULSARS = ["pulsars", QUIET, ..."--red-noise fixed --frequencies 5 --models gaussian --workers 2".split(" ")];
const ARRAYS = { kind: "array", pulsars: 3, binaries: 3, frequencies: 3, backgroundFrequencies: 3, redNoise: "fixed" };

/** Runs a program in a shell that has first done `before`, with `after` at the end of its line. */
const inShell = (before: string, words: string[], after = "", options = {}) =>
  start(["bash", "-c", `${before}; exec "$@" ${after}`, "bash", ...words], { cwd, ...options });

/** A process that has ended, but that nobody has waited for, is a zombie. */
const isRunning = (pid: string) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));

describe.runIf(process.platform === "linux")("on Linux", () => {
  test.each([[PULSARS], [["analyze", HDF5]]])("%j prints the same under ulimit -v", async (args) => {
    const { stdout } = await start(command(...args)).finished;
    expect(await inShell("ulimit -v 8000000", command(...args)).finished).toMatchObject({ status: 0, stdout });
  });

  test("so does a study of arrays run, from a pipe", async () => {
    const study = JSON.stringify({ ...ARRAYS, maxSinusoids: 1, tolerance: 1, realizations: 2 });
    const words = command("sweep", "--out", "arrays", "--workers", "2");
    const { status, stderr } = await inShell("ulimit -v 16000000", words, `<(echo '${study}')`).finished;
    expect(status, stderr).toBe(0);
  });

  test("a limit that is too low is named", async () => {
    const { status, stderr } = await inShell("ulimit -v 1100000", command(...PULSARS, "--workers", "8")).finished;
    expect(status).toBe(1);
    expect(stderr).toMatch(/ulimit -v 1100000.*\n$/);
  });

  test("a script is told the remedy, and it works", async () => {
    const script = "require(process.argv[1]).readBand(process.argv[2]).catch((error) => console.log(error.message))";
    const words = [process.execPath, "-e", script, join(ROOT, "dist"), HDF5];
    const { stdout } = await inShell("ulimit -v 4000000", words).finished;
    const remedy = /ulimit -v.*(NODE_OPTIONS=[\w-]+)/.exec(stdout)?.[1];
    expect(remedy).toBeDefined();
    expect(await inShell(`ulimit -v 4000000; export ${remedy}`, words).finished).toMatchObject({
      status: 0,
      stdout: "",
    });
  });

  test.each([
    ["SIGTERM", 143],
    ["SIGKILL", null],
  ] as const)("%s to run leaves no busy kernel", async (signal, status) => {
    const busy = `import * as fs from "fs"; await 0; fs.writeFileSync("${signal}", String(process.pid)); while (true);`;
    const { child, finished } = start(command("run", saveNotebook(join(cwd, "busy.ipynb"), busy)), { cwd });
    const file = join(cwd, signal);
    const pid = await vi.waitUntil(() => existsSync(file) && readFileSync(file, "utf8"), { timeout: 120_000 });
    expect(isRunning(pid)).toBe(true);
    child.kill(signal);
    expect((await finished).status).toBe(status);
    await vi.waitUntil(() => !isRunning(pid), { timeout: 30_000 });
  });

  test.each([
    ["SIGTERM", 143],
    ["SIGKILL", null],
  ] as const)("%s also ends the second process of a command under a limit", async (signal, status) => {
    const out = join(cwd, `sweep-${signal}`);
    const words = command("sweep", studyFile(cwd, { ...SMALL, realizations: 100_000 }), "--out", out, "--workers", "1");
    const { child, finished } = inShell("ulimit -v 16000000", words);
    await vi.waitUntil(() => existsSync(out) && journalFiles(out).length > 0, { timeout: 60_000 });
    child.kill(signal);
    // This waits for the pipes to close, which both processes hold.
    expect((await finished).status).toBe(status);
    expect(existsSync(join(out, "results.csv"))).toBe(false);
  });

  test.each([
    [":", ["--version"], "> /dev/full"],
    [":", ["init", "copied"], "> /dev/full"],
    [":", ["analyze", HDF5, "--json"], "> /dev/full"],
    ["ulimit -f 1", ["analyze", HDF5, "--json"], "> half.json"],
  ])("a full disk on standard output is an error: %s; %j", async (before, args, after) => {
    const { status, stderr } = await inShell(before, command(...args), after).finished;
    expect(status).toBe(1);
    expect(stderr).toMatch(/^gw-stochastic: Cannot write to standard output [^\n]*\n$/);
  });
});
