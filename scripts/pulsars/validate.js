// `node scripts/pulsars/validate.js [CHECK...]`: tests whether the evidences of pulsar arrays and their errors can be
// trusted, and rewrites those parts of data/pulsars-validation.json. It exits with 1 if a check fails.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pulsars } = require("../../dist");
const { replaceFile } = require("../../dist/io/replace-file");
const { logSumExp } = require("../../dist/numerics/log-space");
const { mean, rootMeanSquare, variance } = require("../../dist/numerics/moments");
const { randomStream } = require("../../dist/numerics/random");
const { fingerprint } = require("../../dist/pulsars/fingerprint");
const { integrateCoefficients, splitSpectrum } = require("../../dist/pulsars/likelihood");
const { powerLawVariances } = require("../../dist/pulsars/physics");
const { squareRoot } = require("../../dist/pulsars/square-root");
const { uniformityPValue } = require("../../dist/validation/p-values");
const { version } = require("../../package.json");
const { falseAlarms, power } = require("./error-rates");
const { twoModes } = require("./two-modes");
const { drawParameters, simulateFrom } = require("./prior-draws");

const FILE = join(__dirname, "..", "..", "data", "pulsars-validation.json");
const REFERENCE = join(__dirname, "..", "..", "test", "pulsars", "reference");
const SEEDS = 8;
const PRIOR_DRAWS = 500_000;
const RANK_TRIALS = 100;

const compare = (array, options) => pulsars.compareModels(array, { maxSinusoids: 2, workers: 0, ...options });

async function repeat(count, trial) {
  const results = [];
  for (let i = 0; i < count; i++) results.push(await trial(i));
  return results;
}

/** ln B of every level, by name. */
function levelsOf({ lnBayes: { common, mixture }, lnBayesByCount, lnBayesByCountError }) {
  const byCount = Object.entries(lnBayesByCount).flatMap(([state, values]) =>
    values.map((value, count) => [`${state}[${count}]`, { value, error: lnBayesByCountError[state][count] }]),
  );
  return { common, mixture, ...Object.fromEntries(byCount.slice(1)) };
}

/** The scatter over seeds beside the stated errors, and with fixed red noise the misses of the reference too. */
async function scatter() {
  const expected = Object.entries(require(join(REFERENCE, "expected.json")));
  const rows = [];
  for (const redNoise of ["fixed", "integrated"]) {
    for (const [dataSet, known] of expected) {
      const array = await pulsars.readArray(join(REFERENCE, `${dataSet}.npz`));
      const first = 1000 + SEEDS * rows.length;
      const runs = await repeat(SEEDS, async (i) =>
        levelsOf(await compare(array, { seed: first + i, redNoise, backgroundFrequencies: 5 })),
      );
      for (const quantity of Object.keys(runs[0])) {
        const estimates = runs.map((run) => run[quantity]);
        const values = estimates.map(({ value }) => value);
        const reference = quantity
          .split(/\W/)
          .filter(Boolean)
          .reduce((part, key) => part[key], known);
        const misses = estimates.map(
          ({ value, error }) => (value - reference.value) / Math.hypot(error, reference.error),
        );
        rows.push({
          ...{ redNoise, dataSet, quantity, seeds: SEEDS, mean: mean(values), scatter: Math.sqrt(variance(values)) },
          statedError: rootMeanSquare(estimates.map(({ error }) => error)),
          ...(redNoise === "fixed" && { reference: reference.value, worstMiss: Math.max(...misses.map(Math.abs)) }),
        });
      }
    }
  }
  const ratio = (redNoise) =>
    rootMeanSquare(rows.filter((row) => row.redNoise === redNoise).map((row) => row.scatter / row.statedError));
  const summary = {
    fixed: ratio("fixed"),
    integrated: ratio("integrated"),
    worstMiss: Math.max(...rows.map((row) => row.worstMiss ?? 0)),
  };
  return { summary, passes: summary.worstMiss < 4 && Math.max(summary.fixed, summary.integrated) < 1.3, rows };
}

