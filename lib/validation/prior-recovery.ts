/** One harness for every reversible-jump move: with the likelihood off, a correct move leaves the prior as it is. */
import { fromLogits, namedValues, noisyFlatModel } from "../models/flat-models";
import type { Priors, Range } from "../models/priors";
import { checkKeys, checkNumber } from "../numerics/checks";
import { type Random, randomStream } from "../numerics/random";
import { Chain, type ChainState, type Move } from "../samplers/rjmcmc/chain";
import type { JumpProblem } from "../samplers/rjmcmc/problem";
import { sinusoidProblem } from "../samplers/rjmcmc/sinusoids/problem";
import { SinusoidSpace, type SinusoidState } from "../samplers/rjmcmc/sinusoids/space";
import { sourceOf, toneOf } from "../samplers/rjmcmc/sinusoids/tone";
import { smoothProblem } from "../samplers/rjmcmc/smooth/problem";
import { SmoothSpace, type SmoothState } from "../samplers/rjmcmc/smooth/space";
import type { DetectorData } from "../simulation/types";
import { equalCountsPValue, uniformityPValue } from "./p-values";
import { drawBackground, drawData, drawSinusoids, NARROW_PRIORS } from "./prior-draws";

/** So few bins that sinusoids are often neighbours, and amplitudes so small that fitted proposals are often taken. */
const BINS = 4;
const PRIORS: Priors = { ...NARROW_PRIORS, wideVariance: [0, 1], amplitude: [0, 4] };
const STEPS = { alone: 30, together: 150 };
const SLIGHT_ERROR = 1.25;

export interface MoveCheck {
  /** The chain that the move belongs to. */
  sampler: "sinusoids" | "backgrounds";
  move: string;
  /** The two negative controls leave the factor out, or make it 25% too large for jumps up and too small back. */
  hastings: "correct" | "omitted" | "25% off";
  acceptance: number;
  /** How many chains ended in each sub-model; the prior makes them equal. Sinusoids: off 0, on 0, off 1, on 1, … */
  subModelCounts: number[];
  /** The smallest p-value over the sub-model and each parameter, times their number. */
  pValue: number;
}

export interface PriorRecoveryOptions {
  /** Independent chains for each move. Default 2000. */
  chains?: number;
  seed?: number;
}

interface Subject<State extends ChainState> {
  sampler: MoveCheck["sampler"];
  problem: JumpProblem<State>;
  drawFromPrior(random: Random): State;
  /** Functions of a state that the prior makes uniform on (0, 1). */
  scores(state: State, random: Random): Record<string, number>;
}

const placeIn = (value: number, [lower, upper]: Range): number => (value - lower) / (upper - lower);

function sinusoidSubject(data: DetectorData, random: Random): Subject<SinusoidState> {
  const space = new SinusoidSpace(data, PRIORS, true);
  const problem = sinusoidProblem(space);
  // A guide with peaks, since a flat one would hide mistakes in its density.
  const posterior = new Chain(problem.start, problem.moves, random);
  posterior.lnWeights = new Array<number>(problem.subModelCount).fill(0);
  problem.learn(Array.from({ length: 1000 }, () => posterior.step()));
  return {
    sampler: "sinusoids",
    problem,
    drawFromPrior(random) {
      const { count, background } = problem.subModel(random.below(problem.subModelCount));
      const tones = drawSinusoids(count, BINS, PRIORS, random).map((source) => toneOf(source, BINS));
      const noise = background ? drawBackground("noise", PRIORS, random) : undefined;
      return space.withNoise(space.withTones(space.empty, [], tones) as SinusoidState, noise) as SinusoidState;
    },
    scores({ tones, noise }, random) {
      // Moves reorder the list, so its first entry is not a fair pick.
      const index = random.below(tones.length);
      const one = tones[index] && sourceOf(tones[index]);
      const other = tones.length > 1 && tones[(index + 1 + random.below(tones.length - 1)) % tones.length];
      return {
        ...(one && {
          amplitude: placeIn(one.amplitude, PRIORS.amplitude),
          frequency: placeIn(one.frequency, space.band),
          phase: one.phase / (2 * Math.PI),
        }),
        ...(other && { separation: (1 - Math.abs(one.frequency - other.frequency) / BINS) ** 2 }),
        ...(noise && {
          noiseVariance1: placeIn(noise.noiseVariance1, PRIORS.noiseVariance),
          noiseVariance2: placeIn(noise.noiseVariance2, PRIORS.noiseVariance),
        }),
      };
    },
  };
}

