import { expect, it } from "vitest";
import { samplePosterior } from "../../lib/analysis/posterior";
import { findSources } from "../../lib/analysis/sources";
import { simulate } from "../../lib/simulation/simulate";
import { expected, readPair } from "../reference/cases";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

it("recovers each source's frequency, amplitude and phase, a blended pair included", () => {
  const sources = [
    { amplitude: 30, frequency: 7, phase: 0.5 },
    { amplitude: 25, frequency: 20.3, phase: 4 },
    { amplitude: 20, frequency: 21.1, phase: 2 },
  ];
  const posterior = samplePosterior(simulate({ sources, bins: 32, seed: 1 }).data);
  const found = posterior.sources
    .filter(({ probability }) => probability > 0.9)
    .sort((a, b) => a.frequency - b.frequency);
  expect(found).toHaveLength(3);
  for (const [i, truth] of sources.entries()) {
    expect(Math.abs(found[i].frequency - truth.frequency)).toBeLessThan(4 * found[i].frequencyError);
    expect(Math.abs(found[i].amplitude - truth.amplitude)).toBeLessThan(4 * found[i].amplitudeError);
    // The phase is tied to the frequency: π radians per bin.
    expect(Math.abs(found[i].phase - truth.phase)).toBeLessThan(4 * Math.PI * found[i].frequencyError + 0.1);
    expect(found[i].frequencyError).toBeLessThan(0.1);
  }
});

it("shares the draws among counts and backgrounds as the reference evidences do", () => {
  const { backgroundOff, backgroundOn } = expected.pairs["one-per-bin"].lnBayesByCount;
  const total = Math.exp(expected.pairs["one-per-bin"].lnBayes.hybrid.value);
  const { draws, countProbabilities } = samplePosterior(readPair("one-per-bin"), { draws: 4000 });
  const two = (Math.exp(backgroundOff[2]) + Math.exp(backgroundOn[2])) / total;
  expect(Math.abs(countProbabilities[2] - two)).toBeLessThan(0.05);
  expect(Math.abs(mean(draws.map(({ sinusoids }) => Number(sinusoids.length === 2))) - two)).toBeLessThan(0.05);
  const on = backgroundOn.reduce((sum, lnBayes) => sum + Math.exp(lnBayes), 0) / total;
  expect(Math.abs(mean(draws.map(({ signalVariance }) => Number(signalVariance > 0))) - on)).toBeLessThan(0.04);
});

it("gives the Gaussian model's variances when the hybrid has no use for sinusoids", () => {
  const [hybrid, gaussian] = ["hybrid", "gaussian"].map(
    (model) => samplePosterior(readPair("confusion"), { model, draws: 4000 }).draws,
  );
  for (const name of ["signalVariance", "noiseVariance1", "noiseVariance2"]) {
    expect(mean(hybrid.map((draw) => draw[name])) / mean(gaussian.map((draw) => draw[name]))).toBeCloseTo(1, 1);
  }
});

it("finds no source in noise", () => {
  expect(samplePosterior(readPair("noise-only")).sources).toEqual([]);
});

it("counts a source once in a draw, and averages phases across the wrap", () => {
  const at = (frequency, phase) => ({ amplitude: 5, frequency, phase });
  const [first, second] = findSources([[at(3, 0.1), at(3.3, 1)], [at(3, 2 * Math.PI - 0.3)], [], []]);
  expect(first).toMatchObject({ frequency: 3, probability: 0.5 });
  expect(first.phase).toBeCloseTo(2 * Math.PI - 0.1, 9);
  expect(second).toMatchObject({ frequency: 3.3, probability: 0.25 });
});

it("refuses a mistyped model", () => {
  expect(() => samplePosterior(readPair("faint"), { model: "hybird" })).toThrow(/Did you mean "hybrid"/);
});
