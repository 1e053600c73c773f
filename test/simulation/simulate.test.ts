import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../lib/numerics/checks";
import { drawAmplitudes, simulate } from "../../lib/simulation";
import { spectrumOf } from "../../lib/simulation/waveform";

const sumOfSquares = (samples) => samples.reduce((sum, sample) => sum + sample * sample, 0);
const largestGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

function quantilesOverMedian(population) {
  const sorted = drawAmplitudes(population, { count: 200_000 }).sort();
  return [0.01, 0.1, 0.9, 0.99].map((level) => sorted[level * sorted.length] / sorted[sorted.length / 2]);
}

describe("populations", () => {
  // From a separate implementation, to two or three figures.
  test.each([
    ["uniform", [0.44, 0.64, 1.71, 3.7]],
    ["gaussian", [0.46, 0.62, 2.01, 4.5]],
    ["binaries", [0.4, 0.5, 3.9, 15.5]],
  ])("%s has the known quantiles", (name, known) => {
    for (const [i, value] of quantilesOverMedian(name).entries())
      expect(Math.abs(value / known[i] - 1)).toBeLessThan(0.03);
  });

  test("a lower mass cut gives a heavier tail, and leaves the default as it was", () => {
    const usual = quantilesOverMedian({ name: "binaries" });
    expect(quantilesOverMedian({ name: "binaries", minMass: 1e7 })[3]).toBeGreaterThan(3 * usual[3]);
    expect(quantilesOverMedian("binaries")).toEqual(usual);
  });

  test("a list is drawn from with replacement, and a function gets the seeded stream", () => {
    expect(new Set(drawAmplitudes([1, 5, 7], { count: 100 }))).toEqual(new Set([1, 5, 7]));
    const own = (seed) => drawAmplitudes((random) => random.uniform(), { count: 5, seed });
    expect(own(3)).toEqual(own(3));
    expect(own(3)).not.toEqual(own(4));
  });
});

describe("the waveform", () => {
  /** A e^(−iφ) e^(iπ(f−k)) sinc(f−k), term by term. */
  function byDefinition(sources, bins) {
    const spectrum = new Float64Array(2 * bins);
    for (const { amplitude, frequency, phase } of sources) {
      for (let k = 0; k < bins; k++) {
        const x = Math.PI * (frequency - k);
        const size = x === 0 ? amplitude : (amplitude * Math.sin(x)) / x;
        spectrum[2 * k] += size * Math.cos(x - phase);
        spectrum[2 * k + 1] += size * Math.sin(x - phase);
      }
    }
    return spectrum;
  }

  test("follows its definition on, beside and between bin centres", () => {
    const frequency = fc.oneof(
      fc.double({ min: -0.5, max: 15.5, noNaN: true }),
      fc.tuple(fc.nat(15), fc.constantFrom(0, 1e-15, -1e-9)).map(([bin, offset]) => bin + offset),
    );
    const source = fc.record({ amplitude: fc.nat(9), frequency, phase: fc.double({ min: 0, max: 7, noNaN: true }) });
    fc.assert(
      fc.property(
        fc.array(source),
        (sources) => largestGap(spectrumOf(sources, 16), byDefinition(sources, 16)) < 1e-11,
      ),
      { seed: 1 },
    );
  });

  test("the series for crowded sources agrees with the plain sum", () => {
    const { sources } = simulate({ bins: 333, density: 3 });
    sources.push({ amplitude: 2, frequency: 64, phase: 1 });
    expect(largestGap(spectrumOf(sources, 333), byDefinition(sources, 333))).toBeLessThan(1e-11);
  });
});

describe("simulate", () => {
  test("scales any realization to its SNR, sources included", () => {
    const options = fc.record({
      population: fc.constantFrom("uniform", "gaussian", "binaries", [1e-200, 3e-200]),
      bins: fc.integer({ min: 4, max: 70 }),
      density: fc.constantFrom(0, 0.1, 1, 7.3),
      snr: fc.constantFrom(0, 0.5, 2, 30),
      seed: fc.integer(),
    });
    const holds = ({ bins, density, snr, ...rest }) => {
      const { sources, signal, noise, data } = simulate({ bins, density, snr, ...rest });
      expect(sources).toHaveLength(Math.max(1, Math.round(density * bins)));
      expect(sumOfSquares(signal)).toBeCloseTo(snr * snr * bins, 7);
      expect(largestGap(spectrumOf(sources, bins), signal)).toBeLessThan(1e-10);
      expect(data.s2).toEqual(noise.s2.map((sample, i) => sample + signal[i]));
    };
    fc.assert(fc.property(options, holds), { seed: 1 });
  });

  test("the noise has its deviations, is independent, and depends on the seed alone", () => {
    const options = { bins: 8000, density: 0, noiseDeviation: [0.5, 2] };
    const { s1, s2 } = simulate(options).noise;
    expect(Math.sqrt(sumOfSquares(s1) / s1.length) / 0.5).toBeCloseTo(1, 1);
    expect(Math.sqrt(sumOfSquares(s2) / s2.length) / 2).toBeCloseTo(1, 1);
    expect(Math.abs(s1.reduce((sum, sample, i) => sum + sample * s2[i], 0))).toBeLessThan(4 * Math.sqrt(s1.length));
    expect(simulate({ ...options, density: 0.01, snr: 0 }).data.s1).toEqual(s1);
    expect(simulate({ ...options, seed: 2 }).noise.s1[0]).not.toBe(s1[0]);
  });

  test("given sources are scaled only on request, and never in place", () => {
    const sources = [{ amplitude: 3, frequency: 2, phase: 0 }];
    expect([...simulate({ sources, bins: 4 }).signal]).toEqual([0, 0, 0, 0, 3, 0, 0, 0]);
    expect(simulate({ sources, bins: 4, snr: 5 }).sources[0].amplitude).toBeCloseTo(10, 12);
    expect(sources[0].amplitude).toBe(3);
  });

  test.each([
    [{ density: -1 }, /density must be .*at least 0/],
    [{ bins: 2 }, /bins must be .*at least 4/],
    [{ bins: 1e6 }, /at most 16384/],
    [{ snr: Number.NaN }, /snr must be/],
    [{ desnity: 1 }, /Did you mean "density"/],
    [{ population: "binary" }, /Did you mean "binaries"/],
    [{ population: { name: "binaries", minmass: 1 } }, /Did you mean "minMass"/],
    [{ population: { name: "binaries", minMass: 1e12 } }, /below maxMass/],
    [{ population: { name: "uniform", minMass: 1e7 } }, /Unknown option "minMass"/],
    [{ population: 2 }, /population must be one of/],
    [{ population: [] }, /at least one amplitude/],
    [{ population: [1, -2] }, /population\[1\]/],
    [{ population: () => Number.NaN }, /amplitude that the population draws/],
    [{ population: () => 0 }, /no signal/],
    [{ bins: 4096, density: 1e4 }, /limit is 2000000/],
    [{ sources: [{ amplitude: 1, frequency: 40, phase: 0 }] }, /sources\[0\].frequency/],
    [{ sources: [], density: 1 }, /not both/],
    [{ noiseDeviation: [1, 1, 1] }, /one for each detector/],
  ])("refuses %j", (options, message) => {
    expect(() => simulate(options)).toThrow(message);
    expect(() => simulate(options)).toThrow(InputError);
  });
});
