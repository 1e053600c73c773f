import { expect, test } from "vitest";
import { reportCharts } from "../../dist/charts/report-charts";
import { simulate } from "../../dist/core";
import { analyzeFiles, readSimulation, saveSimulation } from "../../dist/io";
import { summarize } from "../../dist/io/summary";
import { csv, scratch, whiteNoise } from "./files";

const { write, path } = scratch();
const [RATE, LENGTH, START] = [64, 1024, 1e9];

/** 16 s of noise in two detectors, with a one-sample pulse of the given height in each. */
function pulses(seconds, heights) {
  const noise = [1, 2].map((seed) => whiteNoise(LENGTH, seed));
  const rows = Array.from({ length: LENGTH }, (_, n) => [
    START + n / RATE,
    ...heights.map((height, i) => noise[i][n] + (n === seconds * RATE ? height : 0)),
  ]);
  return analyzeFiles(write("pulses.csv", csv("time,s1,s2", rows)), { band: [10, 14] });
}

function spectrum(heading, step, { s1, s2 }) {
  const row = (k) => [(7 + k) * step, s1[2 * k], s1[2 * k + 1], s2[2 * k], s2[2 * k + 1]];
  const rows = Array.from({ length: s1.length / 2 }, (_, k) => row(k));
  return analyzeFiles(write("spectrum.csv", csv(`${heading},s1_re,s1_im,s2_re,s2_im`, rows)));
}

test.each([5.25, 0.625])("a pulse %d s into two tapered series is a burst, on their clock", async (seconds) => {
  const analysis = await pulses(seconds, [60, 60]);
  const [burst, ...others] = analysis.answer.bursts;
  expect([analysis.answer.label, others]).toEqual(["deterministic", []]);
  expect(Math.abs(burst.time - START - seconds)).toBeLessThan(4 * burst.timeError);
  // The pulse puts 60 in each of 64 bins, and a sinusoid of amplitude a puts a × LENGTH / 2 in one.
  if (seconds > 1) expect(Math.abs(burst.amplitude - (60 * 8) / (LENGTH / 2))).toBeLessThan(3 * burst.amplitudeError);
  const { answer, notes, verdictNote } = summarize(analysis);
  expect(answer).toBe("deterministic (a burst)");
  expect(notes.at(-1)).toContain(`A burst is more likely than not at ${(START + seconds).toFixed(3).slice(0, -2)}`);
  expect(verdictNote).toMatch(/frequency alone/);
  expect(reportCharts(analysis)[1].name).toBe("band-power-in-time");
});

test("the same pulse in one series is a glitch, on its clock", async () => {
  const analysis = await pulses(5.25, [60, 0]);
  expect(analysis.answer.inconsistency).toMatchObject({ kind: "glitch", time: expect.closeTo(START + 5.25, 1) });
  expect(analysis.warnings[0]).toMatch(/near 1000000005\.2\d+ s: .*mostly in s1/);
  const { answer, warnings } = summarize(analysis);
  expect(answer).toMatch(/glitch at 1000000005\.2/);
  expect(warnings.join()).not.toMatch(/None of the models/);
});

test.each([
  ["frequency (Hz)", /at 1\.50 s into the stretch/],
  ["frequency", /at 0\.37\d of the way through the stretch/],
])("a burst in a spectrum over %s is timed from the start", async (heading, text) => {
  const { data } = simulate({ bursts: [{ amplitude: 60, time: 0.375, phase: 0 }] });
  expect(summarize(await spectrum(heading, 0.25, data)).notes.at(-1)).toMatch(text);
});

test("a slope is measured against the file's frequencies", async () => {
  const { data } = simulate({ sources: [], bins: 64, backgroundVariance: 50, backgroundSlope: -2, firstBin: 7 });
  const analysis = await spectrum("frequency (Hz)", 0.25, data);
  expect(analysis.provenance.priors.answer.firstBin).toBe(7);
  const { answer, notes, verdictNote } = summarize(analysis);
  expect(answer).toBe("gaussian (with a slope)");
  expect(notes.at(-1)).toMatch(/^Its slope is −(1\.[5-9]|2\.[0-5]) .*slope\.$/);
  expect(verdictNote).toMatch(/all white/);
});

test("a saved simulation keeps its bursts", () => {
  const simulation = simulate({ bursts: true });
  saveSimulation(path("bursts.json"), simulation);
  expect(readSimulation(path("bursts.json"))).toEqual(simulation);
});
