import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { built, journalFiles, ROOT, SMALL, scratchFolders, start } from "./helpers";

// Laid out as a checkout is: notebooks/ beside data/.
const root = scratchFolders()();
const cwd = join(root, "notebooks");

beforeAll(async () => {
  mkdirSync(cwd);
  await built.sweep(SMALL, { out: join(root, "data", "small"), workers: 1 });
  rmSync(join(root, "data", "small", "rows"), { recursive: true });
});

/** Runs a study as a script does, and returns what it says, its rows, and whether it had to compute any. */
async function runStudy(study: object, options = {}) {
  const script = `require(process.argv[1]).runStudy(JSON.parse(process.argv[2]), { workers: 1 })
    .then((table) => console.log(JSON.stringify(table.toRecords())))`;
  const args = [process.execPath, "-e", script, join(ROOT, "dist"), JSON.stringify(study)];
  const { status, stdout, stderr } = await start(args, { cwd, ...options }).finished;
  expect(status, stderr).toBe(0);
  const lines = stdout.trim().split("\n");
  return { said: lines.slice(0, -1).join("\n"), rows: JSON.parse(lines.at(-1) as string), computed: /░/.test(stderr) };
}

const stored = () => built.readStudy(join(root, "data", "small")).toRecords();

test("a part of a stored study is loaded, and nothing is written", async () => {
  expect(await runStudy({ ...SMALL, density: 2, realizations: 4 })).toEqual({
    said: "Loaded 4 realizations from the stored results in data/.",
    rows: stored().slice(6, 10),
    computed: false,
  });
  expect(existsSync(join(root, ".cache"))).toBe(false);
});

test("the rest is computed once, into a cache that git ignores, and reads the same the second time", async () => {
  const larger = { ...SMALL, realizations: 7 };
  const first = await runStudy(larger);
  expect(first).toMatchObject({ said: expect.stringMatching(/^Loaded 12 of 14 .* computed the rest/), computed: true });
  expect(await runStudy(larger)).toEqual({ ...first, computed: false });
  expect(readFileSync(join(root, ".cache", "gw-stochastic", ".gitignore"), "utf8")).toBe("*\n");
  expect(journalFiles(join(root, "data"))).toEqual([]);

  // A fresh run trusts neither data/ nor the cache.
  const fresh = await runStudy(larger, { env: { GW_STOCHASTIC_FRESH: "1" } });
  expect(fresh).toEqual({ said: "Computed 14 realizations on this machine.", rows: first.rows, computed: true });
  const lines = journalFiles(join(root, ".cache")).flatMap((file) =>
    readFileSync(file, "utf8").match(/"realization"/g),
  );
  expect(lines).toHaveLength(2 + 14);
});

test("other priors are not served from data/, and failures are shown with their seeds", async () => {
  const { seed } = stored()[3];
  const { said } = await runStudy(
    { ...SMALL, priors: { signalVariance: [0, 5] } },
    { fault: { action: "throw", seed } },
  );
  expect(said).toContain("Computed 12 realizations");
  expect(said).toContain(`Realization 4 (seed ${seed})`);
});
