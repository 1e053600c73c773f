import gammaln from "@stdlib/math-base-special-gammaln";

// @stdlib's incomplete gamma function underflows in the far tails, where loud data put us, so its logarithm is here.

/** ln γ(shape, x), the lower incomplete gamma function, by its series. For x < shape + 1. */
function lnLowerGamma(shape: number, x: number): number {
  let sum = 1;
  for (let term = 1, k = shape + 1; term > 1e-15 * sum; k++) {
    term *= x / k;
    sum += term;
  }
  return shape * Math.log(x) - x + Math.log(sum / shape);
}

/** ln Γ(shape, x), the upper incomplete gamma function, by Lentz's continued fraction. For x ≥ shape + 1. */
function lnUpperGamma(shape: number, x: number): number {
  if (x === Infinity) return -Infinity;
  let denominator = x + 1 - shape;
  let forward = Infinity;
  let backward = 1 / denominator;
  let fraction = backward;
  for (let k = 1, change = 0; Math.abs(change - 1) > 1e-14; k++) {
    const numerator = k * (shape - k);
    denominator += 2;
    backward = 1 / (denominator + numerator * backward);
    forward = denominator + numerator / forward;
    change = backward * forward;
    fraction *= change;
  }
  return shape * Math.log(x) - x + Math.log(fraction);
}

/** ln(eᵃ − eᵇ), for a ≥ b. */
function logSubtractExp(a: number, b: number): number {
  return b < a ? a + Math.log(-Math.expm1(b - a)) : -Infinity;
}

/**
 * ln ∫ (2πv)^(−count/2) e^(−sumOfSquares/2v) dv from `lower` to `upper`: the likelihood of `count` ≥ 3 Gaussian
 * samples, integrated over their variance. Subtract ln(upper − lower) for the evidence under a flat prior. It stays
 * accurate however far the data lie from the range.
 */
export function lnVarianceIntegral(count: number, sumOfSquares: number, lower: number, upper: number): number {
  const shape = count / 2 - 1;
  const half = Math.max(sumOfSquares / 2, 1e-300);
  const from = half / upper;
  const to = half / lower;
  if ((upper - lower) * (shape + from) < 1e-5 * upper) {
    // The two tails would cancel, and the integrand is as good as constant.
    const middle = (lower + upper) / 2;
    return Math.log(upper - lower) - (count / 2) * Math.log(2 * Math.PI * middle) - half / middle;
  }
  let lnGamma: number;
  if (to < shape + 1) lnGamma = logSubtractExp(lnLowerGamma(shape, to), lnLowerGamma(shape, from));
  else if (from >= shape + 1) lnGamma = logSubtractExp(lnUpperGamma(shape, from), lnUpperGamma(shape, to));
  else {
    const whole = gammaln(shape);
    const tails = Math.exp(lnLowerGamma(shape, from) - whole) + Math.exp(lnUpperGamma(shape, to) - whole);
    lnGamma = whole + Math.log1p(-tails);
  }
  return lnGamma - shape * Math.log(half) - (count / 2) * Math.log(2 * Math.PI);
}
