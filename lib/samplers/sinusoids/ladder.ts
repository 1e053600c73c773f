import { clamp } from "../../numerics/log-space";
import { Anchor } from "./anchor";
import { BirthPlan } from "./birth-plan";
import { Bridge } from "./bridge";
import { accepts, Level } from "./level";
import { birthDeath } from "./moves/birth-death";
import type { Context, Crossing, Jump } from "./moves/move";
import { priorBirth } from "./moves/prior-birth";
import { splitMerge } from "./moves/split-merge";
import type { Scout } from "./scout";
import { Row, State } from "./state";

/** The step from one level up to the next. */
export interface Rung extends Crossing {
  bridge: Bridge;
  /** The upper level's anchor, if it has one. */
  anchor?: Anchor;
  anchorFits: number;
}

/**
 * One chain for each number of sinusoids from 0 up. Neighbouring chains trade places, one adding a sinusoid as the
 * other drops one, so states travel between counts as in a reversible jump, yet every count is always sampled and
 * there are no weights to learn. Each such proposal, taken or not, also measures the ratio of the two evidences.
 */
export class Ladder {
  readonly levels: Level[];
  /** `rungs[K]` joins level K to level K + 1. */
  readonly rungs: Rung[] = [];
  /** The cost so far, in jump attempts on a small problem. */
  effort = 0;
  /** Of the best single sinusoid, whatever the prior allows. */
  readonly loudestAmplitude: number;
  /** The share of moves that ignore the fit, which only pays when the amplitude prior's bounds are close. */
  private readonly boundShare: number;

  constructor(
    readonly context: Context,
    private readonly scout: Scout,
  ) {
    const empty = context.band.emptyState();
    context.likelihood.guessNoise(empty);
    this.levels = [new Level(context, empty)];
    const [lowest, highest] = context.priors.amplitude;
    this.loudestAmplitude = Math.sqrt(scout.candidates(1)[0]?.power ?? 0);
    this.boundShare = lowest > 0 || this.loudestAmplitude > 0.8 * highest ? 0.5 : 0;
    for (let step = 0; step < 20; step++) this.levels[0].moveNoise();
  }

  get top(): number {
    return this.rungs.length;
  }

  /** Adds levels until `top` sinusoids are covered. */
  extendTo(top: number): void {
    for (let count = this.top + 1; count <= top; count++) {
      const level = new Level(this.context, this.startingState(count));
      this.stir(level, 4);
      level.adapt();
      const below = this.levels[count - 1];
      this.levels.push(level);
      const plan = this.plan(count);
      this.rungs.push({ lower: below.scatter, upper: level.scatter, plan, bridge: new Bridge(), anchorFits: 0 });
    }
  }

  /** Tunes the proposals to the chains' present states. The bridges start again, from their latest estimates. */
  retune(replan: boolean): void {
    for (const level of this.levels) level.adapt();
    if (replan) for (const [index, rung] of this.rungs.entries()) rung.plan = this.plan(index + 1);
    for (const bridge of this.bridges()) bridge.restart();
  }

  /** Gives the level with `count` sinusoids an anchor, fitted to a short run of its chain, if that chain moves. */
  anchor(count: number): void {
    const level = this.levels[count];
    this.stir(level, 30);
    const history = Array.from({ length: 60 }, () => {
      this.stir(level, 3);
      return level.state.clone();
    });
    const rung = this.rungs[count - 1];
    rung.anchorFits++;
    // A fit to a chain that stood still would measure that one spot, and report a small error.
    const moved = (index: number): number => new Set(history.map((state) => state.frequency(index))).size;
    const isMixing = Array.from({ length: count }, (_, index) => moved(index)).every((n) => n > 12);
    rung.anchor = isMixing ? new Anchor(this.context, level, history) : undefined;
  }

  bridges(): Bridge[] {
    return this.rungs.flatMap(({ bridge, anchor }) => (anchor ? [bridge, anchor.bridge] : [bridge]));
  }

