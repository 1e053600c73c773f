// A background or a source often has two modes: loud, or faint with every pulsar's red noise in its place. Moves of one
// thing at a time cannot cross between them. This one redraws the signal and all the red noise together, by way of an
// ensemble of red noises for each pulsar (Neal 2011, "MCMC using ensembles of states").
import { accepts } from "../../inference/chain";
import { clamp, logSumExp } from "../../numerics/log-space";
import { sum } from "../../numerics/moments";
import { pick, type Random } from "../../numerics/random";
import type { Chain } from "./chain";
import { lnIntegrated, redrawModes } from "./earth-term";
import { Fit, type State } from "./fit";
import { inCube } from "./parameters";
import { cellChance, drawCell } from "./red-noise";
import { JOINT } from "./tuning";

/** A new background, a new source or both, from the chain's guides, with ln of the Hastings factor. */
function propose(chain: Chain, { background, sources }: State, random: Random): [Partial<State>, number] | undefined {
  const { parameters } = chain;
  const { background: backgroundGuide, source: sourceGuide } = chain.jumpGuides;
  const choice = random.below(3);
  const changes: { -readonly [Key in keyof State]?: State[Key] } = {};
  let lnRatio = 0;
  if (background && (sources.length === 0 || choice !== 0)) {
    const drawn = backgroundGuide.drawBackground(background.kind, parameters.detectors.bins, random);
    if (!inCube(drawn.cube)) return undefined;
    [changes.background, changes.spectrum] = [drawn, parameters.spectrum(drawn)];
    lnRatio += backgroundGuide.lnDensity(background) - backgroundGuide.lnDensity(drawn);
  }
  if (sources.length > 0 && (!background || choice !== 1)) {
    const [index, drawn] = [random.below(sources.length), sourceGuide.draw(random)];
    if (!inCube(drawn.cube)) return undefined;
    changes.sources = sources.with(index, parameters.place(drawn.cube));
    lnRatio += sourceGuide.lnDensity(sources[index]) - sourceGuide.lnDensity(drawn);
  }
  return [changes, lnRatio];
}

/**
 * Each pulsar gets one cell from each of the chain's posteriors of red noise, and the cell that it is in takes the place
 * of one. Without correlations the pulsars are independent, so that all their combinations can be summed over. A second
 * stage of acceptance (Christen and Fox 2005) puts the correlations back.
 */
export function jointMove(chain: Chain, fit: Fit, random: Random): Fit {
  const { parameters, redGuides } = chain;
  const proposal = propose(chain, fit.state, random);
  if (!proposal) return fit;
  const [changes, lnHastings] = proposal;
  const pulsars = [...fit.state.red.keys()];
  const priorShare = JOINT.strays / pulsars.length;
  const chances = (a: number, cell: number): number[] => redGuides.map((one) => cellChance(one, a, cell, priorShare));
  const held = pulsars.map((a) => pick(chances(a, fit.state.red[a]), random));
  const ensemble = redGuides.map((guide, m) =>
    fit.state.red.map((cell, a) => (held[a] === m ? cell : drawCell(guide, a, priorShare, random))),
  );
  const lnChances = pulsars.map((a) => ensemble.map((red) => Math.log(sum(chances(a, red[a])))));

  const [before, after] = [fit.state, { ...fit.state, ...changes }].map((state) => {
    const first = new Fit(fit.detectors, { ...state, ...parameters.withoutCorrelations(state), red: ensemble[0] });
    const fits = ensemble.map((red, m) => (m === 0 ? first : first.with({ red })));
    const lnWeights = pulsars.map((a) => fits.map((one, m) => one.lnOwn(a) - lnChances[a][m]));
    return { fits, lnWeights, lnSums: lnWeights.map(logSumExp) };
  });
  const lnRough = lnHastings + sum(after.lnSums) - sum(before.lnSums);
  // Correlations can outweigh a small loss, so the first stage refuses only what is hopeless.
  const lnDeferred = clamp(lnRough, -JOINT.lnHopeless, JOINT.lnHopeless);
  if (!accepts(lnRough - lnDeferred, random)) return fit;

  const shares = (a: number): number[] => after.lnWeights[a].map((lnWeight) => Math.exp(lnWeight - after.lnSums[a]));
  const chosen = pulsars.map((a) => pick(shares(a), random));
  const next = fit.with({ ...changes, red: Int32Array.from(pulsars, (a) => ensemble[chosen[a]][a]) });
  const lnCorrelations = (whole: Fit, fits: Fit[], members: number[]): number =>
    lnIntegrated(whole) - sum(pulsars.map((a) => fits[members[a]].lnOwn(a)));
  const lnRatio = lnDeferred + lnCorrelations(next, after.fits, chosen) - lnCorrelations(fit, before.fits, held);
  return accepts(lnRatio, random) ? redrawModes(next, random) : fit;
}
