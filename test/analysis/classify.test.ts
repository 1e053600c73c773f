import { describe, expect, test } from "vitest";
import { askQuestions, contrastOf, labelOf, questionOf } from "../../dist/analysis/answer";
import { timeDomainOf } from "../../dist/analysis/time-domain";
import { matchedSettings, weigh } from "../../dist/analysis/weigh";
import { classify, compareModels, simulate } from "../../dist/core";
import { DetectorPair } from "../../dist/models/observation";
import { addEvidences } from "../../dist/numerics/log-space";
import { readPair, readSignal } from "../reference/cases";

const QUESTIONS = ["signal", "nonGaussian", "sources"];
const background = (backgroundVariance, options = {}) => simulate({ sources: [], backgroundVariance, ...options });
const source = (amplitude, options = {}) =>
  simulate({ sources: [{ amplitude, frequency: 10.3, phase: 1 }], ...options });
const scaled = ({ s1, s2 }, factor) => ({ s1: s1.map((x) => x * factor), s2: s2.map((x) => x * factor) });
const labels = (count, dataOf) => Array.from({ length: count }, (_, i) => classify(dataOf(700 + i)).label);
const share = (list, ...wanted) => list.filter((item) => wanted.includes(item)).length / list.length;

function expectSameQuestions(found, wanted) {
  for (const name of QUESTIONS) {
    const [a, b] = [found[name].lnBayes, wanted[name].lnBayes];
    expect(Math.abs(a.value - b.value), name).toBeLessThanOrEqual(4 * Math.hypot(a.error, b.error));
  }
}

describe("the rule", () => {
  test("needs odds of 3 to 1 either way", () => {
    const outcomes = [3.1, 2.9, 1 / 2.9, 1 / 3.1].map(
      (odds) => questionOf({ value: Math.log(odds), error: 0 }).outcome,
    );
    expect(outcomes).toEqual(["yes", "cannot tell", "cannot tell", "no"]);
  });

  test.each([
    ["noise", [0.5, 0.5, 0.5, 0.5]],
    ["gaussian", [10, 10.5, 9, 10.5]],
    ["non-gaussian", [10, 15, 9, 15]],
    ["deterministic", [10, 12, 20, 20.5]],
    ["hybrid", [10, 12, 20, 22]],
  ])("takes the simplest class that is not rejected: %s", (label, values) => {
    const names = ["noise", "gaussian", "non-gaussian", "deterministic", "hybrid"];
    const contrast = contrastOf(
      Object.fromEntries([0, ...values].map((value, i) => [names[i], { value, error: 0.1 }])),
    );
    expect(labelOf(askQuestions(contrast), contrast)).toBe(label);
  });
});

test.each(["noise-only", "one-bright", "one-per-bin"])(
  "%s gets its answer from compareModels' matched models, with a share for slopes and for time",
  (name) => {
    const { ranking } = compareModels(readPair(name), { matched: true, seed: 2 });
    const classes = Object.fromEntries(ranking.map((entry) => [entry.name, entry.lnBayes]));
    const channels = new DetectorPair(readPair(name));
    const { sloped, time } = weigh(matchedSettings(channels, { seed: 3 }), timeDomainOf(channels, 0), undefined, false);
    const share = ({ value, error }, weight) => ({ value: value + Math.log(weight), error });
    classes.gaussian = addEvidences([share(classes.gaussian, 0.5), share(sloped.lnBayes, 0.5)]);
    for (const [one, inTime] of Object.entries(time.classes))
      classes[one] = addEvidences([share(classes[one], 0.75), inTime]);
    expectSameQuestions(classify(readPair(name)), askQuestions(contrastOf(classes)));
  },
);

test.each([1e-23, 1e20])(
  "data scaled by %d get the same answer, with the power and sources in their units",
  (factor) => {
    const { data } = source(40, { backgroundVariance: 4 });
    const [plain, other] = [classify(data), classify(scaled(data, factor))];
    expect([plain.label, other.label, other.warnings]).toEqual(["hybrid", "hybrid", []]);
    expectSameQuestions(other, plain);
    expect(other.power.median / factor ** 2 / plain.power.median).toBeCloseTo(1, 0.7);
    expect(other.resolved[0].amplitude / factor / plain.resolved[0].amplitude).toBeCloseTo(1, 1);
  },
);

