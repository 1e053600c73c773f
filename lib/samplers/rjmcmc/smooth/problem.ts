import { fromLogits, namedValues } from "../../../models/flat-models";
import { InputError } from "../../../numerics/checks";
import { cholesky } from "../../../numerics/cholesky";
import type { Random } from "../../../numerics/random";
import { type Component, Proposal } from "../../background/proposal";
import { Chain } from "../chain";
import type { JumpProblem } from "../problem";
import { componentSwap } from "./moves/component-swap";
import { modelJump } from "./moves/model-jump";
import { randomWalk } from "./moves/random-walk";
import type { SmoothSpace, SmoothState } from "./space";

const PRIOR_DRAWS = 100;
const PILOT_STEPS_PER_PARAMETER = 500;

/** The second half of a chain that stays within one model, started from the best of some prior draws. */
function pilot(space: SmoothSpace, subModel: number, random: Random): SmoothState[] {
  const draws = Array.from({ length: PRIOR_DRAWS }, () => space.drawFromPrior(subModel, random) ?? []).flat();
  if (draws.length === 0)
    throw new InputError("The priors give these data no likelihood. Rescale the data to about 1.");
  const best = draws.reduce((a, b) => (b.lnLikelihood > a.lnLikelihood ? b : a));
  const chain = new Chain(best, [randomWalk(space), componentSwap(space)], random);
  chain.lnWeights = [0, 0];
  const steps = PILOT_STEPS_PER_PARAMETER * best.logits.length;
  return Array.from({ length: steps }, () => chain.step()).slice(steps / 2);
}

/** The mean and covariance of some states, a little widened so that even one state has a shape. */
function shapeOf(states: readonly SmoothState[]): Component {
  const average = (term: (logits: Float64Array) => number) =>
    states.reduce((sum, state) => sum + term(state.logits), 0) / states.length;
  const centre = states[0].logits.map((_, i) => average((logits) => logits[i]));
  const size = centre.length;
  const covariance = Float64Array.from({ length: size * size }, (_, cell) => {
    const [i, j] = [Math.floor(cell / size), cell % size];
    const widening = i === j ? 0.1 / states.length : 0;
    return average((logits) => (logits[i] - centre[i]) * (logits[j] - centre[j])) + widening;
  });
  return { centre, axes: cholesky(covariance, size), share: states.length };
}

/** One shape for each order of the mixture's two variances, since those can be separate modes. */
function landingOf(space: SmoothSpace, states: readonly SmoothState[]): Proposal {
  const model = space.models[states[0].subModel];
  const isSwapped = (state: SmoothState) => {
    const { narrowVariance, wideVariance } = namedValues(model.names, fromLogits(model, state.logits));
    return narrowVariance > wideVariance;
  };
  const modes = [states.filter(isSwapped), states.filter((state) => !isSwapped(state))];
  return new Proposal(modes.filter((mode) => mode.length > 0).map(shapeOf));
}

/** A pair of models with fixed dimensions. Short pilot chains show the jumps where to land. */
export function smoothProblem(space: SmoothSpace, samples: number, random: Random): JumpProblem<SmoothState> {
  const pilots = [pilot(space, 0, random), pilot(space, 1, random)];
  space.landings.push(...pilots.map((states) => landingOf(space, states)));
  const hasComponents = space.models[1].names.includes("narrowVariance");
  return {
    start: pilots[0][0],
    moves: [modelJump(space), randomWalk(space), ...(hasComponents ? [componentSwap(space)] : [])],
    subModelCount: 2,
    rungSize: 1,
    defaultMaxSteps: Math.round(Math.max(50_000, 6e7 / (56 + samples))),
    subModel: (index) => ({ count: 0, background: index === 1 }),
    parametersOf({ subModel, logits }) {
      const model = space.models[subModel];
      return { parameters: namedValues(model.names, fromLogits(model, logits)), sinusoids: [] };
    },
    headroom: () => 0,
    learn(states) {
      pilots.forEach((known, subModel) => {
        for (const state of states) if (state.subModel === subModel) known.push(state);
        space.landings[subModel] = landingOf(space, known);
      });
    },
  };
}
