import { describe, expect, test } from "vitest";
import { findTaper } from "../../dist/analysis/taper";
import { spectraOf, timeDomainOf } from "../../dist/analysis/time-domain";
import { matchedSettings, weigh } from "../../dist/analysis/weigh";
import { classify, compareModels, inTime, simulate } from "../../dist/core";
import { DetectorPair, PureSignal } from "../../dist/models/observation";
import { overlap, sinusoidOf, subtract, Templates } from "../../dist/models/sinusoids/templates";
import { inverseTransform, tukeyWeight } from "../../dist/numerics/fourier";

const burst = (amplitude, time, options = {}) => simulate({ bursts: [{ amplitude, time, phase: 1 }], ...options });
const sloped = (backgroundSlope, options = {}) =>
  simulate({ sources: [], backgroundVariance: 4, backgroundSlope, ...options });
const energy = (samples) => samples.reduce((sum, x) => sum + x * x, 0);
const conjugate = (values) => values.map((value, i) => (i % 2 ? -value : value));

function tapered(spectrum, taper) {
  const series = inverseTransform(spectrum).map((x, i) => x * tukeyWeight(i >> 1, spectrum.length / 2, taper));
  return conjugate(inverseTransform(conjugate(series)));
}

describe("a burst", () => {
  test("on a sample is that sample alone in time", () => {
    const series = inverseTransform(burst(3, 5 / 12, { bins: 12 }).signal);
    expect([series[10], series[11]]).toEqual([3 * Math.cos(1), -3 * Math.sin(1)].map((x) => expect.closeTo(x, 12)));
    expect(energy(series)).toBeCloseTo(9, 12);
  });

  test.each([12, 13])("is exactly a periodic template among %i samples, wherever it lies", (bins) => {
    for (const time of [0.001, 0.37, 0.99]) {
      const { whole, timeOfWhole } = timeDomainOf(new PureSignal(burst(3, time, { bins }).signal), 0);
      const templates = new Templates(whole);
      const template = templates.at((((time - timeOfWhole(0) + 1) % 1) * bins) % bins);
      const rest = subtract(whole.s1.slice(), [sinusoidOf(template, template.re1, template.im1)]);
      expect(energy(rest)).toBeLessThan(1e-18);
      const other = templates.at(2.2);
      expect(overlap(template, other) * template.re1).toBeCloseTo(other.re1, 10);
    }
  });

  test.each([0.002, 0.37])("at %d of the stretch is found there, and not as a line", (time) => {
    const { label, domain, bursts, resolved, warnings } = classify(burst(14, time).data);
    expect([label, domain, bursts.length, resolved, warnings]).toEqual(["deterministic", "time", 1, [], []]);
    expect(Math.abs(((bursts[0].time - time + 1.5) % 1) - 0.5)).toBeLessThan(4 * bursts[0].timeError);
    expect(bursts[0].timeError).toBeLessThan(0.003);
    expect(Math.abs(bursts[0].amplitude - 14)).toBeLessThan(4 * bursts[0].amplitudeError);
  });

  test("is found in one channel", () => {
    expect(classify(burst(20, 0.6).data.s1).bursts).toMatchObject([{ time: expect.closeTo(0.6, 1.7) }]);
  });

  test("in one detector is a glitch, with its time", () => {
    const { data, noise } = burst(14, 0.6);
    expect(classify({ s1: noise.s1, s2: data.s2 })).toMatchObject({
      label: "inconsistent",
      inconsistency: { kind: "glitch", time: expect.closeTo(0.6, 1.7), reason: expect.stringMatching(/mostly in s2/) },
    });
  });

  test("beside a line gets a warning that only one is described", () => {
    const { warnings } = classify(burst(20, 0.3, { sources: [{ amplitude: 20, frequency: 20.3, phase: 0 }] }).data);
    expect(warnings.join()).toMatch(/both in frequency and in time/);
  });

  test("is a background to the paper's models, and a source to them in time", () => {
    const { data } = burst(14, 0.37);
    expect(compareModels(data).verdict).toBe("gaussian");
    const { lnBayes } = compareModels(inTime(data));
    expect(lnBayes.sinusoids.value).toBeGreaterThan(lnBayes.gaussian.value + 20);
    expect(lnBayes.gaussian.value).toBeCloseTo(compareModels(data).lnBayes.gaussian.value, 6);
  });
});