describe("no bound presses on", () => {
  test("noise, which gets an upper limit", () => {
    const { label, power, resolved, warnings } = classify(readPair("noise-only"));
    expect([label, resolved, warnings]).toEqual(["noise", [], []]);
    expect(power).toEqual({ isUpperLimit: true, low: 0, high: expect.any(Number), noise: expect.any(Number) });
    expect(power.high).toBeLessThan(0.6);
  });

  test.each([1, [0.3, 3]])("a background of variance 1,000, in noise of deviation %j", (noiseDeviation) => {
    const { data, signal } = background(1000, { noiseDeviation });
    const { label, power, warnings } = classify(data);
    expect([label, warnings]).toEqual(["gaussian", []]);
    // So far above the noise, the power is known as well as that of 64 samples: ±1.645 √(2/64) in its logarithm.
    expect(power.median / (signal.reduce((sum, h) => sum + h * h, 0) / 64)).toBeCloseTo(1, 1);
    expect(Math.log(power.high / power.low)).toBeCloseTo(0.58, 1);
  });

  test("one source of amplitude 1e5", () => {
    const { label, resolved, power, warnings } = classify(source(1e5).data);
    expect([label, resolved.length, warnings]).toEqual(["deterministic", 1, []]);
    expect(Math.abs(resolved[0].amplitude - 1e5)).toBeLessThan(4 * resolved[0].amplitudeError);
    expect(Math.abs(resolved[0].frequency - 10.3)).toBeLessThan(4 * resolved[0].frequencyError);
    expect(power.high).toBeLessThan(1);
  });
});

test("a faint Gaussian background fools the paper's verdict, but not the answer", () => {
  const dataOf = (seed) => background(0.5, { seed }).data;
  const verdicts = Array.from({ length: 20 }, (_, i) => compareModels(dataOf(700 + i)).verdict);
  expect(share(verdicts, "non-gaussian")).toBeGreaterThan(0.5);
  expect(share(labels(20, dataOf), "noise", "gaussian")).toBeGreaterThan(0.8);
});

describe("false alarms", () => {
  test("of a clear source are the bound that the simulations allow, and never 0", () => {
    const { data } = source(30, { bins: 12 });
    const calls = [];
    const answer = classify(data, { simulations: 9, onProgress: (done, total) => calls.push(done / total) });
    expect(QUESTIONS.map((name) => answer[name].falseAlarm)).toEqual([0.1, 0.1, 0.1]);
    expect([answer.simulations, calls.at(-1)]).toEqual([9, 1]);
    expect(classify(data).signal).toEqual({ lnBayes: answer.signal.lnBayes, outcome: "yes" });
  });

  test.each([-1, 1.5, "9", 1e9])("are refused for simulations: %j", (simulations) => {
    expect(() => classify(readPair("faint"), { simulations })).toThrow(/simulations must be a whole number/);
  });
});

describe("one channel", () => {
  test("is never said to hold a signal, and says why", () => {
    const answer = classify(background(1).signal, { simulations: 3 });
    expect(answer).toMatchObject({ label: "gaussian", signal: { outcome: "cannot tell" } });
    expect(answer.warnings).toEqual([expect.stringMatching(/one channel/)]);
    expect(answer.signal.falseAlarm).toBeUndefined();
    expect(answer.nonGaussian.falseAlarm).toBeGreaterThanOrEqual(0.25);
    expect(answer.power.low < 1 && answer.power.high > 1).toBe(true);
  });

  test.each([1, 1e-23])("shows a source in noise, at the scale %d", (factor) => {
    const { label, resolved } = classify(scaled(source(20).data, factor).s1);
    expect([label, resolved.length]).toEqual(["deterministic", 1]);
    expect(Math.abs(resolved[0].amplitude / factor - 20)).toBeLessThan(4 * (resolved[0].amplitudeError / factor));
  });

  test.each([
    ["one source with no noise", source(5).signal],
    ["one exactly on a bin", simulate({ sources: [{ amplitude: 5, frequency: 3, phase: 1 }] }).signal],
    ["a sparse signal", readSignal("signal-sparse").slice(0, 64)],
  ])("finds structure in %s", (_, signal) => {
    const answer = classify(signal);
    expect(answer.nonGaussian.outcome).toBe("yes");
    expect(JSON.parse(JSON.stringify(answer))).toEqual(answer);
  });
});

test.each([
  ["a line in one detector", { s1: source(30).data.s1, s2: background(0).data.s2 }, /None of the models fits/],
  ["a negated background", { s1: background(5).data.s1, s2: background(5).data.s2.map((x) => -x) }, /negate it/],
])("%s is inconsistent, and gets no measurements", (_, data, message) => {
  const answer = classify(data, { simulations: 50 });
  expect(answer).toMatchObject({ label: "inconsistent", resolved: [], simulations: 0 });
  for (const question of [answer.signal, answer.nonGaussian, answer.sources])
    expect(question.outcome).toBe("cannot tell");
  expect(answer.power).toBeUndefined();
  expect(answer.warnings.join()).toMatch(message);
});
