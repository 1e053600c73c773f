import { logSumExp } from "../numerics/log-space";
import { quantile } from "../numerics/moments";
import { cosineBetween, directionOf, type PowerLaw, powerLawVariances, type Source } from "./physics";
import type { Evidences } from "./sampler/evidences";
import type { Dispatch } from "./sampler/levels";
import type { Parameters } from "./sampler/parameters";
import { AUDIBLE_SNR, CORRELATION_TEST } from "./sampler/tuning";
import type { AnyModel, Model } from "./settings";

/** One point of a model's posterior. */
export interface ArrayDraw {
  /** `weights` are the mixture's. */
  background?: PowerLaw & { weights?: number[] };
  /** `snr` is the signal-to-noise ratio that such a source has on average, against red noise and pulsar terms. */
  sources: (Source & { snr: number })[];
}

/** The 5, 50 and 95% points of a posterior. */
export interface Quantiles {
  lower: number;
  median: number;
  upper: number;
}

export interface BackgroundSummary {
  /** Under the Gaussian model. */
  log10A: Quantiles;
  gamma: Quantiles;
  /**
   * log10 of the standard deviation of each coefficient, in seconds. It is the mixture's if that was among the models,
   * since only the mixture lets one frequency differ from the power law.
   */
  spectrum: ({ frequency: number /** The Gaussian model's median. */; powerLaw: number } & Quantiles)[];
  spectrumModel: "gaussian" | "mixture";
}

/** A peak of the frequency posterior: medians over the draws that hold it, with half their 68% intervals as errors. */
export interface FoundArraySource extends Source {
  /** The probability that it is there, with equal prior odds for noise and each of the models compared. */
  probability: number;
  frequencyError: number;
  log10StrainError: number;
  /** The angle around (ra, dec), the most probable place, that holds 68% of the draws. In radians. */
  skyRadius: number;
  /**
   * From `classify`: whether the pulsars share its Earth term, by odds of 3 or more. A peak that they do not share may be
   * one pulsar's noise, or the pulsar terms of a binary that drifts.
   */
  correlated?: boolean;
}

const DRAWS = 1000;
/** A peak is listed if this share of the draws with sources hold it. */
const LISTED_SHARE = 0.1;

const sorted = (values: readonly number[]): Float64Array => Float64Array.from(values).sort();

export function quantiles(values: readonly number[]): Quantiles {
  const [lower, median, upper] = [0.05, 0.5, 0.95].map((level) => quantile(sorted(values), level));
  return { lower, median, upper };
}

/** Equally weighted draws of some models together. Each of their levels gives its share, evenly spaced along its chains. */
export function drawsOf(evidences: Evidences, parameters: Parameters, models: readonly Model[]): ArrayDraw[] {
  return evidences
    .shares(models)
    .flatMap(({ level, share }) => {
      const count = Math.round(DRAWS * share);
      return Array.from({ length: count }, (_, i) => level.draws[Math.floor(((i + 0.5) * level.draws.length) / count)]);
    })
    .map(({ background, sources, snrs }) => {
      const draw: ArrayDraw = { sources: sources.map((cube, s) => ({ ...parameters.source(cube), snr: snrs[s] })) };
      if (!background) return draw;
      const { weights, ...law } = parameters.background(background);
      return { background: background.kind === "mixture" ? { ...law, weights } : law, ...draw };
    });
}

export function summarizeBackground(
  gaussian: ArrayDraw[],
  mixture: ArrayDraw[] | undefined,
  span: number,
  bins: number,
): BackgroundSummary {
  const laws = gaussian.flatMap((draw) => draw.background ?? []);
  const [smooth, free] = [gaussian, mixture ?? gaussian].map((draws) =>
    draws
      .flatMap((draw) => draw.background ?? [])
      .map((law) =>
        powerLawVariances(law, span, bins).map((variance, k) => Math.log10(variance * (law.weights?.[k] ?? 1)) / 2),
      ),
  );
  return {
    log10A: quantiles(laws.map((law) => law.log10A)),
    gamma: quantiles(laws.map((law) => law.gamma)),
    spectrum: Array.from({ length: bins }, (_, k) => ({
      frequency: (k + 1) / span,
      powerLaw: quantiles(smooth.map((one) => one[k])).median,
      ...quantiles(free.map((one) => one[k])),
    })),
    spectrumModel: mixture ? "mixture" : "gaussian",
  };
}

