import { InputError } from "../numerics/checks";

/** The most samples in one channel: 4096 s at 16,384 Hz. */
export const MAX_SAMPLES = 2 ** 26;
/** The most numbers that a text file may hold, since it is read whole. */
export const MAX_CELLS = 2 ** 27;
const MAX_BYTES = 1.5e9;

/** Sample i lies at `start + i × step`. */
export interface Axis {
  kind: "time" | "frequency";
  /** Absent for a time series that has only a sample rate. */
  start?: number;
  step: number;
  /** "s" for times. For frequencies, what the file says, or "" if it does not. */
  unit: string;
  /** How far rounding may have moved the stamps. */
  rounding: number;
  /** The last digit of the stamps, if that is so coarse that they only roughly follow the grid. */
  resolution?: number;
  /** The time to which a spectrum's phases refer, if the file says. */
  epoch?: number;
  /** The number of the first sample, for a time series that has row numbers but no `start`. */
  firstRow?: number;
}

/** Single values that a file keeps beside its data, such as a sample rate, under the file's own names. */
export type Attributes = Record<string, number | string>;

/** One list of numbers in a file: a column of a table or an array, or an HDF5 dataset. */
export interface Column {
  /** "" if it has none. */
  name: string;
  complex: boolean;
  length: number;
  attributes?: Attributes;
  /** Set if the file holds dates, which `read` gives in GPS seconds, or durations, which it gives in seconds. */
  clock?: "dates" | "zoned dates" | "durations";
  /** Rows `from` up to `to`, complex ones as re, im, re, im, … It may be a view, so do not change it. */
  read(from: number, to: number): Float64Array;
}

/** GWOSC's flags: bit i of a value is set while the test `names[i]` is passed. */
export interface Mask {
  kind: "quality" | "injection";
  names: string[];
  start: number;
  step: number;
  values: Float64Array;
}

/** The bytes of a file, wherever they are kept. */
export interface Source {
  /** Its name or path, for messages. */
  file: string;
  size: number;
  /** Fewer bytes come back at the end of the file. */
  read(from: number, to: number): Uint8Array;
}

/** What every file format is read into: what the file says, and no guess at what it means. */
export interface Table {
  file: string;
  columns: Column[];
  /** Where a row is, in the words of the format, such as "line 12". */
  place(row: number): string;
  /** What had to be assumed to find the rows and columns of a text table. */
  assumptions?: string[];
  /** The place of the first row of empty cells among the data. Such rows are skipped. */
  blankRow?: string;
  masks?: Mask[];
}

/** Hears how far one stage of the work has come. */
export type FileProgress = (stage: string, done: number, total: number) => void;

export interface TableOptions {
  decimal?: "." | ",";
  onProgress?: FileProgress;
}

export const fileError = (file: string, message: string): InputError => new InputError(`${file}: ${message}`);

/** Refuses a file that is too large to read whole. 4096 s of two channels at 4096 Hz fit, as text with their times. */
export function checkWholeSize(file: string, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  const sizes = `${(bytes / 1e9).toFixed(2)} GB is past the limit of ${MAX_BYTES / 1e9} GB`;
  throw fileError(file, `${sizes} for text and NumPy files. Cut it shorter, or save it as HDF5.`);
}

/** The way out of a format that pandas reads and we do not. */
export const viaPandas = (format: string): string =>
  `Convert it with pandas: \`pd.read_${format}(file).to_csv("data.csv")\``;

export const baseName = (file: string): string => file.replace(/^.*[/\\]/s, "");

/** Lets a progress bar be drawn. */
export const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

export const placeByIndex = (row: number): string => `index ${row}`;

/** A column of numbers that are already in memory. */
export function columnOf(name: string, values: Float64Array, complex = false): Column {
  const width = complex ? 2 : 1;
  return {
    name,
    complex,
    length: values.length / width,
    read: (from, to) => values.subarray(from * width, to * width),
  };
}

/** NumPy makes a whole array complex, its frequencies too. A column with no imaginary part is real again. */
export function realIfPossible(column: Column): Column {
  const isRealUpTo = (end: number) => column.read(0, end).every((value, i) => i % 2 === 0 || value === 0);
  if (!column.complex || !isRealUpTo(Math.min(column.length, 4096)) || !isRealUpTo(column.length)) return column;
  return { ...column, complex: false, read: (from, to) => column.read(from, to).filter((_, i) => i % 2 === 0) };
}

export function interleave(re: Float64Array, im: Float64Array): Float64Array {
  return new Float64Array(2 * re.length).map((_, i) => (i % 2 === 0 ? re : im)[i >> 1]);
}

/** A number as messages show it: whole GPS times, and no trail of rounding digits. */
export const plain = (value: number): string => String(Number(value.toPrecision(Math.abs(value) > 1e6 ? 15 : 10)));

/** Text with nothing that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "�");

/** Text from a file as messages show it. */
export const quoted = (text: string): string => `"${printable(text.length > 40 ? `${text.slice(0, 40)}…` : text)}"`;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file. Check the path.",
  EISDIR: "this is a folder. Name a file in it.",
  EACCES: "you have no permission to read it.",
};

/** The error to show when the system cannot open or read a file. */
export function unreadable(file: string, error: unknown): InputError {
  const { code = "", message } = error as Error & { code?: string };
  return fileError(file, REASONS[code] ?? `it cannot be read (${message}).`);
}
