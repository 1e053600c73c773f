import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { charts, pulsars } from "../../dist";
import { fingerprint, isCurrent } from "../../dist/pulsars/fingerprint";
import { cli, temporaryFolder } from "../notebook/helpers";
import { referenceFile } from "./helpers";
import expected from "./off-model/expected.json";

const fileOf = (name) => join(__dirname, "off-model", `${name}.npz`);
const read = (name) => pulsars.readArray(fileOf(name));
const QUICK = { redNoise: "fixed", maxSinusoids: 1, workers: 0 } as const;
const FIVE = { ...QUICK, backgroundFrequencies: 5 } as const;

describe("classify", () => {
  it.each([
    ["flat-common-noise", "noise", "common noise"],
    ["flat-background", "gaussian", "common noise"],
    ["clock-error", "noise", "a clock error"],
    ["ephemeris-error", "noise", "an ephemeris error"],
    ["line-in-one-pulsar", "noise", "a line in P1"],
  ])("calls %s %s, with the reference evidences", async (name, label, rivalWords) => {
    const answer = await pulsars.classify(await read(name), FIVE);
    expect(answer).toMatchObject({ formatVersion: 1, label, rivalWords, resolved: [] });
    expect(pulsars.summarize(answer).headline).toContain(rivalWords);
    expect(JSON.stringify(charts.bayesFactors(answer))).toContain("ln B against noise alone");
    for (const [model, known] of Object.entries<number>(expected[name])) {
      const { value, error } = answer.lnBayes[model];
      expect(Math.abs(value - known), model).toBeLessThan(4 * Math.hypot(error, 0.1));
    }
  });

  it("resolves a drifting binary once, and marks the peaks of its pulsar terms", async () => {
    const answer = await pulsars.classify(await read("drifting-binary"), {
      ...FIVE,
      maxSinusoids: 3,
      tolerance: 1,
      maxSweeps: 8000,
    });
    expect(answer.resolved).toHaveLength(1);
    expect(answer.resolved[0].frequency * 1e9).toBeCloseTo(12.4, 0);
    const { sources, sourceNote } = pulsars.summarize(answer);
    expect(sources.filter((row) => row.Correlated === "not shown").length).toBeGreaterThan(0);
    expect(sourceNote).toMatch(/one pulsar's noise.*drifts/);
  });

  it("does not let one pulsar's line turn a background into a hybrid", async () => {
    const design = { pulsars: 14, frequencies: 4, whiteNoise: 5e-8, redNoise: { log10A: -16, gamma: 3 } };
    const lines = [{ pulsar: "P3", frequency: 7e-9, log10Strain: -13.3 }];
    const array = pulsars.simulateArray({ ...design, background: { log10A: -14.3 }, lines });
    const answer = await pulsars.classify(array, { ...QUICK, tolerance: 0.6 });
    expect(answer.lnBayes.hybrid.value - answer.lnBayes.gaussian.value).toBeGreaterThan(5);
    expect(answer).toMatchObject({ label: "gaussian", rivalWords: "common noise and a line in P3" });
    expect(answer.warnings).toContainEqual(expect.stringMatching(/^P3 has a line/));
  });

  it("refuses the options that would make it another test", async () => {
    const array = await read("clock-error");
    await expect(pulsars.classify(array, { priors: {} } as never)).rejects.toThrow(/priors/);
    await expect(pulsars.classify(array, { models: ["gaussian"] } as never)).rejects.toThrow(/models/);
  });

  it("is what the command, its JSON and its report give", async () => {
    const report = join(temporaryFolder(), "report.html");
    const flags = "--red-noise fixed --frequencies 5 --max-sinusoids 1 --json --report".split(" ");
    const { stdout } = await cli(["pulsars", fileOf("clock-error"), ...flags, report]);
    expect(JSON.parse(stdout).answer).toMatchObject({ label: "noise", rival: "clock" });
    expect(readFileSync(report, "utf8")).toContain("favour a clock error");
  });

  it("names noise that it cannot model before it gives any reason", async () => {
    const array = pulsars.simulateArray({ pulsars: 2, frequencies: 1 });
    const unmodelled = [{ pulsar: "P2", term: "band noise" }];
    const answer = await pulsars.classify({ ...array, unmodelled }, { ...QUICK, tolerance: 1 });
    expect(pulsars.summarize(answer).headline).toMatch(/^noise\. The files describe .*band noise in P2\./);
  });
});

// The exact values are from a grid over the amplitude and every pulsar's red noise.
it.each([
  ["two-modes-a", 3.77],
  ["two-modes-b", 5.46],
])("every seed weighs both modes of %s", async (name, exact) => {
  const array = await read(name);
  for (let seed = 1; seed <= 8; seed++) {
    const options = { models: ["common"], backgroundFrequencies: 5, seed, workers: 0 } as const;
    const { value, error } = (await pulsars.compareModels(array, options)).lnBayes.common;
    expect(Math.abs(value - exact)).toBeLessThan(4 * error);
    expect(error).toBeLessThanOrEqual(0.3);
  }
});

describe("compareModels", () => {
  const quiet = pulsars.simulateArray({ pulsars: 4, frequencies: 3 });
  const warningsOf = async (array, options) => (await pulsars.compareModels(array, { ...QUICK, ...options })).warnings;

  it.each(["quiet", "spiky"])(
    "gives sources too faint to hear no weight in %s, and points to classify",
    async (name) => {
      const array = await pulsars.readArray(referenceFile(name));
      const { answer, warnings } = await pulsars.compareModels(array, { ...FIVE, priors: { log10Strain: [-24, -22] } });
      expect(Math.abs(answer.sources.lnBayes.value)).toBeLessThan(0.2);
      expect(warnings.at(-1)).toMatch(/holds the slope at γ = 4.33.*pulsars\.classify/);
    },
  );

  it("warns that a hybrid's background may be common noise", async () => {
    const sources = [{ frequency: 7e-9, log10Strain: -12.8, ra: 4, dec: 0.3 }];
    const background = { log10A: -13.8, correlated: false };
    const array = pulsars.simulateArray({ pulsars: 10, frequencies: 4, background, sources });
    const { answer, warnings } = await pulsars.compareModels(array, { ...QUICK, tolerance: 1 });
    expect(answer.label).toBe("hybrid");
    expect(warnings.join()).toContain("not tested for correlations");
  });

  it("warns of fixed red noise unless it is known to be the truth", async () => {
    const { isSimulated: _, ...fitted } = quiet;
    expect(await warningsOf(quiet, { models: ["common"] })).toEqual([]);
    expect(await warningsOf(fitted, { models: ["common"] })).toEqual([expect.stringContaining("absorbed")]);
  });

  it("warns of a second source when one is allowed", async () => {
    const array = await pulsars.readArray(referenceFile("two-binaries"));
    expect((await warningsOf(array, { ...FIVE, models: ["sinusoids"] })).join()).toMatch(/still rises.*allowed, 1,/);
    expect(await warningsOf(quiet, { models: ["sinusoids"] })).toEqual([]);
  });

  it.each([
    ["lower", [-13, -11]],
    ["upper", [-18, -15]],
  ])("warns of a posterior against the %s end of its prior", async (end, log10A) => {
    const array = pulsars.inject(quiet, { background: { log10A: -14 } });
    const warnings = await warningsOf(array, { models: ["gaussian"], priors: { log10A } });
    expect(warnings.join()).toContain(`log10A presses on the ${end} end`);
  });
});

describe("simulations", () => {
  const design = { pulsars: 3, frequencies: 20, whiteNoise: 1e-9, redNoise: { log10A: -30, gamma: 3 } };
  const law = { log10A: -11, gamma: 0, frequencies: 20 };
  /** Of two lists of coefficients, taken from the data where the signal drowns the noise. */
  const cosine = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0) / Math.hypot(...a) / Math.hypot(...b);

  it("an injection is independent of what the data hold, whatever the seeds", () => {
    const first = pulsars.simulateArray({ ...design, background: law });
    const second = pulsars.inject(first, { background: law });
    const third = pulsars.inject(second, { background: law });
    const [one, two, three] = [first, second, third].map(({ projection }) => projection.flatMap((part) => [...part]));
    const added = [one, two.map((value, j) => value - one[j]), three.map((value, j) => value - two[j])];
    expect(Math.abs(cosine(added[0], added[1]))).toBeLessThan(0.4);
    expect(Math.abs(cosine(added[1], added[2]))).toBeLessThan(0.4);
    expect(pulsars.inject(first, { background: law })).toEqual(second);
  });

  it("a clock error is the same in every pulsar, and an ephemeris error opposite in opposite ones", () => {
    const like = pulsars.simulateArray(design);
    like.positions[1] = like.positions[0].map((value) => -value);
    const [clock, ephemeris] = ["clockError", "ephemerisError"].map((key) =>
      pulsars.simulateArray({ like, [key]: law }),
    );
    expect(cosine(clock.projection[0], clock.projection[1])).toBeCloseTo(1, 4);
    expect(cosine(ephemeris.projection[0], ephemeris.projection[1])).toBeCloseTo(-1, 4);
  });

  it("a line needs a pulsar that is there", () => {
    const lines = [{ pulsar: "P9", frequency: 1e-8, log10Strain: -14 }];
    expect(() => pulsars.simulateArray({ ...design, lines })).toThrow(/Unknown pulsar "P9"/);
  });
});

describe("stored results are from this code", () => {
  it.each(["nanograv", "epta"] as const)("%s", (name) => {
    expect(pulsars.storedResult(name).result.warnings.join()).not.toContain("out of date");
  });

  it("the validation, whose checks all pass", () => {
    const file = join(__dirname, "..", "..", "data", "pulsars-validation.json");
    const { formatVersion: _, ...checks } = JSON.parse(readFileSync(file, "utf8"));
    expect(Object.keys(checks)).toHaveLength(7);
    for (const [name, check] of Object.entries<{ fingerprint: number[]; passes: boolean }>(checks)) {
      expect([isCurrent(check.fingerprint), check.passes], name).toEqual([true, true]);
    }
  });

  it("and other numbers, or none, are noticed", () => {
    expect(isCurrent(fingerprint().with(3, 0))).toBe(false);
    expect(isCurrent(undefined)).toBe(false);
  });
});
