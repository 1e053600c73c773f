import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { type ReadOptions, readBand, readCatalogue, saveStrain } from "../../lib/io";
import { expectClose, expectRefusal, scratch, whiteNoise } from "../io/files";

const { folder, path } = scratch();
const ours = whiteNoise(256, 1);
let expected: Record<"series" | "spectra", number[][]> & { readBack: number[] };

beforeAll(async () => {
  await saveStrain(path("ours.hdf5"), ours, { sampleRate: 16, start: 1e9 });
  execFileSync(process.env.GW_PYTHON ?? "python3", [`${__dirname}/write-files.py`], { cwd: folder });
  expected = JSON.parse(readFileSync(path("expected.json"), "utf8"));
});

async function expectBins(names: string, options: ReadOptions, bins: number[][]) {
  const band = await readBand(names.split(" ").map(path), { band: [10, 14], scale: 1, ...options });
  const within = /32/.test(names) ? 1e-5 : 1e-9;
  expect(band.frequencies.start).toBeCloseTo(10, 6);
  expectClose(band.s1, bins[0], within);
  expectClose(band.s2, bins[1], within);
}

describe("time series give the bins of SciPy's Tukey window and NumPy's transform", () => {
  test.each<[string, ReadOptions]>([
    ["gwpy-H1.hdf5 gwpy-L1.hdf5", {}],
    ["gwpy-H1.txt gwpy-L1.csv", {}],
    ["gwpy-dict.hdf5", {}],
    ["gwpy-dict.hdf5 gwpy-dict.hdf5", { channels: ["H1", "L1"] }],
    ["gwpy-H1.hdf5 gwpy-longer.hdf5", {}],
    ["gwpy-ms.hdf5 gwpy-L1.hdf5", {}],
    ["h5py.hdf5", {}],
    ["h5py-records.hdf5", {}],
    ["h5py-big-endian.hdf5", { sampleRate: 100 }],
    ["series.npy", {}],
    ["series-rows.npy", {}],
    ["series-fortran.npy", {}],
    ["series-big-endian.npy", {}],
    ["series-float32.npy", { sampleRate: 100 }],
    ["series-float32-times.npy", { columns: ["time", "s1", "s2"] }],
    ["H1.npy L1.npy", { sampleRate: 100 }],
    ["series.txt", {}],
    ["series.txt.gz", {}],
    ["pandas.csv", {}],
    ["pandas-german.csv", {}],
  ])("%s", (names, options) => expectBins(names, options, expected.series));
});

describe("spectra come through unchanged", () => {
  test.each([
    "spectra.npy",
    "spectra-complex.npy",
    "spectra-complex64-32.npy",
    "spectra-complex.txt",
    "gwpy-fft-H1.hdf5 gwpy-fft-L1.hdf5",
    "gwpy-fft-H1.txt gwpy-fft-L1.txt",
  ])("%s", (names) => expectBins(names, {}, expected.spectra));
});

test("whole numbers are read", async () => {
  expect(await readCatalogue(path("integers.npy"))).toEqual([3, 1, 2]);
});

test("GWpy reads the file that saveStrain writes", () => {
  expect(expected.readBack).toEqual([1e9, 16, ...ours]);
});

test.each([
  ["gwpy-asd.hdf5", /power spectrum/],
  ["archive.npz", /np.save/],
  ["records.npy", /records/],
  ["big-endian-records.hdf5", /native dtype/],
  ["lzf.hdf5", /gzip/],
  ["huge.hdf5", /limit is 67108864/],
  ["damaged.hdf5", /damaged/],
])("%s is refused", (name, message) =>
  expectRefusal(readBand(path(name), name.includes("asd") ? {} : { sampleRate: 100 }), name, message),
);
