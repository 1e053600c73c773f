// The pieces into which a run is cut. Each takes and gives plain data and has a seed of its own, so it gives the same
// result on any thread, and a run's result does not depend on how many there are.
import { accepts } from "../../inference/chain";
import { quantile } from "../../numerics/moments";
import { type Random, randomStream } from "../../numerics/random";
import type { PulsarArray } from "../array";
import { resolvePriors, type Settings } from "../settings";
import {
  Chain,
  type Draw,
  drawOf,
  type Level,
  type LevelGuides,
  oneOf,
  type Position,
  positionOf,
  slowness,
} from "./chain";
import { type PeakTest, testPeaks } from "./correlation-test";
import { Detectors } from "./detectors";
import { redrawModes } from "./earth-term";
import { Fader } from "./fade";
import type { Fit } from "./fit";
import { jointMove } from "./joint-move";
import { backgroundMoves, sourceMoves } from "./moves";
import { Parameters } from "./parameters";
import { type RedNoiseSum, sumRedNoise } from "./red-noise";
import { type BackgroundScan, scan, scanBackground } from "./scan";
import { strainDraws } from "./strain-limits";
import { CORRELATION_TEST, denseCost, FADES, JOINT, SEARCH } from "./tuning";

export interface ChainInput {
  level: Level;
  guides: LevelGuides;
  redGuides: Float64Array[];
  position: Position;
}

export interface ChainOutput {
  position: Position;
  draws: Draw[];
}

export interface LinkInput {
  /** The lower level's, and the upper's. */
  chains: ChainInput[];
  /** Of each fade. With 0, the jumps are leaps. */
  steps: number;
}

export interface LinkOutput {
  chains: ChainOutput[];
  lnUp: number[];
  lnDown: number[];
}

function start(parameters: Parameters, input: ChainInput, random: Random): [Chain, Fit] {
  const chain = new Chain(parameters, input.level, input.redGuides, input.guides);
  return [chain, chain.fitAt(input.position, random)];
}

/** Sweeps, with joint moves between them, the rarer the more they cost. A fade's chain is between levels, and makes none. */
function run(chain: Chain, from: Fit, sweeps: number, random: Random, draws: Draw[] = [], joint: boolean = true): Fit {
  const { background, count } = chain.level;
  const { bins, count: pulsars } = from.detectors;
  const hasModes = joint && chain.redGuides.length > 0 && (background || count > 0);
  const rate = hasModes ? JOINT.rate / (from.hasEarthTerm ? denseCost(2 * bins * pulsars) : 1) : 0;
  let fit = from;
  for (let i = 0; i < sweeps; i++) {
    if (random.uniform() < rate) fit = jointMove(chain, fit, random);
    fit = chain.sweep(fit, random);
    draws.push(drawOf(fit));
  }
  return fit;
}

