import { type FlatModel, fromLogits, toLogits } from "../../models/flat-models";
import { findPeak } from "../../numerics/peak";

export interface Maximum {
  values: number[];
  lnLikelihood: number;
}

/** The local maximum of the likelihood that `start` leads to, within the prior's box. */
export function climb(model: FlatModel, start: readonly number[]): Maximum {
  // A start on a bound has no logit, and one very near it has no slope to climb.
  const logits = toLogits(model, start).map((logit) => Math.min(9, Math.max(-20, logit || 0)));
  const height = (point: Float64Array) => model.lnLikelihood(fromLogits(model, point));
  const peak = findPeak(height, logits, { probe: 0.02, precision: 1e-5, steps: 100 });
  return { values: fromLogits(model, peak.centre), lnLikelihood: peak.height };
}

/** Minus the Hessian of ln L, by differences over a tenth of the peak's width or less, kept inside the box. */
function curvatureAt(model: FlatModel, values: readonly number[]): number[][] {
  const centre = [...values];
  const at = (i: number, first: number, j: number, second: number) => {
    const point = [...centre];
    point[i] += first;
    point[j] += second;
    return model.lnLikelihood(point);
  };
  const steps = model.ranges.map(([lower, upper], i) => {
    let step = (upper - lower) / 100;
    for (let halvings = 0; halvings < 200; halvings++, step /= 2) {
      centre[i] = Math.min(upper - 2.5 * step, Math.max(lower + 2.5 * step, values[i]));
      if (Math.abs(at(i, step, i, step) - 2 * at(i, 0, i, 0) + at(i, -step, i, -step)) < 0.01) break;
    }
    return step;
  });
  return steps.map((a, i) =>
    steps.map((b, j) => (at(i, a, j, -b) + at(i, -a, j, b) - at(i, a, j, b) - at(i, -a, j, -b)) / (4 * a * b)),
  );
}

/**
 * ln ΔV, the volume of the Gaussian that has the likelihood's curvature: (2π)^(n/2) / √det H. A direction with too
 * little curvature gets its prior's whole range. `cutOff` names the parameters in which the prior's bounds, and not
 * the likelihood, end the peak within one standard deviation; there the approximation is not to be trusted.
 */
export function peakVolume(model: FlatModel, { values }: Maximum): { lnVolume: number; cutOff: string[] } {
  const curvature = curvatureAt(model, values);
  const cutOff: string[] = [];
  let lnVolume = 0;
  model.ranges.forEach(([lower, upper], i) => {
    const flattest = (2 * Math.PI) / (upper - lower) ** 2;
    const pivot = Math.max(curvature[i][i], flattest);
    lnVolume += 0.5 * Math.log((2 * Math.PI) / pivot);
    const room = Math.min(values[i] - lower, upper - values[i]);
    if (pivot === flattest || room * Math.sqrt(pivot) < 1) cutOff.push(model.names[i]);
    if (pivot === flattest) return;
    for (let j = i + 1; j < values.length; j++) {
      for (let k = i + 1; k < values.length; k++) curvature[j][k] -= (curvature[j][i] * curvature[i][k]) / pivot;
    }
  });
  return { lnVolume, cutOff };
}
