// The moves that keep the model. Every prior is uniform on a cube, so most need no ratio at all.

import { anyScale, type Move, type Propose } from "../../inference/chain";
import { massBelow } from "../../inference/priors/prior";
import { dot } from "../../numerics/moments";
import type { Random } from "../../numerics/random";
import { copyOf } from "../../numerics/scratch";
import { YEAR } from "../physics";
import { drawModes } from "./earth-term";
import type { Fit } from "./fit";
import type { Guide } from "./guides";
import { type BackgroundPoint, dutyAt, inCube, type Parameters } from "./parameters";

/**
 * Hamiltonian Monte Carlo on the background's Earth term. The prior's part of the motion is a rotation, and is made
 * exactly (Shahbaba et al. 2014). Pulsar terms hide the Earth term so well that no mode swings much faster than that.
 */
export const swingModes: Propose<Fit> = (fit, random) => {
  const steps = Math.round(1 + Math.sqrt(fit.detectors.count) / 3);
  const angle = (0.8 + 0.8 * random.uniform()) / steps;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const momenta = drawModes(fit.state.modes.length, random);
  const energy = ({ state }: Fit): number => (dot(momenta, momenta) + dot(state.modes, state.modes)) / 2;
  const kick = (at: Fit, time: number): void => {
    const gradient = at.gradient();
    for (let i = 0; i < momenta.length; i++) momenta[i] += time * gradient[i];
  };
  const before = energy(fit);
  let next = fit;
  for (let step = 0; step < steps; step++) {
    kick(next, step === 0 ? angle / 2 : angle);
    const modes = copyOf(next.state.modes);
    for (let i = 0; i < modes.length; i++) {
      const mode = modes[i];
      modes[i] = cos * mode + sin * momenta[i];
      momenta[i] = cos * momenta[i] - sin * mode;
    }
    next = next.with({ modes });
  }
  kick(next, angle / 2);
  return { state: next, lnRatio: before - energy(next) };
};

/** The cube after a normal step of this size along each axis. */
const nudged = (cube: readonly number[], sizes: readonly number[], random: Random): number[] =>
  cube.map((value, axis) => (sizes[axis] ? value + sizes[axis] * random.normal() : value));

/** ln of the prior probability of a mixture's loud frequencies. */
function lnLoudPrior({ cube, loud }: BackgroundPoint): number {
  const duty = dutyAt(cube[3], loud.length);
  return loud.reduce((sum, isLoud) => sum + Math.log(isLoud ? duty : 1 - duty), 0);
}

/**
 * The data see a mixture's quiet level A²(1 − s), the excess A²s/ξ of its loud frequencies, and hardly its duty. This
 * steps in the logarithm of one of the three. The prior's density in them has the factor s(1 − s).
 */
function relevel(parameters: Parameters, point: BackgroundPoint, random: Random): [BackgroundPoint, number] {
  const { bins } = parameters.detectors;
  const prior = parameters.priors.log10A;
  const [, slope, share, duty] = point.cube;
  const { log10A } = parameters.background(point);
  const [axis, lnFactor] = [random.below(3), anyScale(0.3, 3, random) * random.normal()];
  const quiet = (1 - share) * Math.exp(axis === 0 ? lnFactor : 0);
  const excess = share * Math.exp(axis === 0 ? 0 : lnFactor);
  const [newA, newShare] = [log10A + Math.log10(quiet + excess) / 2, excess / (quiet + excess)];
  const cube = [massBelow(prior, newA), slope, newShare, axis === 2 ? duty + lnFactor / Math.log(bins) : duty];
  const lnJacobian = Math.log((newShare * (1 - newShare)) / (share * (1 - share)));
  return [{ ...point, cube }, lnJacobian + prior.lnDensity(newA) - prior.lnDensity(log10A)];
}

export function backgroundMoves(parameters: Parameters, guide: Guide, isMixture: boolean): Move<Fit>[] {
  const { bins, array } = parameters.detectors;
  const { log10A, gamma } = parameters.priors;
  type Change = (point: BackgroundPoint, random: Random) => [BackgroundPoint, number];
  const move = (name: string, share: number, change: Change): Move<Fit> => ({
    name,
    share,
    propose(fit, random) {
      const old = fit.state.background;
      if (!old) return undefined;
      const [background, lnRatio] = change(old, random);
      if (!inCube(background.cube)) return undefined;
      const state = fit.with({ background, spectrum: parameters.spectrum(background) });
      return { state, lnRatio: lnRatio + lnLoudPrior(background) - lnLoudPrior(old) };
    },
  });
  const lnGuide = (point: BackgroundPoint): number => guide.lnDensity(point) + lnLoudPrior(point);
  // A change of slope turns the spectrum about one of the lowest frequencies, where the data hold it.
  const tilt =
    (Math.log10(array.span / (2 * YEAR)) * (gamma.upper - gamma.lower)) / (2 * (log10A.upper - log10A.lower));
  const moves = [
    move("redraw", 1, (point, random) => {
      const drawn = guide.drawBackground(point.kind, bins, random);
      return [drawn, lnGuide(point) - lnGuide(drawn)];
    }),
    move("amplitude", 1.5, (point, random) => [
      { ...point, cube: nudged(point.cube, [anyScale(0.004, 0.04, random)], random) },
      0,
    ]),
    move("slope", gamma.upper > gamma.lower ? 1.5 : 0, (point, random) => {
      const step = anyScale(0.02, 0.2, random) * random.normal();
      return [{ ...point, cube: point.cube.with(0, point.cube[0] - tilt * step).with(1, point.cube[1] + step) }, 0];
    }),
  ];
  const toggle = move("toggle", 3, (point, random) => {
    const k = random.below(bins);
    return [{ ...point, loud: point.loud.with(k, !point.loud[k]) }, 0];
  });
  return isMixture
    ? [...moves, toggle, move("level", 3, (point, random) => relevel(parameters, point, random))]
    : moves;
}

/** The moves of source number `index`. Those that keep its frequency keep its templates too, and cost far less. */
export function sourceMoves(
  parameters: Parameters,
  guide: Guide,
  index: number,
): Record<"slow" | "quick", Move<Fit>[]> {
  type Change = (cube: readonly number[], random: Random) => number[];
  const move = (name: string, share: number, change: Change, isGuided: boolean = false): Move<Fit> => ({
    name,
    share,
    propose(fit, random) {
      const { sources } = fit.state;
      const old = sources[index];
      const cube = change(old.cube, random);
      if (!isGuided) cube[2] -= Math.floor(cube[2]);
      if (!inCube(cube)) return undefined;
      const state = fit.with({ sources: sources.with(index, parameters.place(cube, old)) });
      return { state, lnRatio: isGuided ? guide.lnDensity(old) - guide.lnDensity({ cube }) : 0 };
    },
  });
  return {
    slow: [
      move("redraw", 2, (_, random) => guide.draw(random).cube, true),
      move("frequency", 1, (cube, random) => nudged(cube, [anyScale(3e-4, 0.1, random)], random)),
    ],
    quick: [
      move("strain", 1, (cube, random) => nudged(cube, [0, anyScale(0.005, 0.3, random)], random)),
      move("new sky", 2, (cube, random) => [
        ...nudged(cube.slice(0, 2), [0, 0.015], random),
        ...cube.slice(2).map(() => random.uniform()),
      ]),
      move("sky", 2, (cube, random) => {
        const size = anyScale(0.005, 0.15, random);
        return nudged(cube, [0, size / 8, size / 2, size], random);
      }),
    ],
  };
}