/** Plain draws from a model's prior, each with its dense ln L: no grid, chain or bridge. `held` replaces parts of each. */
function plainDraws(model, count, random, held = () => ({})) {
  const { array, bins, kind } = model;
  const roots = array.precision.map((precision, a) => squareRoot(precision, array.projection[a]));
  return Array.from({ length: count }, () => {
    const drawn = drawParameters(model, random);
    const { redNoise, background, sources } = { ...drawn, ...held(drawn) };
    const variances =
      background && powerLawVariances(background, array.span, bins).map((value, k) => value * background.weights[k]);
    const spectrum = background && splitSpectrum(variances, kind !== "common");
    return { sources, lnLikelihood: integrateCoefficients(array, roots, { redNoise, sources, spectrum }) };
  });
}

/** Every level's evidence beside the mean likelihood of plain draws. */
async function secondMethod() {
  const bins = 3;
  // Plain draws find a posterior only if it is broad, so the red noise is faint and the signal weak.
  const sources = [{ frequency: 5.3e-9, log10Strain: -14.3, ra: 2, dec: 0.3 }];
  const redNoise = { log10A: -16, gamma: 3 };
  const array = pulsars.simulateArray({
    pulsars: 3,
    frequencies: 4,
    redNoise,
    background: { log10A: -15.2, frequencies: bins },
    sources,
  });
  const priors = { log10A: [-16.5, -13.5], gamma: [3, 5], log10Strain: [-16, -13] };
  const average = (kind, count) => {
    const draws = plainDraws({ array, bins, priors, kind, count }, PRIOR_DRAWS, randomStream(1, kind, count));
    const values = draws.map(({ lnLikelihood }) => lnLikelihood);
    const lnSum = logSumExp(values);
    return {
      value: lnSum - Math.log(PRIOR_DRAWS),
      error: Math.sqrt(Math.exp(logSumExp(values.map((value) => 2 * (value - lnSum))))),
    };
  };
  const result = await compare(array, { priors, backgroundFrequencies: bins, tolerance: 0.1 });
  const rows = Object.entries({ noise: { value: 0, error: 0 }, ...levelsOf(result) }).map(([quantity, bridged]) => {
    const [name, count = 0] = quantity.split(/\W/);
    const plain = average({ backgroundOff: "noise", backgroundOn: "gaussian" }[name] ?? name, Number(count));
    plain.value -= result.lnEvidenceNoise;
    return { quantity, bridged, plain, miss: (bridged.value - plain.value) / Math.hypot(bridged.error, plain.error) };
  });
  const worstMiss = Math.max(...rows.map(({ miss }) => Math.abs(miss)));
  return { summary: { draws: PRIOR_DRAWS, worstMiss }, passes: worstMiss < 4, rows };
}

/** The upper limits on strain beside those from plain draws, which are weighted by h for a prior uniform in h. */
async function strainLimits() {
  const bins = 3;
  const array = pulsars.simulateArray({ pulsars: 6, frequencies: 4, background: { log10A: -14.6, frequencies: bins } });
  const priors = { log10A: [-15.5, -14], gamma: [13 / 3, 13 / 3], log10Strain: [-16, -12] };
  const options = { priors, models: ["gaussian"], redNoise: "fixed", backgroundFrequencies: bins, strainLimits: true };
  const runs = await repeat(SEEDS, (seed) => compare(array, { ...options, seed }));
  const rows = runs[0].strainLimits.map(({ frequency }, k) => {
    const held = ({ sources: [source] }) => ({ redNoise: array.redNoise, sources: [{ ...source, frequency }] });
    const plain = runs.map((_, seed) => {
      const model = { array, bins, priors, kind: "gaussian", count: 1 };
      const draws = plainDraws(model, PRIOR_DRAWS / 100, randomStream(seed, "strain", k), held)
        .map(({ sources: [{ log10Strain }], lnLikelihood }) => [log10Strain, lnLikelihood + Math.LN10 * log10Strain])
        .sort(([a], [b]) => a - b);
      const lnSum = logSumExp(draws.map(([, lnWeight]) => lnWeight));
      let below = 0;
      return draws.find(([, lnWeight]) => {
        below += Math.exp(lnWeight - lnSum);
        return below >= 0.95;
      })[0];
    });
    const chains = runs.map((run) => run.strainLimits[k].log10Strain);
    const miss = (mean(chains) - mean(plain)) / Math.sqrt((variance(chains) + variance(plain)) / SEEDS);
    return { frequency, chains: mean(chains), scatter: Math.sqrt(variance(chains)), plain: mean(plain), miss };
  });
  const worstMiss = Math.max(...rows.map(({ miss }) => Math.abs(miss)));
  return {
    summary: { worstMiss, scatter: rootMeanSquare(rows.map((row) => row.scatter)) },
    passes: worstMiss < 4,
    rows,
  };
}

