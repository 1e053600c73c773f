import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { inflateSync } from "node:zlib";
import pl from "nodejs-polars";
import { describe, expect, test } from "vitest";
import * as gw from "../../dist";
import { namer } from "../../lib/io/provenance";
import { CELLS, redNoiseAt } from "../../lib/pulsars/sampler/detectors";
import { version } from "../../package.json";
import { scratch } from "./files";

const { path, write } = scratch();
const reference = (name: string) => readFileSync(join(__dirname, `../reference/${name}.csv`));
const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");
const unescaped = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const repeatIn = (page: string) =>
  unescaped(/<pre id="repeat"><code>(.*?)<\/code>/s.exec(readFileSync(page, "utf8"))[1]);
const inSvg = (file: string) => JSON.parse(unescaped(/<metadata[^>]*>(.*?)</.exec(readFileSync(file, "utf8"))[1]));

/** Runs a line of the shell in the scratch folder, where the command has its usual name. */
const MAIN = join(__dirname, "../../dist/cli/main.js");
const shell = (line: string) =>
  spawnSync("sh", ["-c", `alias gw-stochastic='"$NODE" "$MAIN"'\n${line}`], {
    cwd: path(""),
    env: { ...process.env, NODE: process.execPath, MAIN },
    encoding: "utf8",
  });
const runCall = (call: string) => {
  const script = `Object.assign(globalThis, require(process.argv[1])); (async () => { ${call.replace(/.*$/, "return $&")} })().then((result) => console.log(JSON.stringify(result)))`;
  return JSON.parse(
    execFileSync(process.execPath, ["-e", script, join(MAIN, "../..")], { cwd: path(""), encoding: "utf8" }),
  );
};

test("files are named from the deepest folder that holds them", () => {
  const files = ["/a/b/H1/strain.h5", "/a/b/L1/strain.h5"];
  expect(files.map(namer(files))).toEqual(["H1/strain.h5", "L1/strain.h5"]);
  expect(namer(["/a/H1.h5", "/b/L1.h5"])("/a/H1.h5")).toBe("/a/H1.h5");
  expect(namer(["test/-a.csv"])("test/-a.csv")).toBe("test/-a.csv");
  expect(namer(["/a/-b.csv"])("/a/-b.csv")).toBe("./-b.csv");
});

describe("analyzeFiles", async () => {
  const bytes = reference("one-bright");
  const file = write("it's <b> $& é.csv", bytes);
  const options = { seed: 7, models: ["gaussian", "student"], priors: { signalVariance: gw.logUniform(0.1, 20) } };
  const analysis = await gw.analyzeFiles(file, options);
  const { provenance } = analysis;

  test("records the version, the input, and the options and priors in force", () => {
    expect(provenance).toMatchObject({ version, inputs: [{ name: "it's <b> $& é.csv", sha256: sha256(bytes) }] });
    expect(provenance.options).toMatchObject({ seed: 7, tolerance: 0.1, method: "fast", scale: analysis.band.scale });
    expect(provenance.priors.comparison).toEqual({
      noiseVariance: [0, 10],
      signalVariance: { name: "logUniform", lower: 0.1, upper: 20 },
      studentScaleSquared: [0, 10],
      studentDegrees: [1, 100],
    });
    expect(provenance.priors.answer).toMatchObject({ amplitude: { name: "logUniform" }, countPrior: "geometric" });
  });

  test("has a report that owns up to the priors, and whose call repeats it", async () => {
    await gw.saveReport(path("call.html"), analysis);
    expect(readFileSync(path("call.html"), "utf8")).toMatch(/your own priors[\s\S]*logUniform from 0.1 to 20/);
    const again = runCall(repeatIn(path("call.html")));
    expect([again.lnBayes, again.provenance]).toEqual([analysis.lnBayes, provenance]);
  });

  test("passes its record on to saved figures, but not to a notebook's outputs", async () => {
    const chart = { ...gw.charts.bayesFactors(analysis), width: 200 };
    expect(JSON.stringify(chart)).not.toContain(provenance.build);
    for (const form of ["svg", "png", "html"]) await gw.saveChart(chart, path(`a.${form}`));
    expect(inSvg(path("a.svg"))).toEqual(provenance);
    expect(repeatIn(path("a.html"))).toBe(provenance.repeat);
    const [png, chunks] = [readFileSync(path("a.png")), {}];
    for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
      const type = png.toString("latin1", at + 4, at + 8);
      chunks[type] = [...(chunks[type] ?? []), png.subarray(at + 8, at + 8 + png.readUInt32BE(at))];
    }
    expect(JSON.parse(String(chunks.tEXt[0]).replace("provenance\0", ""))).toEqual(provenance);
    expect(inflateSync(Buffer.concat(chunks.IDAT)).length).toBeGreaterThan(1e5);
  });
});

