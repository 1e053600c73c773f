import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { pulsars } from "../../dist";
import { dot } from "../../lib/numerics/moments";
import { powerLawVariances } from "../../lib/pulsars/physics";
import { clockOf, DISPERSION_UNITS, reduce } from "../../lib/pulsars/reduce";
import { temporaryFolder } from "../notebook/helpers";
import { featherBytes, lnNormal, madeUpTiming, referenceFile } from "./helpers";

const folder = temporaryFolder();
function save(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const DISPERSION = { dm_gp_log10_A: -13, dm_gp_gamma: 2, dm_gp_components: 6 };

describe("a reduction", () => {
  const noise = {
    ...DISPERSION,
    ...{ "cn_4.0_gp_log10_A": -14, "cn_4.0_gp_gamma": 1, chrom_components: 3 },
    ...{ A_log10_ecorr: -6.3, B_log10_ecorr: -6, B_log10_tnequad: -6.1 },
    ...{ "expd-1.0_a_log10_Amp": -5.5, "expd-1.0_a_log10_tau": 2.3, "expd-1.0_a_t0": 55_000 },
  };
  const timing = madeUpTiming("J1", noise);
  const { toas, freqs, toaerrs, backends } = timing;
  const span = 4e8;

  /** The covariance of the arrival times under the table of conventions, with a very wide prior for the timing model. */
  function covariance(unit, red) {
    const own = clockOf(toas).span;
    const process = (law, period, bins, lag) =>
      dot(
        powerLawVariances(law, period, bins),
        Array.from({ length: bins }, (_, k) => Math.cos((2 * Math.PI * (k + 1) * lag) / period)),
      );
    return (i, j) => {
      const [lag, colour, isA] = [toas[i] - toas[j], 1400 ** 2 / (freqs[i] * freqs[j]), backends[i] === "A"];
      const white = isA ? 1.44 * (toaerrs[i] ** 2 + 1e-13) : 0.81 * (toaerrs[i] ** 2 + 10 ** -12.4) + 10 ** -12.2;
      return (
        (i === j ? white : 0) +
        Number(Math.abs(lag) < 1) * 10 ** (isA ? -12.6 : -12) +
        (unit * colour) ** 2 * process({ log10A: -13, gamma: 2 }, own, 6, lag) +
        colour ** 4 * process({ log10A: -14, gamma: 1 }, own, 3, lag) +
        (red ? process(red, span, 5, lag) : 0) +
        1e-6 * timing.design.reduce((sum, column, k) => sum + (column[i] * column[j]) / 1e16 ** k, 0)
      );
    };
  }

  it.each(Object.entries(DISPERSION_UNITS))(
    "gives the likelihood of the arrival times, in the %s unit",
    (name, unit) => {
      const red = { log10A: -13.2, gamma: 3 };
      const dip = (i) =>
        toas[i] > 55_000 * 86_400
          ? 10 ** -5.5 * Math.exp(-(toas[i] / 86_400 - 55_000) / 10 ** 2.3) * (1400 / freqs[i])
          : 0;
      const residuals = timing.residuals.map((value, i) => value + dip(i));
      const { precision, projection } = reduce(timing, span, 5)[name];
      const array = { names: ["a", "b"], positions: [timing.position, timing.position], span, start: 0 };
      const twice = { ...array, precision: [precision, precision], projection: [projection, projection] };
      expect(pulsars.lnLikelihoodRatio(twice, { redNoise: [red, red] }) / 2).toBeCloseTo(
        lnNormal(residuals, covariance(unit, red)) - lnNormal(residuals, covariance(unit, undefined)),
        3,
      );
    },
  );

  it("is not changed by columns of the timing model that are empty or repeat others", () => {
    const [ones, times] = timing.design;
    const design = [...timing.design, ones.map(() => 0), times.map((time) => 3 * time + 1e8)];
    const [plain, padded] = [timing, { ...timing, design }].map((one) => reduce(one, span, 5).enterprise.projection);
    for (const [j, value] of padded.entries()) expect(value / plain[j]).toBeCloseTo(1, 7);
  });
});

describe("Feather files", () => {
  const good = save("good.feather", featherBytes(madeUpTiming("J2")));

  it("keep their order, and give their red noise and a warning of what is not understood", async () => {
    const first = save(
      "z.feather",
      featherBytes(madeUpTiming("J9", { rn_log10_A: -14, rn_gamma: 3, odd: 1, unset: null })),
    );
    const progress: number[] = [];
    const array = await pulsars.readArray([first, good], { onProgress: (done) => progress.push(done) });
    expect(array.names).toEqual(["J9", "J2"]);
    expect(array.redNoise[0]).toEqual({ log10A: -14, gamma: 3 });
    expect(array.warnings).toEqual([expect.stringMatching(/not understood.*: "J9_odd"\.$/)]);
    expect(array.unmodelled).toEqual([{ pulsar: "J9", term: "an unknown term (odd)" }]);
    expect(array.projection[0]).toEqual(reduce(madeUpTiming("J9"), array.span, 30).enterprise.projection);
    expect(progress).toEqual([0, 1, 2]);
  });

  it.each(Object.entries(DISPERSION_UNITS))(
    "with dispersion in the %s unit are read so, unless told otherwise",
    async (name, unit) => {
      const timing = madeUpTiming("J3", { ...DISPERSION, dm_gp_log10_A: -11 });
      const { span } = clockOf(timing.toas);
      powerLawVariances({ log10A: -11, gamma: 2 }, span, 6).forEach((variance, k) => {
        const wave = (i) =>
          Math.sin((2 * Math.PI * (k + 1) * timing.toas[i]) / span + k) * (1400 / timing.freqs[i]) ** 2;
        timing.residuals = timing.residuals.map((value, i) => value + unit * Math.sqrt(2 * variance) * wave(i));
      });
      const files = [good, save("dispersed.feather", featherBytes(timing))];
      expect(await pulsars.readArray(files)).toMatchObject({
        dispersionUnit: name,
        warnings: [expect.stringContaining(name)],
      });
      const other = name === "enterprise" ? "temponest" : "enterprise";
      const forced = await pulsars.readArray(files, { dispersionUnit: other });
      expect(forced.dispersionUnit).toBe(other);
      expect(forced.warnings[0]).toMatch(/as asked.*fits J3 far better/);
    },
  );

  const changed = (change) => featherBytes({ ...madeUpTiming(), ...change });
  const long = new Float64Array(100_001).fill(1);
  it.each([
    ["no noise values", () => changed({ noise: undefined }), /no noise values/],
    ["a missing efac", () => featherBytes(madeUpTiming("J1", { B_efac: undefined })), /J1_B_efac is missing/],
    [
      "a missing equad",
      () => featherBytes(madeUpTiming("J1", { A_log10_t2equad: null })),
      /J1_A_log10_t2equad is missing/,
    ],
    ["half a power law", () => featherBytes(madeUpTiming("J1", { dm_gp_gamma: 2 })), /dm_gp_log10_A is missing/],
    ["a noise value of NaN", () => featherBytes(madeUpTiming("J1", { A_efac: "NaN" })), /J1_A_efac must be a number/],
    [
      "a residual of NaN",
      () => changed({ residuals: madeUpTiming().residuals.with(7, NaN) }),
      /residuals is NaN.* row 7/,
    ],
    ["no design matrix", () => changed({ design: [] }), /no column Mmat_0/],
    [
      "too many rows",
      () =>
        changed({
          toas: long,
          residuals: long.slice(),
          toaerrs: long.slice(),
          freqs: long.slice(),
          design: [long.slice()],
          backends: Array.from(long, String),
        }),
      /limit of 100000/,
    ],
    ["a cut", () => changed({}).subarray(0, 3000), /truncated/],
    ["the same pulsar", () => readFileSync(good), /J2 is there twice/],
    ["text", () => "PSRJ J1713+0747", /to_feather/],
  ])("with %s are refused by name", async (_, contents, cause) => {
    const failure = await pulsars.readArray([good, save("bad.feather", contents())]).catch((error) => error);
    expect(failure.name).toBe("InputError");
    expect(failure.message).toMatch(cause);
    expect(failure.message).toContain("bad.feather: ");
  });

  it("are refused alone, in too great a number, or as par and tim files", async () => {
    await expect(pulsars.readArray(good)).rejects.toThrow(/good.feather: there is a single pulsar/);
    await expect(pulsars.readArray(Array(201).fill(good))).rejects.toThrow(/limit is 200/);
    await expect(pulsars.readArray(["J1.par", "J1.tim"])).rejects.toThrow(/J1.par: .*to_feather/s);
    mkdirSync(join(folder, "empty"));
    await expect(pulsars.readArray(join(folder, "empty"))).rejects.toThrow(/no Feather files/);
  });
});

describe("a reduced array", () => {
  it("is read back as it was saved", async () => {
    const { binaries: _, ...array } = pulsars.simulateArray({ pulsars: 3, frequencies: 4 });
    array.names[1] = "Jé𝛾";
    array.warnings = ["A reduced χ² of 3.", "Another."];
    array.unmodelled = [{ pulsar: "Jé𝛾", term: "band noise (band_noise_low)" }];
    array.dispersionUnit = "temponest";
    pulsars.saveArray(join(folder, "saved.npz"), array);
    expect(await pulsars.readArray(join(folder, "saved.npz"))).toEqual(array);
  });

  const members = unzipSync(readFileSync(referenceFile("quiet")));
  const patched = (key, value, index) => {
    const bytes = Buffer.from(members[key]);
    bytes.writeDoubleLE(value, 128 + 8 * index);
    return zipSync({ ...members, [key]: bytes });
  };
  it.each([
    [
      "a matrix of the wrong shape",
      () => zipSync({ ...members, "precision.npy": members["projection.npy"] }),
      /precision has the shape \(8, 24\)/,
    ],
    ["a missing member", () => zipSync({ "names.npy": members["names.npy"] }), /no array "projection"/],
    ["NaN", () => patched("projection.npy", NaN, 3), /projection holds NaN/],
    ["a lopsided precision", () => patched("precision.npy", 1e20, 1), /not symmetric/],
    ["a position that is no direction", () => patched("positions.npy", 3, 0), /unit vector/],
    ["a projection 1e200 times too large", () => patched("projection.npy", 1e207, 0), /S\/N of .*e\+\d\d\d.*seconds/],
    ["a precision far too large", () => patched("precision.npy", 1e214, 0), /far too large/],
    ["a flipped bit", () => readFileSync(`${__dirname}/made/one-flipped-bit.npz`), /checksum.*"projection.npy"/],
    ["a billion names", () => readFileSync(`${__dirname}/made/too-many-names.npz`), /1000000000 pulsars/],
    ["a cut", () => zipSync(members).subarray(0, 9000), /truncated/],
  ])("with %s is refused by name", async (_, contents, cause) => {
    await expect(pulsars.readArray(save("bad.npz", contents()))).rejects.toThrow(
      new RegExp(`bad.npz.*${cause.source}`),
    );
  });
});
