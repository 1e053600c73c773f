import { parseArgs } from "node:util";
import { namer } from "../io/provenance";
import { checkArrayName, saveArray } from "../io/pulsars/npz";
import { type ReadArrayOptions, readArray } from "../io/pulsars/read-array";
import { summarizeArray } from "../io/pulsars/summary";
import { saveReport } from "../notebook/array-tools";
import { checkReportName } from "../notebook/report";
import { InputError } from "../numerics/checks";
import type { AnyComparison } from "../pulsars/compare-models";
import { optimalStatistic } from "../pulsars/optimal-statistic";
import { compareOnThreads, type ThreadedOptions } from "../studies/array-threads";
import { list, number, prior } from "./analyze";
import { table, wrapped } from "./analyze-output";
import { checkSamplesName, type Draw, repeatCommand, saveSamples } from "./outputs";
import { inTerminal, wholeNumber } from "./study-arguments";

export const usage: string = `gw-stochastic pulsars FILE... [--seed N] [--json] [--report FILE.html] [options]

Asks whether the signal in a pulsar timing array is stochastic. Give one reduced .npz file, or the pulsars'
Feather files as enterprise and discovery write them, or their folder. A real array takes some minutes. The slope is
free, and a signal must beat common noise, errors of the clock and the ephemeris, and a line in one pulsar.

Data
  --span SECONDS          the span T (default: that of all the arrival times)
  --start SECONDS         the start, as MJD × 86400 (default: the first arrival time)
  --noise FILE            a noise dictionary in JSON, or a folder of them; it replaces that of each pulsar it names
  --components N          the frequencies of dispersion and scattering noise, where no key says (default 30)
  --dispersion-unit NAME  enterprise or temponest (default: the one that the likelihood prefers)
  --save FILE.npz         also save the reduced array, which is quicker to read

Models
  --models A,B,...        compare only these, at γ = 13/3 and with no other rivals: common, gaussian, mixture,
                          sinusoids, hybrid
  --red-noise NAME        integrated (default), or fixed at the files' values
  --frequencies N         how many frequencies the background and the sources use (default 14)
  --max-sinusoids N       default 4
  --prior NAME=LO:HI      the bounds of log10A, gamma or log10Strain, such as gamma=3:5; may be repeated
  --tolerance X           the standard error to reach on ln B, for models within 10 of the best (default 0.3)
  --max-sweeps N          the limit on work (default 80000, half that with --models, and more for a smaller tolerance)
  --seed N                default 1
  --workers N             threads (default: one for each core); the result does not depend on it

Output
  --json                  print the result for programs
  --report FILE.html      also write a page with charts, which opens offline
  --samples FILE          also write each model's posterior draws, as .csv or .parquet`;

const TEXT = { type: "string" } as const;
const FLAGS = {
  span: TEXT,
  start: TEXT,
  noise: TEXT,
  components: TEXT,
  "dispersion-unit": TEXT,
  save: TEXT,
  models: TEXT,
  "red-noise": TEXT,
  frequencies: TEXT,
  "max-sinusoids": TEXT,
  prior: { type: "string", multiple: true },
  tolerance: TEXT,
  "max-sweeps": TEXT,
  seed: TEXT,
  workers: TEXT,
  json: { type: "boolean" },
  report: TEXT,
  samples: TEXT,
} as const;

function asText(result: AnyComparison, snr: number): string {
  const { headline, questions, facts, models, sources, sourceNote, warnings } = summarizeArray(result);
  const statistic = ["Optimal S/N", `${snr.toFixed(2)}, at the best fit of a common spectrum`];
  return [
    headline && `${wrapped(`Answer: ${headline}`)}\n\n${table(questions)}`,
    [...facts, statistic].map(([label, text]) => label.padEnd(14) + text).join("\n"),
    table(models),
    sources.length > 0 && `Possible sources\n${table(sources)}`,
    sourceNote && wrapped(sourceNote),
    warnings.map((warning) => wrapped(`Warning: ${warning}`)).join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function samplesOf({ posteriors }: AnyComparison): Draw[] {
  return Object.entries(posteriors).flatMap(([model, draws]) =>
    draws.map(({ background, sources }) => {
      const { weights = [], ...law } = { ...background };
      const parameters = { ...law, ...Object.fromEntries(weights.map((weight, k) => [`weight_${k + 1}`, weight])) };
      return { model, parameters, sources: sources.toSorted((a, b) => b.snr - a.snr) };
    }),
  );
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: FLAGS });
  if (positionals.length === 0) throw new InputError(`Name the array's files.\n\n${usage}`);
  if (values.report !== undefined) checkReportName(values.report);
  if (values.samples !== undefined) checkSamplesName(values.samples, positionals);
  if (values.save !== undefined) checkArrayName(values.save);
  // The library checks names and ranges, so the flags need only be the right shape.
  const reading = {
    span: number("--span", values.span),
    start: number("--start", values.start),
    noise: values.noise,
    components: wholeNumber("--components", values.components),
    dispersionUnit: values["dispersion-unit"],
  } as ReadArrayOptions;
  const models = list(values.models);
  const options = {
    models,
    redNoise: values["red-noise"],
    backgroundFrequencies: wholeNumber("--frequencies", values.frequencies),
    maxSinusoids: wholeNumber("--max-sinusoids", values["max-sinusoids"]),
    priors: Object.fromEntries((values.prior ?? []).map(prior)),
    tolerance: number("--tolerance", values.tolerance),
    maxSweeps: wholeNumber("--max-sweeps", values["max-sweeps"]),
    seed: number("--seed", values.seed),
    workers: wholeNumber("--workers", values.workers),
    strainLimits: models?.includes("gaussian") ?? true,
  } as ThreadedOptions;

  const array = await inTerminal("Reducing", (watch) => readArray(positionals, { ...reading, ...watch }), "Stopped.");
  if (values.save !== undefined) saveArray(values.save, array);
  const result = await inTerminal(
    "Sampling",
    (watch) => compareOnThreads(array, { ...options, ...watch }, !models),
    "Stopped.",
    true,
  );
  const nameOf = namer([positionals, values.noise ?? []].flat());
  const flags = { ...values, ...(values.noise && { noise: nameOf(values.noise) }) };
  result.provenance.repeat = repeatCommand("pulsars", positionals.map(nameOf), flags);
  const statistic = optimalStatistic(array, result.bestFit);
  const json = { ...result, posteriors: undefined, optimalStatistic: statistic };
  console.log(values.json ? JSON.stringify(json, null, 2) : asText(result, statistic.snr));
  if (values.samples !== undefined) saveSamples(values.samples, samplesOf(result));
  if (values.report === undefined) return;
  await saveReport(values.report, array, result);
  console.error(`Report: ${values.report}`);
}
