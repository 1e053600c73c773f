import { checkChoice } from "../../numerics/checks";
import type { ArrayComparison } from "../../pulsars/compare-models";
import type { SimulatedArray } from "../../pulsars/simulate";
import type { ArrayStudy } from "../study";
import { populationOf } from "../tasks";
import { bayesCells, estimateCells, estimateColumns, type Kind, toDecimals } from "./kind";
import { QUESTION_COLUMNS, questionCells } from "./noisy";

// Loaded on first use, so that other studies do without it.
const library = (): typeof import("../../pulsars") => require("../../pulsars");

const DESIGN = ["whiteNoise", "frequencies"] as const;
const ANALYSIS = ["tolerance", "redNoise", "backgroundFrequencies", "maxSinusoids", "priors", "maxSweeps"] as const;
const MODELS = ["common", "gaussian", "mixture", "sinusoids", "hybrid"];
const RIVALS = ["clock", "ephemeris", "line"];

/** A population of binaries in a made-up pulsar timing array gets the answer of `pulsars.classify`. */
export const ARRAY: Kind<ArrayComparison, SimulatedArray> = {
  title: "a study of pulsar arrays",
  axes: {
    pulsars: { usual: 20, integer: true, min: 2, max: 200 },
    years: { usual: 15, min: 1, max: 100 },
    log10A: { usual: -14.6, min: -20, max: -10 },
    binaries: { usual: 1000, integer: true, min: 1, max: 200_000 },
  },
  sourceCount: ({ binaries }) => binaries,
  options: [
    "kind",
    "population",
    "pulsars",
    "years",
    "log10A",
    "binaries",
    "realizations",
    "seed",
    ...DESIGN,
    ...ANALYSIS,
  ],
  analysis(given) {
    const { resolveSettings }: typeof import("../../pulsars/settings") = require("../../pulsars/settings");
    const { whiteNoise = 3e-7, frequencies = 30, ...study } = given as ArrayStudy;
    const redNoise = checkChoice("redNoise", study.redNoise ?? "integrated", ["integrated", "fixed"]);
    const example = library().simulateArray({ pulsars: 2, whiteNoise, frequencies });
    const { seed: _seed, models: _models, ...settings } = resolveSettings(example, study, true);
    return { array: { whiteNoise, frequencies, ...settings, redNoise } };
  },
  columns: () => ({
    ...estimateColumns(MODELS.map((model) => `lnB_${model}`)),
    ...estimateColumns(["correlations_lnB"]),
    ...QUESTION_COLUMNS,
    resolved: "integer",
    log10A_low: "float",
    log10A_high: "float",
    ...estimateColumns(RIVALS.map((model) => `lnB_${model}`)),
    rival: "text",
  }),
  simulate(task, { array }) {
    const { pulsars, years, log10A, binaries } = task.grid;
    const population = {
      count: binaries,
      log10A,
      amplitudes: populationOf(task),
      frequencies: array?.backgroundFrequencies,
    };
    const design = { pulsars, years, whiteNoise: array?.whiteNoise, frequencies: array?.frequencies };
    return library().simulateArray({ ...design, population, seed: task.seed });
  },
  analyse(simulation, seed, { array }) {
    const { whiteNoise: _whiteNoise, frequencies: _frequencies, rivals: _rivals, ...options } = array ?? {};
    const { compareWithRivals }: typeof import("../../pulsars/classify") = require("../../pulsars/classify");
    return compareWithRivals(simulation, { ...options, seed });
  },
  cells: ({ lnBayes, correlations, answer, background }) => ({
    ...bayesCells(Object.fromEntries(Object.entries(lnBayes).filter(([model]) => !model.includes("+")))),
    rival: answer.rival,
    ...(correlations && estimateCells("correlations_lnB", correlations)),
    ...questionCells(answer),
    resolved: answer.resolved.length,
    ...(background && {
      log10A_low: toDecimals(background.log10A.lower),
      log10A_high: toDecimals(background.log10A.upper),
    }),
  }),
};
