import { MIN_BINS } from "../simulation/limits";
import { axisFromStamps, looksLikeStamps } from "./axis";
import { type Meaning, meaningOf } from "./column-names";
import type { ReadOptions } from "./options";
import { type Axis, type Column, fileError, interleave, MAX_SAMPLES, plain, quoted, type Table } from "./table";

/** One detector's time series (real) or spectrum (complex), and where it came from. */
export interface Channel extends Column {
  axis: Axis;
  table: Table;
}

type Named = Column & { meaning: Meaning };

/** No spectrum starts this high, and GPS and Unix times do. */
const LEAST_CLOCK_TIME = 1e8;
const BY_BIN: Axis = { kind: "frequency", start: 0, step: 1, unit: "bins", rounding: 0 };

/** Three unnamed columns could be time,s1,s2 or frequency,re,im. The start, the rate or the band may tell which. */
function isTimeSeries(stamps: Column, { sampleRate, band, span }: ReadOptions): boolean {
  const [first, last] = [stamps.read(0, 1)[0], stamps.read(stamps.length - 1, stamps.length)[0]];
  if (sampleRate !== undefined || span !== undefined || first > LEAST_CLOCK_TIME) return true;
  return band !== undefined && (band[0] > last || band[1] < first);
}

/** Names for columns that have none, where only one layout fits. */
function impliedNames({ file, columns }: Table, options: ReadOptions): string[] {
  const stamped = columns.length > 1 && looksLikeStamps(columns[0]);
  const values = columns.slice(Number(stamped));
  const withAxis = (axis: string, names: string[]) => (stamped ? [axis, ...names] : names);
  const channels = ["s1", "s2"].slice(0, values.length);
  if (values.length <= 2 && values.every((column) => column.complex)) return withAxis("frequency", channels);
  if (values.length === 4) return withAxis("frequency", ["s1_re", "s1_im", "s2_re", "s2_im"]);
  if (values.length === 1) return withAxis("time", channels);
  if (values.length !== 2) {
    const remedy = 'Name them in a header or with --columns, as in --columns time,s1,s2,- where "-" skips a column.';
    throw fileError(file, `its ${columns.length} columns have no names. ${remedy}`);
  }
  if (stamped ? isTimeSeries(columns[0], options) : options.sampleRate) return withAxis("time", channels);
  const [series, spectrum] = stamped
    ? ["--columns time,s1,s2", "--columns frequency,re,im"]
    : ["--sample-rate", "--columns re,im"];
  throw fileError(
    file,
    `its ${columns.length} columns have no names, and could be two time series or one spectrum. ` +
      `Pass ${series} for time series, or ${spectrum} for a spectrum.`,
  );
}

