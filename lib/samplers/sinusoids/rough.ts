import type { Context } from "./moves/move";
import { State } from "./state";

/** A rough ln Z for each best fit: Laplace's approximation about that one mode, its sinusoids taken as independent. */
export function roughEvidences({ band: { bins }, priors, likelihood }: Context, fits: State[]): number[] {
  const [lowest, highest] = priors.amplitude;
  const typical = new State(0);
  let lnOrderings = 0;
  return fits.map(({ count, residual1, residual2 }) => {
    Object.assign(typical, { residual1, residual2 });
    likelihood.guessNoise(typical);
    const variance = (likelihood.scatter(typical).variance * 2 * bins) / (2 * bins - 3 * count);
    // A typical draw fits worse than the best one, by the variance for each parameter.
    typical.residual1 += 3 * count * variance;
    typical.residual2 += 3 * count * variance;
    likelihood.guessNoise(typical);
    lnOrderings += Math.log(Math.max(1, count));
    let lnEvidence = likelihood.lnValue(typical) + 1.5 * count + lnOrderings;
    const unitVolume = (Math.sqrt(6 / Math.PI) * variance ** 1.5) / (highest - lowest);
    for (let index = 0; index < count; index++) {
      lnEvidence += Math.log(Math.min(unitVolume / (fits[count].power(index) + variance), 1) / bins);
    }
    return lnEvidence;
  });
}
