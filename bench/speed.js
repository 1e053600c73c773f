// One data set at a time, on one core.
const { compareModels, DENSITY_GRID, simulate } = require("../dist");
const { inFreshProcess, mean, measureUnit, printTable, quantile, seconds, target } = require("./measure");

const REALIZATIONS = 64;
const CHOICES = {
  "M0 to M4": undefined,
  "M1 alone": ["gaussian"],
  "M2 alone": ["mixture"],
  "Student's t alone": ["student"],
};

/** The time of M0 to M4, and of the smooth models alone, over the density grid at 32 bins and SNR 2. */
function speed() {
  const dataSet = (density, seed) => simulate({ population: "binaries", bins: 32, density, snr: 2, seed }).data;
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
    target("M0 to M4 for 32 bins, in units", overall["M0 to M4"], { atMost: 0.5 }),
    target("The same, against the long-term aim", overall["M0 to M4"], { atMost: 0.1 }),
    target("Cost of Student's t over the mixture's", overall["Student's t alone"] / overall["M2 alone"], { atMost: 5 }),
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

module.exports = { growth, speed };
