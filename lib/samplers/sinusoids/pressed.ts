import type { CountEvidence } from "../evidence";
import type { Ladder } from "./ladder";

const LOOKS = 16;

/** Whether the likeliest count's loudest sinusoid (side 1) or faintest one (side 0) keeps to that bound. */
function hugsBound(ladder: Ladder, count: number, side: 0 | 1): boolean {
  const bounds = ladder.context.priors.amplitude;
  const level = ladder.levels[count];
  const gap = (): number =>
    Math.min(...Array.from({ length: count }, (_, i) => Math.abs(Math.sqrt(level.state.power(i)) - bounds[side])));
  if (bounds[side] === 0 || gap() > (bounds[1] - bounds[0]) / 2) return false;
  let meanGap = 0;
  for (let look = 0; look < LOOKS; look++) {
    ladder.stir(level, 2);
    meanGap += gap() / LOOKS;
  }
  // Among many sinusoids one is always near the bound, even when the data say nothing.
  return meanGap < Math.min(Math.sqrt(level.scatter.variance), (0.15 * (bounds[1] - bounds[0])) / count);
}

/** Warnings for a posterior that is pressed against the bounds on amplitude or on the number of sinusoids. */
export function pressedWarnings(ladder: Ladder, { lnBayes, total }: CountEvidence): string[] {
  const { amplitude, maxSinusoids } = ladder.context.priors;
  const likeliest = lnBayes.indexOf(Math.max(...lnBayes.slice(1)), 1);
  const warnings: string[] = [];
  for (const side of [0, 1] as const) {
    // A source above the bound is also pressing when several sinusoids are stacked up to make it.
    if (!(side === 1 && ladder.loudestAmplitude > amplitude[1]) && !hugsBound(ladder, likeliest, side)) continue;
    warnings.push(
      `The posterior of a sinusoid's amplitude is pressed against its prior's ${side ? "upper" : "lower"} bound, ` +
        `${amplitude[side]}, so the Bayes factors depend on that bound. Widen priors.amplitude, or rescale the data.`,
    );
  }
  if (lnBayes[maxSinusoids] > Math.max(total.value, lnBayes[0]) + Math.log(0.02)) {
    warnings.push(
      `The posterior of the number of sinusoids is pressed against its prior's upper bound, ${maxSinusoids}, so the ` +
        "Bayes factors depend on that bound. Raise priors.maxSinusoids, or take a narrower band.",
    );
  }
  return warnings;
}
