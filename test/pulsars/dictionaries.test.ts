import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { pulsars } from "../../dist";
import { noiseModel } from "../../lib/pulsars/noise-model";
import { reduce } from "../../lib/pulsars/reduce";
import { expectRefusal, scratch } from "../io/files";
import { featherBytes, madeUpTiming } from "./helpers";

const { path, write } = scratch();
// One made-up pulsar, as the collaborations' tools would save it, and with the same noise under the plainest keys.
const made = (name: string) => `${__dirname}/made/${name}.feather`;
const read = (file: string, options = {}) =>
  pulsars.readArray([file, made("other")], { dispersionUnit: "enterprise", ...options });
const numbersOf = ({ precision, projection, redNoise }) => ({ precision, projection, redNoise });
const saved = (timing) => write(`${timing.name}.feather`, featherBytes(timing));
const json = (name: string, values: object) => write(name, JSON.stringify(values));

describe("the same pulsar in another spelling gives the same numbers, and says what was assumed", () => {
  it.each([
    ["basis-ecorr", /^$/],
    ["old-equad", /^J0101\+0202: log10_equad was read as a tnequad/],
    ["no-backend", /^$/],
    ["some-ecorr", /^J0101\+0202 \(L-wide_ASP\): .*no epoch noise\.$/],
    ["dm-no-count", /\(dm_gp\): .* 30 were taken.*--components N/],
    ["chrom-gp", /\(chrom_gp\): No chromatic index is given, so 4/],
    ["dmexp", /^J0101\+0202 \(dmexp\): No chromatic index is given, so 2/],
    ["rednoise", /^$/],
    ["zstd", /^$/],
    ["byte-flags", /^$/],
  ])("%s", async (name, warning) => {
    const array = await read(made(name));
    const clean = await read(existsSync(made(`clean-${name}`)) ? made(`clean-${name}`) : made("clean"));
    expect(numbersOf(array)).toEqual(numbersOf(clean));
    expect(array.warnings.join("\n")).toMatch(warning);
    expect(array.unmodelled).toBeUndefined();
  });
});