function describePeak(members: readonly Source[], probability: number): FoundArraySource {
  const [[frequency, frequencyError], [log10Strain, log10StrainError]] = (["frequency", "log10Strain"] as const).map(
    (key) => {
      const values = sorted(members.map((member) => member[key]));
      return [quantile(values, 0.5), (quantile(values, 0.84) - quantile(values, 0.16)) / 2];
    },
  );
  const directions = members.map(({ ra, dec }) => directionOf(ra, dec));
  const radius = (centre: number, share: number): number =>
    Math.acos(quantile(sorted(directions.map((other) => cosineBetween(directions[centre], other))), 1 - share));
  // The most probable place is that of the draw whose nearest neighbours are closest.
  const candidates = Array.from({ length: Math.min(100, members.length) }, (_, i) =>
    Math.floor(i * Math.max(1, members.length / 100)),
  );
  const crowding = candidates.map((centre) => radius(centre, 0.25));
  const best = candidates[crowding.indexOf(Math.min(...crowding))];
  const { ra, dec } = members[best];
  return {
    probability,
    frequency,
    frequencyError,
    log10Strain,
    log10StrainError,
    ra,
    dec,
    skyRadius: radius(best, 0.68),
  };
}

/** The peaks, one frequency bin wide, of draws that all have sources. `probability` is that of having any. */
export function findSources(draws: readonly ArrayDraw[], span: number, probability: number): FoundArraySource[] {
  let left = draws.map(({ sources }) => sources.filter(({ snr }) => snr > AUDIBLE_SNR).sort((a, b) => b.snr - a.snr));
  const found: FoundArraySource[] = [];
  for (;;) {
    const around = (centre: number) =>
      left.flatMap((sources) => sources.find(({ frequency }) => Math.abs(frequency - centre) * span < 0.5) ?? []);
    const centres = new Set(left.flat().map(({ frequency }) => Math.round(4 * frequency * span) / (4 * span)));
    const members = [...centres].map(around).reduce((most, one) => (one.length > most.length ? one : most), []);
    if (members.length < LISTED_SHARE * draws.length) return found;
    found.push(describePeak(members, (probability * members.length) / draws.length));
    const taken = new Set(members);
    left = left.map((sources) => sources.filter((source) => !taken.has(source)));
  }
}

/** The peaks, each marked as correlated between pulsars or not. One that no draw of the test held is not. */
export async function markCorrelated(
  peaks: readonly FoundArraySource[],
  evidences: Evidences,
  span: number,
  dispatch: Dispatch,
): Promise<FoundArraySource[]> {
  if (peaks.length === 0) return [];
  const { draws, thinning, places, leastShare } = CORRELATION_TEST;
  const shares = evidences.shares(["sinusoids", "hybrid"]);
  const most = Math.max(...shares.map(({ share }) => share));
  const tested = shares.filter(({ share }) => share >= leastShare * most);
  const sweeps = draws * (thinning + places / 10);
  const tests = await Promise.all(tested.map(({ level }) => dispatch("correlations", level.name, level.input, sweeps)));
  return peaks.map((peak) => {
    const lnRatios = tests
      .flat()
      .flatMap(({ frequency, lnRatio }) => (Math.abs(frequency - peak.frequency) * span < 0.5 ? lnRatio : []));
    return { ...peak, correlated: lnRatios.length > 0 && logSumExp(lnRatios) < Math.log(lnRatios.length / 3) };
  });
}

/** The pulsar that most of a model's draws have their line in. */
export function pulsarWithLine(evidences: Evidences, parameters: Parameters, model: AnyModel): string {
  const { names } = parameters.detectors.array;
  const counts = names.map(() => 0);
  for (const { sources } of evidences.partsOf(model)[0].level.draws) counts[parameters.pulsarOf(sources[0])]++;
  return names[counts.indexOf(Math.max(...counts))];
}