describe("gw-stochastic analyze", () => {
  const { data } = gw.simulate({ bins: 16, sources: [{ frequency: 5.3, amplitude: 12, phase: 1 }], seed: 3 });
  const rows = Array.from({ length: 16 }, (_, k) => {
    const values = [...data.s1.subarray(2 * k, 2 * k + 2), ...data.s2.subarray(2 * k, 2 * k + 2)];
    return [k, 100 + k / 8, ...values.map((value) => 1e-23 * value)].join();
  });
  mkdirSync(path("my data"));
  write("my data/it's.csv", rows.join("\n"));
  const line = `gw-stochastic analyze "my data/it's.csv" --columns=-,frequency,s1_re,s1_im,s2_re,s2_im`;

  test("gives a command that repeats it, and samples in the file's units", () => {
    const flags = "--matched --prior maxSinusoids=3 --prior amplitude=0:50 --json";
    const first = shell(`${line} ${flags} --report command.html --samples draws.csv`);
    expect(first.status, first.stderr).toBe(0);
    const second = shell(`${repeatIn(path("command.html"))} --json --samples draws.parquet`);
    expect(second.stdout).toBe(first.stdout);

    const draws = pl.readParquet(path("draws.parquet"));
    expect(draws.toRecords()).toEqual(pl.readCSV(path("draws.csv"), { inferSchemaLength: 10_000 }).toRecords());
    const { lnBayes, sources } = JSON.parse(first.stdout);
    for (const model of Object.keys(lnBayes)) expect(draws.filter(pl.col("model").eq(pl.lit(model))).height).toBe(2000);
    const median = (name: string) => draws.getColumn(name).median();
    expect(Math.abs(median("frequency_1") - (100 + 5.3 / 8))).toBeLessThan(3 * sources[0].frequencyError);
    expect(Math.abs(median("amplitude_1") - 12e-23)).toBeLessThan(3 * sources[0].amplitudeError);
  });

  test("gives one channel samples whose variance is the signal's", () => {
    write("one.csv", reference("signal-sparse"));
    expect(shell("gw-stochastic analyze one.csv --samples one.parquet").status).toBe(0);
    // The automatic scale makes the variance 2.
    expect(pl.readParquet(path("one.parquet")).getColumn("signalVariance").median()).toBeCloseTo(2, 1);
  });

  test("never writes samples over its data", () => {
    symlinkSync(path("my data/it's.csv"), path("link.csv"));
    expect(shell(`${line} --samples link.csv`).stderr).toMatch(/would replace the data/);
    expect(shell(`${line} --samples draws.txt`).stderr).toMatch(/ends in .csv or .parquet/);
  });
});

