/** One pairwise run: balance the model prior, then count visits until the error meets the tolerance. */
import type { Random } from "../../numerics/random";
import { Balancer, type BalancingRound } from "./balance";
import { Chain, type ChainState } from "./chain";
import { type Diagnostic, diagnose, effectiveSize } from "./diagnostics";
import type { JumpProblem, PointParameters, SubModel } from "./problem";
import { type JumpEstimate, Tally } from "./tally";
import { Thinned } from "./thinned";

/** With fewer, neither error estimate means much. */
const FEWEST_TRANSITIONS = 30;
const FEWEST_STEPS = 4000;
/** A sub-model left unvisited for this many tours shows that the chain has found a mode that the weights missed. */
const STALLED_TOURS = 50;

export interface RunSettings {
  tolerance: number;
  balance: boolean;
  maxSteps?: number;
}

export interface ChainPoint extends SubModel, PointParameters {
  /** Counted from the end of the balancing. */
  step: number;
  /** For sinusoid models, averaged over the prior of the variances that are integrated out. */
  lnLikelihood: number;
  /** The estimate so far; null until both models have been visited. */
  runningLnBayes: number | null;
}

export interface SubModelResult extends SubModel {
  /** ln of its artificial prior, relative to the reference model's. */
  lnWeight: number;
  visits: number;
  lnBayes: JumpEstimate;
}

export interface JumpRun {
  /** The whole signal model against the reference. Each of its sub-models has the reference's prior weight. */
  lnBayes: JumpEstimate;
  /** The parts of the model that have sinusoids, summed over K ≥ 1. */
  withSinusoids: { backgroundOff?: JumpEstimate; backgroundOn?: JumpEstimate };
  /** The reference comes first. The list ends where further counts are negligible. */
  subModels: SubModelResult[];
  /** The iterations that found the artificial prior. */
  balancing: BalancingRound[];
  /** The steps whose visits were counted, and those spent before. */
  steps: number;
  tuningSteps: number;
  /** 1,000 to 2,000 evenly spaced points. They follow the artificial prior, and the posterior within a sub-model. */
  chain: ChainPoint[];
  diagnostics: Diagnostic[];
  /** The fraction of each move's tries that was accepted. */
  acceptance: Record<string, number>;
  warnings: string[];
}

/** The open sub-models of the signal model: all of them, and those with sinusoids by background. */
function groupsOf(subModels: readonly SubModel[]): Record<"all" | "backgroundOff" | "backgroundOn", number[]> {
  const all = subModels.map((_, index) => index).slice(1);
  const withSinusoids = all.filter((index) => subModels[index].count > 0);
  return {
    all,
    backgroundOff: withSinusoids.filter((index) => !subModels[index].background),
    backgroundOn: withSinusoids.filter((index) => subModels[index].background),
  };
}

/** Counts visits with the weights frozen, until the tolerance is met, the steps run out or the chain stalls. */
function countVisits<State extends ChainState>(
  problem: JumpProblem<State>,
  chain: Chain<State>,
  limits: { tolerance: number; maxSteps: number; hasStalled: (tally: Tally) => boolean },
): { tally: Tally; points: ChainPoint[]; stalled: boolean } {
  const groups = groupsOf(chain.lnWeights.map((_, index) => problem.subModel(index)));
  const tally = new Tally(chain.lnWeights);
  const points = new Thinned<ChainPoint>(2000);
  const isPrecise = (group: number[]) => {
    if (group.length === 0) return true;
    const { error, transitions } = tally.estimate(group);
    return error <= limits.tolerance && transitions >= FEWEST_TRANSITIONS;
  };
  chain.tried.fill(0);
  chain.accepted.fill(0);
  while (chain.steps < limits.maxSteps) {
    const state = chain.step();
    const isStored = points.wants(tally.steps);
    const atCheckpoint = tally.add(state.subModel);
    if (isStored) {
      const running = tally.lnBayes(groups.all);
      points.add({
        step: tally.steps,
        ...problem.subModel(state.subModel),
        lnLikelihood: state.lnLikelihood,
        runningLnBayes: Number.isFinite(running) ? running : null,
        ...problem.parametersOf(state),
      });
    }
    if (!atCheckpoint || tally.steps < FEWEST_STEPS) continue;
    if (limits.hasStalled(tally)) return { tally, points: points.items, stalled: true };
    if (Object.values(groups).every(isPrecise)) break;
  }
  return { tally, points: points.items, stalled: false };
}