describe("a noise dictionary in a file of its own", () => {
  const noise = `${__dirname}/made/noise.json`;
  const values = JSON.parse(readFileSync(noise, "utf8"));

  it("is asked for, and then gives the same numbers, from a file or a folder", async () => {
    await expectRefusal(read(made("no-noise")), /no-noise.feather: it has no noise values.*--noise FILE/);
    mkdirSync(path("noise"));
    json("noise/one.json", { ...values, gw_log10_A: -14.6, nmodel: 0 });
    json("noise/two.json", { "J0101+0202A_efac": 9, "B1937+21_red_noise_gamma": 3, nmodel: 1 });
    for (const given of [noise, path("noise")]) {
      const array = await read(made("no-noise"), { noise: given });
      expect(numbersOf(array)).toEqual(numbersOf(await read(made("clean"))));
      expect(array.warnings).toEqual([expect.stringMatching(/^J1212-3030: .*own were used/)]);
    }
    json("noise/three.json", { ...values, "J0101+0202_L-wide_ASP_efac": 2 });
    await expectRefusal(read(made("no-noise"), { noise: path("noise") }), /one.json, three.json disagree/);
  });

  it("replaces the pulsar's own, and says what that drops", async () => {
    const array = await read(made("old-equad"), { noise });
    expect(numbersOf(array)).toEqual(numbersOf(await read(made("clean"))));
    expect(array.warnings[0]).toMatch(/2, such as .*log10_equad\): .*replaced/);
  });

  it("may be the one that the refusal spells out", async () => {
    const { message } = await read(made("no-noise")).catch((error) => error);
    const array = await read(made("no-noise"), { noise: write("least.json", /\{".*\}/.exec(message)[0]) });
    expect(array.names[0]).toBe("J0101+0202");
  });

  it("is refused if it is not JSON, is for other pulsars, or comes too late", async () => {
    await expectRefusal(read(made("no-noise"), { noise: write("a.txt", "efac 1.1") }), /a.txt: .*must be JSON/);
    await expectRefusal(read(made("no-noise"), { noise: json("b.json", { "B0058+01_efac": 1 }) }), /other name/);
    pulsars.saveArray(path("reduced.npz"), await read(made("clean")));
    await expectRefusal(pulsars.readArray(path("reduced.npz"), { noise }), /already reduced/);
  });
});

describe("a dictionary", () => {
  const projectionOf = (noise, components?) =>
    reduce(madeUpTiming("J1", noise), 4e8, 5, components).enterprise.projection;
  const law = (term: string) => ({ [`${term}_log10_A`]: -13, [`${term}_gamma`]: 2 });
  const dip = (term: string) => ({ [`${term}_log10_Amp`]: -5.5, [`${term}_log10_tau`]: 2, [`${term}_t0`]: 55_000 });

  it("takes a number of frequencies from the option or its own key, as the warning says", async () => {
    const counted = projectionOf({ ...law("dm_gp"), dm_gp_components: 7 }, 9);
    expect(projectionOf(law("dm_gp"), 7)).toEqual(counted);
    expect(projectionOf(law("dm_gp"))).not.toEqual(counted);
    const [fewer, usual] = [await read(made("dm-no-count"), { components: 7 }), await read(made("dm-no-count"))];
    expect(fewer.projection[0]).not.toEqual(usual.projection[0]);
  });

  it("takes a chromatic index from its key or its name", () => {
    expect(projectionOf({ ...dip("dmexp_2"), dmexp_2_idx: 1 })).toEqual(projectionOf(dip("expd-1.0_a")));
    // The general power must meet the exact square.
    const steep = projectionOf({ ...law("chrom_gp"), chrom_gp_idx: 2 + 1e-12, chrom_gp_components: 7 });
    const dispersed = projectionOf(law("dm_gp"), 7);
    for (const [j, value] of steep.entries()) expect(value / dispersed[j]).toBeCloseTo(1, 8);
  });

  it("turns a dip over if its sign is positive", () => {
    const { residuals } = madeUpTiming();
    const [down, up] = [-0.3, 0.3].map((dmexp_sign_param) =>
      noiseModel(madeUpTiming("J1", { ...dip("dmexp"), dmexp_sign_param })),
    );
    expect(Math.max(...down.residuals.map((value, i) => value - residuals[i]))).toBeGreaterThan(1e-6);
    for (const [i, value] of residuals.entries())
      expect((down.residuals[i] + up.residuals[i]) / 2).toBeCloseTo(value, 18);
  });

  it("with one ecorr for the pulsar joins its backends in an epoch", () => {
    const timing = madeUpTiming("J1", { log10_ecorr: -6 });
    const { epochs, ignored } = noiseModel({ ...timing, backends: timing.backends.map((_, row) => "AB"[row % 2]) });
    expect([epochs.length, epochs[0].members, ignored]).toEqual([40, [0, 1], []]);
  });

  it("with terms that cannot be modelled names each with its pulsar, and saving keeps that", async () => {
    const terms = {
      ...law("band_noise_low"),
      ...law("group_noise_A"),
      ...law("gp_sw"),
      basis_ecorr_20CM_log10_ecorr: -7,
    };
    const timing = madeUpTiming("J1", { ...terms, ...law("red_noise"), red_components: 99, C_efac: 1 });
    const array = await read(saved({ ...timing, noise: { ...timing.noise, n_earth: 4 } }));
    expect(array.unmodelled.map(({ pulsar, term }) => `${pulsar} ${term}`)).toEqual([
      "J1 band noise (band_noise_low)",
      "J1 system noise (group_noise_A)",
      "J1 solar wind (gp_sw)",
      "J1 epoch noise (basis_ecorr_20CM)",
      "J1 solar wind (n_earth)",
    ]);
    const warnings = [/J1_band_noise_low_gamma/, /^J1 \(C\): .*no arrival times/, /^J1 \(red_components = 99\): .*30/];
    expect(array.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
    pulsars.saveArray(path("kept.npz"), array);
    expect(await pulsars.readArray(path("kept.npz"))).toEqual(array);
  });

  it("whose backends are not the data's says so, and one that lacks an equad gets advice that works", async () => {
    const timing = madeUpTiming();
    await expectRefusal(
      read(saved({ ...timing, backends: timing.backends.map(() => "") })),
      /J1_efac is missing.*no A or B/,
    );
    const file = saved(madeUpTiming("J1", { B_log10_t2equad: undefined }));
    await expectRefusal(read(file), /J1_B_log10_t2equad is missing.*-20.*--noise FILE/);
    await read(file, { noise: json("mended.json", { ...timing.noise, J1_B_log10_t2equad: -20 }) });
  });
});

describe("data that would mislead", () => {
  it("are refused as wideband, by their flags or their keys", async () => {
    const timing = madeUpTiming();
    await expectRefusal(read(saved({ ...timing, flags_pp_dm: timing.freqs.slice() })), /J1 has wideband data/);
    await expectRefusal(read(saved(madeUpTiming("J1", { A_dmefac: 1 }))), /wideband data \(J1_A_dmefac\)/);
  });

  it("are refused as one pulsar twice, or warned of if only the names suggest it", async () => {
    await expectRefusal(pulsars.readArray([made("clean"), made("twin")]), /J0101\+0202 and B0058\+01 .*one pulsar/);
    const [one, shifted] = [madeUpTiming("J1857+0943"), [0.6 * Math.cos(0.02), 0.6 * Math.sin(0.02), 0.8]];
    const beside = async (name: string, residuals = madeUpTiming(name).residuals) => {
      const other = { ...one, name, residuals, position: shifted, noise: madeUpTiming(name).noise };
      return (await pulsars.readArray([saved({ ...one, position: [0.6, 0, 0.8] }), saved(other)])).warnings;
    };
    await expectRefusal(
      beside(
        "1857+09",
        one.residuals.map((value) => 1.01 * value),
      ),
      /same place and data/,
    );
    expect(await beside("B1855+09")).toEqual([expect.stringMatching(/J1857\+0943 and B1855\+09 lie within 2°/)]);
    for (const neighbour of ["J1857+0943B", "B1855+09A"]) expect(await beside(neighbour)).toEqual([]);
  });

  it("get a warning with their reduced χ², which red noise does not raise", async () => {
    const [warning] = (await read(made("small-errors"))).warnings;
    expect(warning).toMatch(/^J0101\+0202 \(reduced χ² 27.1\): The residuals scatter more/);
    const timing = madeUpTiming();
    const scaled = (factor: number) => saved({ ...timing, residuals: timing.residuals.map((value) => factor * value) });
    expect((await read(scaled(0.1))).warnings[0]).toMatch(/scatter less/);
    const residuals = timing.residuals.map((value, i) => value + 1e-3 * Math.sin(timing.toas[i] / 3e7));
    expect((await pulsars.readArray([saved({ ...timing, residuals }), saved(madeUpTiming("J2"))])).warnings).toEqual(
      [],
    );
  });

  it("get a warning of a negative γ, also from a reduced array that was saved without it", async () => {
    const { warnings, ...array } = await read(made("negative-gamma"));
    expect(warnings).toEqual([expect.stringMatching(/^J0101\+0202 \(gamma = -2.5\): .*negative γ/)]);
    pulsars.saveArray(path("bare.npz"), array);
    expect((await pulsars.readArray(path("bare.npz"))).warnings).toEqual(warnings);
  });
});
