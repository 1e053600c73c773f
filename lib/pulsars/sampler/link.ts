import { Bridge } from "../../inference/counts/bridge";
import { batchVariance } from "../../inference/counts/least-squares";
import { BRIDGES } from "../../inference/tuning";
import { clamp } from "../../numerics/log-space";
import { autocorrelationTime, sum } from "../../numerics/moments";
import { type Draw, type Position, slowness } from "./chain";
import type { LinkInput } from "./jobs";
import type { Dispatch, Explored, Levels } from "./levels";
import { denseCost, FADES, ROUNDS } from "./tuning";

/** The amplitude can linger where red noise has absorbed the background, and a source where it is too faint to be heard. */
function slowQuantities({ background, sources, snrs }: Draw): number[] {
  const heard = sources.map(([frequency], s) => ((1 + frequency) * snrs[s] ** 2) / (snrs[s] ** 2 + 9));
  return [background?.cube[0] ?? 0, background?.cube[2] ?? 0, sum(heard)];
}

/** Bennett's bridge between two levels. It has chains of its own, so its error is independent of every other's. */
export class Link {
  /** Of ln Z[upper] − ln Z[lower]. */
  value: number = 0;
  variance: number = Infinity;
  /** The work on which the estimate rests, and the part of it in which each chain moved in its own level. */
  sweeps: number = 0;
  private rested: number = 0;
  /** The steps of each fade, or 0 for leaps. */
  steps: number;
  /** About how many sweeps a leap costs. */
  private readonly leapCost: number;
  private bridge: Bridge = new Bridge();
  /** Where each pair of chains has come to. */
  private pairs: Position[][];
  private round: number = 0;
  /** The latest values of what moves slowest in each chain, and the longest autocorrelation time among them, in sweeps. */
  private readonly traces: number[][] = Array.from({ length: 6 }, () => []);
  private memory: number = 1;
  private hasIndependentBatches: boolean = false;

  constructor(
    readonly lower: Explored,
    readonly upper: Explored,
    levels: Levels,
    private readonly dispatch: Dispatch,
  ) {
    this.pairs = [[lower.position, upper.position]];
    const { background, count } = upper.level;
    const isCorrelated = background === "gaussian" || background === "mixture";
    this.steps =
      isCorrelated && (count === 0 || lower.level.pinned) && levels.earthModes <= FADES.mostLeapModes ? 0 : 1;
    this.leapCost = (lower.level.background === "gaussian" ? 2 : 1) * denseCost(levels.earthModes);
  }

  get name(): string {
    return `${this.lower.name} to ${this.upper.name}`;
  }

  get attempts(): number {
    return this.bridge.attempts;
  }

  /** The sweeps of one jump. */
  private get jumpCost(): number {
    return this.steps === 0 ? Math.floor(this.leapCost) : this.steps - 1;
  }

  private get rest(): number {
    // Dear jumps are not worth making from states that have hardly changed, until the rests cost as much as they do.
    const worthwhile = clamp(this.memory / 3, (this.jumpCost + 1) * FADES.restShare, this.jumpCost + 1);
    return Math.max(slowness(this.upper.level), Math.ceil(worthwhile));
  }

  get sweepsPerAttempt(): number {
    return 2 * (this.jumpCost + this.rest);
  }

  /**
   * The attempts that it needs in order to show its own error. A slow drift hides in the noise of the jumps, so if much
   * rests on the bridge, its chains must also have forgotten where they were many times over.
   */
  attemptsNeeded(isCrucial: boolean): number {
    const leaps = this.variance < ROUNDS.surefootedVariance ? ROUNDS.firstAttempts : ROUNDS.fewestLeaps;
    return Math.max(
      this.steps > 0 ? ROUNDS.fewestSweeps / this.sweepsPerAttempt : leaps,
      isCrucial ? this.attempts + (ROUNDS.fewestMemories * this.memory - this.rested) / this.rest : 0,
      this.hasIndependentBatches ? 0 : this.attempts + 1,
    );
  }

  private input(pair: number, steps: number): LinkInput {
    const positions = this.pairs[pair % this.pairs.length];
    const chains = [this.lower, this.upper].map((one, side) => ({
      ...one.input,
      position: positions[side],
    }));
    return { chains, steps };
  }

  /** If jumps are rare because they are too sudden, lengthens the fades and starts the bridge afresh. */
  async lengthenFades(longest: number): Promise<void> {
    // The sweeps that a variance of 1 would take. Where the levels hardly meet, the bridge's error is the logarithm of its true scatter.
    const price = (2 * Math.sinh(Math.sqrt(this.variance) / 2)) ** 2 * this.sweeps;
    const first = Math.max(1, this.steps);
    const pays = (steps: number): boolean =>
      FADES.pricePerStep * (steps + (this.steps === 0 ? FADES.leapBonus : 0)) < price;
    if (this.variance < FADES.goodVariance || !pays(4 * first)) return;
    let steps = first;
    while (steps < longest && pays(steps)) {
      const sweeps = 2 * FADES.roundTrips * (steps + FADES.roundTripRest);
      const loss = await this.dispatch(
        "hysteresis",
        `${this.name} ${this.round} ${steps}`,
        this.input(0, steps),
        sweeps,
      );
      if (!(loss > 2 * FADES.hysteresis)) break;
      steps = Math.min(longest, Math.ceil(steps * Math.min(loss / FADES.hysteresis, 5)));
    }
    if (steps > first && pays(steps)) [this.steps, this.bridge, this.sweeps, this.rested] = [steps, new Bridge(), 0, 0];
  }

  /** Makes more attempts. Returns the function that hands their draws to the levels, to be called in a fixed order. */
  async advance(attempts: number): Promise<() => void> {
    const count = clamp(
      Math.round((attempts * this.sweepsPerAttempt) / ROUNDS.jobSweeps),
      1,
      Math.min(attempts, ROUNDS.mostJobs),
    );
    const each = Math.ceil(attempts / count);
    const outputs = await Promise.all(
      Array.from({ length: count }, (_, pair) => {
        const input = { ...this.input(pair, this.steps), attempts: each, rest: this.rest };
        return this.dispatch("bridge", `${this.name} ${this.round} ${pair}`, input, each * this.sweepsPerAttempt);
      }),
    );
    this.round++;
    this.sweeps += count * each * this.sweepsPerAttempt;
    this.rested += count * each * this.rest;
    outputs.forEach(({ chains, lnUp, lnDown }, pair) => {
      this.pairs[pair] = chains.map(({ position }) => position);
      for (const [i, up] of lnUp.entries()) this.bridge.record(this.attempts, up, lnDown[i]);
      chains.forEach(({ draws }, side) => {
        for (const values of draws.map(slowQuantities)) {
          for (const [i, value] of values.entries()) this.traces[2 * i + side].push(value);
        }
      });
    });
    const { value, leastVariance, deviations } = this.bridge.estimate(this.attempts);
    const time = autocorrelationTime(deviations);
    this.value = value;
    this.variance = Math.max(batchVariance(deviations, time), leastVariance, 1e-8);
    this.hasIndependentBatches = deviations.length / time >= BRIDGES.fewestIndependent;
    for (const trace of this.traces) trace.splice(0, trace.length - ROUNDS.longestTrace);
    // What an anchor holds never moves, and rounding in its mean would pass for an endless memory.
    const moving = this.traces.filter((trace) => trace.some((value) => value !== trace[0]));
    this.memory = Math.max(1, ...moving.map(autocorrelationTime));
    return () => {
      for (const { chains } of outputs) {
        this.lower.keep(chains[0].draws);
        this.upper.keep(chains[1].draws);
      }
    };
  }
}
