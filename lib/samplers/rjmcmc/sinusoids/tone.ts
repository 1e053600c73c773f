import type { Source } from "../../../simulation/types";

/**
 * A sinusoid's spectrum is a real template times one complex number. For a given frequency the signal is therefore
 * linear in `re` and `im`, which lets the moves fit them.
 */
export interface Tone {
  readonly frequency: number;
  readonly template: readonly number[];
  readonly re: number;
  readonly im: number;
  readonly amplitude: number;
}

/** π times the distance from the nearest bin's centre. */
const offsetAngle = (frequency: number): number => Math.PI * (frequency - Math.round(frequency));

/** sin(πf) / π(f − k) for each bin k, with the sign that makes it positive at the nearest bin. */
export function templateOf(frequency: number, bins: number): number[] {
  const numerator = Math.sin(offsetAngle(frequency)) / Math.PI;
  const template: number[] = [];
  for (let bin = 0; bin < bins; bin++) template.push(frequency === bin ? 1 : numerator / (frequency - bin));
  return template;
}

export function toneOf({ amplitude, frequency, phase }: Source, bins: number): Tone {
  const angle = offsetAngle(frequency) - phase;
  const template = templateOf(frequency, bins);
  return { frequency, template, re: amplitude * Math.cos(angle), im: amplitude * Math.sin(angle), amplitude };
}

export function sourceOf({ amplitude, frequency, re, im }: Tone): Source {
  const phase = offsetAngle(frequency) - Math.atan2(im, re);
  return { amplitude, frequency, phase: phase < 0 ? phase + 2 * Math.PI : phase };
}

/** Adds `sign` times a tone to a spectrum held as re, im, re, im, … */
export function addTone(spectrum: number[], { template, re, im }: Tone, sign: 1 | -1): void {
  for (let bin = 0; bin < template.length; bin++) {
    spectrum[2 * bin] += sign * re * template[bin];
    spectrum[2 * bin + 1] += sign * im * template[bin];
  }
}

/** Over the length of `a`. */
export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
