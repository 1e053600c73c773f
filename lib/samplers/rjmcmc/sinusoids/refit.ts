import type { Random } from "../../../numerics/random";
import type { Proposal } from "../chain";
import { AmplitudeFit } from "./amplitude-fit";
import { extendBasis } from "./basis";
import { isWithin, type SinusoidSpace, type SinusoidState } from "./space";
import { addTone, type Tone, templateOf } from "./tone";

/** Sinusoids within this many bins of each other overlap enough to be fitted together. */
const NEAR = 1.5;
/** This share of the steps fits all the sinusoids together, as long as no more than so many stay. */
const GLOBAL = { share: 0.5, most: 24 };

/**
 * The step that most moves share: take some tones out, put tones in at new frequencies, and draw the amplitudes and
 * phases of the new tones and of all their neighbours afresh. The neighbours are those near any frequency that comes
 * or goes, so the reverse step redraws the same ones. Some steps redraw every tone: the birth of the last loud source
 * lowers the noise variance, and so narrows the posterior of all the others.
 *
 * `lnHastings` is the caller's factor for choosing the tones and the frequencies; that of the amplitudes is added.
 */
export function refit(
  space: SinusoidSpace,
  state: SinusoidState,
  change: { removed: readonly Tone[]; frequencies: readonly number[]; lnHastings: number },
  random: Random,
): Proposal<SinusoidState> | undefined {
  const { removed, frequencies } = change;
  if (!frequencies.every((frequency) => isWithin(frequency, space.band))) return undefined;
  const touched = removed.map((tone) => tone.frequency).concat(frequencies);
  const isGlobal = state.tones.length - removed.length <= GLOBAL.most && random.uniform() < GLOBAL.share;
  const reach = isGlobal ? Infinity : NEAR;
  const neighbours = state.tones.filter(
    (tone) => !removed.includes(tone) && touched.some((frequency) => Math.abs(tone.frequency - frequency) < reach),
  );
  const oldTones = neighbours.concat(removed);
  const residual = state.residual.slice();
  for (const tone of oldTones) addTone(residual, tone, 1);
  const sums = space.sumsOf(residual);

  const slots = frequencies.map((frequency) => ({ frequency, template: templateOf(frequency, space.bins) }));
  const shared = extendBasis(space, residual, [], neighbours);
  const forward = new AmplitudeFit(space, extendBasis(space, residual, shared, slots), sums, state.noise);
  const newTones = forward.draw(random);
  const proposed = space.withTones(state, oldTones, newTones);
  if (!proposed) return undefined;
  const reverse = new AmplitudeFit(space, extendBasis(space, residual, shared, removed), sums, state.noise);
  return { state: proposed, lnHastings: change.lnHastings + reverse.lnDensity(oldTones) - forward.lnDensity(newTones) };
}

/** One of a list, each as likely as any other; nothing if it is empty. */
export function pick<Item>(items: readonly Item[], random: Random): Item | undefined {
  return items[random.below(items.length)];
}
