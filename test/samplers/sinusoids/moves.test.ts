import { describe, expect, it } from "vitest";
import { resolvePriors } from "../../../lib/models/priors";
import { randomStream } from "../../../lib/numerics/random";
import { Band, sourcesOf } from "../../../lib/samplers/sinusoids/band";
import { Ladder } from "../../../lib/samplers/sinusoids/ladder";
import { Level } from "../../../lib/samplers/sinusoids/level";
import { birthDeath } from "../../../lib/samplers/sinusoids/moves/birth-death";
import { redrawNoise, walkNoise } from "../../../lib/samplers/sinusoids/moves/noise";
import { nudge } from "../../../lib/samplers/sinusoids/moves/nudge";
import { priorBirth } from "../../../lib/samplers/sinusoids/moves/prior-birth";
import { shift } from "../../../lib/samplers/sinusoids/moves/shift";
import { shiftPair } from "../../../lib/samplers/sinusoids/moves/shift-pair";
import { splitMerge } from "../../../lib/samplers/sinusoids/moves/split-merge";
import { Refit } from "../../../lib/samplers/sinusoids/refit";
import { Scout } from "../../../lib/samplers/sinusoids/scout";
import { Row, State } from "../../../lib/samplers/sinusoids/state";
import { simulate } from "../../../lib/simulation/simulate";
import { spectrumOf } from "../../../lib/simulation/waveform";

// With the likelihood switched off the target is the prior, which can be drawn from exactly. A right move leaves such
// draws so distributed, and gives every count the same evidence.

const BINS = 5;
const TRIALS = 30_000;
const priors = resolvePriors({ amplitude: [0.2, 3], noiseVariance: [0.5, 2.5] });
const { data } = simulate({ sources: [{ amplitude: 2.5, frequency: 2.3, phase: 1 }], bins: BINS, seed: 1 });

function setUp(label) {
  const band = new Band(data);
  const random = randomStream(1, label);
  const likelihood = {
    samplesNoise: true,
    lnValue: () => -2 * Math.log(2),
    guessNoise: (state) => Object.assign(state, { noise1: 1, noise2: 1 }),
    scatter: () => ({ weight: 0.4, variance: 1.5 }),
  };
  const context = { band, priors, likelihood, random, refit: new Refit(band, priors.amplitude, random) };
  const ladder = new Ladder(context, new Scout(band, priors));
  ladder.extendTo(3);
  return { context, ladder };
}

function fromPrior(context, count) {
  const { band, random, refit } = context;
  const state = new State(count);
  Object.assign(state, { residual1: band.energy1, residual2: band.energy2 });
  [state.noise1, state.noise2] = [0.5 + 2 * random.uniform(), 0.5 + 2 * random.uniform()];
  const frequencies = Float64Array.from({ length: count }, () => BINS * random.uniform() - 0.5).sort();
  for (const frequency of frequencies) {
    const index = state.count++;
    const [amplitude, angle] = [0.2 + 2.8 * random.uniform(), 2 * Math.PI * random.uniform()];
    band.place(state, index, frequency);
    state.rows.set([amplitude * Math.cos(angle), amplitude * Math.sin(angle)], index * Row.Size + Row.Re);
    refit.accountFor(state, index, state, 1);
  }
  return new Level(context, state);
}

function features(state) {
  const [first, second, third] = sourcesOf(state);
  const gap = Math.min(second.frequency - first.frequency, third.frequency - second.frequency);
  return [first.amplitude, second.amplitude, Math.cos(second.phase), second.frequency, gap, state.noise1, state.noise2];
}

function score(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return squares === 0 ? 0 : Math.abs(mean * values.length) / Math.sqrt(squares);
}

/** The largest drift of a feature under the move, in standard errors, and how often the move changed anything. */
function drift(move) {
  const { context } = setUp("drift");
  const changes = Array.from({ length: TRIALS }, () => {
    const level = fromPrior(context, 3);
    const before = features(level.state);
    level.attempt(move);
    return features(level.state).map((value, i) => value - before[i]);
  });
  const moved = changes.filter((change) => change.some((value) => value !== 0)).length / TRIALS;
  return { moved, worst: Math.max(...changes[0].map((_, i) => score(changes.map((change) => change[i])))) };
}

/** How unequal the traffic is between `count` and `count` + 1 sinusoids, in standard errors. */
function imbalance(jump, count) {
  const { context, ladder } = setUp("imbalance");
  const chance = (direction, size) => {
    const level = fromPrior(context, size);
    return Math.min(1, Math.exp(level.weigh(jump[direction](context, level.state, level.spare, ladder.rungs[count]))));
  };
  const flows = Array.from({ length: TRIALS }, () => [chance("up", count), chance("down", count + 1)]);
  expect(flows.reduce((sum, [up]) => sum + up, 0) / TRIALS).toBeGreaterThan(0.02);
  return score(flows.map(([up, down]) => up - down));
}

describe("with the likelihood switched off", () => {
  it.each(Object.entries({ shift, shiftPair, nudge, redrawNoise, walkNoise }))("%s keeps the prior", (_, move) => {
    const { moved, worst } = drift(move);
    expect(moved).toBeGreaterThan(0.05);
    expect(worst).toBeLessThan(4);
  });

  it.each([
    ["birthDeath", 0, birthDeath],
    ["birthDeath", 2, birthDeath],
    ["priorBirth", 0, priorBirth],
    ["priorBirth", 2, priorBirth],
    ["splitMerge", 1, splitMerge],
    ["splitMerge", 2, splitMerge],
  ])("%s balances from %i sinusoids", (_, count, jump) => {
    expect(imbalance(jump, count)).toBeLessThan(4);
  });

  it("an anchor finds that the prior integrates to 1", () => {
    const { ladder } = setUp("anchor");
    ladder.anchor(2);
    for (let batch = 0; batch < 40; batch++) ladder.run(500);
    const { value, variance } = ladder.rungs[1].anchor.bridge.read();
    expect(Math.sqrt(variance)).toBeLessThan(0.05);
    expect(Math.abs(value)).toBeLessThan(4 * Math.sqrt(variance));
  });

  it("a wrong Hastings factor fails these tests", () => {
    const withoutFactor = (...args) => (shift(...args) === -Infinity ? -Infinity : 0);
    expect(drift(withoutFactor).worst).toBeGreaterThan(6);
    const skewed = { up: (...args) => birthDeath.up(...args) + 0.2, down: (...args) => birthDeath.down(...args) - 0.2 };
    expect(imbalance(skewed, 2)).toBeGreaterThan(6);
  });
});

it("keeps the residuals that the waveform gives, through thousands of moves", () => {
  const { ladder } = setUp("residuals");
  ladder.run(2000);
  for (const { state } of ladder.levels) {
    const signal = spectrumOf(sourcesOf(state), BINS);
    const residual = (channel) => channel.reduce((sum, value, i) => sum + (value - signal[i]) ** 2, 0);
    expect(state.residual1).toBeCloseTo(residual(data.s1), 7);
    expect(state.residual2).toBeCloseTo(residual(data.s2), 7);
  }
});