describe("pulsar arrays", () => {
  mkdirSync(path("array"));
  const files = ["array/no-noise.feather", "array/other.feather", "noise.json"];
  const made = (file: string) => readFileSync(join(__dirname, "../pulsars/made", basename(file)));
  for (const file of files) write(file, made(file));
  const inputs = files.map((name) => ({ name, sha256: sha256(made(name)) }));
  const read = () => gw.pulsars.readArray(path("array"), { noise: path("noise.json") });
  const options = { models: ["gaussian"], backgroundFrequencies: 2, priors: { gamma: [1, 5] }, tolerance: 1 };

  test("the command's report repeats it, and its JSON has the warnings and the pairs", () => {
    const flags = "--models mixture,sinusoids --frequencies 2 --max-sinusoids 1 --prior gamma=1:5 --tolerance 1";
    const first = shell(
      `gw-stochastic pulsars array --noise noise.json ${flags} --json --report p.html --samples p.parquet`,
    );
    expect(first.status, first.stderr).toBe(0);
    expect(shell(`${repeatIn(path("p.html"))} --json`).stdout).toBe(first.stdout);
    const { provenance, optimalStatistic, warnings } = JSON.parse(first.stdout);
    expect(provenance).toMatchObject({ inputs, options: { seed: 1 }, priors: { backgrounds: { gamma: [1, 5] } } });
    expect(optimalStatistic.pairs).toMatchObject([{ names: ["J0101+0202", "J1212-3030"] }]);
    for (const text of [warnings.join(), readFileSync(path("p.html"), "utf8")])
      expect(text).toContain("has no values here");

    const [low, high] = [redNoiseAt(0), redNoiseAt(CELLS - 1)];
    for (const [name, [lower, upper]] of Object.entries(provenance.priors["red noise"]))
      expect(low[name] + high[name]).toBeCloseTo(lower + upper);
    const draws = pl.readParquet(path("p.parquet")).toRecords();
    const mixture = draws.filter(({ model }) => model === "mixture");
    expect(mixture.length).toBeGreaterThan(100);
    expect(
      mixture.every(({ gamma, weight_2, sources }) => gamma > 1 && gamma < 5 && weight_2 > 0 && sources === 0),
    ).toBe(true);
    expect(draws.at(-1)).toMatchObject({ model: "sinusoids", gamma: null, sources: 1, ra_1: expect.any(Number) });
  });

  test("the library's call repeats it", async () => {
    const result = await gw.pulsars.compareModels(await read(), options);
    expect(result.provenance.inputs).toEqual(inputs);
    expect(runCall(result.provenance.repeat).lnBayes).toEqual(result.lnBayes);
    await gw.saveChart(gw.charts.arraySpectrum(result), path("spectrum.svg"));
    expect(inSvg(path("spectrum.svg"))).toEqual(result.provenance);
  });

  test("an array that was changed does not claim its files", async () => {
    const array = await read();
    array.projection[0] = array.projection[0].map((value) => value / 2);
    const { provenance } = await gw.pulsars.compareModels(array, options);
    expect(provenance.inputs).toEqual([{ name: "array", sha256: expect.any(String) }]);
    expect(provenance.repeat).not.toContain("readArray");
  });
});

test("the figures of a notebook record it, its parameters and the files that they name", () => {
  const cell = (source: string, tags: string[] = []) => ({ cell_type: "code", metadata: { tags }, source });
  const cells = [
    cell('const seed = 1;\nconst file = "";', ["parameters"]),
    cell('import { show } from "gw-stochastic";\nawait show({ mark: "point", data: { values: [{ seed }] } });'),
  ];
  const notebook = write("n.ipynb", JSON.stringify({ nbformat: 4, cells }));
  write("named.csv", "1\n");
  const command = "gw-stochastic run n.ipynb --set seed=5 --set file=named.csv";
  expect(shell(command).status).toBe(0);
  expect(inSvg(path("results/figures/n/01-chart.svg"))).toMatchObject({
    version,
    inputs: [{ sha256: sha256(readFileSync(notebook)) }, { name: "named.csv", sha256: sha256(Buffer.from("1\n")) }],
    options: { seed: 5, file: "named.csv" },
    repeat: command,
  });
});
