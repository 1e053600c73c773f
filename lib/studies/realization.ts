import { type ClassicalTests, classicalTests } from "../analysis/classical-tests";
import { compareModels } from "../analysis/compare-models";
import { compareSignalModels, type SignalComparison } from "../analysis/compare-signal-models";
import type { Comparison } from "../analysis/results";
import type { ModelName } from "../models/names";
import { type Estimate, logSumExp } from "../numerics/log-space";
import type { Simulation } from "../simulation/simulate";
import { columnsOf, failureOf, type Outcome, oneLine } from "./columns";
import type { Analysis } from "./plan";
import { simulateTask, type Task } from "./tasks";

// Every row is rounded alike, far below its error, so that stored and new rows are the same and files stay small.
const toDecimals = (value: number): number => Number(value.toFixed(4)) + 0;
const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function analyseNoisy({ data }: Simulation, seed: number, analysis: Analysis): Comparison<ModelName> {
  const { models, method, tolerance, countPrior, priors } = analysis;
  return compareModels(data, { seed, models, method, tolerance, countPrior, priors });
}

export function analyseSignal({ signal }: Simulation, seed: number, analysis: Analysis): SignalComparison {
  const { method, tolerance, priors } = analysis;
  return compareSignalModels(signal, { seed, method, tolerance, priors });
}

function sharedCells(result: { lnBayes: Partial<Record<ModelName, Estimate>>; warnings: string[] }): Outcome {
  const cells: Outcome = {};
  for (const [model, { value, error }] of Object.entries(result.lnBayes)) {
    cells[`lnB_${model}`] = toDecimals(value);
    cells[`lnB_${model}_error`] = toDigits(error, 3);
  }
  if (result.warnings.length > 0) cells.warnings = oneLine(result.warnings.join(" | "));
  return cells;
}

function noisyCells(result: Comparison<ModelName>): Outcome {
  const { backgroundOff, backgroundOn } = result.lnBayesByCount;
  return {
    ...sharedCells(result),
    lnSum_off: toDecimals(logSumExp(backgroundOff.slice(1))),
    lnSum_on: toDecimals(logSumExp(backgroundOn.slice(1))),
    verdict: result.verdict,
    lead: toDecimals(result.lead.value),
    strength: result.strength,
  };
}

function signalCells(result: SignalComparison, tests: ClassicalTests): Outcome {
  return {
    ...sharedCells(result),
    kurtosis: toDecimals(tests.kurtosis.statistic),
    kurtosis_p: toDigits(tests.kurtosis.pValue, 4),
    ks: toDecimals(tests.kolmogorovSmirnov.statistic),
    ks_p: toDigits(tests.kolmogorovSmirnov.pValue, 4),
  };
}

/** Simulates and analyses one realization. Whatever goes wrong becomes its `failure`. */
export function computeOutcome(task: Task, analysis: Analysis): Outcome {
  try {
    const simulation = simulateTask(task);
    const cells =
      analysis.kind === "noisy"
        ? noisyCells(analyseNoisy(simulation, task.seed, analysis))
        : signalCells(analyseSignal(simulation, task.seed, analysis), classicalTests(simulation.signal));
    const columns = columnsOf(analysis);
    const kept = Object.entries(cells).filter(([name]) => name in columns);
    for (const [name, cell] of kept) {
      const sound = typeof cell !== "number" || Number.isFinite(cell) || (name.endsWith("_error") && cell === Infinity);
      if (!sound) throw new Error(`${name} came out as ${cell}.`);
    }
    return Object.fromEntries(kept);
  } catch (error) {
    return failureOf(error);
  }
}