function smoothSubject(data: DetectorData, random: Random): Subject<SmoothState> {
  const space = new SmoothSpace([noisyFlatModel("noise", data, PRIORS), noisyFlatModel("mixture", data, PRIORS)]);
  return {
    sampler: "backgrounds",
    problem: smoothProblem(space, 2 * BINS, random),
    drawFromPrior: (random) => space.drawFromPrior(random.below(2), random) as SmoothState,
    scores({ subModel, logits }) {
      const model = space.models[subModel];
      const values = fromLogits(model, logits);
      const { wideVariance, narrowVariance } = namedValues(model.names, values);
      // Where the components can swap, their variances have the same prior, so the gap between them is triangular.
      const gap = (wideVariance - narrowVariance) / PRIORS.narrowVariance[1];
      return {
        ...Object.fromEntries(model.names.map((name, i) => [name, placeIn(values[i], model.ranges[i])])),
        ...(wideVariance < PRIORS.narrowVariance[1] && { gap: 0.5 + gap * (1 - Math.abs(gap) / 2) }),
      };
    },
  };
}

function spoil<State extends ChainState>(move: Move<State>, hastings: MoveCheck["hastings"]): Move<State> {
  return {
    ...move,
    propose(state, random) {
      const proposal = move.propose(state, random);
      if (!proposal || hastings === "correct") return proposal;
      const slip = Math.sign(proposal.state.subModel - state.subModel) * Math.log(SLIGHT_ERROR);
      return { state: proposal.state, lnHastings: hastings === "omitted" ? 0 : proposal.lnHastings + slip };
    },
  };
}

function checkSubject<State extends ChainState>(subject: Subject<State>, chains: number, seed: number): MoveCheck[] {
  const { sampler, problem } = subject;
  // The ends of separate chains are independent, so the tests are exact however slowly a move mixes.
  const check = (name: string, hastings: MoveCheck["hastings"], moves: Move<State>[]): MoveCheck => {
    const random = randomStream(seed, "prior recovery", sampler, name, hastings);
    const chain = new Chain(
      problem.start,
      moves.map((move) => spoil(move, hastings)),
      random,
      false,
    );
    // One more sub-model is open than the prior allows, so that the moves themselves must keep to the maximum.
    chain.lnWeights = new Array<number>(problem.subModelCount + problem.rungSize).fill(0);
    const subModelCounts = new Array<number>(problem.subModelCount).fill(0);
    const scores: Record<string, number[]> = {};
    for (let run = 0; run < chains; run++) {
      chain.state = moves.length > 1 ? problem.start : subject.drawFromPrior(random);
      for (let step = moves.length > 1 ? STEPS.together : STEPS.alone; step > 0; step--) chain.step();
      subModelCounts[chain.state.subModel]++;
      for (const [quantity, score] of Object.entries(subject.scores(chain.state, random))) {
        scores[quantity] ??= [];
        scores[quantity].push(score);
      }
    }
    const pValues = [equalCountsPValue(subModelCounts), ...Object.values(scores).map(uniformityPValue)];
    const acceptance = chain.accepted.reduce((sum, count) => sum + count) / chain.steps;
    const pValue = Math.min(1, pValues.length * Math.min(...pValues));
    return { sampler, move: name, hastings, acceptance, subModelCounts, pValue };
  };
  const random = randomStream(seed, "prior recovery", sampler);
  const alone = problem.moves.flatMap((move) => {
    const trials = Array.from({ length: 200 }, () => subject.drawFromPrior(random)).flatMap((from) => {
      const proposal = move.propose(from, random);
      return proposal ? [{ from, ...proposal }] : [];
    });
    const variants: MoveCheck["hastings"][] = ["correct"];
    if (trials.some((trial) => trial.lnHastings !== 0)) variants.push("omitted");
    if (trials.some((trial) => trial.state.subModel !== trial.from.subModel)) variants.push("25% off");
    return variants.map((hastings) => check(move.name, hastings, [move]));
  });
  return [...alone, check("all together, from noise", "correct", problem.moves)];
}

/**
 * Runs each reversible-jump move with the likelihood switched off, on up to three sinusoids. Chains start from prior
 * draws and must still follow the prior after 30 steps; all the moves together must reach it from noise alone. A move
 * with a Hastings factor is run again with a wrong one, which must fail.
 */
export function priorRecovery(options: PriorRecoveryOptions = {}): MoveCheck[] {
  checkKeys("priorRecovery", options, ["chains", "seed"]);
  const chains = checkNumber("chains", options.chains ?? 2000, { integer: true, min: 100, max: 100_000 });
  const seed = checkNumber("seed", options.seed ?? 1, { integer: true });
  const random = randomStream(seed, "prior recovery");
  const sinusoids = [{ amplitude: 3, frequency: 1.3, phase: 1 }];
  const data = drawData({ noiseVariance1: 1, noiseVariance2: 1.5, sinusoids }, BINS, random);
  return [
    ...checkSubject(sinusoidSubject(data, random), chains, seed),
    ...checkSubject(smoothSubject(data, random), chains, seed),
  ];
}
