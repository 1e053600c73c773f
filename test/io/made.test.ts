import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { analyzeFiles, readBand } from "../../lib/io";
import { bandFromBytes } from "../../lib/io/read-band";
import { summarize } from "../../lib/io/summary";
import { expectRefusal, followAdvice, optionsOf } from "./files";

// Made-up data in the layouts of PyCBC, pandas, NumPy, GWpy and MATLAB.
const made = (names: string) => names.split(" ").map((name) => `${__dirname}/made/${name}`);

describe("an ordinary file gives the Gaussian ln B of the same data in a plain table, and says what it guessed", () => {
  test.each([
    ["pycbc_spec_H1.hdf pycbc_spec_L1.hdf", "--band 8:16", 8.214983, /delta_f = 0.0625/],
    ["pycbc_offset_H1.hdf pycbc_offset_L1.hdf", "--band 9:12", 4.995744, /L1.hdf: .*start_time = 1256655619/],
    ["index_freq.csv", "--band 8:16", 8.214983, /frequencies were taken from "index"/],
    ["index_offset_H1.csv index_offset_L1.csv", "--band 9:12", 4.995744, /times were taken from "index"/],
    ["index_offset_H1.csv index_offset_L1.csv", "--band 9:12 --sample-rate 64", 4.995744, /"index"/],
    ["series_H1.csv series_L1.csv", "--band 9:12 --sample-rate 64", 16.708644, /pandas' header.*start together/],
    ["series_timed_H1.csv series_timed_L1.csv", "--band 9:12", 16.708644, /times were taken from "index"/],
    ["frame_default.csv", "--band 9:12", 16.708644, /read as s1, s2.*times were taken from column 2/],
    ["twosided_shifted.csv", "", -0.355051, /two-sided/],
    ["twosided.npy", "", -0.355051, /two-sided.*no fftshift.*--band counts bins/],
    ["twosided_fft_order.csv", "--band 0.5:32", -0.355051, /two-sided/],
    ["nan_last_column.csv", "--band 9:12 --span 1256655618:1256655630", 14.882658, /^$/],
    ["complex_v73.mat", "--band 9:12", 16.098718, /^$/],
    ["linked-groups.h5", "--band 9:12", 16.708644, /times were taken from/],
    ["iso_time.csv", "--band 9:12", 16.708644, /taken as UTC/],
    ["rows.txt", "--band 9:12", 16.708644, /Each line was taken for a series/],
  ])("%s %s", async (names, flags, lnBayes, guess) => {
    const analysis = await analyzeFiles(made(names), { ...optionsOf(flags), models: ["gaussian"] });
    expect(analysis.lnBayes.gaussian?.value).toBeCloseTo(lnBayes, 5);
    const guesses = summarize(analysis).facts.filter(([label]) => label === "Guess");
    expect(guesses.map(([, text]) => text).join(" ")).toMatch(guess);
  });
});

test.each([
  ["asd_H1.txt", /power spectrum.*phases/],
  ["asd_H1.txt asd_L1.txt", /power spectrum.*phases/],
  ["cross_spectrum.npz", /"csd" is named as a cross or power spectrum.*phases/],
  ["fixed_decimals.txt", /all zero.*too few decimals/],
  ["nan_last_column.csv", /"L1" has a gap.*line 802 \(1256655630.5 s\).*--span/],
])("%s is refused", (names, message) => expectRefusal(readBand(made(names)), message));

test("a spectrum that is only named as a cross spectrum gets advice that works", async () => {
  expect((await readBand(made("cross_spectrum.npz"), { columns: ["frequency", "s1"] })).bins).toBe(64);
});

test("times and values that a spreadsheet rounded give nearly the same, with a warning", async () => {
  const { lnBayes, warnings } = await analyzeFiles(made("rounded_times.csv"), { band: [9, 12], models: ["gaussian"] });
  expect(lnBayes.gaussian?.value).toBeCloseTo(16.708644, 1);
  expect(warnings.join()).toMatch(/times are rounded to 0.01 s.* 64 Hz/);
});

test("times that lost their digits get advice that works", async () => {
  const files = made("float32_gps.npy");
  await expectRefusal(readBand(files), /lost digits/);
  const options = { band: [9, 12], ...(await followAdvice(readBand(files), 64)), models: ["gaussian"] } as const;
  expect((await analyzeFiles(files, options)).lnBayes.gaussian?.value).toBeCloseTo(16.708644, 4);
});

describe("without Node", () => {
  test.each(["iso_time.csv", "twosided.npy"])("the bytes of %s give what the file gives", async (name) => {
    const [file] = made(name);
    expect(await bandFromBytes([{ name: file, bytes: readFileSync(file) }])).toEqual(await readBand(file));
  });

  test("text will do for bytes, and HDF5 is refused", async () => {
    const [text, hdf5] = made("rows.txt complex_v73.mat");
    expect(await bandFromBytes([{ name: text, bytes: readFileSync(text, "utf8") }])).toEqual(await readBand(text));
    await expectRefusal(bandFromBytes([{ name: "a.mat", bytes: readFileSync(hdf5) }]), /HDF5 cannot be read here/);
  });

  test("the readers and the summary bundle for a browser", () => {
    const entryPoints = ["read-band", "summary"].map((name) => `${__dirname}/../../lib/io/${name}.ts`);
    const { outputFiles } = buildSync({ entryPoints, bundle: true, platform: "browser", write: false, outdir: "-" });
    for (const { text } of outputFiles) expect(text).not.toMatch(/h5wasm|\bBuffer\.(?:from|alloc)/);
  });
});
