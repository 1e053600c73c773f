// General samplers from PyPI on reference cases, each against this library at the error that the peer reached.
const { execFileSync, spawnSync } = require("node:child_process");
const { join } = require("node:path");
const { compareModels } = require("../dist");
const { pairs } = require("../test/reference/expected.json");
const { ROOT, mean, measureUnit, printTable, seconds, target } = require("./measure");

const PYTHON = process.env.GW_PYTHON ?? "python3";
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };
const SEEDS = 8;

/** What is estimated: the options that make compareModels do the same job, and the reference's answer. */
const QUANTITIES = {
  gaussian: { label: "M1", model: "gaussian", known: (reference) => reference.lnBayes.gaussian.value },
  mixture: { label: "M2", model: "mixture", known: (reference) => reference.lnBayes.mixture.value },
  sinusoid: {
    label: "one sinusoid",
    model: "sinusoids",
    priors: { maxSinusoids: 1 },
    known: (reference) => reference.lnBayesByCount.backgroundOff[1],
  },
  sinusoids: { label: "M3", model: "sinusoids", known: (reference) => reference.lnBayes.sinusoids.value },
};

const JOBS = [
  ...["gaussian", "mixture", "sinusoid"].flatMap((quantity) =>
    ["dynesty", "nautilus"].map((peer) => ({ peer, quantity, name: "one-per-bin", limit: 60 })),
  ),
  ...["confusion", "one-per-bin"].map((name) => ({ peer: "eryn", quantity: "sinusoids", name, limit: 45 })),
];

const isInstalled = (peer) => spawnSync(PYTHON, ["-c", `import ${peer}`]).status === 0;

function runPeer({ peer, quantity, name, limit }) {
  const script = join(__dirname, "peers", "run.py");
  const output = execFileSync(PYTHON, [script, peer, quantity, join(ROOT, "test", "reference"), name, `${limit}`], {
    encoding: "utf8",
    env: { ...process.env, ...ONE_THREAD },
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output.trim().split("\n").at(-1));
}

/** Our mean time and root-mean-square miss over several seeds. */
function runOurs(data, { model, priors }, tolerance, known) {
  const run = (seed) => compareModels(data, { seed, tolerance, priors, models: [model] }).lnBayes[model].value;
  const warmUntil = performance.now() + 1000;
  for (let seed = -1; performance.now() < warmUntil; seed--) run(seed);
  const misses = [];
  const times = Array.from({ length: SEEDS }, (_, seed) => seconds(() => misses.push(run(seed) - known)));
  return { seconds: mean(times), miss: Math.sqrt(mean(misses.map((miss) => miss * miss))) };
}

function race(job) {
  const quantity = QUANTITIES[job.quantity];
  const known = quantity.known(pairs[job.name]);
  const theirs = runPeer(job);
  const answered = theirs.lnBayes !== null;
  // A peer that ran out of time, or did worse than our default, is raced at our default.
  const tolerance = answered ? Math.min(theirs.error, 0.1) : 0.1;
  const ours = runOurs(theirs.data, quantity, tolerance, known);
  return {
    Case: `${job.name}, ${quantity.label}`,
    Peer: `${job.peer} ${theirs.version}`,
    "Its seconds": theirs.seconds,
    "Its error": answered ? theirs.error.toFixed(3) : "no answer",
    "Its miss": answered ? Math.abs(theirs.lnBayes - known).toFixed(3) : "",
    "Our seconds": ours.seconds,
    "Our miss": ours.miss.toFixed(3),
    "Speed ratio": theirs.seconds / ours.seconds,
  };
}

function peers() {
  const installed = [...new Set(JOBS.map(({ peer }) => peer))].filter(isInstalled);
  const jobs = JOBS.filter(({ peer }) => installed.includes(peer));
  if (jobs.length < JOBS.length) {
    console.log(
      `\n${JOBS.length - jobs.length} of the ${JOBS.length} runs of other samplers were skipped. For all of them, run ` +
        "`pip install -r bench/peers/requirements.txt` and set GW_PYTHON to that Python.",
    );
  }
  if (jobs.length === 0) return [];
  const unit = measureUnit();
  const rows = jobs.map(race);
  printTable("Against general samplers", unit, rows);
  const least = Math.min(...rows.map((row) => row["Speed ratio"]));
  return [target("Speed over the best peer at equal error, worst case", least, { atLeast: 300 })];
}

module.exports = { peers };
