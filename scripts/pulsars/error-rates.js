// How often `pulsars.classify` is wrong on data that hold no signal, or a smooth one, and what it still finds.
const { pulsars } = require("../../dist");
const { randomStream } = require("../../dist/numerics/random");
const { binomialInterval } = require("../../dist/studies/summaries");

const NULL_TRIALS = 100;
const POWER_TRIALS = 40;
const DESIGN = { pulsars: 10, years: 15, frequencies: 5, whiteNoise: 1e-7 };
const SPAN = DESIGN.years * 365.25 * 86400;
/** Red noise is integrated out in one array of so many. In the others it is fixed at the truth, which is quicker. */
const INTEGRATED_EVERY = 10;

const between = (lower, upper, random) => lower + (upper - lower) * random.uniform();

/** Whatever its slope, it is as loud at two cycles in the span as binaries of log10 A from −14.8 to −13.8. */
function powerLaw(random, gamma = between(1, 6, random)) {
  const log10A = between(-14.8, -13.8, random) + ((13 / 3 - gamma) / 2) * Math.log10(DESIGN.years / 2);
  return { log10A, gamma };
}

const wave = (random) => ({ frequency: between(1, 5, random) / SPAN, log10Strain: between(-14.2, -13.4, random) });

function spiky(random) {
  const loud = random.below(DESIGN.frequencies);
  const weights = Array.from({ length: DESIGN.frequencies }, (_, k) => (k === loud ? 4.9 : 0.025));
  return { ...powerLaw(random, 13 / 3), weights };
}

const isSignal = (label) => label !== "noise";
const isMore = (label) => isSignal(label) && label !== "gaussian";

/** What each kind of array holds, and which labels are counted. */
const FALSE_ALARMS = {
  "common noise": [(random) => ({ background: { ...powerLaw(random), correlated: false } }), isSignal],
  "a clock error": [(random) => ({ clockError: powerLaw(random) }), isSignal],
  "an ephemeris error": [(random) => ({ ephemerisError: powerLaw(random) }), isSignal],
  "a line in one pulsar": [(random) => ({ lines: [{ pulsar: "P1", ...wave(random) }] }), isSignal],
  "a Gaussian background": [(random) => ({ background: powerLaw(random) }), isMore],
};
const SIGNALS = {
  "one binary": [
    (random) => ({
      sources: [{ ...wave(random), ra: between(0, 2 * Math.PI, random), dec: Math.asin(between(-1, 1, random)) }],
    }),
    isMore,
  ],
  "a spiky background": [(random) => ({ background: spiky(random) }), isMore],
};

/** The answers of `analyse` to the same arrays, whichever it is. */
async function rowOf(truth, [contents, isCounted], trials, analyse) {
  const answers = [];
  for (let trial = 0; trial < trials; trial++) {
    const random = randomStream(trial, truth);
    const seed = random.below(1e9);
    const array = pulsars.simulateArray({ ...DESIGN, ...contents(random), seed });
    const redNoise = trial % INTEGRATED_EVERY ? "fixed" : "integrated";
    const { label, rival, resolved } = await analyse(array, { seed, redNoise, maxSinusoids: 1, workers: 0 });
    answers.push({ label, rival, resolved: resolved.length });
  }
  const tally = (key) =>
    answers.reduce((counts, one) => Object.assign(counts, { [one[key]]: (counts[one[key]] ?? 0) + 1 }), {});
  const count = answers.filter(({ label }) => isCounted(label)).length;
  const tallies = { labels: tally("label"), rivals: tally("rival"), resolved: tally("resolved") };
  return { truth, trials, count, rate: binomialInterval(count, trials), ...tallies };
}

/** Noise that is called a signal, and Gaussian backgrounds that are called something more. */
async function falseAlarms() {
  const rows = [];
  for (const [truth, kind] of Object.entries(FALSE_ALARMS))
    rows.push(await rowOf(truth, kind, NULL_TRIALS, pulsars.classify));
  return {
    summary: Object.fromEntries(rows.map(({ truth, count }) => [truth, count])),
    passes: rows.every(({ count }) => count <= 0.05 * NULL_TRIALS),
    rows,
  };
}

/** Signals that are called more than Gaussian, with the rivals and a free slope and without. */
async function power() {
  const methods = {
    classify: pulsars.classify,
    compareModels: async (array, options) => (await pulsars.compareModels(array, options)).answer,
  };
  const rows = [];
  for (const [truth, kind] of Object.entries(SIGNALS)) {
    for (const [method, analyse] of Object.entries(methods)) {
      rows.push({ method, ...(await rowOf(truth, kind, POWER_TRIALS, analyse)) });
    }
  }
  return {
    summary: Object.fromEntries(rows.map(({ truth, method, count }) => [`${truth}, ${method}`, count])),
    // Safety is no use if it costs half the detections.
    passes: rows.every(({ count }, i) => i % 2 === 1 || count > rows[i + 1].count / 2),
    rows,
  };
}

module.exports = { falseAlarms, power };
