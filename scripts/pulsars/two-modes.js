// A signal can be loud, or faint with the red noise in its place. A sampler that stays in one of those modes is wrong on
// few arrays and in few seeds, so this check takes many of both.
const { pulsars } = require("../../dist");
const { logSumExp } = require("../../dist/numerics/log-space");
const { mean, rootMeanSquare, sum, variance } = require("../../dist/numerics/moments");
const { randomStream } = require("../../dist/numerics/random");
const { parametersOf, runJob } = require("../../dist/pulsars/sampler/jobs");

const ARRAYS = 100;
const SEEDS = 4;
const AMPLITUDES = 70;
/** The worst of 1,600 normal deviations passes this once in a hundred checks. */
const OUTLIER = 4.5;

/** Backgrounds and crowds of binaries, at amplitudes where the red noise can stand in for them. */
function arrayOf(trial) {
  const random = randomStream(trial, "two modes");
  const level = { log10A: -14.6 + 0.9 * random.uniform(), frequencies: 5 };
  const signal = trial % 2 ? { background: level } : { population: { ...level, count: [3, 30, 1000][trial % 3] } };
  return pulsars.simulateArray({ pulsars: 5 + random.below(5), frequencies: 5, seed: 1 + trial, ...signal });
}

/** ln B of `common` with no chain: a sum over its amplitude, and at each amplitude over every pulsar's red noise. */
function exactCommon(array, settings) {
  const parameters = parametersOf(array, settings);
  const lnEvidence = (background) => {
    const position = { red: new Int32Array(array.names.length), background, sources: [] };
    const input = {
      level: { count: 0, pinned: position },
      guides: { background: [], source: [] },
      redGuides: [],
      position,
    };
    return runJob(parameters, 1, { name: "sum", label: "", input }).lnEvidence;
  };
  const at = (step) => lnEvidence({ kind: "common", cube: [step / AMPLITUDES, 0.5], loud: [] });
  const coarse = Array.from({ length: AMPLITUDES }, (_, i) => at(i + 0.5));
  // A loud background's peak is narrower than a step.
  const terms = coarse.map((term, i) =>
    term > Math.max(...coarse) - 10 ? logSumExp([at(i + 1 / 6), term, at(i + 5 / 6)]) - Math.log(3) : term,
  );
  return logSumExp(terms) - Math.log(AMPLITUDES) - lnEvidence(undefined);
}

/** One estimate's distance from the mean of the others, in their combined errors. */
function deviation(one, estimates) {
  const others = estimates.filter((other) => other !== one);
  const error = Math.hypot(one.error, Math.sqrt(sum(others.map(({ error }) => error ** 2))) / others.length);
  return (one.value - mean(others.map(({ value }) => value))) / error;
}

async function rowsOf(trial) {
  const array = arrayOf(trial);
  const runs = [];
  for (let i = 0; i < SEEDS; i++) {
    const options = { seed: 1 + SEEDS * trial + i, maxSinusoids: trial % 5 ? 1 : 2, workers: 0 };
    runs.push(await pulsars.compareModels(array, options));
  }
  const exact = exactCommon(array, runs[0].settings);
  return Object.keys(runs[0].lnBayes).map((model) => {
    const estimates = runs.map(({ lnBayes }) => lnBayes[model]);
    const values = estimates.map(({ value }) => value);
    const misses = estimates.map((one) =>
      model === "common" ? (one.value - exact) / one.error : deviation(one, estimates),
    );
    return {
      ...{ trial, model, mean: mean(values), scatter: Math.sqrt(variance(values)) },
      statedError: rootMeanSquare(estimates.map(({ error }) => error)),
      worstMiss: Math.max(...misses.map(Math.abs)),
      ...(model === "common" && { exact }),
    };
  });
}

async function twoModes() {
  const rows = [];
  for (let trial = 0; trial < ARRAYS; trial++) rows.push(...(await rowsOf(trial)));
  const summary = {};
  for (const model of new Set(rows.map((row) => row.model))) {
    const own = rows.filter((row) => row.model === model);
    summary[model] = {
      ratio: rootMeanSquare(own.map((row) => row.scatter / row.statedError)),
      worstMiss: Math.max(...own.map((row) => row.worstMiss)),
    };
  }
  const passes = Object.entries(summary).every(
    ([model, { ratio, worstMiss }]) => ratio <= 1.3 && worstMiss < (model === "common" ? 4 : OUTLIER),
  );
  return { summary, passes, rows };
}

module.exports = { arrayOf, rowsOf, twoModes };