  /** The cost of one attempt at this count, in the units of `effort`. */
  cost(count: number, isAnchor = false): number {
    return (1 + this.context.band.bins / 150 + count / 20) * (isAnchor ? 0.7 + count / 3 : 1);
  }

  /** Runs one batch. */
  run(sweeps: number): void {
    this.sweep(sweeps);
    for (const { bridge, anchor } of this.rungs) {
      bridge.closeBatch();
      anchor?.bridge.closeBatch();
    }
  }

  /** In each sweep, every bridge is attempted at its own rate. */
  sweep(sweeps: number): void {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let index = 0; index < this.rungs.length; index++) {
        const { bridge, anchor } = this.rungs[index];
        if (isDue(bridge)) this.trade(index);
        if (anchor && isDue(anchor.bridge)) {
          anchor.attempt();
          this.levels[index + 1].moveSinusoids(this.boundShare);
          this.effort += this.cost(index + 1, true);
        }
      }
    }
  }

  /** Moves each of a level's sinusoids `times` times, on average. */
  stir(level: Level, times: number): void {
    for (let time = 0; time < times; time++) {
      level.moveNoise();
      for (let move = 0; move < level.state.count; move++) level.moveSinusoids(this.boundShare);
    }
    this.effort += (times * level.state.count * this.cost(level.state.count)) / 3;
  }

  private trade(index: number): void {
    const { context } = this;
    const rung = this.rungs[index];
    const lower = this.levels[index];
    const upper = this.levels[index + 1];
    const jump = this.chooseJump(rung);
    const lnUp = lower.weigh(jump.up(context, lower.state, lower.spare, rung));
    const lnDown = upper.weigh(jump.down(context, upper.state, upper.spare, rung));
    rung.bridge.record(lnUp, lnDown);
    if (accepts(lnUp + lnDown, context)) {
      const { state: oldLower, spare: grown } = lower;
      lower.state = upper.spare;
      upper.spare = upper.state;
      upper.state = grown;
      lower.spare = oldLower;
    }
    upper.moveSinusoids(this.boundShare);
    upper.moveNoise();
    if (index === 0) lower.moveNoise();
    this.effort += this.cost(index);
  }

  private chooseJump({ plan }: Rung): Jump {
    const choice = this.context.random.uniform();
    if (choice < this.boundShare) return priorBirth;
    return 1 - choice < plan.splitShare ? splitMerge : birthDeath;
  }

  private plan(count: number): BirthPlan {
    return new BirthPlan(this.scout, count, this.levels[count].scatter.variance);
  }

  /** The scout's fit, or past its last fit the level below with one more sinusoid; amplitudes within the prior. */
  private startingState(count: number): State {
    const { band, priors, random, refit, likelihood } = this.context;
    const [lowest, highest] = priors.amplitude;
    let model = this.scout.fits[count];
    if (!model) {
      const below = this.levels[count - 1].state;
      const frequency = band.bins * random.uniform() - 0.5;
      const index = below.position(frequency);
      model = new State(count);
      model.splice(below, index, 0, 1);
      band.place(model, index, frequency);
    }
    const state = band.emptyState();
    state.rows = model.rows.slice(0, count * Row.Size);
    const margin = Math.min(highest - lowest, Math.sqrt(this.levels[count - 1].scatter.variance)) / 100;
    for (let index = 0; index < count; index++) {
      const row = index * Row.Size;
      const angle = Math.atan2(state.rows[row + Row.Im], state.rows[row + Row.Re]);
      const amplitude = clamp(Math.sqrt(model.power(index)), lowest + margin, highest - margin);
      state.rows[row + Row.Re] = amplitude * Math.cos(angle);
      state.rows[row + Row.Im] = amplitude * Math.sin(angle);
      state.count = index + 1;
      refit.accountFor(state, index, state, 1);
    }
    likelihood.guessNoise(state);
    return state;
  }
}

function isDue(bridge: Bridge): boolean {
  bridge.owed += bridge.rate;
  if (bridge.owed < 1) return false;
  bridge.owed--;
  return true;
}
