// One data set at a time, on one core.
const { classify, compareModels, DENSITY_GRID, simulate } = require("../dist");
const { inFreshProcess, mean, measureUnit, printTable, quantile, seconds, target } = require("./measure");

const REALIZATIONS = 64;
const HARD_REALIZATIONS = 8;
const CHOICES = {
  "M0 to M4": undefined,
  "M1 alone": ["gaussian"],
  "M2 alone": ["mixture"],
  "Student's t alone": ["student"],
};

const dataSet = (density, seed) => simulate({ population: "binaries", bins: 32, density, snr: 2, seed }).data;

/** The time of M0 to M4, and of the smooth models alone, over the density grid at 32 bins and SNR 2. */
function speed() {
  for (const [seed, density] of [...DENSITY_GRID, ...DENSITY_GRID].entries()) {
    for (const models of Object.values(CHOICES)) compareModels(dataSet(density, -1 - seed), { models });
  }
  const units = [];
  const rows = DENSITY_GRID.map((density, point) => {
    const unit = measureUnit();
    units.push(unit);
    const seeds = Array.from({ length: REALIZATIONS }, (_, i) => point * REALIZATIONS + i);
    const all = seeds.map((seed) => dataSet(density, seed));
    const row = { Density: density };
    for (const [name, models] of Object.entries(CHOICES)) {
      const times = all.map((data, i) => seconds(() => compareModels(data, { seed: seeds[i], models })) / unit);
      row[name] = mean(times);
      if (models === undefined) row["Its 90% quantile"] = quantile(times, 0.9);
    }
    return row;
  });
  const overall = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, mean(rows.map((row) => row[name]))]));
  printTable("Units per data set", mean(units), [...rows, { ...overall, Density: "Mean" }]);
  return [
    target("M0 to M4 for 32 bins, in units", overall["M0 to M4"], { atMost: 0.1 }),
    target("Cost of Student's t over the mixture's", overall["Student's t alone"] / overall["M2 alone"], { atMost: 5 }),
  ];
}

/** The time of `classify` with no simulations, on the same grid. */
function answers() {
  for (const [seed, density] of DENSITY_GRID.entries()) classify(dataSet(density, -1 - seed));
  const unit = measureUnit();
  const rows = DENSITY_GRID.map((density, point) => {
    const times = Array.from({ length: REALIZATIONS / 4 }, (_, i) => {
      const seed = point * REALIZATIONS + i;
      const data = dataSet(density, seed);
      return seconds(() => classify(data, { seed })) / unit;
    });
    return { Density: density, Mean: mean(times), Slowest: Math.max(...times) };
  });
  printTable("Units per answer of classify", unit, rows);
  return [target("classify for 32 bins, in units", mean(rows.map((row) => row.Mean)), { atMost: 2 })];
}

/** Loud signals and wide bands, where there are dozens of sources to find. */
function hard() {
  const unit = measureUnit();
  const cases = [
    ...[1, 10, 100].map((density) => ({ bins: 32, snr: 10, density })),
    ...[1, 10, 100].map((density) => ({ bins: 1024, snr: 2, density })),
  ];
  const rows = cases.map((setting) => {
    const runs = Array.from({ length: HARD_REALIZATIONS }, (_, seed) => {
      const { data } = simulate({ population: "binaries", ...setting, seed });
      let estimates;
      const time = seconds(() => {
        estimates = Object.values(compareModels(data, { seed }).lnBayes);
      });
      const best = Math.max(...estimates.map(({ value }) => value));
      return { units: time / unit, met: estimates.every(({ value, error }) => value < best - 20 || error <= 0.1) };
    });
    return {
      Bins: setting.bins.toLocaleString("en"),
      SNR: setting.snr,
      Density: setting.density,
      Units: mean(runs.map((run) => run.units)),
      Slowest: Math.max(...runs.map((run) => run.units)),
      "Within the tolerance": runs.filter((run) => run.met).length,
    };
  });
  printTable(`Loud signals and wide bands, ${HARD_REALIZATIONS} data sets each`, unit, rows);
  const missed = rows.reduce((sum, row) => sum + HARD_REALIZATIONS - row["Within the tolerance"], 0);
  return [
    target("SNR 10 or 1,024 bins: the slowest row, in units", Math.max(...rows.map((row) => row.Units)), {
      atMost: 20,
    }),
    target("Runs in which a model within 20 of the best missed the tolerance", missed, { atMost: 0 }),
  ];
}

/** Time and memory as the bins grow tenfold, with the loud sources held fixed. */
function growth() {
  const unit = measureUnit();
  const rows = [];
  const steps = [];
  for (const backgroundSnr of [0, 1]) {
    let smaller;
    for (const bins of [32, 320, 3200]) {
      const run = inFreshProcess("growth", { bins, backgroundSnr, dataSets: 8 });
      const step = smaller && { time: run.seconds / smaller.seconds, memory: run.megabytes / smaller.megabytes };
      if (step) steps.push(step);
      rows.push({
        "Background SNR": backgroundSnr,
        Bins: bins,
        Units: run.seconds / unit,
        "Times the row above": step?.time ?? "",
        "Peak MB": run.megabytes,
      });
      smaller = run;
    }
  }
  printTable("Growth with the number of bins", unit, rows);
  return ["time", "memory"].map((name) =>
    target(`Ten times the bins: ${name}, worst ratio`, Math.max(...steps.map((step) => step[name])), { atMost: 15 }),
  );
}

module.exports = { answers, growth, hard, speed };