function nameColumns(table: Table, options: ReadOptions): Named[] {
  const { file, columns } = table;
  if (options.columns && options.columns.length !== columns.length) {
    throw fileError(
      file,
      `it has ${columns.length} columns of numbers, but --columns names ${options.columns.length}.`,
    );
  }
  const unnamed = columns.every((column) => column.name === "");
  const names = options.columns ?? (unnamed ? impliedNames(table, options) : columns.map((column) => column.name));
  return columns
    .map((column, i) => ({ ...column, name: names[i], meaning: meaningOf(names[i].replace(/^[^([]*\/(?=\w)/, "")) }))
    .filter(({ name, meaning }) => name !== "-" && name !== "" && !meaning.isIndex);
}

/** Joins each real part with its imaginary part. */
function joinParts(file: string, columns: Named[]): Named[] {
  const imaginary = columns.filter((column) => column.meaning.part === "im");
  const unpaired = (column: Named) =>
    fileError(file, `the column ${quoted(column.name)} lacks its other part, re or im.`);
  const joined = columns.flatMap((column): Named[] => {
    const { part, channel } = column.meaning;
    if (part !== "re") return part ? [] : [column];
    const match = imaginary.findIndex((other) => other.meaning.channel === channel && other.length === column.length);
    if (match < 0) throw unpaired(column);
    const [other] = imaginary.splice(match, 1);
    const read = (from: number, to: number) => interleave(column.read(from, to), other.read(from, to));
    return [{ ...column, name: channel || "spectrum", complex: true, read }];
  });
  if (imaginary.length > 0) throw unpaired(imaginary[0]);
  return joined;
}

function choose(file: string, found: Named[], wanted: readonly string[] | undefined, most: number): Named[] {
  const list = found.map(({ name }) => quoted(name)).join(", ");
  if (found.length === 0) throw fileError(file, "it has no column of data beside its times or frequencies.");
  if (wanted) {
    return wanted.map((name) => {
      const exact = found.filter((column) => column.name.toLowerCase() === name.toLowerCase());
      const matches =
        exact.length > 0 ? exact : found.filter((c) => c.name.toLowerCase().startsWith(name.toLowerCase()));
      if (matches.length === 1) return matches[0];
      throw fileError(file, `--channels ${quoted(name)} must pick one of its channels: ${list}.`);
    });
  }
  const usual = [/^s[12]$/, /^[hl]1$/].map((names) => found.filter(({ meaning }) => names.test(meaning.channel)));
  const chosen = usual.find((pair) => pair.length === 2) ?? found;
  if (chosen.length > most) {
    const limit = most === 1 ? "each of two files gives one" : "at most two can be analyzed";
    throw fileError(file, `it has the channels ${list}, and ${limit}. Pick with --channels, or rename with --columns.`);
  }
  // By name, so that the order of the columns does not matter.
  return chosen.sort((a, b) => a.meaning.channel.localeCompare(b.meaning.channel, "en"));
}

function axisFor(table: Table, column: Named, stamps: Axis | undefined, options: ReadOptions): Axis {
  const { sampleRate } = options;
  const byRate: Axis | undefined = sampleRate
    ? { kind: "time", step: 1 / sampleRate, unit: "s", rounding: 0 }
    : undefined;
  const axis = column.axis ?? stamps ?? (column.complex ? BY_BIN : byRate);
  const refuse = (message: string) => fileError(table.file, `${quoted(column.name)} ${message}`);
  if (!axis) throw refuse("has no times. Give --sample-rate, or name the time column with --columns.");
  if (axis === byRate && !options.columns && looksLikeStamps(column)) {
    throw refuse('rises steadily, as times do. Name it "time", or skip it as "-", with --columns.');
  }
  if (column.complex !== (axis.kind === "frequency")) {
    throw column.complex
      ? refuse("is complex, but a time series must be real.")
      : refuse("is real, but a spectrum needs real and imaginary parts: a power spectrum has lost the phases.");
  }
  if (sampleRate && column.complex) throw refuse("is a spectrum, so --sample-rate does not apply.");
  if (sampleRate && Math.abs(axis.step * sampleRate - 1) > 1e-6) {
    throw refuse(`is sampled at ${plain(1 / axis.step)} Hz by its own stamps, but --sample-rate says ${sampleRate}.`);
  }
  return axis;
}

/** The channels to analyze in one file, at `most` one or two, each with its times or frequencies. */
export function channelsOf(table: Table, options: ReadOptions, most: number): Channel[] {
  const { file } = table;
  const longest = table.columns.reduce((length, column) => Math.max(length, column.length), 0);
  if (longest < MIN_BINS) throw fileError(file, `it has ${longest} rows of data, and at least ${MIN_BINS} are needed.`);
  const named = nameColumns(table, options);
  const axes = named.filter(({ meaning }) => meaning.axis);
  // A table may number its bins beside their frequencies.
  const [axis, rival] = axes.length > 1 ? axes.filter(({ meaning }) => meaning.unit !== "bins") : axes;
  if (rival) {
    const remedy = 'Skip one as "-" with --columns.';
    throw fileError(file, `both ${quoted(axis.name)} and ${quoted(rival.name)} could be its axis. ${remedy}`);
  }
  const data = named.filter(({ meaning }) => !meaning.axis);
  const chosen = choose(file, joinParts(file, data), options.channels, most);
  for (const { name, length } of chosen) {
    if (length > MAX_SAMPLES) {
      throw fileError(
        file,
        `${quoted(name)} has ${length} samples, and the limit is ${MAX_SAMPLES}. Cut or downsample it.`,
      );
    }
    if (axis && length !== axis.length) {
      throw fileError(file, `${quoted(name)} has ${length} values, but ${quoted(axis.name)} has ${axis.length}.`);
    }
  }
  const stamps = axis?.meaning.axis && axisFromStamps(table, axis, axis.meaning.axis, axis.meaning.unit);
  return chosen.map((column) => ({ ...column, table, axis: axisFor(table, column, stamps, options) }));
}
