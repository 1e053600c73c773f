/** The default method: each background by itself, and then bridges between the counts of sinusoids on it. */
import type { CountEvidence } from "../../inference/counts/model";
import { CountSampler } from "../../inference/counts/sampler";
import type { Background } from "../../models/backgrounds/background";
import { GAUSSIAN, NO_BACKGROUND } from "../../models/backgrounds/gaussian";
import { hybridName, lnCountPrior, partsOf } from "../../models/names";
import { type BestFits, findBestFits } from "../../models/sinusoids/best-fits";
import { type SinusoidModel, sinusoidModel } from "../../models/sinusoids/model";
import type { State } from "../../models/sinusoids/state";
import type { Estimate } from "../../numerics/log-space";
import { randomStream } from "../../numerics/random";
import { pressedSinusoidWarnings } from "../pressed";
import type { Settings } from "../settings";
import { backgroundEvidence, lnReferenceEvidence } from "./backgrounds";
import { type Evidences, toleranceWarning, WORK } from "./evidences";

/** The chains behind the evidence of sinusoids on one background. */
export interface SinusoidRun {
  model: SinusoidModel;
  sampler: CountSampler<State>;
}

export interface FastEvidences extends Evidences {
  runs: Map<Background, SinusoidRun>;
  best?: BestFits;
}

/** Starts the chains of up to `maxCount` sinusoids on a background whose own ln Z is `zero`. */
export function startRun(
  best: BestFits,
  background: Background,
  zero: Estimate,
  settings: Settings,
  { maxCount, mostFits }: { maxCount?: number; mostFits?: number },
): SinusoidRun {
  const { priors, countPrior, tolerance, seed } = settings;
  const model = sinusoidModel(best, background, { ...priors, maxSinusoids: maxCount ?? priors.maxSinusoids });
  const options = { zero, lnPrior: lnCountPrior(countPrior, priors.maxSinusoids), tolerance, mostFits };
  return { model, sampler: new CountSampler(model, options, randomStream(seed, "sinusoids", background.name)) };
}

/** Whether a run's total is clearly below `lnFloor`. */
export function isBelow({ sampler }: SinusoidRun, lnFloor: number): boolean {
  return sampler.isComplete && sampler.total.value + 3 * sampler.total.error < lnFloor;
}

/** Refines a run until it meets the tolerance, uses up its `work`, or `isEnough`. Says which. */
export function refineUntil(
  { sampler }: SinusoidRun,
  isEnough: () => boolean,
  work: number,
): "met" | "spent" | "enough" {
  for (let spent = 0; !sampler.refine(spent); spent = sampler.chains.work) {
    if (isEnough()) return "enough";
    if (sampler.chains.work > work) return "spent";
  }
  return "met";
}

export function evidenceOf({ sampler }: SinusoidRun, lnReference: number): CountEvidence {
  const { values, errors, total } = sampler.evidence();
  return {
    values: values.map((value) => value - lnReference),
    errors,
    total: { value: total.value - lnReference, error: total.error },
  };
}

export function shortfallWarning(name: string, { sampler }: SinusoidRun, tolerance: number): string {
  const { total, isComplete, chains } = sampler;
  if (!isComplete)
    return `ln B for the ${name} model is only a lower bound: counts above ${chains.top} were not reached.`;
  if (total.error > tolerance) return toleranceWarning(name, total.error, tolerance);
  return `The chains of the ${name} model ran too briefly for the error of its ln B to be sure.`;
}

/** With `brief`, no model gets more than a short run. */
export function fastEvidences(settings: Settings, brief: boolean = false): FastEvidences {
  const { channels, priors, tolerance } = settings;
  const parts = partsOf(settings.models, settings.countPrior);
  const lnReference = lnReferenceEvidence(channels, priors);
  const evidences: FastEvidences = { backgrounds: new Map(), withSinusoids: new Map(), runs: new Map(), warnings: [] };
  const work = brief ? WORK.brief : WORK.full;

  const lnEvidences = new Map<Background, Estimate>([[NO_BACKGROUND, { value: lnReference, error: 0 }]]);
  for (const background of parts.backgrounds) {
    // A background's own error is part of that of the sinusoids on it.
    const share = background !== GAUSSIAN && parts.withSinusoids.includes(background) ? 0.5 : 1;
    const { lnEvidence, warnings } = backgroundEvidence(
      background,
      { ...settings, tolerance: share * tolerance },
      work,
    );
    lnEvidences.set(background, lnEvidence);
    evidences.backgrounds.set(background, { value: lnEvidence.value - lnReference, error: lnEvidence.error });
    evidences.warnings.push(...warnings);
    if (lnEvidence.error > tolerance)
      evidences.warnings.push(toleranceWarning(background.name, lnEvidence.error, tolerance));
  }
  if (parts.withSinusoids.length === 0) return evidences;

  const best = findBestFits(channels, priors);
  const limits = brief ? { mostFits: WORK.briefFits } : {};
  for (const background of parts.withSinusoids) {
    const run = startRun(best, background, lnEvidences.get(background) as Estimate, settings, limits);
    run.sampler.refine(WORK.brief);
    evidences.runs.set(background, run);
  }
  // The best first, so that the others are measured against a value that is settled.
  const runs = [...evidences.runs].sort(([, a], [, b]) => b.sampler.total.value - a.sampler.total.value);
  let lnBest = Math.max(...[...lnEvidences.values()].map(({ value }) => value));
  for (const [background, run] of runs) {
    const outcome = refineUntil(run, () => isBelow(run, lnBest - WORK.farBehind), work);
    lnBest = Math.max(lnBest, run.sampler.total.value);
    const evidence = evidenceOf(run, lnReference);
    evidences.withSinusoids.set(background, evidence);
    evidences.warnings.push(
      ...pressedSinusoidWarnings(run.model, evidence, lnCountPrior(settings.countPrior, priors.maxSinusoids)),
    );
    if (outcome === "met" || (outcome === "enough" && evidence.total.error <= tolerance)) continue;
    const reason = outcome === "enough" ? " It is so far behind the best model that it got only a short run." : "";
    evidences.warnings.push(shortfallWarning(hybridName(background), run, tolerance) + reason);
  }
  return { ...evidences, best };
}
