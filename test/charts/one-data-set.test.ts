import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareSignalModels } from "../../lib/analysis/compare-signal-models";
import * as charts from "../../lib/charts";
import { extent, histogram } from "../../lib/charts/histogram";
import { MODEL_STYLES } from "../../lib/charts/theme";
import { drawAmplitudes, simulate } from "../../lib/simulation";
import { draw, items, texts } from "./drawn";

const area = (bars) => bars.reduce((sum, bar) => sum + bar.density * (bar.to - bar.from), 0);
const source = (frequency, amplitude = 5, phase = 1) => ({ frequency, amplitude, phase });
const noise = { noiseVariance1: 1, noiseVariance2: 2 };
const posterior = {
  model: "hybrid",
  draws: [
    { ...noise, signalVariance: 0, sinusoids: [source(2.1, 4), source(0.2)] },
    { ...noise, signalVariance: 0, sinusoids: [source(1.9, 6)] },
    { ...noise, signalVariance: 0.5, sinusoids: [source(2.2, 5)] },
    { ...noise, signalVariance: 0.7, sinusoids: [] },
  ],
  countProbabilities: [0.25, 0.5, 0.25, 0, 0, 0],
  sources: [{ ...source(2.1), probability: 0.75 }],
  warnings: [],
};

describe("histogram", () => {
  it("holds every value, the largest included", () => {
    fc.assert(
      fc.property(
        fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 1 }),
        fc.integer({ min: 1, max: 40 }),
        (values, bars) => {
          expect(area(histogram(values, extent(values), bars))).toBeCloseTo(1, 2);
        },
      ),
      { seed: 1 },
    );
  });
});

describe("spectra", () => {
  it("puts an on-bin source's squared amplitude in its bin, apart from the noise", async () => {
    const sim = simulate({ sources: [source(3, 6)], bins: 8 });
    const points = items(await draw(charts.signalAndNoise(sim)), "line").map((item) => item.datum);
    const power = (part) => points.filter((point) => point.part === part).map((point) => point.power);
    expect(power("Signal").map(Math.round)).toEqual([0, 0, 0, 36, 0, 0, 0, 0]);
    expect(power("Noise in detector 2")[3]).toBeCloseTo(sim.noise.s2[6] ** 2 + sim.noise.s2[7] ** 2, 4);
  });

  it("draws cross-power and expected sinusoids in the data's own units", async () => {
    const data = { s1: [1, 2, 0, 0, 3, 4, 1, 0], s2: [3, -1, 0, 0, 3, 4, -2, 5] };
    const frequencyAxis = { start: 100, step: 0.5, title: "Frequency (Hz)" };
    const chart = charts.crossPower(data, posterior, { frequencyAxis, truth: [source(2)] });
    expect(chart.data.values).toEqual([
      { frequency: 100, crossPower: 1, sinusoids: 0.25 },
      { frequency: 100.5, crossPower: 0, sinusoids: 0 },
      { frequency: 101, crossPower: 25, sinusoids: 0.75 },
      { frequency: 101.5, crossPower: -2, sinusoids: 0 },
    ]);
    const view = await draw(chart);
    expect(texts(view, "axis-title")).toContain("Frequency (Hz)");
    expect(items(view, "symbol").map((item) => item.x)).toEqual([(2.5 / 4) * 600]);
  });
});

describe("distributions", () => {
  it("draws amplitudes per decade, which for sirens falls by 1000 a decade in the tail", async () => {
    const chart = charts.amplitudes({ uniform: drawAmplitudes("uniform", { count: 100_000 }) });
    const [near, far] = [2, 4].map((least) => chart.data.values.find((point) => point.amplitude > least));
    expect(Math.log(far.density / near.density) / Math.log(far.amplitude / near.amplitude)).toBeCloseTo(-3, 0);
    expect(texts(await draw(chart), "legend-label")).toEqual(["Uniform sirens"]);
  });

  it("draws a short catalogue with gaps, and refuses amplitudes that have no logarithm", async () => {
    const view = await draw(charts.amplitudes({ catalogue: [1, 1, 10] }));
    expect(items(view, "symbol")).toHaveLength(2);
    expect(() => charts.amplitudes({ mine: [1, 0] })).toThrow(/"mine" must be .* above 0/);
  });

  it("draws a histogram of unit area under the fitted curves", async () => {
    const { signal } = simulate({ population: "uniform", bins: 64, density: 3, snr: 2 });
    const view = await draw(charts.signalFits(signal, compareSignalModels(signal)));
    expect(area(items(view, "rect").map((item) => item.datum))).toBeCloseTo(1, 3);
    const peak = items(view, "line").find(({ datum }) => datum.model === "Gaussian (M1)" && datum.h === 0);
    // SNR 2 makes the mean square 2.
    expect(peak.datum.density).toBeCloseTo(1 / Math.sqrt(4 * Math.PI), 4);
  });
});

