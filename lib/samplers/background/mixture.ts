import type { Priors } from "../../models/priors";
import type { Observation } from "./observation";
import { type Background, signalShare } from "./target";

/** ln(1 + eᵗ) is tabulated for |t| below this. Beyond, it is 0 or t to within 4e-11. */
const REACH = 24;
const NODES_PER_UNIT = 32;

/** A parabola about each node, good to 6e-8: four times as fast as an exponential and a logarithm per sample. */
const SOFTPLUS = new Float64Array(3 * (2 * REACH * NODES_PER_UNIT + 1));
for (let node = 0; 3 * node < SOFTPLUS.length; node++) {
  const t = (node + 0.5) / NODES_PER_UNIT - REACH;
  const slope = 1 / (1 + Math.exp(-t));
  SOFTPLUS[3 * node] = Math.log1p(Math.exp(t));
  SOFTPLUS[3 * node + 1] = slope / NODES_PER_UNIT;
  SOFTPLUS[3 * node + 2] = (slope * (1 - slope)) / (2 * NODES_PER_UNIT ** 2);
}

/** Σ ln(1 + e^(intercept − rate × square)). */
function sumSoftplus(squares: Float64Array, intercept: number, rate: number): number {
  const table = SOFTPLUS;
  const end = 2 * REACH * NODES_PER_UNIT;
  const origin = (intercept + REACH) * NODES_PER_UNIT;
  const scale = rate * NODES_PER_UNIT;
  let sum = 0;
  for (let i = 0; i < squares.length; i++) {
    const position = origin - scale * squares[i];
    if (position >= end) sum += position / NODES_PER_UNIT - REACH;
    else if (position > 0) {
      const node = position | 0;
      const offset = position - node - 0.5;
      sum += table[3 * node] + offset * (table[3 * node + 1] + offset * table[3 * node + 2]);
    }
  }
  return sum;
}

/** The broader Gaussian is factored out of every sample's density, which leaves ln(1 + the ratio of the two). */
function lnLikelihood(observation: Observation, values: Float64Array): number {
  const { count, blur } = observation;
  const swapped = values[0] < values[1];
  const broad = values[swapped ? 1 : 0] + blur;
  const slim = values[swapped ? 0 : 1] + blur;
  const weight = Math.min(Math.max(values[2], 1e-300), 1 - Number.EPSILON);
  const broadWeight = swapped ? 1 - weight : weight;
  const slimWeight = swapped ? weight : 1 - weight;
  const lnBroadPeak = Math.log(broadWeight / Math.sqrt(2 * Math.PI * broad));
  const lnSlimPeak = Math.log(slimWeight / Math.sqrt(2 * Math.PI * slim));
  return (
    count * lnBroadPeak -
    observation.sumOfSquares() / (2 * broad) +
    sumSoftplus(observation.squares(), lnSlimPeak - lnBroadPeak, 0.5 / slim - 0.5 / broad)
  );
}

/** One component may hold all the samples and leave the other free, or the two may split them by size, either way. */
function guesses(observation: Observation, { wideVariance, narrowVariance }: Priors): number[][] {
  const { count } = observation;
  const sorted = observation.squares().slice().sort();
  const variance = (from: number, to: number): number => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += sorted[i];
    return signalShare(sum / (to - from), observation);
  };
  const all = variance(0, count);
  const result = [[all, (narrowVariance[0] + narrowVariance[1]) / 2, 1 - 2 / count]];
  const fitsNarrow = (value: number): boolean => value < 2 * narrowVariance[1] + observation.blur;
  if (fitsNarrow(all)) result.push([(wideVariance[0] + wideVariance[1]) / 2, all, 2 / count]);
  // Without noise to hide them, far quieter samples can make a component of their own.
  const shares = observation.noiseGuess.length > 0 ? [0.5, 0.08] : [0.5, 0.08, 0.9];
  for (const share of shares) {
    const split = count - Math.min(Math.ceil(share * count), count - 1);
    const [quiet, loud] = [variance(0, split), variance(split, count)];
    result.push([loud, quiet, 1 - split / count]);
    if (fitsNarrow(loud) || fitsNarrow(all)) result.push([quiet, loud, split / count]);
  }
  return result;
}

export const MIXTURE: Background = { names: ["wideVariance", "narrowVariance", "wideWeight"], lnLikelihood, guesses };
