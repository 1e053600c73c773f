import { parseArgs } from "node:util";
import { priorFamily } from "../inference/priors/families";
import { type AnalyzeOptions, analyzeFiles } from "../io/analyze-files";
import { namer } from "../io/provenance";
import type { FileProgress } from "../io/table";
import { checkReportName, saveReport } from "../notebook/report";
import { checkNumber, describe, InputError } from "../numerics/checks";
import { type Progress, terminalProgress } from "../studies/progress";
import { asJson, asText } from "./analyze-output";
import { drawSamples } from "./analyze-samples";
import { checkSamplesName, repeatCommand, saveSamples } from "./outputs";

export const usage: string = `gw-stochastic analyze FILE [FILE2] [--band LO:HI] [--scale auto|X] [--seed N] [--json] [options]

Asks whether the signal common to two channels is stochastic. One channel is judged as a whole.
Files hold spectra (frequency,s1_re,s1_im,s2_re,s2_im) or time series (time,s1,s2, or one file for each
detector), as text tables, NumPy .npy or .npz, or HDF5. What has to be guessed about a file is printed.
The models assume co-located detectors and white noise.

Data
  --band LO:HI        the frequencies to use, HI excluded: in Hz, or in a spectrum's own units (default: all)
  --scale auto|X      divide both channels by X; auto (the default) suits the noise to the priors
  --sample-rate HZ    for a time series with no time stamps
  --span START:END    the stretch of a time series to use, in seconds on its own clock (default: all)
  --taper FRACTION    the part of a time series under the Tukey window's slopes (default 0.125; 0 for none)
  --columns A,B,...   name the columns in place of a header, such as time,s1,s2; "-" skips one
  --channels A[,B]    pick channels or HDF5 datasets by name
  --decimal .|,       the decimal mark, where a table leaves it open

Answer
  --simulations N     also give each question's false-alarm probability, from N simulated data sets

The paper's comparison
  --models A,B,...    from gaussian, mixture, sinusoids, hybrid, student, binMixture, or a background's name
                      with Hybrid, such as mixtureHybrid (default: the first four)
  --prior NAME=PRIOR  a prior after scaling, such as amplitude=0:30 (flat), amplitude=logUniform:0.1:1000,
                      amplitude=powerLaw:-4:2:1000 or maxSinusoids=20; may be repeated
  --matched           start from the answer's matched priors instead of the paper's
  --count-prior NAME  paper (default), normalized or geometric
  --method NAME       fast (default) or rjmcmc

Both
  --tolerance X       the standard error to reach on each ln B (default 0.1, at least 0.001)
  --seed N            default 1

Output
  --json              print the result for programs
  --report FILE.html  also write a page with charts, which opens offline
  --samples FILE      also write 2000 posterior draws of each model in the comparison, as .csv or .parquet`;

const TEXT = { type: "string" } as const;
const FLAGS = {
  band: TEXT,
  scale: TEXT,
  "sample-rate": TEXT,
  span: TEXT,
  taper: TEXT,
  columns: TEXT,
  channels: TEXT,
  decimal: TEXT,
  models: TEXT,
  prior: { type: "string", multiple: true },
  matched: { type: "boolean" },
  simulations: TEXT,
  "count-prior": TEXT,
  tolerance: TEXT,
  method: TEXT,
  seed: TEXT,
  json: { type: "boolean" },
  report: TEXT,
  samples: TEXT,
} as const;

const isNumber = (text: string): boolean => text.trim() !== "" && Number.isFinite(Number(text));
export const list = (text?: string): string[] | undefined => text?.split(",").map((item) => item.trim());

export function number(flag: string, text: string | undefined, expected = "a number"): number | undefined {
  if (text === undefined) return undefined;
  if (isNumber(text)) return Number(text);
  throw new InputError(`${flag} takes ${expected}; got ${describe(text)}.`);
}

function range(flag: string, text: string | undefined): [number, number] | undefined {
  if (text === undefined) return undefined;
  const ends = text.split(":");
  if (ends.length === 2 && ends.every(isNumber)) return [Number(ends[0]), Number(ends[1])];
  throw new InputError(`${flag} takes two numbers and a colon, such as 150:151; got ${describe(text)}.`);
}

export function prior(text: string): [string, unknown] {
  const [, name, value] = /^(\w+)=(.*)$/.exec(text) ?? [];
  if (!name) throw new InputError(`--prior takes NAME=LO:HI, such as amplitude=0:30; got ${describe(text)}.`);
  // A named prior is written logUniform:0.1:1000, or as in code.
  const [, family, listed] = /^([A-Za-z]\w*)[:(](.*?)\)?$/.exec(value) ?? [];
  if (!family) return [name, (value.includes(":") ? range : number)(`--prior ${name}`, value)];
  const keys = [...priorFamily(family).shape, "lower", "upper"];
  const numbers = listed.split(/[:,]/);
  if (numbers.length !== keys.length || !numbers.every(isNumber)) {
    throw new InputError(
      `--prior ${name} takes ${[family, ...keys.map((key) => key.toUpperCase())].join(":")}; got ${describe(value)}.`,
    );
  }
  return [name, { name: family, ...Object.fromEntries(keys.map((key, i) => [key, Number(numbers[i])])) }];
}

/** One bar at a time, and none for a stage that is over in a step or two. */
function progressBars(): { onProgress: FileProgress; close(): void } {
  let current: { stage: string; bar: Progress } | undefined;
  const onProgress: FileProgress = (stage, done, total) => {
    if (total <= 2 && done > 0) return;
    if (current?.stage !== stage) current = { stage, bar: terminalProgress(stage) };
    current.bar.update(done, total);
    if (done === total) current.bar.close();
  };
  return { onProgress, close: () => current?.bar.close() };
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: FLAGS });
  if (positionals.length < 1 || positionals.length > 2) {
    throw new InputError(
      `Name one data file, or one for each of two detectors; got ${positionals.length}.\n\n${usage}`,
    );
  }
  if (values.report !== undefined) checkReportName(values.report);
  if (values.samples !== undefined) checkSamplesName(values.samples, positionals);
  // The library checks names and ranges, so the flags need only be the right shape.
  const options = {
    band: range("--band", values.band),
    scale: values.scale === "auto" ? "auto" : number("--scale", values.scale, '"auto" or a number'),
    sampleRate: number("--sample-rate", values["sample-rate"]),
    span: range("--span", values.span),
    taper: number("--taper", values.taper),
    columns: list(values.columns),
    channels: list(values.channels),
    decimal: values.decimal,
    models: list(values.models),
    priors: Object.fromEntries((values.prior ?? []).map(prior)),
    matched: values.matched,
    simulations: number("--simulations", values.simulations),
    countPrior: values["count-prior"],
    tolerance: number("--tolerance", values.tolerance),
    method: values.method,
    seed: number("--seed", values.seed),
  } as AnalyzeOptions;

  // Time goes as the inverse square, so below this a run would only sample until its limit on work.
  if (options.tolerance !== undefined) checkNumber("--tolerance", options.tolerance, { min: 0.001 });

  const { onProgress, close } = progressBars();
  const analysis = await analyzeFiles(positionals, { ...options, onProgress }).finally(close);
  analysis.provenance.repeat = repeatCommand("analyze", positionals.map(namer(positionals)), values);
  console.log(values.json ? asJson(analysis) : asText(analysis));
  if (values.report !== undefined) {
    await saveReport(values.report, analysis);
    console.error(`Report: ${values.report}`);
  }
  if (values.samples !== undefined) saveSamples(values.samples, drawSamples(analysis, options));
}