describe("Bayes factors", () => {
  it("labels each bar, and never shows a bound as exact", async () => {
    const lnBayes = {
      hybrid: { value: 40, error: Infinity },
      gaussian: { value: -2, error: 1e-5 },
      mixture: { value: 10, error: 0.06 },
    };
    const view = await draw(charts.bayesFactors({ lnBayes, lnEvidenceNoise: 0 }));
    expect(texts(view, "text")).toEqual(["−2.00 ± <0.01", "10.00 ± 0.06", "40.00 (only a bound)"]);
    const bars = items(view, "rect");
    expect(bars[2].width / bars[0].width).toBeCloseTo(20);
    expect(bars[1].fill).toBe(MODEL_STYLES.mixture.colour);
    expect(texts(view, "axis-title")).toContain("ln B against noise alone");
  });

  it("names the Gaussian as the reference of a pure signal", async () => {
    const view = await draw(charts.bayesFactors({ lnBayes: { student: { value: 1, error: 0.1 } } }));
    expect(texts(view, "axis-title")).toContain("ln B against the Gaussian");
  });

  it("draws the counts that were measured", async () => {
    const view = await draw(
      charts.evidenceByCount({
        lnBayesByCount: { backgroundOff: [0, 7, 3], backgroundOn: [] },
        lnBayesByCountError: { backgroundOff: [0, 0.5, Infinity], backgroundOn: [] },
      }),
    );
    expect(items(view, "rule").map(({ datum }) => [datum.count, datum.low, datum.high])).toEqual([
      [0, 0, 0],
      [1, 6.5, 7.5],
    ]);
    expect(texts(view, "legend-label")).toEqual(["Sinusoids alone"]);
  });
});

describe("posteriors", () => {
  const barsOf = (view, quantity) =>
    items(view, "rect")
      .map((item) => item.datum)
      .filter((bar) => bar.quantity.includes(quantity));

  it("has a panel for each parameter of the model, with the hybrid's background only when it is on", async () => {
    const view = await draw(charts.parameters(posterior, { truth: { noiseVariance2: 1.5 } }));
    expect(texts(view, "axis-title").filter((title) => title === "Posterior density")).toHaveLength(3);
    expect(barsOf(view, "Background")[0].from).toBe(0.5);
    expect(area(barsOf(view, "Background"))).toBeCloseTo(1, 3);
    expect(items(view, "rule").map((item) => item.datum.truth)).toEqual([1.5]);
  });

  it("draws the count up to one past the last that has probability", async () => {
    const view = await draw(charts.sinusoidCount(posterior));
    expect(items(view, "rect").map((item) => item.datum.probability)).toEqual([0.25, 0.5, 0.25, 0]);
  });

  it("gives a source only the draws and the truth near it", async () => {
    const view = await draw(charts.sources(posterior, { truth: [source(0, 9), source(2, 4.5, 0.8)] }));
    const frequencies = barsOf(view, "Frequency");
    expect([frequencies[0].from, frequencies.at(-1).to]).toEqual([1.9, 2.2]);
    expect(items(view, "rule").map((item) => item.datum.truth)).toEqual([2, 4.5, 0.8]);
  });

  it("says why there is nothing to draw", () => {
    expect(() => charts.sinusoidCount({ ...posterior, model: "mixture" })).toThrow(/"mixture" has no sinusoids/);
    expect(() => charts.sources({ ...posterior, sources: [] })).toThrow(/no source to draw/);
  });
});

describe("options", () => {
  it("sets the heading and the export name, and refuses mistakes", async () => {
    const chart = charts.sinusoidCount(posterior, { title: "Mine", name: "figure-08" });
    expect(chart.name).toBe("figure-08");
    expect(texts(await draw(chart), "title-text")).toEqual(["Mine"]);
    expect(() => charts.sinusoidCount(posterior, { titel: "Mine" })).toThrow(/Did you mean "title"/);
    expect(() => charts.sinusoidCount(posterior, { name: "../x" })).toThrow(/file name/);
  });
});
