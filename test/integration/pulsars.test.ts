// The real arrays, which are not ours to ship. GW_PULSAR_DIR names their folder; see docs/pulsars.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { pulsars } from "../../dist";
import { cosineBetween, directionOf } from "../../lib/pulsars/physics";

const FOLDER = process.env.GW_PULSAR_DIR;

describe.skipIf(!FOLDER)("real pulsar timing arrays", () => {
  const INPUTS = { "nanograv-15yr": "nanograv-15yr.npz", "epta-dr2": "epta-dr2" };
  const arrays = {};
  const expected = FOLDER && JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8"));
  beforeAll(async () => {
    for (const [name, input] of Object.entries(INPUTS)) arrays[name] = await pulsars.readArray(join(FOLDER, input));
  });

  it("five NANOGrav pulsars reduce to their rows of the whole array", async () => {
    const whole = arrays["nanograv-15yr"];
    const sample = await pulsars.readArray(join(FOLDER, "nanograv-15yr-sample"), {
      span: whole.span,
      start: whole.start,
    });
    expect(sample.names).toHaveLength(5);
    for (const [a, name] of sample.names.entries()) {
      for (const key of ["precision", "projection"]) {
        const row = whole[key][whole.names.indexOf(name)];
        expect(Math.hypot(...sample[key][a].map((value, i) => value - row[i])) / Math.hypot(...row)).toBeLessThan(
          1e-10,
        );
      }
    }
  });

  it("EPTA's dispersion is in TempoNest's unit, and all its noise values are understood", () => {
    expect(arrays["epta-dr2"].dispersionUnit).toBe("temponest");
    expect(arrays["epta-dr2"].warnings).toEqual(
      ['"temponest" unit', "red_components"].map((text) => expect.stringContaining(text)),
    );
    expect(arrays["epta-dr2"].unmodelled).toBeUndefined();
  });

  it("NANOGrav has its published optimal statistic", () => {
    expect(pulsars.optimalStatistic(arrays["nanograv-15yr"], { background: { log10A: -14.6733 } }).snr).toBeCloseTo(
      5.46,
      2,
    );
  });

  describe.each(Object.keys(INPUTS))("%s", (name) => {
    it("has the expected likelihoods", () => {
      const { redNoise, points } = expected[name];
      for (const { lnLikelihoodRatio, ...point } of points) {
        expect(pulsars.lnLikelihoodRatio(arrays[name], { redNoise, ...point })).toBeCloseTo(lnLikelihoodRatio, 2);
      }
    });

    it("is the input of the stored result", () => {
      const stored = pulsars.storedResult(name.split("-")[0] as never);
      expect(stored.checksum).toBe(pulsars.checksum(join(FOLDER, INPUTS[name])));
    });

    it("has the expected Gaussian evidence and amplitude", async () => {
      const { common, gaussianOverCommon, log10AQuantiles } = expected[name];
      const { lnBayes, correlations, background } = await pulsars.compareModels(arrays[name], {
        models: ["common", "gaussian"],
        seed: 2,
      });
      for (const [ours, theirs] of [
        [lnBayes.common, common],
        [correlations, gaussianOverCommon],
      ]) {
        expect(Math.abs(ours.value - theirs.value)).toBeLessThan(4 * Math.hypot(ours.error, theirs.error));
      }
      // The draws are worth some fifty independent ones, which fix a 5% point to a tenth of the 90% interval.
      const slack = 0.3 * (log10AQuantiles[2] - log10AQuantiles[0]);
      for (const [i, point] of Object.values(background.log10A).entries()) {
        expect(Math.abs(point - log10AQuantiles[i])).toBeLessThan(slack);
      }
    });
  });

  it("a loud binary injected into NANOGrav's data is found at its frequency and place", async () => {
    const binary = { frequency: 1.3e-8, log10Strain: -13.8, ra: 4.4, dec: 0.3, cosInclination: 0.6 };
    const array = pulsars.inject(arrays["nanograv-15yr"], { sources: [binary] });
    const result = await pulsars.compareModels(array, {
      models: ["gaussian", "hybrid"],
      maxSinusoids: 1,
      tolerance: 0.5,
    });
    expect(result.lnBayes.hybrid.value - result.lnBayes.gaussian.value).toBeGreaterThan(10);
    const [found] = result.sources;
    expect(found.probability).toBeGreaterThan(0.99);
    expect(Math.abs(found.frequency - binary.frequency)).toBeLessThan(4 * found.frequencyError);
    expect(found.frequencyError * array.span).toBeLessThan(0.1);
    const miss = Math.acos(cosineBetween(directionOf(found.ra, found.dec), directionOf(binary.ra, binary.dec)));
    expect(miss).toBeLessThan(2.5 * found.skyRadius);
    expect(found.skyRadius).toBeLessThan(0.3);
  });
});