/** For data drawn from a model's prior, the true value's rank among the posterior draws is uniform. */
async function ranks() {
  const bins = 4;
  const priors = { log10A: [-15.5, -13.8], gamma: [3, 5], log10Strain: [-15, -13.3] };
  const loudest = (key) => (point) => point.sources.toSorted((a, b) => b.log10Strain - a.log10Strain)[0][key];
  const ofBackground = { log10A: ({ background }) => background.log10A, gamma: ({ background }) => background.gamma };
  const ofSources = {
    count: ({ sources }) => sources.length,
    ...Object.fromEntries(["frequency", "log10Strain", "ra", "dec"].map((key) => [key, loudest(key)])),
  };
  const cases = {
    gaussian: ["gaussian", ofBackground],
    mixture: ["mixture", { ...ofBackground, weight: ({ background }) => background.weights[1] }],
    sinusoids: ["noise", ofSources],
    hybrid: ["gaussian", { ...ofBackground, ...ofSources }],
  };
  const rows = [];
  for (const [model, [kind, quantities]] of Object.entries(cases)) {
    const trials = await repeat(RANK_TRIALS, async (trial) => {
      const random = randomStream(trial, model);
      const seed = random.below(1e9);
      const like = pulsars.simulateArray({ pulsars: 6, frequencies: 6, seed });
      const count = quantities.count ? 1 + Number(random.uniform() < 1 / 3) : 0;
      const truth = drawParameters({ array: like, bins, priors, kind, count }, random);
      const { posteriors } = await compare(simulateFrom(like, truth, random), {
        seed,
        priors,
        backgroundFrequencies: bins,
        models: [model],
      });
      return Object.values(quantities).map((of) => {
        const tie = random.uniform();
        return mean(posteriors[model].map((draw) => (of(draw) === of(truth) ? tie : Number(of(draw) < of(truth)))));
      });
    });
    Object.keys(quantities).forEach((quantity, i) => {
      const values = trials.map((trial) => trial[i]);
      const fractions = Array.from({ length: 21 }, (_, step) =>
        step === 0 ? 0 : mean(values.map((value) => Number(value <= step / 20))),
      );
      rows.push({ model, quantity, trials: RANK_TRIALS, pValue: uniformityPValue(values), fractions });
    });
  }
  const leastPValue = Math.min(...rows.map(({ pValue }) => pValue));
  return { summary: { curves: rows.length, leastPValue }, passes: leastPValue > 0.01 / rows.length, rows };
}

const CHECKS = { scatter, secondMethod, strainLimits, ranks, twoModes, falseAlarms, power };

async function main(names) {
  for (const name of names.length > 0 ? names : Object.keys(CHECKS)) {
    if (!Object.hasOwn(CHECKS, name))
      throw new Error(`Unknown check "${name}". Choose from: ${Object.keys(CHECKS).join(", ")}.`);
    const outcome = await CHECKS[name]();
    const stored = {
      formatVersion: 1,
      ...(existsSync(FILE) && JSON.parse(readFileSync(FILE, "utf8"))),
      [name]: { version, fingerprint: fingerprint(), ...outcome },
    };
    const round = (_, value) => (typeof value === "number" ? Number(value.toPrecision(7)) : value);
    // A row to a line, so that a diff shows which rows changed.
    replaceFile(FILE, `${JSON.stringify(stored, round).replace(/(},|"rows":\[)(?={)/g, "$1\n")}\n`);
    console.log(`${outcome.passes ? "pass" : "FAIL"}  ${name}: ${JSON.stringify(outcome.summary, round)}`);
    if (!outcome.passes) process.exitCode = 1;
  }
}

main(process.argv.slice(2));