test.each([12, 13])("%i samples in time give back the power in each bin", (bins) => {
  const pair = new DetectorPair(sloped(-2, { bins }).data);
  const powers = ({ s2 }) => Array.from({ length: bins }, (_, k) => energy(s2.subarray(2 * k, 2 * k + 2)));
  expect(powers(spectraOf(timeDomainOf(pair, 0).whole))).toEqual(powers(pair).map((x) => expect.closeTo(x, 9)));
});

describe("a slope", () => {
  test.each([-4, -7 / 3, 2])("of %d is Gaussian, and is measured", (slope) => {
    const answer = classify(sloped(slope, { bins: 64, firstBin: 7 }).data, { firstBin: 7 });
    expect(answer).toMatchObject({ label: "gaussian", slope: { isDetected: true }, resolved: [], bursts: [] });
    const { low, median, high } = answer.slope;
    expect(Math.abs(median - slope)).toBeLessThan(high - low);
    expect(high - low).toBeLessThan(2.5);
  });

  test("has the evidence that a grid gives", () => {
    const { signal } = sloped(-2, { bins: 16, firstBin: 2 });
    const channel = new PureSignal(signal);
    const settings = matchedSettings(channel, { tolerance: 0.03 });
    const [prior] = settings.priors.of(settings.models[0].background);
    const lnLikelihood = (power, slope) => {
      const shape = Array.from({ length: 16 }, (_, k) => (k + 2) ** slope);
      const level = (16 * power) / shape.reduce((a, b) => a + b);
      return signal.reduce(
        (sum, x, i) => sum - (Math.log(level * shape[i >> 1]) + x ** 2 / (level * shape[i >> 1])) / 2,
        0,
      );
    };
    const mean = (count, f) =>
      Array.from({ length: count }, (_, i) => f((i + 0.5) / count)).reduce((a, b) => a + b) / count;
    const evidence = (slope) => mean(1000, (u) => Math.exp(lnLikelihood(prior.quantile(u), slope)));
    const exact = Math.log(mean(60, (u) => evidence(10 * u - 5)) / evidence(0));
    const { value, error } = weigh(settings, timeDomainOf(channel, 0), 2, false).sloped.lnBayes;
    expect(Math.abs(value - exact)).toBeLessThan(4 * error);
    expect(error).toBeLessThanOrEqual(0.03);
  });

  test.each([
    { sources: [{ amplitude: 20, frequency: 20.3, phase: 1 }] },
    { bursts: [{ amplitude: 40, time: 0.3, phase: 1 }] },
  ])("under %j gets a warning", (options) => {
    const { warnings } = classify(sloped(-7 / 3, options).data);
    expect(warnings[0]).toMatch(/not white.*falls/);
  });
});

describe("a taper that nobody stated", () => {
  const { data } = sloped(0, { bins: 128 });

  test.each([0.25, 1])("of %d is found, and does not pass for structure in time", (taper) => {
    const pair = { s1: tapered(data.s1, taper), s2: tapered(data.s2, taper) };
    expect(Math.abs(Math.log(findTaper(new DetectorPair(pair)) / taper))).toBeLessThan(0.5);
    expect(classify(pair)).toMatchObject({ label: "gaussian", warnings: [expect.stringMatching(/Tukey window/)] });
    expect(classify(pair, { taper: 0 }).label).toBe("inconsistent");
  });

  test("is seldom seen where there is none", () => {
    const found = Array.from({ length: 300 }, (_, seed) => findTaper(new DetectorPair(sloped(0, { seed }).data)));
    expect(found.filter(Boolean).length).toBeLessThan(5);
  });
});

test("simulate draws a population of bursts at the SNR that is asked", () => {
  const { sources, bursts, signal } = simulate({ bursts: true, density: 2, snr: 3 });
  expect([sources, bursts.length]).toEqual([[], 64]);
  expect(energy(signal)).toBeCloseTo(9 * 32, 8);
  expect(energy(simulate({ bursts }).signal.map((x, i) => x - signal[i]))).toBeLessThan(1e-20);
});

test.each([
  [{ bursts: [{ amplitude: 1, time: 3, phase: 0 }] }, /fraction of the stretch/],
  [{ bursts: "yes" }, /bursts must be true/],
  [{ bursts: true, sources: [] }, /as a list/],
  [{ bursts: [], density: 2 }, /not both/],
  [{ backgroundSlope: 40 }, /backgroundSlope/],
])("simulate refuses %j", (options, message) => {
  expect(() => simulate(options)).toThrow(message);
});
