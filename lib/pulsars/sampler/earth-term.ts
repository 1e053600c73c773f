// A chain holds the background's Earth term as standard normal `modes`. Given all else they are Gaussian, so a large
// change can integrate them out, and draw them afresh afterwards.
import { dot } from "../../numerics/moments";
import type { Random } from "../../numerics/random";
import { zeros } from "../../numerics/scratch";
import { integrateCoefficients } from "../likelihood";
import { redNoiseAt } from "./detectors";
import type { Fit } from "./fit";

/** Leaving out measurements of the Earth term that are this weak halves the work, and moves ln L by about 0.003. */
const UNHEARD = 1e-6;
/** The relative error of a draw from the modes' posterior. */
const PRECISION = 1e-4;

export function drawModes(length: number, random: Random): Float64Array {
  const modes = zeros(length);
  for (let i = 0; i < length; i++) modes[i] = random.normal();
  return modes;
}

/** ln L with the modes integrated out, which takes dense algebra. */
export function lnIntegrated(fit: Fit): number {
  if (!fit.hasEarthTerm) return fit.lnLikelihood;
  const { array, roots, sizes, data, isRedFixed } = fit.detectors;
  const { red, spectrum } = fit.state;
  const redNoise = isRedFixed ? undefined : Array.from(red, redNoiseAt);
  const sources = fit.state.sources.map(({ source, patterns }) => ({ ...source, patterns }));
  const touched =
    sources.length > 0
      ? roots
      : roots.map((root, a) => ({ rows: root.rows.slice(0, sizes[a]), data: root.data.slice(0, sizes[a]) }));
  return integrateCoefficients(array, touched, { redNoise, spectrum, sources }, UNHEARD) - dot(data, data) / 2;
}

/**
 * The fit with modes from their posterior. The gradient of ln L is b − H·modes, so a draw is (1 + H)⁻¹ b + (1 + H)^(−½) z
 * for normal z. Chebyshev series give both from gradients alone, summed by Clenshaw's recurrence. The pulsar terms keep
 * H's eigenvalues below the number of pulsars.
 */
export function redrawModes(fit: Fit, random: Random): Fit {
  if (!fit.hasEarthTerm) return fit;
  const { length } = fit.state.modes;
  const top = fit.detectors.count;
  const terms = Math.ceil((-Math.log(PRECISION) * Math.sqrt(1 + top)) / 2);
  const coefficient = (k: number, of: (value: number) => number): number => {
    let total = 0;
    for (let node = 0.5; node < terms; node++) {
      const angle = (Math.PI * node) / terms;
      total += of(1 + (top * (1 + Math.cos(angle))) / 2) * Math.cos(k * angle);
    }
    return (2 * total) / terms;
  };
  let [modes, older] = [zeros(length), zeros(length)];
  const pull = fit.with({ modes }).gradient();
  const normals = drawModes(length, random);
  for (let k = terms - 1; k >= 0; k--) {
    const gradient = fit.with({ modes }).gradient();
    const [ofPull, ofNormal] = [coefficient(k, (x) => 1 / x), coefficient(k, (x) => 1 / Math.sqrt(x))];
    const next = zeros(length);
    for (let i = 0; i < length; i++) {
      const mapped = (2 * (pull[i] - gradient[i])) / top - modes[i];
      next[i] = (k === 0 ? 0.5 : 1) * (ofPull * pull[i] + ofNormal * normals[i] + 2 * mapped) - older[i];
    }
    [modes, older] = [next, modes];
  }
  return fit.with({ modes });
}
