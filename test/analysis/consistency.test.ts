import FFT from "fft.js";
import { describe, expect, test } from "vitest";
import { findInconsistency } from "../../lib/analysis/consistency";
import { DEFAULT_TAPER } from "../../lib/io/options";
import { tukeyWeight } from "../../lib/numerics/fourier";
import { randomStream } from "../../lib/numerics/random";
import { simulate } from "../../lib/simulation";
import { spectrumOf } from "../../lib/simulation/waveform";

/** Set GW_TRIALS=1000000 for the rates in docs/files.md. */
const TRIALS = Number(process.env.GW_TRIALS ?? 20_000);

function withLines(bins: number, seed: number, lines: [frequency: number, amplitude: number][], gain = 0) {
  const { data } = simulate({ bins, seed });
  const sources = lines.map(([frequency, amplitude], phase) => ({ frequency, amplitude, phase }));
  const added = spectrumOf(sources, bins);
  return { s1: data.s1.map((x, i) => x + added[i]), s2: data.s2.map((x, i) => x + gain * added[i]) };
}

describe("false alarms stay well under 1 in 1,000", () => {
  const countAlarms = (label: string, draw: () => Parameters<typeof findInconsistency>[0]) => {
    let alarms = 0;
    for (let i = 0; i < TRIALS; i++) alarms += Number(findInconsistency(draw()) !== undefined);
    if (process.env.GW_TRIALS) console.log(`${label}: ${alarms} in ${TRIALS}`);
    expect(alarms / TRIALS).toBeLessThan(5e-4);
  };

  test.each([4, 32, 128])("in %i bins with unequal noise and a loud signal", (bins) => {
    const random = randomStream(1, bins);
    const { signal } = simulate({ bins, snr: 50 });
    countAlarms(`${bins} bins`, () => ({
      s1: signal.map((h) => h + 3 * random.normal()),
      s2: signal.map((h) => h + 0.2 * random.normal()),
    }));
  });

  test.each([DEFAULT_TAPER, 0.25])("in 32 bins under a taper of %f", (taper) => {
    const random = randomStream(1, taper);
    const fft = new FFT(128);
    const weights = new Float64Array(128).map((_, i) => tukeyWeight(i, 128, taper));
    const spectrum = new Float64Array(256);
    countAlarms(`taper ${taper}`, () => {
      fft.realTransform(
        spectrum,
        weights.map((weight) => weight * random.normal()),
      );
      return { s1: spectrum.slice(32, 96), s2: new Float64Array(64) };
    });
  });
});

describe("it finds", () => {
  const seeds = [1, 2, 3, 4, 5, 6, 7, 8];

  test.each([
    [32, 10, 15],
    [32, 10.5, 15],
    [32, 0.3, 1e4],
    [8, 3.5, 40],
    [4, 1.5, 300],
    [4096, 3000.4, 15],
  ])("in %i bins a line at %f of amplitude %f", (bins, frequency, amplitude) => {
    for (const seed of seeds) {
      const found = findInconsistency(withLines(bins, seed, [[frequency, amplitude]]));
      expect(found?.kind).toBe("line");
      expect(Math.abs((found?.frequency ?? Number.NaN) - frequency)).toBeLessThan(0.3);
    }
  });

  test("several lines of like strength", () => {
    const lines = [4, 12.1, 19.9, 27].map((frequency): [number, number] => [frequency, 25]);
    for (const seed of seeds) expect(findInconsistency(withLines(32, seed, lines))?.kind).toBe("line");
  });

  test("two loud lines side by side", () => {
    expect(
      findInconsistency(
        withLines(32, 1, [
          [14.4, 200],
          [17.6, 200],
        ]),
      )?.kind,
    ).toBe("line");
  });

  test("which channel holds a line, or that their gains differ", () => {
    expect(findInconsistency(withLines(32, 1, [[9, 100]]))?.reason).toMatch(/mostly in s1/);
    expect(findInconsistency(withLines(32, 1, [[9, 100]], 0.7))?.reason).toMatch(/gains/);
    expect(findInconsistency(withLines(32, 1, [[9, 100]], 1))).toBeUndefined();
  });

  test.each([
    ["a slope", 64, (k: number) => 30 ** (k / 64), [0, 64]],
    ["a slight slope over many bins", 4096, (k: number) => 1 + k / 16_384, [0, 4096]],
    ["a notch", 64, (k: number) => (k >= 20 && k < 28 ? 0.02 : 1), [20, 28]],
  ])("%s", (name, bins, gain, [low, high]) => {
    const { data } = simulate({ bins, snr: 0 });
    const [s1, s2] = [data.s1, data.s2].map((channel) => channel.map((x, i) => x * gain(i >> 1)));
    const found = findInconsistency({ s1, s2 });
    expect(found?.kind, name).toBe("colour");
    expect(found?.frequency).toBeGreaterThan(low);
    expect(found?.frequency).toBeLessThan(high);
  });

  test.each([1e-200, 1e200])("the same at a scale of %f", (scale) => {
    const data = withLines(32, 1, [[10.5, 15]]);
    const scaled = findInconsistency({ s1: data.s1.map((x) => x * scale), s2: data.s2.map((x) => x * scale) });
    expect(scaled?.reason).toBe(findInconsistency(data)?.reason);
    expect(scaled?.frequency).toBeCloseTo(10.5, 0);
  });
});
