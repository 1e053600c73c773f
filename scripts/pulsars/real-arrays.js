// `node scripts/pulsars/real-arrays.js FOLDER [NAME...]`: analyses the real arrays, and rewrites data/pulsars-NAME.json.
// FOLDER holds nanograv-15yr.npz and epta-dr2/; docs/pulsars.md says where to get them.
const { join } = require("node:path");
const { pulsars } = require("../../dist");
const { replaceFile } = require("../../dist/io/replace-file");
const { fingerprint } = require("../../dist/pulsars/fingerprint");
const { terminalProgress } = require("../../dist/studies/progress");
const { version } = require("../../package.json");

const INPUTS = { nanograv: "nanograv-15yr.npz", epta: "epta-dr2" };
/** Every so many draws are kept, which is enough for the charts. */
const THINNING = 2;

/** Five digits, for the long lists. */
const rounded = (part) =>
  JSON.parse(JSON.stringify(part), (_, value) => (typeof value === "number" ? Number(value.toPrecision(5)) : value));

async function store(folder, name) {
  const input = join(folder, INPUTS[name]);
  const array = await pulsars.readArray(input);
  const progress = terminalProgress(name, process.stderr, true);
  const options = { seed: 1, strainLimits: true, onProgress: progress.update };
  const { comparison: result } = await pulsars.classify(array, options);
  progress.close();
  const statistic = rounded(pulsars.optimalStatistic(array, result.bestFit));
  for (const [model, draws] of Object.entries(result.posteriors)) {
    result.posteriors[model] = rounded(draws.filter((_, i) => i % THINNING === 0));
  }
  // The data are not ours to pass on, so the places are kept only as well as a map shows them.
  result.array.positions = array.positions.map((position) => position.map((value) => Number(value.toFixed(2))));
  const text = JSON.stringify({
    formatVersion: 1,
    version,
    fingerprint: fingerprint(),
    checksum: pulsars.checksum(input),
    result,
    statistic,
  });
  replaceFile(join(__dirname, "..", "..", "data", `pulsars-${name}.json`), `${text}\n`);
  console.log(name, result.answer.label, result.lnBayes, `${result.sweeps} sweeps`, result.warnings);
}

async function main([folder, ...names]) {
  if (!folder || !names.every((name) => Object.hasOwn(INPUTS, name))) {
    throw new Error(`Name the folder of the real arrays, and then any of: ${Object.keys(INPUTS).join(", ")}.`);
  }
  for (const name of names.length > 0 ? names : Object.keys(INPUTS)) await store(folder, name);
}

main(process.argv.slice(2));
