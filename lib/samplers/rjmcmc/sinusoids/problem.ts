import { clamp } from "../../../numerics/log-space";
import type { Move } from "../chain";
import type { JumpProblem } from "../problem";
import { FrequencyGuide } from "./frequency-guide";
import { backgroundSwitch } from "./moves/background-switch";
import { birthDeath } from "./moves/birth-death";
import { noiseStep } from "./moves/noise-step";
import { nudge } from "./moves/nudge";
import { priorBirthDeath } from "./moves/prior-birth-death";
import { relocate } from "./moves/relocate";
import { shift } from "./moves/shift";
import { splitMerge } from "./moves/split-merge";
import { blendPower, type SinusoidSpace, type SinusoidState } from "./space";
import { sourceOf } from "./tone";

function movesOf(space: SinusoidSpace): Move<SinusoidState>[] {
  const makers = [birthDeath, priorBirthDeath, splitMerge, shift, relocate, nudge];
  return (space.hybrid ? [...makers, backgroundSwitch, noiseStep] : makers).map((make) => make(space));
}

/** The likelihood that is left to gain if the sinusoids took up the whole signal and left only noise. */
function headroom(space: SinusoidSpace, { sums, lnLikelihood }: SinusoidState): number {
  const { difference } = sums;
  const slope = sums.cross / difference;
  // The more unequal the noise, the higher that likelihood, so lean that way by the slope's standard error.
  const error = Math.sqrt(blendPower(sums, slope) / space.samples / difference);
  const share = clamp(Math.min(slope, 1 - slope) - error, Math.min(0.25, error + 1e-9), 0.5);
  const noiseAlone = { power: share * difference, cross: share * difference, difference };
  return Math.max(0, space.lnLikelihood(noiseAlone, undefined) - lnLikelihood);
}

/** Noise against M3, or against M4 if the space is hybrid. */
export function sinusoidProblem(space: SinusoidSpace): JumpProblem<SinusoidState> {
  const rungSize = space.hybrid ? 2 : 1;
  return {
    start: space.empty,
    moves: movesOf(space),
    subModelCount: rungSize * (space.priors.maxSinusoids + 1),
    rungSize,
    // A step's cost grows with the bins.
    defaultMaxSteps: Math.round(2e9 / (200 + space.bins)),
    subModel: (index) => ({ count: Math.floor(index / rungSize), background: index % rungSize === 1 }),
    parametersOf: (state) => ({ parameters: { ...state.noise }, sinusoids: state.tones.map(sourceOf) }),
    headroom: (state) => headroom(space, state),
    learn(states) {
      const frequencies = states.flatMap((state) => state.tones.map((tone) => tone.frequency));
      space.guide = new FrequencyGuide(frequencies, space.bins);
    },
  };
}
