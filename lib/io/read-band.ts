import { findInconsistency } from "../analysis/consistency";
import { describe, InputError } from "../numerics/checks";
import { cautionsOf } from "./cautions";
import { channelsError } from "./cut";
import { cutSeries } from "./cut-series";
import { cutSpectra } from "./cut-spectra";
import { type Channel, channelsOf } from "./guess/channels";
import { untaperLoudLines } from "./loud-lines";
import { checkReadOptions, type ReadOptions } from "./options";
import { tableOf } from "./read-table";
import { samplingWarnings } from "./sampling-warnings";
import { baseName, printable, type Table } from "./table";

/** What was read, and how the bins that are analyzed relate to the files' own units. */
export interface BandInfo {
  /** The file and the name of s1, and of s2 if there is one. */
  channels: { file: string; name: string }[];
  bins: number;
  /** Bin k lies at `start + k × step`. The unit is "" if a spectrum does not name one. */
  frequencies: { start: number; step: number; unit: string };
  /** The number that the channels were divided by. */
  scale: number;
  /** Times an amplitude in the analysis, it gives the amplitude in the file: in the time domain, for a time series. */
  amplitudeUnit: number;
  /** For a time series: the stretch used, in seconds. Phases refer to its start. */
  timeSeries?: { start: number; duration: number; sampleRate: number; taper: number };
  /** How many loud common lines were given back the untapered shape that the models expect. */
  untaperedLines: number;
  /** What the files left open and had to be guessed, in sentences. */
  assumptions: string[];
}

/** A band of Fourier bins from files, scaled for the priors. */
export interface Band extends BandInfo {
  /** As re, im, re, im, … */
  s1: Float64Array;
  /** Absent if the file has one channel. */
  s2?: Float64Array;
  warnings: string[];
}

/** Each sentence once, after the name of its file if it is not true of both. */
function listAssumptions(readings: { file: string; assumptions: string[] }[]): string[] {
  return [...new Set(readings.flatMap(({ assumptions }) => assumptions))].map((sentence) => {
    const about = readings.filter(({ assumptions }) => assumptions.includes(sentence));
    return printable(about.length === readings.length ? sentence : `${baseName(about[0].file)}: ${sentence}`);
  });
}

/**
 * The scale at which s1 − s2 has variance 2, as when each detector has variance 1. A pure signal gets variance 2 as
 * well, which is an SNR of 2 per bin. The mean square, unlike a median, keeps even a loud line within the priors.
 */
function automaticScale(channels: Channel[], [s1, s2]: Float64Array[]): number {
  const samples = s2 ? s1.map((value, i) => value - s2[i]) : s1;
  const largest = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  if (largest === 0) {
    throw channelsError(
      channels,
      "the two channels are identical, but the models need independent noise in each. " +
        "Give two detectors' data, or one channel alone for the pure-signal tests.",
    );
  }
  const squares = samples.reduce((sum, sample) => sum + (sample / largest) ** 2, 0);
  return largest * Math.sqrt(squares / (2 * samples.length));
}

/** The band in one or two `files`, each of which `open` reads. `readBand` describes the steps. */
export async function bandOf<File>(
  files: readonly File[],
  open: (file: File, options: ReadOptions) => Promise<Table>,
  options: ReadOptions,
): Promise<Band> {
  if (!Array.isArray(files) || files.length < 1 || files.length > 2) {
    throw new InputError(`Give one file, or one for each of two detectors; got ${describe(files)}.`);
  }
  checkReadOptions(options);
  const readings = [];
  for (const [i, file] of files.entries()) {
    const table = await open(file, options);
    const alone = files.length === 1;
    const wanted = alone ? options.channels : options.channels && [options.channels[i] ?? options.channels[0]];
    readings.push({ file: table.file, ...channelsOf(table, { ...options, channels: wanted }, alone ? 2 : 1) });
  }
  const channels = readings.flatMap((reading) => reading.channels);
  const assumptions = listAssumptions(readings);
  if (files.length === 2 && channels.some(({ axis }) => (axis.start ?? axis.firstRow) === undefined)) {
    assumptions.push("Neither file has times, so they were taken to start together.");
  }
  if (channels.some(({ complex }) => complex !== channels[0].complex)) {
    throw channelsError(channels, "one channel is a spectrum and the other a time series. Give two of a kind.");
  }
  const { spectra, ...cut } = channels[0].complex ? cutSpectra(channels, options) : await cutSeries(channels, options);
  const automatic = automaticScale(channels, spectra);
  const scale = typeof options.scale === "number" ? options.scale : automatic;
  // A change of units alters the last bits, which a Markov chain would amplify. Ten digits are the same in any units.
  const settle = typeof options.scale === "number" ? Number : (value: number): number => +value.toPrecision(10);
  const [s1, s2] = spectra.map((spectrum) => spectrum.map((value) => settle(value / scale)));
  const taper = cut.timeSeries?.taper;
  // A line that differs between the channels has no one shape to restore.
  const untaperedLines = s2 && taper && !findInconsistency({ s1, s2 }) ? untaperLoudLines({ s1, s2 }, taper) : 0;
  return {
    channels: channels.map(({ table, name }) => ({ file: table.file, name })),
    bins: s1.length / 2,
    ...cut,
    scale,
    amplitudeUnit: cut.amplitudeUnit * scale,
    untaperedLines,
    assumptions,
    s1,
    s2,
    warnings: [cautionsOf, samplingWarnings].flatMap((warn) => warn(channels, { spectra, ...cut })),
  };
}

/** As `readBand`, for text tables and NumPy files that are already in memory. It needs nothing of Node. */
export function bandFromBytes(
  files: readonly { name: string; bytes: Uint8Array | string }[],
  options: ReadOptions = {},
): Promise<Band> {
  const open = ({ name, bytes }: (typeof files)[number]) => {
    const all = typeof bytes === "string" ? new TextEncoder().encode(bytes) : bytes;
    return tableOf({ file: name, size: all.length, read: (from, to) => all.subarray(from, to) }, options);
  };
  return bandOf(files, open, options);
}
