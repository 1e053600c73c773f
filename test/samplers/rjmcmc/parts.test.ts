import fc from "fast-check";
import { expect, test } from "vitest";
import { lnHybridLikelihood } from "../../../lib/models/likelihoods";
import { resolvePriors } from "../../../lib/models/priors";
import { logSumExp } from "../../../lib/numerics/log-space";
import { rootMeanSquare } from "../../../lib/numerics/moments";
import { randomStream } from "../../../lib/numerics/random";
import { effectiveSize, rHat } from "../../../lib/samplers/rjmcmc/diagnostics";
import { SinusoidSpace } from "../../../lib/samplers/rjmcmc/sinusoids/space";
import { addTone, sourceOf, toneOf } from "../../../lib/samplers/rjmcmc/sinusoids/tone";
import { Tally } from "../../../lib/samplers/rjmcmc/tally";
import { spectrumOf } from "../../../lib/simulation/waveform";
import { readPair } from "../../reference/cases";

test("a tone is the simulation's sinusoid, on a bin or off it", () => {
  const sources = fc.record({
    amplitude: fc.double({ min: 0.1, max: 100, noNaN: true }),
    frequency: fc.oneof(
      fc.integer({ min: 0, max: 7 }),
      fc.integer({ min: -499, max: 7499 }).map((n) => n / 1000),
    ),
    phase: fc.double({ min: 0.01, max: 6.27, noNaN: true }),
  });
  const property = fc.property(sources, (source) => {
    const spectrum = new Array(16).fill(0);
    addTone(spectrum, toneOf(source, 8), 1);
    for (const [i, sample] of spectrumOf([source], 8).entries()) expect(spectrum[i]).toBeCloseTo(sample, 10);
    expect(sourceOf(toneOf(source, 8)).phase).toBeCloseTo(source.phase, 10);
  });
  fc.assert(property, { seed: 1 });
});

test("the likelihood with σh² integrated out is the plain one, averaged over its prior", () => {
  const data = readPair("eight-bins");
  const space = new SinusoidSpace(data, resolvePriors({ signalVariance: [0.5, 4.5] }), true);
  const source = { amplitude: 3, frequency: 2.3, phase: 1 };
  const noise = { noiseVariance1: 0.7, noiseVariance2: 1.9 };
  const state = space.withNoise(space.withTones(space.empty, [], [toneOf(source, 8)]), noise);
  const grid = Array.from({ length: 2000 }, (_, i) =>
    lnHybridLikelihood(data, { ...noise, sinusoids: [source], signalVariance: 0.5 + (i + 0.5) / 500 }),
  );
  expect(state.lnLikelihood).toBeCloseTo(logSumExp(grid) - Math.log(2000), 5);
});

test("both error estimates match the scatter of a random walk over five equal sub-models", () => {
  const random = randomStream(1, "walk");
  const estimates = Array.from({ length: 300 }, () => {
    const tally = new Tally([0, 0, 0, 0, -3]);
    for (let step = 0, at = 2; step < 4096; step++) {
      at = Math.min(4, Math.max(0, at + random.below(3) - 1));
      tally.add(at);
    }
    return tally.estimate([4]);
  });
  const scatter = rootMeanSquare(estimates.map(({ value }) => value - 3));
  for (const kind of ["runningError", "transitionError"]) {
    expect(rootMeanSquare(estimates.map((estimate) => estimate[kind])) / scatter, kind).toBeCloseTo(1, 0.5);
  }
});

test("the diagnostics measure an autoregressive series, and notice a drift", () => {
  const random = randomStream(1, "series");
  let value = 0;
  const series = Array.from({ length: 20_000 }, () => {
    value = 0.8 * value + random.normal();
    return value;
  });
  // The autocorrelation time is (1 + 0.8) / (1 − 0.8).
  expect(effectiveSize(series) / (20_000 / 9)).toBeCloseTo(1, 0.4);
  expect(rHat(series)).toBeLessThan(1.01);
  expect(rHat(series.map((x, i) => x + i / 5000))).toBeGreaterThan(1.1);
});
