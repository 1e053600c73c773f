import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run as analyze } from "../../lib/cli/analyze";
import { run as slurm } from "../../lib/cli/slurm";
import { run as sweep } from "../../lib/cli/sweep";
import { readStudyFile } from "../../lib/studies/study-file";
import { SMALL, scratchFolders, studyFile } from "./helpers";

const newFolder = scratchFolders();
const out = newFolder();
const study = studyFile(out, SMALL);

test.each([
  [sweep, ["--out", out, "--shard", "0/4"], /I from 1 to N/],
  [sweep, ["--out", out, "--shard", "5/4"], /I from 1 to N/],
  [sweep, ["--out", out, "--workers", "two"], /--workers takes a whole number/],
  [sweep, ["--out", out, "--workers", "9999"], /workers must be.*at most 256/],
  [analyze, ["--tolerance", "1e-12"], /--tolerance must be.*at least 0.001/],
  [sweep, [], /--out DIR/],
  [slurm, ["--out", out], /--shards N/],
  [slurm, ["--out", out, "--shards", "13"], /only 12 rows/],
  [slurm, ["--out", join(out, "100%j"), "--shards", "2"], /patterns/],
  [slurm, ["--out", out, "--shards", "4", "--", "--array=0-3"], /shards from 1 to 4/],
  [slurm, ["--out", out, "--shards", "4", "--", "-a", "1,5"], /shards from 1 to 4/],
  [slurm, ["--out", out, "--shards", "4", "--", "-c", "two"], /--cpus-per-task takes a whole number/],
  [slurm, ["--out", out, "--shards", "4", "--", "-o"], /-o needs a value/],
  [slurm, ["--out", out, "--shards", "4", "--", "--time=5", "job.sh"], /Only options for sbatch/],
])("bad arguments %# are refused", async (run, flags, message) => {
  await expect(run([study, ...flags])).rejects.toThrow(message);
});

test("a study file may come from a Windows editor, and complaints name it", () => {
  const file = join(newFolder(), "mine.json");
  expect(() => readStudyFile(file)).toThrow(/Cannot read the study .*mine.json/);
  for (const encoding of ["utf8", "utf16le"] as const) {
    writeFileSync(file, `\ufeff${JSON.stringify(SMALL)}\r\n`, encoding);
    expect(readStudyFile(file)).toEqual(SMALL);
  }
  writeFileSync(file, "{ bins: 8 }");
  expect(() => readStudyFile(file)).toThrow(/mine.json is not JSON/);
  writeFileSync(file, '{ "realisations": 8 }');
  expect(() => readStudyFile(file)).toThrow(/mine.json: .*Did you mean "realizations"/);
});

test.each(["population", "bins", "priors", "models", "seed"])(
  "a study with 200,000 nested arrays as %s is refused",
  (key) => {
    const file = join(newFolder(), "deep.json");
    writeFileSync(file, `{ "realizations": 1, "${key}": ${"[".repeat(200_000)}${"]".repeat(200_000)} }`);
    expect(() => readStudyFile(file)).toThrow(/^.*deep.json: .{20,400}$/);
  },
);
