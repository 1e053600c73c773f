import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkNumber, InputError } from "../numerics/checks";
import { MAX_WORKERS } from "./compute";
import { digest } from "./digest";
import { planStudy } from "./plan";
import type { Study } from "./study";
import { explainDiskError, MAX_SHARDS, openJournal } from "./sweep";

export interface JobArray {
  out: string;
  shards: number;
  /** Cores for each shard. */
  workers: number;
  /** How a compute node runs gw-stochastic. */
  command: string[];
  /** Given to sbatch as they stand. */
  sbatchOptions: string[];
}

/** A word that a POSIX shell takes literally. */
export function shellQuote(word: string): string {
  return /^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const words = (list: string[]): string => list.map(shellQuote).join(" ");

// #SBATCH lines have quoting rules of their own, so no path or option of the user's goes into one.
function scripts(
  { out, shards, workers, command, sbatchOptions }: JobArray,
  studyFile: string,
): Record<string, string> {
  const sweep = words([...command, "sweep", studyFile, "--out", out, "--workers", String(workers)]);
  const resources = `#SBATCH --ntasks=1\n#SBATCH --cpus-per-task=${workers}`;
  const sbatch = words(["sbatch", "--parsable", ...sbatchOptions]);
  return {
    "array.sh": `#!/bin/sh
#SBATCH --job-name=gw-stochastic
#SBATCH --array=1-${shards}
${resources}
#SBATCH --output=shard-%A-%a.log
exec ${sweep} --shard "$SLURM_ARRAY_TASK_ID/${shards}"
`,
    "merge.sh": `#!/bin/sh
#SBATCH --job-name=gw-stochastic-merge
${resources}
#SBATCH --output=merge-%j.log
exec ${sweep}
`,
    "submit.sh": `#!/bin/sh
# Submits the shards, then a job that finishes whatever they leave and merges. Arguments go to that job's sbatch.
set -eu
cd ${shellQuote(join(out, "slurm"))}
array=$(${sbatch} array.sh)
echo "Submitted the shards as job $array."
merge=$(${sbatch} --dependency="afterany:\${array%%;*}" "$@" merge.sh)
echo "The merge is job $merge."
`,
  };
}

/** Writes a study's Slurm scripts into `out`/slurm, and returns the path of the one that submits them. */
export function writeJobArray(study: Study, job: JobArray): string {
  const { points, realizations } = planStudy(study);
  checkNumber("--workers", job.workers, { integer: true, min: 1, max: MAX_WORKERS });
  checkNumber("--shards", job.shards, { integer: true, min: 1, max: MAX_SHARDS });
  if (job.shards > points.length * realizations) {
    throw new InputError(`The study has only ${points.length * realizations} rows. Ask for at most that many shards.`);
  }
  const out = resolve(job.out);
  if (/[%\\]/.test(out)) {
    throw new InputError(
      `Slurm takes % and \\ in a log's path for patterns, and ${out} has one. Choose another folder.`,
    );
  }
  const folder = join(out, "slurm");
  // The jobs read a copy, so that editing the study does not change those still in the queue.
  const text = `${JSON.stringify(study, null, 2)}\n`;
  const studyFile = join(folder, `study-${digest(text)}.json`);
  try {
    openJournal(out);
    mkdirSync(folder, { recursive: true });
    writeFileSync(studyFile, text);
    for (const [name, script] of Object.entries(scripts({ ...job, out }, studyFile))) {
      writeFileSync(join(folder, name), script, { mode: 0o755 });
    }
  } catch (error) {
    throw explainDiskError(error, job.out);
  }
  return join(folder, "submit.sh");
}
