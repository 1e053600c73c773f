import { mean } from "../numerics/moments";
import type { ArrayAnswer } from "./answer";
import type { Draw } from "./sampler/chain";
import { type Evidences, FAR_BEHIND } from "./sampler/evidences";
import { type AnyModel, MODELS, resolvePriors, type Settings } from "./settings";

/** Past this error, two levels have hardly met, and the error is the half-width of the gap between them. */
const ROUGH = 1.5;
/** A posterior presses on its prior if this share of it lies in the prior's outer `EDGE`: ten times too much. */
const PRESSED = 0.2;
const EDGE = 0.02;
/** No prior allows a negative slope. */
const FLAT = "So flat a spectrum is most often white noise that is larger than its stated errors.";

const isRival = (model: AnyModel): boolean => !MODELS.some((name) => name === model);

function errorWarnings(evidences: Evidences, { tolerance, maxSweeps }: Settings): string[] {
  const warnings = evidences.goals().flatMap(({ model, error, allowed }) => {
    const size = `${error > ROUGH ? "is known only to within about" : "has an error of"} ${error.toFixed(error > ROUGH ? 0 : 2)}`;
    if (error > allowed) {
      return `ln B of ${model} ${size}, not ${tolerance}, because the work reached ${maxSweeps} sweeps. Raise maxSweeps.`;
    }
    // Most rivals are always far behind, and their errors are in the table.
    if (error <= tolerance || isRival(model)) return [];
    return `ln B of ${model} ${size}. It is more than ${FAR_BEHIND} behind the best model, so it was not refined.`;
  });
  if (evidences.widening > 1) {
    warnings.push(
      "Two routes to the same evidence disagree, so a chain may have missed a mode. The errors are " +
        `${evidences.widening.toFixed(1)} times wider for it. Try other seeds, or a smaller tolerance.`,
    );
  }
  return warnings;
}

/** If the last source that was allowed is wanted, the next may be too, and may bring a model from far behind. */
function truncationWarnings(evidences: Evidences, { maxSinusoids }: Settings, lnBar: number): string[] {
  const { off, on } = evidences.levels;
  return evidences.goals().flatMap(({ model, value }) => {
    if (model !== "sinusoids" && model !== "hybrid") return [];
    const [before, last] = (model === "hybrid" ? on : off).slice(-2).map((level) => evidences.only(level));
    const rise = evidences.read(last, before);
    if (rise.value - rise.error < Math.log(3) || value + rise.value < lnBar) return [];
    return (
      `The evidence of ${model} still rises by ${rise.value.toFixed(1)} at the most sources allowed, ${maxSinusoids}, ` +
      "so its ln B may be far too low. Raise maxSinusoids."
    );
  });
}

/** A prior that leaves out the truth can put its model far behind, so the five are checked wherever they stand. */
function priorWarnings(evidences: Evidences, settings: Settings, lnBar: number): string[] {
  const priors = resolvePriors(settings.priors);
  const places: Record<keyof typeof priors, (draw: Draw) => number[]> = {
    log10A: ({ background }) => (background ? [background.cube[0]] : []),
    gamma: ({ background }) => (background ? [background.cube[1]] : []),
    log10Strain: ({ sources }) => sources.map((cube) => cube[1]),
  };
  return (Object.keys(places) as (keyof typeof places)[]).flatMap((name) =>
    (["lower", "upper"] as const).flatMap((end) => {
      if (priors[name].lower === priors[name].upper) return [];
      const isOuter = (place: number): boolean => (end === "lower" ? place : 1 - place) < EDGE;
      const pressed = evidences.goals().filter(({ model, value }) => {
        // A model that fails tries any slope.
        if (value < lnBar && (isRival(model) || name === "gamma")) return false;
        const { draws } = evidences.partsOf(model)[0].level;
        return mean(draws.map((draw) => Number(places[name](draw).some(isOuter)))) > PRESSED;
      });
      if (pressed.length === 0) return [];
      const widen = `priors.${name} (--prior, or in compareModels).`;
      const remedies = {
        lower: name === "gamma" && priors.gamma.lower === 0 ? FLAT : `Widen ${widen}`,
        upper: name === "gamma" ? `Widen ${widen}` : `Check the units, or widen ${widen}`,
      };
      return (
        `Under ${pressed.map(({ model }) => model).join(", ")}, ${name} presses on the ${end} end of its prior, ` +
        `${priors[name][end]}, so ln B depends on that bound. ${remedies[end]}`
      );
    }),
  );
}

/** What is wrong with a run's numbers. */
export function warningsOf(evidences: Evidences, settings: Settings): string[] {
  const lnBar = Math.max(0, ...evidences.goals().map(({ value }) => value)) - FAR_BEHIND;
  return [
    ...errorWarnings(evidences, settings),
    ...truncationWarnings(evidences, settings, lnBar),
    ...priorWarnings(evidences, settings, lnBar),
  ];
}

export const FIXED_RED_NOISE: string =
  "The red noise is fixed at the files' values. Unless those were fitted beside a background, they have absorbed any " +
  'signal, and this analysis cannot see it. Use redNoise: "integrated" (--red-noise integrated) for an answer.';

/** What the answer's label does not say. `linePulsar` is given if a background with a line is the best of all the models. */
export function answerWarnings(answer: ArrayAnswer, settings: Settings, linePulsar: string | undefined): string[] {
  const { lower, upper } = resolvePriors(settings.priors).gamma;
  const held = lower === upper && `holds the slope at γ = ${lower.toFixed(2)}, so another slope can pass for structure`;
  const few = !settings.rivals && "does not try errors of the clock or the ephemeris, or a line in one pulsar";
  const hasSources = answer.label === "deterministic" || answer.label === "hybrid";
  return [
    (held || few) &&
      `This answer ${[held, few].filter(Boolean).join(", and it ")}. For a safer one use pulsars.classify, or the ` +
        "command without --models and --prior.",
    answer.label === "hybrid" &&
      "The background beneath the sources was not tested for correlations. Red noise that is alike in the pulsars gives " +
        "the same label, so it may be noise.",
    linePulsar && `${linePulsar} has a line of its own beside the background. The answer allows for it.`,
    settings.rivals &&
      hasSources &&
      answer.resolved.length === 0 &&
      "The data want sources, but no one peak is shown to be correlated between pulsars, so none is listed as resolved.",
  ].flatMap((warning) => warning || []);
}
