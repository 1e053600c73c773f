import { COUNT_PRIORS, type ModelName, resolveModels } from "../models/names";
import { resolvePriors } from "../models/priors";
import { checkChoice, checkKeys, checkNumber } from "../numerics/checks";
import { lnNoiseEvidence } from "../samplers/backgrounds";
import { fastEvidences, priorWarnings } from "../samplers/fast";
import { rjmcmcEvidences } from "../samplers/rjmcmc/evidences";
import type { DetectorInput } from "../simulation/types";
import { checkDetectorData } from "./check-data";
import { findInconsistency } from "./consistency";
import type { CompareOptions, Comparison, PaperModel } from "./results";
import { scaleWarnings } from "./scale-warning";
import { combine, rank, strengthOf } from "./verdict";

/**
 * Is the signal in two detectors deterministic, non-Gaussian, Gaussian or a hybrid? Gives ln B against noise for
 * each of the paper's models, with errors within `tolerance`, the evidence for each number of sinusoids, and a
 * verdict. The same data, options and seed always give the same result. Read `warnings` before you trust it.
 *
 * @example
 * const { data } = simulate({ population: "binaries", bins: 32, density: 1, snr: 2, seed: 1 });
 * compareModels(data, { seed: 1 }).lnBayes.hybrid; // { value, error }
 */
export function compareModels<Model extends ModelName = PaperModel>(
  data: DetectorInput,
  options: CompareOptions<Model> = {},
): Comparison<Model> {
  checkKeys("compareModels", options, ["seed", "tolerance", "priors", "countPrior", "models", "method"]);
  const seed = checkNumber("seed", options.seed ?? 1, { integer: true });
  const tolerance = checkNumber("tolerance", options.tolerance ?? 0.1, { above: 0 });
  const countPrior = checkChoice("countPrior", options.countPrior ?? "paper", COUNT_PRIORS);
  const method = checkChoice("method", options.method ?? "fast", ["fast", "rjmcmc"]);
  const models = resolveModels(options.models);
  const priors = resolvePriors(options.priors);
  const checked = checkDetectorData(data);

  const evidences = (method === "fast" ? fastEvidences : rjmcmcEvidences)(checked, priors, { seed, tolerance, models });
  const pressed = method === "fast" ? [] : priorWarnings(checked, priors, { seed, models });
  const combined = combine(evidences, countPrior, priors.maxSinusoids);
  const ranking = rank(combined.classes);
  const [best, runnerUp] = ranking.map(({ lnBayes }) => lnBayes);
  const lead = { value: best.value - runnerUp.value, error: Math.hypot(best.error, runnerUp.error) };
  const inconsistency = findInconsistency(checked);
  const misfit = inconsistency
    ? [`None of the models fits the data near bin ${inconsistency.frequency.toFixed(1)}: ${inconsistency.reason}`]
    : [];
  const { backgroundOff: off, backgroundOn: on } = evidences;
  return {
    formatVersion: 1,
    lnEvidenceNoise: lnNoiseEvidence(checked, priors),
    lnBayes: Object.fromEntries(models.map((name) => [name, combined.models[name]])) as Comparison<Model>["lnBayes"],
    lnBayesByCount: { backgroundOff: off?.lnBayes ?? [], backgroundOn: on?.lnBayes ?? [] },
    lnBayesByCountError: { backgroundOff: off?.errors ?? [], backgroundOn: on?.errors ?? [] },
    verdict: inconsistency ? "inconsistent" : ranking[0].name,
    ranking,
    lead,
    strength: strengthOf(lead.value),
    ...(inconsistency && { inconsistency }),
    warnings: [...new Set([...misfit, ...scaleWarnings(checked, priors), ...pressed, ...evidences.warnings])],
  };
}
