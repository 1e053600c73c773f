import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareModels } from "../../lib/analysis/compare-models";
import { analyzeFiles, readBand, saveSimulation, saveStrain } from "../../lib/io";
import { summarize } from "../../lib/io/summary";
import { simulate } from "../../lib/simulation";
import { expected, readPair } from "../reference/cases";
import { csv, expectClose, scratch, whiteNoise } from "./files";

const { write, path } = scratch();
const reference = (name: string) => join(__dirname, `../reference/${name}.csv`);
const [RATE, LENGTH] = [256, 4096];

type Tone = [frequency: number, amplitude: number];

/** Two files of noise in strain units, with common tones and others in the first alone. */
async function detectors(common: Tone[], local: Tone[] = [], noise = 1) {
  const files = [path("H1.hdf5"), path("L1.hdf5")];
  for (const [i, tones] of [[...common, ...local], common].entries()) {
    const at = (n: number) => tones.reduce((sum, [f, a]) => sum + a * Math.cos((2 * Math.PI * f * n) / RATE - 1), 0);
    const samples = whiteNoise(LENGTH, i).map((value, n) => 1e-21 * (noise * value + at(n)));
    await saveStrain(files[i], samples, { sampleRate: RATE, start: 1e9 });
  }
  return files;
}

describe("analyzeFiles", () => {
  test("at scale 1 is compareModels", async () => {
    const analysis = await analyzeFiles(reference("one-bright"), { scale: 1, seed: 4 });
    expect(analysis).toMatchObject(compareModels(readPair("one-bright"), { seed: 4 }));
  });

  test("gives the same result at 1e-23 as at 1, with sources in the file's units", async () => {
    const { s1, s2 } = readPair("one-bright");
    const bins = Array.from({ length: s1.length / 2 }, (_, k) => [s1[2 * k], s1[2 * k + 1], s2[2 * k], s2[2 * k + 1]]);
    const rows = bins.map((row, k) => [100 + k / 8, ...row.map((value) => 1e-23 * value)]);
    const tiny = await analyzeFiles(write("tiny.csv", csv("frequency,s1_re,s1_im,s2_re,s2_im", rows)));
    const plain = await analyzeFiles(reference("one-bright"));
    expect(tiny.band.scale / plain.band.scale / 1e-23).toBeCloseTo(1, 9);
    expect(tiny.verdict).toBe(plain.verdict);
    expectClose(
      ...([tiny, plain].map(({ lnBayes }) => Object.values(lnBayes).map(({ value }) => value)) as [[], []]),
      1e-6,
    );
    expect(tiny.sources[0].frequency).toBeCloseTo(100 + plain.sources[0].frequency / 8, 4);
    expect(tiny.sources[0].amplitude / plain.sources[0].amplitude / 1e-23).toBeCloseTo(1, 2);
  });

  test.each<[string, Tone[]]>([
    ["a faint tone", [[40.77, 0.2]]],
    ["a tone so loud that its tapered shape would pass for a background", [[40.77, 10]]],
    [
      "two loud tones",
      [
        [40.77, 5],
        [40.9, 2],
      ],
    ],
  ])("recovers %s", async (_, tones) => {
    const { verdict, sources } = await analyzeFiles(await detectors(tones), { band: [40, 42] });
    expect(verdict).toBe("deterministic");
    const sure = sources.filter(({ probability }) => probability > 0.5).sort((a, b) => a.frequency - b.frequency);
    expect(sure.length).toBe(tones.length);
    for (const [i, [frequency, amplitude]] of tones.entries()) {
      expect(Math.abs(sure[i].frequency - frequency)).toBeLessThan(3.5 * sure[i].frequencyError);
      // The noise allows an amplitude error of 1/√LENGTH.
      expect(Math.abs(sure[i].amplitude / 1e-21 - amplitude)).toBeLessThan(3.5 / Math.sqrt(LENGTH));
    }
  });

  test("leaves the taper on noise, and on a loud Gaussian background", async () => {
    expect((await readBand(await detectors([]))).untaperedLines).toBe(0);
    const background = whiteNoise(LENGTH, 7);
    const rows = Array.from(whiteNoise(LENGTH, 8), (noise, n) => [30 * background[n], 30 * background[n] + noise]);
    const band = await readBand(write("loud.csv", csv("s1,s2", rows)), { sampleRate: RATE, band: [40, 42] });
    expect(band.untaperedLines).toBe(0);
  });

  test.each([
    [1, 1, undefined],
    [1, -1, /anticorrelated/],
    [2, 1, /stronger in s1/],
    [1, 2, /stronger in s2/],
  ])("checks a broadband signal seen with gains of %i and %i", async (gain1, gain2, warning) => {
    const simulation = simulate({ population: "uniform", density: 30, bins: 128, snr: 4 });
    const { signal, noise } = simulation;
    const data = {
      s1: noise.s1.map((n, i) => n + gain1 * signal[i]),
      s2: noise.s2.map((n, i) => n + gain2 * signal[i]),
    };
    saveSimulation(path("gains.csv"), { ...simulation, data });
    const { warnings } = await analyzeFiles(path("gains.csv"), { models: ["gaussian"] });
    const found = warnings.filter((text) => /anticorrelated|equal gains/.test(text));
    expect(found).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test("gives the posterior and its sources the prior on the count", async () => {
    const [paper, geometric] = await Promise.all(
      (["paper", "geometric"] as const).map((countPrior) => analyzeFiles(reference("confusion"), { countPrior })),
    );
    // The paper's hybrid may have no sinusoid. Under the geometric prior it has one at least, and is less likely for it.
    expect(paper.posterior.countProbabilities[0]).toBeGreaterThan(0.5);
    expect(geometric.posterior.countProbabilities[0]).toBe(0);
    const { hybrid, gaussian } = geometric.lnBayes;
    const chance = 1 / (1 + Math.exp(gaussian.value - hybrid.value));
    for (const { probability } of geometric.sources) expect(probability).toBeLessThan(chance);
  });

  test("says why the paper's verdict differs from the answer, and whose priors it has", async () => {
    saveSimulation(path("faint.csv"), simulate({ sources: [], backgroundVariance: 0.25, bins: 256 }));
    const paper = summarize(await analyzeFiles(path("faint.csv")));
    expect(paper).toMatchObject({ answer: "gaussian", comparison: "The paper's comparison" });
    expect(paper.verdict + paper.verdictNote).toMatch(
      /^non-gaussian.*Rely on the answer.*for the signal's power alone/,
    );
    const own = summarize(await analyzeFiles(reference("one-bright"), { priors: { amplitude: [0, 5] } }));
    expect(own.comparison).toBe("The paper's comparison, with your own priors");
    expect([own.warnings, own.comparisonWarnings.join()]).toEqual([[], expect.stringMatching(/pressed against/)]);
  });

  test("gives one channel the pure-signal tests", async () => {
    const analysis = await analyzeFiles(reference("signal-sparse"), { scale: 1 });
    expect(analysis).toMatchObject({ kind: "signal", verdict: "non-gaussian", strength: "very strong" });
    const miss = (analysis.lnBayes.student?.value ?? 0) - expected.signals["signal-sparse"].lnBayes.student.value;
    expect(Math.abs(miss)).toBeLessThan(0.4);
  });
});

describe("gw-stochastic analyze", () => {
  const command = (...args: string[]) =>
    spawnSync(process.execPath, [join(__dirname, "../../dist/cli/main.js"), "analyze", ...args], { encoding: "utf8" });

  test("prints a table, and writes a report in which names stay text", () => {
    const file = write("a&b [c](d) _e_.csv", readFileSync(reference("one-bright")));
    const { status, stdout } = command(file, "--report", path("new/report.html"));
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^Answer: deterministic[\s\S]*Scale[\s\S]*Verdict: deterministic \(.*ahead of[\s\S]*hybrid +\d+\.\d\d ± [\s\S]*Sources/,
    );
    const page = readFileSync(path("new/report.html"), "utf8");
    expect(page.match(/<figure class="chart">/g)?.length).toBe(4);
    expect(page).not.toMatch(/<em>e<\/em>|href="d"/);
    expect(page).not.toContain(path(""));
  });

  test("reports a line in one detector as inconsistent, in Hz, with the Bayes factors and exit 0", async () => {
    const files = await detectors([], [[60.02, 2]]);
    const flags = ["--band", "59:61", "--models", "gaussian,sinusoids", "--prior", "amplitude=0:500", "--json"];
    const { status, stdout } = command(...files, ...flags);
    const result = JSON.parse(stdout);
    expect([status, result.verdict, result.sources]).toEqual([0, "inconsistent", []]);
    expect(result.inconsistency.frequency).toBeCloseTo(60.02, 2);
    expect(result.warnings.join()).toMatch(/near 60\.0\d+ Hz.*mostly in s1/);
    expect(Object.keys(result.lnBayes)).toEqual(["gaussian", "sinusoids"]);
    expect(result.lnBayes.sinusoids).toEqual({ value: expect.any(Number), error: expect.any(Number) });
  });

  test.each([
    [["absent.csv"], /absent.csv: there is no such file/],
    [["a.csv", "--band", "150-151"], /--band takes two numbers/],
    [["a.csv", "--report", "a.csv"], /must end in .html/],
    [[reference("faint"), "--prior", "amplitud=0:30"], /Did you mean "amplitude"/],
  ])("refuses %j with no stack", (args, message) => {
    const { status, stdout, stderr } = command(...args);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});
