// Preloaded into a command under test, and so into its workers, to make one realization go wrong.
const { existsSync, writeFileSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

const { action, seed, marker, algorithmVersion } = JSON.parse(process.env.FAULT);
if (algorithmVersion) require("../../dist/analysis/version").ALGORITHM_VERSION = algorithmVersion;

if (action && !isMainThread) {
  if (action === "never start") throw new Error("The test broke it.");
  const simulation = require("../../dist/simulation/simulate");
  const { simulate } = simulation;
  simulation.simulate = (options) => {
    if (seed !== undefined && options.seed !== seed) return simulate(options);
    if (action === "throw") throw new Error("The test broke it.");
    if (action === "die once" && existsSync(marker)) return simulate(options);
    if (marker) writeFileSync(marker, "");
    while (action === "hang");
    process.exit(3);
  };
}
