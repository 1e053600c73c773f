// How `analyze` answers for slopes, bursts and glitches: the table in docs/models.md. Arguments: trials, then rows to run.
const { classify, simulate } = require("../dist/core");
const { bandFromBytes } = require("../dist/io/read-band");
const { randomStream } = require("../dist/numerics/random");

const [trials = 100, ...wanted] = process.argv.slice(2);
const BINS = 32;
const timeOf = (seed) => randomStream(seed, "time").uniform();
const isNear = (found, seed) => Math.abs(((found - timeOf(seed) + 1.5) % 1) - 0.5) < 0.5 / BINS;
const burstOf = (amplitude, seed) => [{ amplitude, time: timeOf(seed), phase: seed }];
const ask = (options, seed, firstBin) => classify(simulate({ ...options, seed }).data, { seed, firstBin });

/** 8 s of white noise at 64 Hz, with a common background and a pulse, through the reader and its default taper. */
async function askSeries(seed, background, amplitudes) {
  const [random, length] = [randomStream(seed, "series"), 512];
  const rows = Array.from({ length }, (_, n) => {
    const offset = Math.PI * (n - timeOf(seed) * length);
    // So high that in the band it has the summed squares of a sinusoid of amplitude 1.
    const pulse = (Math.sqrt(length / 2 / BINS) * Math.sin(offset)) / offset;
    const common = Math.sqrt(background) * random.normal();
    return [n / 64, ...amplitudes.map((amplitude) => random.normal() + common + amplitude * pulse)].join();
  });
  const band = await bandFromBytes([{ name: "series.csv", bytes: ["time,s1,s2", ...rows].join("\n") }], {
    band: [10, 14],
  });
  return classify(band, { seed, firstBin: 80, taper: band.timeSeries.taper });
}

const gaussian = { gaussian: ({ label }) => label === "gaussian", "slope detected": ({ slope }) => slope?.isDetected };
const oneBurst = {
  "one burst at its time": ({ bursts }, seed) => bursts.length === 1 && isNear(bursts[0].time, seed),
  deterministic: ({ label }) => label === "deterministic",
  "noise or gaussian": ({ label }) => label === "noise" || label === "gaussian",
};
const glitch = {
  "a glitch at its time": ({ inconsistency }, seed) =>
    inconsistency?.kind === "glitch" && isNear(inconsistency.time, seed),
  noise: ({ label }) => label === "noise",
};
const foundOrWarned = (isRight) => ({
  "right, or warned": (answer, seed) => isRight(answer, seed) || answer.slope?.isDetected,
});
const slopeRow = (backgroundSlope, backgroundVariance, firstBin) => [
  (seed) => ask({ sources: [], backgroundSlope, backgroundVariance }, seed, firstBin),
  { ...gaussian, "interval holds it": ({ slope }) => slope?.low < backgroundSlope && backgroundSlope < slope.high },
];
const DECADE = (BINS - 1) / 9;
const SLOPED = { backgroundSlope: -7 / 3, backgroundVariance: 4 };

const ROWS = {
  ...Object.fromEntries(
    [-4, -7 / 3, -1, 0, 2].map((slope) => [`slope ${slope.toFixed(1)}`, slopeRow(slope, 4, DECADE)]),
  ),
  "slope -2.3, loud": slopeRow(-7 / 3, 100, DECADE),
  "slope -4.0, no first bin": slopeRow(-4, 4),
  "slope -2.3, one channel": [
    (seed) => classify(simulate({ sources: [], ...SLOPED, seed }).signal, { seed, firstBin: DECADE }),
    gaussian,
  ],
  "source on a slope": [
    (seed) =>
      ask({ sources: [{ amplitude: 14, frequency: timeOf(seed) * (BINS - 1), phase: seed }], ...SLOPED }, seed, DECADE),
    foundOrWarned(({ resolved }, seed) => resolved.length === 1 && isNear(resolved[0].frequency / (BINS - 1), seed)),
  ],
  "burst on a slope": [
    (seed) => ask({ bursts: burstOf(20, seed), ...SLOPED }, seed, DECADE),
    foundOrWarned(oneBurst["one burst at its time"]),
  ],
  burst: [(seed) => ask({ bursts: burstOf(12, seed) }, seed), oneBurst],
  "burst, one channel": [(seed) => classify(simulate({ bursts: burstOf(12, seed), seed }).data.s1, { seed }), oneBurst],
  glitch: [
    (seed) => {
      const { data, noise } = simulate({ bursts: burstOf(12, seed), seed });
      return classify({ s1: data.s1, s2: noise.s2 }, { seed });
    },
    glitch,
  ],
  "many faint bursts": [
    (seed) => ask({ bursts: true, population: "gaussian", bins: 256, density: 0.3, snr: 1.5 }, seed),
    { "non-gaussian": ({ label }) => label === "non-gaussian", "in time": ({ domain }) => domain === "time" },
  ],
  "series: background": [(seed) => askSeries(seed, 4, [0, 0]), gaussian],
  "series: burst": [(seed) => askSeries(seed, 0, [12, 12]), oneBurst],
  "series: glitch": [(seed) => askSeries(seed, 0, [12, 0]), glitch],
};

async function main() {
  for (const [name, [answerOf, tests]] of Object.entries(ROWS)) {
    if (wanted.length > 0 && !wanted.some((part) => name.includes(part))) continue;
    const answers = [];
    for (let seed = 1001; seed <= 1000 + Number(trials); seed++) answers.push([await answerOf(seed), seed]);
    const counts = Object.entries(tests).map(
      ([what, test]) => `${what}: ${answers.filter((one) => test(...one)).length}`,
    );
    console.log(`${name}, of ${trials}. ${counts.join("; ")}`);
  }
}

main();
