import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { built, command, csvOf, ROOT, scratchFolders, start, studyFile } from "../studies/helpers";

const newFolder = scratchFolders();
const cluster = join(newFolder(), "cluster");
const env = { SLURM_CONF: join(cluster, "slurm.conf") };
const slurmLocal = (...args: string[]) => execFileSync("sh", [join(ROOT, "scripts", "slurm-local.sh"), ...args]);
const STUDY = { bins: [8], density: [0.5, 2], realizations: 6, seed: 3 };

let expected: string;
beforeAll(async () => {
  const out = newFolder();
  await built.sweep(STUDY, { out });
  expected = csvOf(out);
  slurmLocal("start", cluster);
});
afterAll(() => void slurmLocal("stop", cluster));

function logs(out: string, prefix: string) {
  const names = readdirSync(join(out, "slurm")).filter((name) => name.startsWith(prefix) && name.endsWith(".log"));
  return names.map((name) => readFileSync(join(out, "slurm", name), "utf8"));
}

test("the cluster listens on loopback only", () => {
  const ports = [...readFileSync(env.SLURM_CONF, "utf8").matchAll(/Port=(\d+)/g)].map((match) => Number(match[1]));
  const sockets = readFileSync("/proc/net/tcp", "utf8").matchAll(/: (\w{8}):(\w{4}) \S+ 0A/g);
  const listening = [...sockets].filter((match) => ports.includes(Number.parseInt(match[2], 16)));
  // The kernel lists an address with its first byte last.
  expect(listening.map((match) => match[1].slice(-2))).toEqual(["7F", "7F"]);
});

test("a submitted array and its merge give the results of one machine", async () => {
  const out = join(newFolder(), `it's "odd" $(touch x)`);
  const args = command(
    "slurm",
    studyFile(newFolder(), STUDY),
    "--out",
    out,
    "--shards",
    "2",
    "--wait",
    "--",
    "--time=5",
  );
  const { status, stderr } = await start(args, { env }).finished;
  expect(status, stderr).toBe(0);
  expect(logs(out, "shard")).toEqual(Array(2).fill(expect.stringContaining("Computed 6 realizations and reused 0.")));
  expect(logs(out, "merge")).toEqual([expect.stringContaining("Computed 0 realizations and reused 12.")]);
  expect(csvOf(out)).toBe(expected);
});

test("a plain sweep finishes what the array left undone", async () => {
  const out = newFolder();
  const study = studyFile(out, STUDY);
  expect((await start(command("slurm", study, "--out", out, "--shards", "3")).finished).status).toBe(0);
  const partial = await start(["sbatch", "--wait", "--array=1,3", "array.sh"], { env, cwd: join(out, "slurm") })
    .finished;
  expect(partial.status, partial.stderr).toBe(0);
  expect(existsSync(join(out, "results.csv"))).toBe(false);
  const { stdout } = await start(command("sweep", study, "--out", out)).finished;
  expect(stdout).toContain("Computed 4 realizations and reused 8.");
  expect(csvOf(out)).toBe(expected);
});

test("a job that Slurm refuses is an error", async () => {
  const out = newFolder();
  const args = command(
    "slurm",
    studyFile(out, STUDY),
    "--out",
    out,
    "--shards",
    "2",
    "--submit",
    "--",
    "--partition=none",
  );
  const { status, stderr } = await start(args, { env }).finished;
  expect(status).toBe(1);
  expect(stderr).toMatch(/invalid partition[\s\S]*Slurm refused/i);
});
