import { checkKeys, checkNumber, describe, InputError } from "../numerics/checks";
import type { FileProgress } from "./table";

/** How to get a band of Fourier bins out of files. Each is also a flag of `gw-stochastic analyze`. */
export interface ReadOptions {
  /** `[low, high]`, high excluded: in Hz for a time series, in the file's units for a spectrum. Default: all bins. */
  band?: readonly [number, number];
  /** The number that both channels are divided by. The default, "auto", gives the noise in s1 − s2 a variance of 2. */
  scale?: "auto" | number;
  /** In Hz, for a time series with no time stamps. */
  sampleRate?: number;
  /** The stretch of a time series to use, `[start, end]` in seconds on its own clock, end excluded. Default: all. */
  span?: readonly [number, number];
  /** The fraction of a time series under the Tukey window's slopes, from 0 (no window) to 1 (Hann). Default 0.125. */
  taper?: number;
  /** A name for each column of numbers, in place of the header, such as `["time", "s1", "s2"]`. "-" skips one. */
  columns?: readonly string[];
  /** The names, or their beginnings, of the one or two channels to use. With two files, one from each. */
  channels?: readonly string[];
  /** The decimal mark of a text table, where the file leaves it open. */
  decimal?: "." | ",";
  /** Called as files are read and transformed. */
  onProgress?: FileProgress;
}

export const DEFAULT_TAPER = 0.125;

export const READ_OPTIONS: readonly (keyof ReadOptions)[] = [
  "band",
  "scale",
  "sampleRate",
  "span",
  "taper",
  "columns",
  "channels",
  "decimal",
  "onProgress",
];

export function checkReadOptions(options: ReadOptions): void {
  checkKeys("readBand", options, READ_OPTIONS);
  for (const name of ["band", "span"] as const) {
    const range = options[name];
    if (range === undefined) continue;
    if (!Array.isArray(range) || range.length !== 2) {
      throw new InputError(`${name} must be [low, high]; got ${describe(range)}.`);
    }
    const low = checkNumber(`The start of the ${name}`, range[0]);
    checkNumber(`The end of the ${name}`, range[1], { above: low });
  }
  for (const name of ["columns", "channels"] as const) {
    const list = options[name];
    if (list !== undefined && !(Array.isArray(list) && list.every((item) => typeof item === "string" && item !== ""))) {
      throw new InputError(`${name} must be a list of names, such as ["s1", "s2"]; got ${describe(list)}.`);
    }
  }
  if (options.channels) checkNumber("The number of channels", options.channels.length, { min: 1, max: 2 });
  if ((options.scale ?? "auto") !== "auto") checkNumber('scale, unless it is "auto",', options.scale, { above: 0 });
  if (options.sampleRate !== undefined) checkNumber("The sample rate", options.sampleRate, { above: 0 });
  if (options.taper !== undefined) checkNumber("taper", options.taper, { min: 0, max: 1 });
}
