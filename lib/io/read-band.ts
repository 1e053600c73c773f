import { findInconsistency } from "../analysis/consistency";
import { describe, InputError } from "../numerics/checks";
import { type Channel, channelsOf } from "./channels";
import { channelsError } from "./cut";
import { cutSeries } from "./cut-series";
import { cutSpectra } from "./cut-spectra";
import { untaperLoudLines } from "./loud-lines";
import { checkReadOptions, type ReadOptions } from "./options";
import { readTable } from "./read-table";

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
}

/** A band of Fourier bins from files, scaled for the priors. */
export interface Band extends BandInfo {
  /** As re, im, re, im, … */
  s1: Float64Array;
  /** Absent if the file has one channel. */
  s2?: Float64Array;
  warnings: string[];
}

/** Above this, neighbouring bins are too correlated for likelihoods that take them as independent. */
const WIDEST_SAFE_TAPER = 0.25;

async function readChannels(files: readonly string[], options: ReadOptions): Promise<Channel[]> {
  if (files.length === 1) return channelsOf(await readTable(files[0], options), options, 2);
  const channels: Channel[] = [];
  for (const [i, file] of files.entries()) {
    const wanted = options.channels && [options.channels[i] ?? options.channels[0]];
    channels.push(...channelsOf(await readTable(file, options), { ...options, channels: wanted }, 1));
  }
  return channels;
}

/**
 * The scale at which s1 − s2 has variance 2, as when each detector has variance 1. A pure signal gets variance 2 as
 * well, which is an SNR of 2 per bin. The mean square, unlike a median, keeps even a loud line within the priors.
 */
function automaticScale(channels: Channel[], [s1, s2]: Float64Array[]): number {
  const samples = s2 ? s1.map((value, i) => value - s2[i]) : s1;
  const largest = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  if (largest === 0) {
    const twins = "the two channels are identical, but the models need independent noise in each. ";
    const remedy = "Give two detectors' data, or one channel alone for the pure-signal tests.";
    throw channelsError(channels, s2 ? twins + remedy : "the spectrum is zero throughout the band.");
  }
  const squares = samples.reduce((sum, sample) => sum + (sample / largest) ** 2, 0);
  return largest * Math.sqrt(squares / (2 * samples.length));
}

function taperWarnings(taper: number | undefined): string[] {
  if (taper === 0) return ["With no taper, loud noise outside the band leaks into it and can pass for a signal."];
  if (taper === undefined || taper <= WIDEST_SAFE_TAPER) return [];
  return [`A taper above ${WIDEST_SAFE_TAPER} correlates the bins, which overstates evidence and inconsistency alike.`];
}

/**
 * Reads one file with one or two channels, or two files with one each, and returns the bins of a band. Files hold
 * spectra or time series, as text tables, NumPy .npy or HDF5. Time series are aligned by their stamps, freed of their
 * mean, tapered and transformed; a loud line common to two channels then gets its untapered shape back.
 *
 * @example await readBand(["H1.hdf5", "L1.hdf5"], { band: [150, 151] })
 */
export async function readBand(files: string | readonly string[], options: ReadOptions = {}): Promise<Band> {
  const paths = typeof files === "string" ? [files] : files;
  if (!Array.isArray(paths) || paths.length < 1 || paths.length > 2) {
    throw new InputError(`Give one file, or one for each of two detectors; got ${describe(files)}.`);
  }
  checkReadOptions(options);
  const channels = await readChannels(paths, options);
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
    s1,
    s2,
    warnings: [...new Set(channels.flatMap(({ table }) => table.warnings)), ...taperWarnings(taper)],
  };
}
