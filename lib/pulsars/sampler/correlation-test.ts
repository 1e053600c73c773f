// A peak in frequency is a source only if the pulsars share its Earth term. One pulsar's noise makes peaks too, and so do
// the pulsar terms of a binary that drifts.
import { logSumExp } from "../../numerics/log-space";
import type { Random } from "../../numerics/random";
import type { Fit } from "./fit";
import { inCube, type Parameters, type PlacedSource } from "./parameters";
import { AUDIBLE_SNR, CORRELATION_TEST } from "./tuning";

export interface PeakTest {
  frequency: number;
  /** The mean of e^lnRatio over a chain is the Bayes factor of an uncorrelated peak against a source. */
  lnRatio: number;
}

/**
 * Tests each peak of one posterior draw. Both hypotheses are summed over the same places and strains, the draw's own among
 * them, so that a source gains nothing from having had its place fitted.
 */
export function testPeaks(parameters: Parameters, fit: Fit, random: Random): PeakTest[] {
  const { sources } = fit.state;
  const { lower, upper } = parameters.priors.log10Strain;
  const step = (): number => (CORRELATION_TEST.strainStep / (upper - lower)) * random.normal();
  const areClose = (one: PlacedSource, other: PlacedSource): boolean =>
    Math.abs(one.source.frequency - other.source.frequency) * fit.detectors.array.span < 0.5;
  return sources.flatMap((peak, s) => {
    // Several sources may share a peak. The loudest stands for them, and all lose their correlations together.
    if (sources.some((other, t) => areClose(peak, other) && fit.snr(t) > fit.snr(s))) return [];
    if (fit.snr(s) < AUDIBLE_SNR) return [];
    const centre = peak.cube[1] + step();
    const cubes = Array.from({ length: CORRELATION_TEST.places }, (_, i) =>
      i === 0 ? peak.cube : [peak.cube[0], centre + step(), random.uniform(), random.uniform()],
    );
    const placed = cubes.filter(inCube).map((cube) => sources.with(s, parameters.place(cube, peak)));
    const apart = placed.map((all) => all.map((one) => (areClose(peak, one) ? parameters.uncorrelated(one) : one)));
    const [lnShared, lnApart] = [placed, apart].map((lists) =>
      logSumExp(lists.map((list) => fit.with({ sources: list }).lnLikelihood)),
    );
    return [{ frequency: peak.source.frequency, lnRatio: lnApart - lnShared }];
  });
}