function warningsOf(run: Omit<JumpRun, "warnings">, settings: RunSettings, balanced: boolean): string[] {
  const { value, bound } = run.lnBayes;
  const remedy = settings.balance ? "Raise maxSteps in reversibleJump" : "Leave `balance` on";
  const taken = `${run.tuningSteps + run.steps} steps`;
  if (bound) {
    const [unvisited, side] = bound === "lower" ? ["reference", "above"] : ["signal", "below"];
    return [
      `the chain never visited the ${unvisited} model in ${taken}, so it gives only a bound: ` +
        `ln B is ${side} ${value.toFixed(1)}, provided that the chain mixes. ${remedy}.`,
    ];
  }
  const warnings: string[] = [];
  const error = Math.max(...[run.lnBayes, ...Object.values(run.withSinusoids)].map((estimate) => estimate.error));
  if (error > settings.tolerance || run.lnBayes.transitions < FEWEST_TRANSITIONS) {
    warnings.push(
      `the chain stopped short of the tolerance ${settings.tolerance} after ${taken}, with ` +
        `${run.lnBayes.transitions} transitions and errors of up to ${error.toPrecision(2)}. ${remedy}.`,
    );
  }
  if (!balanced) {
    warnings.push(
      `the model prior was not balanced within ${taken}, so parts of the model may be missing from ln B. ${remedy}.`,
    );
  }
  return warnings;
}

/** Runs the chain of one problem. Its warnings are clauses, for the caller to put the model's name before. */
export function runPair<State extends ChainState>(
  problem: JumpProblem<State>,
  settings: RunSettings,
  random: Random,
): JumpRun {
  const { tolerance, balance, maxSteps = problem.defaultMaxSteps } = settings;
  const chain = new Chain(problem.start, problem.moves, random);
  const balancer = new Balancer(problem, chain, maxSteps / 2);
  const hasStalled = (tally: Tally) =>
    balance && !balancer.outOfSteps && tally.longestAbsence() > STALLED_TOURS * balancer.tourLength;
  let counted: ReturnType<typeof countVisits>;
  let balanced = true;
  do {
    if (balance) {
      balancer.balance();
      balanced = !balancer.outOfSteps;
    } else {
      chain.lnWeights = new Array<number>(problem.subModelCount).fill(0);
      problem.learn(Array.from({ length: Math.min(5000, maxSteps / 4) }, () => chain.step()));
    }
    counted = countVisits(problem, chain, { tolerance, maxSteps, hasStalled });
  } while (counted.stalled);

  const { tally, points } = counted;
  const independentSteps = effectiveSize(points.map((point) => point.lnLikelihood));
  const estimate = (group: number[]) => tally.estimate(group, independentSteps);
  const exact = { value: 0, error: 0, runningError: 0, transitionError: 0, transitions: 0 };
  const subModels = chain.lnWeights.map((lnWeight, index) => ({
    ...problem.subModel(index),
    lnWeight: lnWeight - chain.lnWeights[0],
    visits: tally.visits[index],
    lnBayes: index === 0 ? exact : estimate([index]),
  }));
  const { all, ...parts } = groupsOf(subModels);
  const run = {
    lnBayes: estimate(all),
    withSinusoids: Object.fromEntries(
      Object.entries(parts).flatMap(([name, group]) => (group.length > 0 ? [[name, estimate(group)]] : [])),
    ),
    subModels,
    balancing: balancer.rounds,
    steps: tally.steps,
    tuningSteps: chain.steps - tally.steps,
    chain: points,
    diagnostics: diagnose(points),
    acceptance: Object.fromEntries(
      chain.moves.map((move, index) => [move.name, chain.accepted[index] / Math.max(1, chain.tried[index])]),
    ),
  };
  return { ...run, warnings: warningsOf(run, settings, balanced) };
}
