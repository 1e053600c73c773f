import { tukeyWeight } from "../numerics/fourier";
import { type Cut, channelsError, checkBinCount, stepAtOrAfter } from "./cut";
import { checkGaps } from "./gaps";
import type { Channel } from "./guess/channels";
import { DEFAULT_TAPER, type ReadOptions } from "./options";
import { baseName, type FileProgress, fileError, pause, plain, quoted } from "./table";
import { BandTransform, multiply } from "./transform";

/** Samples between two reports of progress. */
const SLAB = 2 ** 20;

/** The stretch that all channels cover. */
interface Stretch {
  start: number;
  length: number;
  /** For each channel: its first row, and by how much of a sample that row is later than `start`. */
  parts: { row: number; lag: number }[];
}

/** How many samples later than `one` the `other` begins, by their row numbers, if both have them. */
const rowsApart = (one: Channel, other: Channel): number =>
  (other.axis.firstRow ?? Number.NaN) - (one.axis.firstRow ?? Number.NaN) || 0;

function checkClocks(channels: Channel[]): void {
  const [one, other = one] = channels;
  const slack = 0.01 * one.axis.step + 2 * (one.axis.rounding + other.axis.rounding);
  if (Math.abs(one.axis.step - other.axis.step) * Math.min(one.length, other.length) > slack) {
    const rates = channels.map(({ axis }) => plain(1 / axis.step)).join(" and ");
    throw channelsError(
      channels,
      `the sample rates are unequal, ${rates} Hz. Resample one channel to the other's rate.`,
    );
  }
  if ((one.axis.start === undefined) !== (other.axis.start === undefined)) {
    throw channelsError(channels, "only one has time stamps, so they cannot be aligned. Give both stamps, or neither.");
  }
  if (one.axis.start === undefined && rowsApart(one, other) === 0 && one.length !== other.length) {
    const lengths = `they have ${one.length} and ${other.length} samples`;
    throw channelsError(channels, `${lengths}, and no time stamps to align them by. One may be truncated.`);
  }
}

function align(channels: Channel[], span: ReadOptions["span"]): Stretch {
  checkClocks(channels);
  const { start = 0, step, rounding } = channels[0].axis;
  const offsets = channels.map((channel) =>
    channel.axis.start === undefined ? rowsApart(channels[0], channel) : (channel.axis.start - start) / step,
  );
  const timesOf = (from: number, to: number) => `${plain(start + from * step)} to ${plain(start + to * step)} s`;
  let first = Math.max(...offsets.map(Math.round));
  let end = Math.min(...channels.map(({ length }, i) => Math.round(offsets[i]) + length));
  if (end <= first) {
    const covered = channels.map(({ length }, i) => timesOf(offsets[i], offsets[i] + length)).join(", and ");
    throw channelsError(channels, `there is no overlap in time: they cover ${covered}. Use data of the same time.`);
  }
  if (span) {
    const slack = (2 * (rounding + Math.abs(start) * Number.EPSILON)) / step;
    const [from, to] = span.map((time) => stepAtOrAfter((time - start) / step, slack));
    if (from < first || to > end || to <= from) {
      throw channelsError(channels, `the span ${span.join(":")} must lie within the data, ${timesOf(first, end)}.`);
    }
    [first, end] = [from, to];
  }
  const parts = channels.map(({ axis }, i) => {
    const lag = offsets[i] - Math.round(offsets[i]);
    return { row: first - Math.round(offsets[i]), lag: Math.abs(lag) * step > rounding + axis.rounding ? lag : 0 };
  });
  return { start: start + first * step, length: end - first, parts };
}

function binsOf(channels: Channel[], length: number, band: ReadOptions["band"]): { first: number; bins: number } {
  const { step } = channels[0].axis;
  const duration = length * step;
  if (band && (band[0] < 0 || band[1] * step > 0.5 + 1e-12)) {
    const limit = `0 Hz and the Nyquist frequency, ${plain(0.5 / step)} Hz`;
    throw channelsError(channels, `the band ${band.join(":")} must lie between ${limit}.`);
  }
  // The bins at zero and at the Nyquist frequency are real, so they are not like the others.
  const first = Math.max(1, stepAtOrAfter((band?.[0] ?? 0) * duration));
  const bins = stepAtOrAfter(band ? band[1] * duration : length / 2) - first;
  checkBinCount(channels, bins, { start: 0, step: 1 / duration, unit: "Hz" }, band !== undefined);
  return { first, bins };
}

/** Works through a long series in slabs, pausing between them so that a progress bar can be drawn. */
async function inSlabs(stage: string, length: number, work: (from: number, to: number) => void, report?: FileProgress) {
  for (let from = 0; from < length; from += SLAB) {
    work(from, Math.min(length, from + SLAB));
    report?.(stage, from / SLAB + 1, Math.ceil(length / SLAB));
    await pause();
  }
}

/** Aligns the time series, removes each one's mean, tapers and transforms it, and keeps the band. */
export async function cutSeries(channels: Channel[], options: ReadOptions): Promise<Cut> {
  const { taper = DEFAULT_TAPER, onProgress } = options;
  const { start, length, parts } = align(channels, options.span);
  const { first, bins } = binsOf(channels, length, options.band);
  const { step } = channels[0].axis;

  let weightSum = 0;
  let squareSum = 0;
  for (let i = 0; i < length; i++) {
    const weight = tukeyWeight(i, length, taper);
    weightSum += weight;
    squareSum += weight * weight;
  }
  // White noise of variance σ² per time sample then has variance σ² in each real Fourier sample.
  const norm = Math.sqrt(2 / squareSum);

  const samples = new Float64Array(length);
  const spectra: Float64Array[] = [];
  for (const [index, channel] of channels.entries()) {
    const { row, lag } = parts[index];
    const label = `${baseName(channel.table.file)} (s${index + 1})`;
    const read = (from: number, to: number) => samples.set(channel.read(row + from, row + to), from);
    await inSlabs(`Loading ${label}`, length, read, onProgress);
    checkGaps(channel, samples, row);
    if (samples.every((sample) => sample === samples[0])) {
      throw fileError(channel.table.file, `${quoted(channel.name)} never changes, so there is nothing to analyze.`);
    }

    let mean = 0;
    for (let i = 0; i < length; i++) mean += samples[i] / length;
    const transform = new BandTransform(length, first, bins);
    const add = (from: number, to: number) => {
      for (let i = from; i < to; i++) samples[i] = (samples[i] - mean) * norm * tukeyWeight(i, length, taper);
      transform.add(samples.subarray(from, to), from);
    };
    await inSlabs(`Transforming ${label}`, length, add, onProgress);
    // Clocks that tick a fraction of a sample apart differ by a phase in each bin.
    const angle = (i: number) => (-2 * Math.PI * (first + (i >> 1)) * lag) / length;
    const delay = transform.spectrum.map((_, i) => (i % 2 === 0 ? Math.cos(angle(i)) : Math.sin(angle(i))));
    multiply(transform.spectrum, delay);
    spectra.push(transform.spectrum);
  }
  const duration = length * step;
  return {
    spectra,
    frequencies: { start: first / duration, step: 1 / duration, unit: "Hz" },
    // a·cos(2πft − φ) projects onto the models' untapered sinusoid with amplitude a·Σw/2.
    amplitudeUnit: 2 / (norm * weightSum),
    timeSeries: { start, duration, sampleRate: 1 / step, taper },
  };
}