const JOBS = {
  sum(parameters: Parameters, anchor: ChainInput, random: Random): RedNoiseSum {
    return sumRedNoise(start(parameters, anchor, random)[1]);
  },

  scan(parameters: Parameters, anchor: ChainInput, random: Random): ReturnType<typeof scan> {
    return scan(parameters, start(parameters, anchor, random)[1]);
  },

  scanBackground(parameters: Parameters, anchor: ChainInput, random: Random): BackgroundScan {
    return scanBackground(parameters, start(parameters, anchor, random)[1]);
  },

  /** Burns a chain in. A pilot's background or last source first gets many tries while the rest is held. */
  settle(parameters: Parameters, input: ChainInput & { isPilot: boolean }, random: Random): ChainOutput {
    let [chain, fit] = start(parameters, input, random);
    const { isPilot, level } = input;
    if (isPilot) fit = redrawModes(fit, random);
    if (isPilot && level.count === 0 && level.background !== "gaussian") {
      const moves = backgroundMoves(parameters, chain.backgroundGuide, level.background === "mixture");
      fit = oneOf(moves, SEARCH.backgroundTriesPerFrequency * parameters.detectors.bins)(fit, random);
    } else if (isPilot && level.count > 0) {
      const { slow, quick } = sourceMoves(parameters, chain.sourceGuide, level.count - 1);
      const sky = oneOf(quick, SEARCH.skyTries);
      fit = sky(oneOf(slow, SEARCH.triesPerFrequency * parameters.detectors.bins)(sky(fit, random), random), random);
    }
    const draws: Draw[] = [];
    fit = run(chain, fit, SEARCH.sweeps * slowness(level), random, draws, !isPilot);
    return { position: positionOf(fit), draws: draws.slice(SEARCH.burnIn) };
  },

  /** Attempts a jump each way after every `rest` sweeps. If two fades together are accepted, the chains exchange their states. */
  bridge(parameters: Parameters, input: LinkInput & { attempts: number; rest: number }, random: Random): LinkOutput {
    const started = input.chains.map((chain) => start(parameters, chain, random));
    const fader = new Fader(started[0][0], started[1][0]);
    let fits = started.map(([, fit]) => fit);
    const draws: Draw[][] = [[], []];
    const [lnUp, lnDown]: number[][] = [[], []];
    for (let attempt = 0; attempt < input.attempts; attempt++) {
      fits = fits.map((fit, side) => run(started[side][0], fit, input.rest, random, draws[side]));
      const [up, down] = fits.map((fit, side) => {
        const change = fader.propose(fit, side === 0, random);
        if (!change) return { fit, lnRatio: -Infinity };
        if (input.steps === 0) return { fit, lnRatio: fader.leap(fit, change, side === 0) };
        return fader.fade(fit, change, side === 0, input.steps, random);
      });
      lnUp.push(up.lnRatio);
      lnDown.push(down.lnRatio);
      if (input.steps > 0 && accepts(up.lnRatio + down.lnRatio, random)) fits = [down.fit, up.fit];
    }
    return { chains: fits.map((fit, side) => ({ position: positionOf(fit), draws: draws[side] })), lnUp, lnDown };
  },

  /**
   * How much ln L is lost by fading something out and in again, which more steps would save. It is about the variance
   * of a jump's ln ratio, and falls as one over the steps.
   */
  hysteresis(parameters: Parameters, { chains, steps }: LinkInput, random: Random): number {
    let [[lower], [upper, fit]] = chains.map((chain) => start(parameters, chain, random));
    const fader = new Fader(lower, upper);
    const losses = Array.from({ length: FADES.roundTrips }, () => {
      fit = run(upper, fit, FADES.roundTripRest, random);
      const change = fader.propose(fit, false, random);
      if (!change) return 0;
      const down = fader.fade(fit, change, false, steps, random);
      // Just short of the lower level, what has changed is still held.
      const rested = run(lower, down.fit.with(change.at(down.fit.state, 1e-9)), FADES.roundTripRest, random, [], false);
      return -down.lnRatio - fader.fade(rested, change, true, steps, random).lnRatio;
    });
    // The median shrugs off a proposal that was absurd in itself.
    return quantile(Float64Array.from(losses).sort(), 0.5);
  },

  correlations(parameters: Parameters, input: ChainInput, random: Random): PeakTest[] {
    let [chain, fit] = start(parameters, input, random);
    return Array.from({ length: CORRELATION_TEST.draws }, () => {
      fit = run(chain, fit, CORRELATION_TEST.thinning, random);
      return testPeaks(parameters, fit, random);
    }).flat();
  },

  strains(parameters: Parameters, input: ChainInput & { cycles: number }, random: Random): number[] {
    return strainDraws(...start(parameters, input, random), input.cycles, random);
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = InputOf<(typeof JOBS)[Name]>;
type InputOf<Job> = Job extends (parameters: Parameters, input: infer Input, random: Random) => unknown ? Input : never;
export type JobOutput<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface Job<Name extends JobName = JobName> {
  name: Name;
  /** Names its random stream. */
  label: string;
  input: JobInput<Name>;
}

export function parametersOf(array: PulsarArray, { redNoise, backgroundFrequencies, priors }: Settings): Parameters {
  const detectors = new Detectors(array, backgroundFrequencies, redNoise === "integrated" ? undefined : redNoise);
  return new Parameters(detectors, resolvePriors(priors));
}

export function runJob(parameters: Parameters, seed: number, { name, label, input }: Job): unknown {
  return JOBS[name](parameters, input as never, randomStream(seed, "pulsars", name, label));
}
