import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBand, saveStrain } from "../../lib/io";
import { BandTransform } from "../../lib/io/transform";
import { spectrumOf } from "../../lib/simulation/waveform";
import { csv, expectClose, expectRefusal, scratch, whiteNoise } from "./files";

const { write, path } = scratch();
const RATE = 64;
const GPS = 1126259446;
const [one, two] = [whiteNoise(1000, 1), whiteNoise(1000, 2)];
const band = [10, 12] as const;

const single = (name: string, samples: Float64Array, start = GPS, rate = RATE) =>
  write(
    name,
    csv(
      "time,strain",
      Array.from(samples, (value, i) => [start + i / rate, value]),
    ),
  );
const pair = (stamp: (time: number) => unknown, header = "time,s1,s2", factor = 1) =>
  write(
    "pair.csv",
    csv(
      header,
      Array.from(one, (value, i) => [stamp(i / RATE), factor * value, factor * two[i]]),
    ),
  );
const tone = (length: number, frequency: number, delay = 0) =>
  new Float64Array(length).map((_, i) => 3 * Math.cos(2 * Math.PI * frequency * (i / RATE + delay) - 1));

test("the band transform equals the sum that defines it, at any length and in any pieces", () => {
  const cases = fc.tuple(fc.integer({ min: 9, max: 5000 }), fc.nat(), fc.integer({ min: 1, max: 40 }), fc.nat());
  const property = fc.property(cases, ([length, anyBin, bins, anySplit]) => {
    const [first, split, samples] = [anyBin % length, anySplit % length, whiteNoise(length, length)];
    const transform = new BandTransform(length, first, bins);
    transform.add(samples.subarray(0, split), 0);
    transform.add(samples.subarray(split), split);
    const direct = transform.spectrum.map((_, i) => {
      const wave = i % 2 === 0 ? Math.cos : Math.sin;
      return samples.reduce((sum, x, n) => sum + x * wave((-2 * Math.PI * (first + (i >> 1)) * n) / length), 0);
    });
    expectClose(transform.spectrum, direct, 1e-8);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

describe("a cosine", () => {
  const length = 6400;
  const model = spectrumOf([{ amplitude: 3, frequency: 50.3, phase: 1 }], 100);
  const inFileUnits = async (taper?: number) => {
    const read = await readBand(single("tone.csv", tone(length, 15.503)), { band: [15, 16], taper });
    expect(read.frequencies).toEqual({ start: 15, step: 0.01, unit: "Hz" });
    return read.s1.map((value) => value * read.amplitudeUnit);
  };

  test("becomes the models' sinusoid, with its phase and its amplitude in time", async () => {
    expectClose(await inFileUnits(0), model, 2e-3);
  });

  test("keeps its amplitude under the taper, which leaves 5% of its power unexplained", async () => {
    const tapered = await inFileUnits();
    const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, i) => sum + value * b[i], 0);
    expect(dot(tapered, model) / dot(model, model)).toBeCloseTo(1, 2);
    expect(1 - dot(tapered, model) ** 2 / (dot(model, model) * dot(tapered, tapered))).toBeCloseTo(0.045, 2);
  });

  test("is the same on clocks that tick half a sample apart", async () => {
    const delay = 0.4 / RATE;
    const files = [single("a.csv", tone(length, 15.503)), single("b.csv", tone(length, 15.503, delay), GPS + delay)];
    const read = await readBand(files, { band: [15, 16], scale: 100 });
    expectClose(read.s1, read.s2, 2e-3);
  });
});

test("white noise keeps its variance at scale 1", async () => {
  const { s1 } = await readBand(
    single(
      "white.csv",
      whiteNoise(20_000, 5).map((x) => 2 * x),
    ),
    { scale: 1 },
  );
  expect(s1.reduce((sum, value) => sum + value * value, 0) / s1.length).toBeCloseTo(4, 0.5);
});

describe("the same series gives the same bins", () => {
  const reference = () =>
    readBand(
      pair((time) => time),
      { band },
    );

  test.each([
    [
      "GPS stamps rounded to milliseconds",
      () =>
        readBand(
          pair((time) => (GPS + time).toFixed(3)),
          { band },
        ),
    ],
    [
      "float32 stamps",
      () =>
        readBand(
          pair((time) => Math.fround(time + 1000.1)),
          { band },
        ),
    ],
    [
      "stamps in milliseconds",
      () =>
        readBand(
          pair((time) => 1000 * time, "Time (ms),H1,L1"),
          { band },
        ),
    ],
    [
      "a sample rate for stamps",
      () =>
        readBand(
          pair(() => 0),
          { band, sampleRate: RATE, columns: ["-", "s1", "s2"] },
        ),
    ],
    [
      "strain of 1e-23",
      () =>
        readBand(
          pair((time) => time, "t,s1,s2", 1e-23),
          { band },
        ),
    ],
    [
      "strain of 1e-200",
      () =>
        readBand(
          pair((time) => time, "t,s1,s2", 1e-200),
          { band },
        ),
    ],
    [
      "an offset",
      () =>
        readBand(
          [
            single(
              "a.csv",
              one.map((x) => x + 1000),
            ),
            single("b.csv", two),
          ],
          { band },
        ),
    ],
    [
      "files that overlap in part, with a gap outside the overlap",
      async () => {
        await saveStrain(path("a.hdf5"), [Number.NaN, ...two.slice(0, 63), ...one], {
          sampleRate: RATE,
          start: GPS - 1,
        });
        return readBand([path("a.hdf5"), single("b.csv", Float64Array.of(...two, ...one))], { band });
      },
    ],
    [
      "a span",
      () => {
        const files = [one, two].map((part, i) =>
          single(`${i}.csv`, Float64Array.of(...new Array(64).fill(0), ...part, 5)),
        );
        return readBand(files, { band, span: [GPS + 1, GPS + 1 + 1000 / RATE] });
      },
    ],
  ])("with %s", async (_, read) => {
    const [expected, actual] = [await reference(), await read()];
    expect(actual.frequencies).toEqual(expected.frequencies);
    expectClose(actual.s1, expected.s1);
    expectClose(actual.s2, expected.s2);
  });
});

test("a band includes its low edge and excludes its high one", async () => {
  const read = await readBand(single("a.csv", one, 0, 100), { band: [0.3, 0.7] });
  expect([read.frequencies.start, read.bins]).toEqual([0.3, 4]);
  expect((await readBand(path("a.csv"), { band: [0, 50] })).bins).toBe(499);
});

test("zeros in coarsely rounded data are not a gap", async () => {
  const coarse = new Float64Array(1000).map((_, i) => Math.round(3 * Math.sin(i / 30)));
  expect((await readBand(single("a.csv", coarse), { band })).bins).toBe(31);
});

describe("refusals name the file and the place", () => {
  const against = (file: string, options = {}) => readBand([single("a.csv", one), file], { band, ...options });
  const bare = (name: string, samples: Float64Array) => write(name, samples.join("\n"));

  test.each([
    [
      "NaN",
      () => against(single("b.csv", two.slice().fill(Number.NaN, 128, 192))),
      /b.csv.*NaN.*line 130 \(1126259448 s\) up to 1126259449 s.*--span/,
    ],
    ["zeros", () => against(single("b.csv", two.slice().fill(0, 128, 192))), /b.csv.*zero from line 130/],
    ["a dead channel", () => against(single("b.csv", two.slice().fill(7))), /b.csv.*never changes/],
    [
      "a jump in time",
      () => readBand(pair((t) => (t < 5 ? t : t + 1 / RATE))),
      /pair.csv: uneven sampling at line 322/,
    ],
    ["a late stamp", () => readBand(pair((t) => (t === 5 ? t + 0.1 / RATE : t))), /uneven sampling at line 322/],
    ["a drifting clock", () => readBand(pair((t) => t + 1e-4 * t * t)), /uneven sampling/],
    ["falling times", () => readBand(pair((t) => -t)), /must rise/],
    ["unequal rates", () => against(single("b.csv", two, GPS, 128)), /a.csv and .*b.csv.*64 and 128 Hz/],
    ["no overlap", () => against(single("b.csv", two, GPS + 100)), /no overlap.*1126259546 to/],
    ["a band past Nyquist", () => against(single("b.csv", two), { band: [30, 33] }), /Nyquist frequency, 32 Hz/],
    ["a narrow band", () => against(single("b.csv", two), { band: [10, 10.1] }), /at least 4.*0.256 Hz wide/],
    ["a span outside", () => against(single("b.csv", two), { span: [0, 5] }), /span 0:5.*1126259446 to/],
    [
      "too many bins",
      () => readBand(bare("a.txt", whiteNoise(40_000, 1)), { sampleRate: 1000 }),
      /19999 bins.*--band.*409.6 Hz/,
    ],
    ["no rate", () => readBand(bare("a.txt", one)), /a.txt.*--sample-rate/],
    ["a contrary rate", () => readBand(single("a.csv", one), { sampleRate: 100 }), /64 Hz.*100/],
    [
      "unknown times as data",
      () =>
        readBand(
          pair((t) => t, "Zeit,a,b"),
          { sampleRate: 64, channels: ["Zeit"] },
        ),
      /rises steadily/,
    ],
    [
      "unequal lengths",
      () => readBand([bare("a.txt", one), bare("b.txt", two.slice(1))], { sampleRate: 1 }),
      /1000 and 999/,
    ],
    ["a mistyped option", () => readBand("a.csv", { bnad: band } as object), /Did you mean "band"/],
    ["a reversed band", () => readBand("a.csv", { band: [2, 1] }), /end of the band/],
  ])("%s", (_, read, message) => expectRefusal(read(), message));

  test("a truncated HDF5 file", async () => {
    await saveStrain(path("whole.hdf5"), one, { sampleRate: RATE });
    const cut = write("cut.hdf5", readFileSync(path("whole.hdf5")).subarray(0, 5000));
    await expectRefusal(readBand(cut), "cut.hdf5", "truncated");
  });
});
