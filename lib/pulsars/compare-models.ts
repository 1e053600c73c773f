import { checkKeys, InputError } from "../numerics/checks";
import type { Estimate } from "../numerics/log-space";
import { quantile } from "../numerics/moments";
import { type ArrayAnswer, answerOf } from "./answer";
import type { PulsarArray } from "./array";
import type { PowerLaw } from "./physics";
import {
  type ArrayDraw,
  type BackgroundSummary,
  drawsOf,
  type FoundArraySource,
  findSources,
  markCorrelated,
  pulsarWithLine,
  summarizeBackground,
} from "./posterior";
import { Evidences } from "./sampler/evidences";
import { type Job, type JobOutput, parametersOf, runJob } from "./sampler/jobs";
import type { Dispatch } from "./sampler/levels";
import { STRAIN_LIMITS } from "./sampler/tuning";
import {
  ANALYSIS_OPTIONS,
  type AnalysisOptions,
  type AnyModel,
  MODELS,
  type Model,
  resolveSettings,
  type Settings,
} from "./settings";
import { answerWarnings, FIXED_RED_NOISE, warningsOf } from "./warnings";

export interface CompareArrayOptions<Chosen extends Model = Model> extends AnalysisOptions<Chosen> {
  /** Also find the upper limit on a source's strain at each frequency, which takes a fifth longer. Default false. */
  strainLimits?: boolean;
  /** Hears the sweeps that are done, and the most that the run may take. It usually ends well before. */
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

/** Lists by the number of sources, from 0. One is empty if no model needed it. */
export type ByCount = Record<"backgroundOff" | "backgroundOn", number[]>;

export interface ArrayComparison<Chosen extends Model = Model> {
  formatVersion: 1;
  /** It needs all five models. */
  answer: Model extends Chosen ? ArrayAnswer : undefined;
  array: Pick<PulsarArray, "names" | "positions" | "span" | "start" | "dispersionUnit" | "unmodelled">;
  settings: Settings;
  /** ln of the evidence of red noise alone, over the likelihood with no red noise. */
  lnEvidenceNoise: number;
  /** ln B of each model against noise, with one standard error. */
  lnBayes: Record<Chosen, Estimate> & Partial<Record<AnyModel, Estimate>>;
  lnBayesByCount: ByCount;
  lnBayesByCountError: ByCount;
  /** ln B of `gaussian` against `common`: the field's evidence for Hellings–Downs correlations. */
  correlations?: Estimate;
  /** Equally weighted draws of each model. Red noise is left out. */
  posteriors: Partial<Record<Model, ArrayDraw[]>>;
  background?: BackgroundSummary;
  /** Most probable first. */
  sources: FoundArraySource[];
  /** The 95% upper limit on one source beside the Gaussian background, over the whole sky, for a prior uniform in strain. */
  strainLimits?: { frequency: number; log10Strain: number }[];
  /** The common spectrum's posterior median, and the most probable red noise under it. `optimalStatistic` takes it. */
  bestFit: { redNoise: PowerLaw[]; background: PowerLaw & { frequencies: number } };
  sweeps: number;
  warnings: string[];
}

/** A result for any choice of models. */
export type AnyComparison = Omit<ArrayComparison<never>, "answer"> & { answer?: ArrayAnswer };

/** Does the jobs of one run, on any threads. */
export type Executor = (job: Job) => Promise<unknown>;

export const RUN_OPTIONS: readonly string[] = [...ANALYSIS_OPTIONS, "strainLimits", "onProgress", "signal"];

export function checkComparison(
  array: PulsarArray,
  options: CompareArrayOptions,
  rivals: boolean,
  otherKeys: readonly string[] = [],
): Settings {
  checkKeys("pulsars.compareModels", options, [...RUN_OPTIONS, ...otherKeys]);
  const settings = resolveSettings(array, options, rivals);
  if (options.strainLimits && !settings.models.includes("gaussian")) {
    throw new InputError(
      'strainLimits are measured beside the Gaussian background, so models must include "gaussian".',
    );
  }
  return settings;
}

/** The comparison with checked settings. Without an executor, its jobs are done on this thread. */
export async function compare(
  array: PulsarArray,
  settings: Settings,
  options: CompareArrayOptions,
  executor?: Executor,
): Promise<AnyComparison> {
  const { models, backgroundFrequencies: bins } = settings;
  const parameters = parametersOf(array, settings);
  const work = { done: 0, started: 0, most: settings.maxSweeps };
  const forLimits = options.strainLimits ? bins * STRAIN_LIMITS.sweeps : 0;
  let queue: Promise<unknown> = Promise.resolve();
  // One job at a time, with a pause before each in which an interrupt can be heard.
  const here: Executor = (job) => {
    queue = queue
      .then(() => new Promise((resolve) => setTimeout(resolve)))
      .then(() => options.signal?.throwIfAborted());
    queue = queue.then(() => runJob(parameters, settings.seed, job));
    return queue;
  };
  const dispatch: Dispatch = async (name, label, input, sweeps) => {
    work.started += sweeps;
    const output = await (executor ?? here)({ name, label, input });
    work.done += sweeps;
    options.onProgress?.(work.done, Math.max(work.most + forLimits, work.started + 1));
    return output as JobOutput<typeof name>;
  };

  const evidences = await Evidences.measure(
    array.names.length,
    settings,
    dispatch,
    () => settings.maxSweeps - work.started,
  );
  const { levels } = evidences;
  work.most = work.started;
  const limits = Array.from({ length: options.strainLimits ? bins : 0 }, async (_, k) => {
    const draws = await dispatch("strains", `${k}`, { ...levels.on[0].input, cycles: k + 1 }, STRAIN_LIMITS.sweeps);
    return { frequency: (k + 1) / array.span, log10Strain: quantile(Float64Array.from(draws).sort(), 0.95) };
  });
  const strainLimits = options.strainLimits ? await Promise.all(limits) : undefined;

  const byCount = (key: keyof Estimate): ByCount => {
    const [backgroundOff, backgroundOn] = [levels.off, levels.on].map((ladder) =>
      ladder.length > 1 ? ladder.map((level) => evidences.read(evidences.only(level))[key]) : [],
    );
    return { backgroundOff, backgroundOn };
  };
  const posteriors = Object.fromEntries(models.map((model) => [model, drawsOf(evidences, parameters, [model])]));
  const withSources = models.filter((model) => model === "sinusoids" || model === "hybrid");
  const lnSources =
    withSources.length > 0 ? evidences.between(withSources, ["noise", ...evidences.models]).value : undefined;
  const { names, positions, span, start, dispersionUnit, unmodelled } = array;
  const peaks =
    lnSources === undefined ? [] : findSources(drawsOf(evidences, parameters, withSources), span, Math.exp(lnSources));
  const sources = settings.rivals ? await markCorrelated(peaks, evidences, span, dispatch) : peaks;
  options.onProgress?.(work.done, work.done);

  const withLine = (model: AnyModel): string => pulsarWithLine(evidences, parameters, model);
  const answer = models.length === MODELS.length ? answerOf(evidences, sources, withLine) : undefined;
  const hasLine =
    evidences.best(["noise", ...evidences.models]) === "gaussian+line" &&
    evidences.between(["gaussian+line"], ["gaussian"]).value > Math.log(3);
  const warnings = [
    ...(options.redNoise === "fixed" && !array.isSimulated ? [FIXED_RED_NOISE] : []),
    ...(array.warnings ?? []),
    ...warningsOf(evidences, settings),
    ...(answer ? answerWarnings(answer, settings, hasLine ? withLine("gaussian+line") : undefined) : []),
  ];
  const lnBayes = evidences.models.map((model) => [model, evidences.between([model], ["noise"])]);
  const { log10A, gamma } = parameters.background(levels.bestBackground);
  return {
    formatVersion: 1,
    answer,
    array: {
      names,
      positions,
      span,
      start,
      ...(dispersionUnit && { dispersionUnit }),
      ...(unmodelled && { unmodelled }),
    },
    settings,
    lnEvidenceNoise: levels.lnEvidenceNoise + parameters.detectors.lnOffset,
    lnBayes: Object.fromEntries(lnBayes),
    lnBayesByCount: byCount("value"),
    lnBayesByCountError: byCount("error"),
    ...(levels.on[0] && { correlations: evidences.between(["gaussian"], ["common"]) }),
    posteriors,
    ...(posteriors.gaussian && {
      background: summarizeBackground(posteriors.gaussian, posteriors.mixture, span, bins),
    }),
    sources,
    ...(strainLimits && { strainLimits }),
    bestFit: { redNoise: [...levels.bestRedNoise], background: { log10A, gamma, frequencies: bins } },
    sweeps: work.done,
    warnings,
  };
}

/**
 * The evidence of every model for a pulsar timing array, under priors of your choice. For an answer, use `classify`.
 *
 * @example (await pulsars.compareModels(array, { seed: 1 })).correlations
 */
export async function compareModels<Chosen extends Model = Model>(
  array: PulsarArray,
  options: CompareArrayOptions<Chosen> = {},
): Promise<ArrayComparison<Chosen>> {
  return compare(array, checkComparison(array, options, false), options) as Promise<ArrayComparison<Chosen>>;
}
