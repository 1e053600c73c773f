import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { checkChoice, InputError } from "../../numerics/checks";
import { executeNotebook } from "./execute";
import { type Notebook, readNotebook, writeNotebook } from "./ipynb";
import { readParameters, setParameters } from "./parameters";
import { notebookProvenance } from "./provenance";
import { executedPath, ResultsFolder } from "./results-folder";

export interface RunOptions {
  /** The folder for the executed notebooks, their figures and the site. Without it each notebook replaces its source. */
  out?: string;
  /** New values for parameters, as typed. */
  values: Map<string, string>;
  /** How many notebooks run at once. */
  jobs?: number;
  signal: AbortSignal;
  /** Hears of each notebook as it ends. */
  onDone(name: string, seconds: number, failure?: string): void;
  onStatus(name: string, text: string): void;
}

interface Job {
  name: string;
  path: string;
  target: string;
  notebook: Notebook;
}

/** A folder stands for the notebooks in it, which also serves shells that expand no wildcards. */
function expand(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith(".ipynb"));
  if (names.length === 0) throw new InputError(`There are no notebooks (.ipynb) in ${path}.`);
  return names.sort().map((name) => join(path, name));
}

/** Reads and checks everything, so that a mistake is found before any notebook runs. */
function plan(paths: string[], { out, values }: RunOptions): Job[] {
  const jobs = paths.flatMap(expand).map((path) => {
    const name = basename(path, ".ipynb");
    const target = out === undefined ? path : executedPath(out, name);
    return { name, path, target, notebook: readNotebook(path) };
  });
  for (const job of jobs) {
    const twin = jobs.find((other) => other !== job && resolve(other.target) === resolve(job.target));
    if (twin)
      throw new InputError(`${job.path} and ${twin.path} would both be saved as ${job.target}. Run them apart.`);
    if (out !== undefined && existsSync(job.target) && realpathSync(job.target) === realpathSync(job.path)) {
      throw new InputError(`This would overwrite ${job.path}. Choose another --out, or say --in-place.`);
    }
  }
  if (values.size === 0) return jobs;
  const known = [...new Set(jobs.flatMap((job) => [...readParameters(job.notebook).keys()]))];
  if (known.length === 0) throw new InputError('--set needs a cell tagged "parameters" that declares the name.');
  for (const name of values.keys()) checkChoice("parameter", name, known);
  return jobs.map((job) => ({ ...job, notebook: setParameters(job.notebook, values) }));
}

async function runJob({ name, path, notebook }: Job, options: RunOptions, results?: ResultsFolder) {
  const onStatus = (text: string) => options.onStatus(name, text);
  const provenance = notebookProvenance(path, notebook, options.values);
  const executed = await executeNotebook(notebook, { cwd: dirname(resolve(path)), signal: options.signal, onStatus });
  if (options.signal.aborted) return "interrupted";
  if (results) await results.add(name, executed.notebook, provenance);
  else if (!executed.failure) writeNotebook(path, executed.notebook);
  return executed.failure && `${path}: ${executed.failure}`;
}

/** Executes notebooks side by side, each in its own folder and kernel. One that fails does not stop the others. */
export async function runNotebooks(paths: string[], options: RunOptions): Promise<void> {
  const waiting = plan(paths, options);
  const names = waiting.map((job) => job.name);
  const results = options.out === undefined ? undefined : new ResultsFolder(options.out, names);
  const work = async () => {
    for (let job = waiting.shift(); job && !options.signal.aborted; job = waiting.shift()) {
      const started = performance.now();
      const failure = await runJob(job, options, results);
      options.onDone(job.name, (performance.now() - started) / 1000, failure);
    }
  };
  // Each kernel holds a compiler of some 300 MB, so more than a few would only crowd memory.
  const jobs = options.jobs ?? Math.min(availableParallelism(), 4);
  await Promise.all(Array.from({ length: Math.min(jobs, waiting.length) }, work));
  await results?.writeIndex();
}
