import { axisFromStamps, looksLikeStamps } from "../stamps";
import { type Axis, type Column, fileError, plain, quoted, type Table } from "../table";
import { statedAxis } from "./attributes";
import {
  columnsFlag,
  isClock,
  isCounter,
  isNeverNegative,
  labelOf,
  mustBeTimes,
  type Named,
  type Reading,
} from "./columns";
import { frequencyUnitOf, isCrossSpectrumName, secondsIn } from "./names";
import { positiveRows } from "./two-sided";

/** One detector's time series (real) or spectrum (complex), and where it came from. */
export interface Channel extends Column {
  axis: Axis;
  table: Table;
}

const NO_PHASES = "power spectrum, which has lost the phases. Give the time series, or its complex transform.";
const NOT_REAL = "is complex, but a time series must be real.";
const CLOCKS = {
  dates: "dates with no zone, which were taken as UTC and turned into GPS seconds",
  "zoned dates": "dates, which were turned into GPS seconds",
  durations: "durations or times of day, which were turned into seconds",
};

const refusal = ({ table }: Reading, column: Named, message: string): Error =>
  fileError(table.file, `${quoted(column.name)} ${message}`);
const folderOf = ({ name }: Named): string => name.slice(0, name.lastIndexOf("/") + 1);

/** The stamps that belong to a channel. Each test narrows the field, unless it would leave none. */
function stampsOf(reading: Reading, column: Named, all: Named[]): Named | undefined {
  const tests: ((stamps: Named) => boolean)[] = [
    ({ length }) => length === column.length,
    (stamps) => stamps.meaning.unit !== "bins" && !isCounter(stamps),
    (stamps) => folderOf(stamps) === folderOf(column),
    ({ meaning }) => meaning.axis === (column.complex ? "frequency" : "time"),
    ({ name }) => name.toLowerCase().includes(column.meaning.channel),
  ];
  const [stamps, rival] = tests.reduce(
    (left, test) => (left.length > 1 && left.some(test) ? left.filter(test) : left),
    all,
  );
  if (rival && !isCounter(rival)) {
    const remedy = 'Name the columns with --columns, and skip one of these as "-".';
    throw fileError(reading.table.file, `both ${labelOf(stamps)} and ${labelOf(rival)} could be its axis. ${remedy}`);
  }
  return stamps;
}

/** What stamps say that they are, by their name, their unit or their size. */
function kindOf(stamps: Named): Axis["kind"] | undefined {
  const { axis, unit = "" } = stamps.meaning;
  if (axis) return axis;
  if (frequencyUnitOf(unit)) return "frequency";
  return secondsIn(unit) || isClock(stamps) ? "time" : undefined;
}

const asChannels = (channels: Named[]): [Named, string][] => channels.map((channel, i) => [channel, `s${i + 1}`]);

function seriesAxis(reading: Reading, column: Named, stamps: Named | undefined, channels: Named[]): Axis {
  const { table, options, assume } = reading;
  const { sampleRate } = options;
  const names = asChannels(channels);
  const skipStamps = `${columnsFlag(table, names)} --sample-rate HZ`;
  const noParts = () => refusal(reading, column, `lacks real and imaginary parts, so it is at most a ${NO_PHASES}`);
  if (stamps && !isCounter(stamps)) {
    if (kindOf(stamps) === "frequency") throw noParts();
    if (!kindOf(stamps) && !mustBeTimes(stamps, options) && isNeverNegative(column)) {
      const remedy = `If it is a time series, pass ${columnsFlag(table, [[stamps, "time"], ...names])}.`;
      throw refusal(reading, column, `is never negative, so it looks like a ${NO_PHASES} ${remedy}`);
    }
    const unit = stamps.clock ? "s" : stamps.meaning.unit;
    if (stamps.clock) assume(`The times in ${labelOf(stamps)} are ${CLOCKS[stamps.clock]}.`);
    else if (!stamps.meaning.axis) assume(`The times were taken from ${labelOf(stamps)}, in ${unit || "seconds"}.`);
    return axisFromStamps(table, stamps, "time", unit, skipStamps);
  }

  const { source, ...stated } = statedAxis(table.file, column);
  if (stated.kind === "frequency") throw noParts();
  const step = stated.step ?? (sampleRate && 1 / sampleRate);
  if (!step) {
    const orTimes = stamps ? `, or ${columnsFlag(table, [[stamps, "time"], ...names])} if the index is in seconds` : "";
    throw refusal(reading, column, `has no times. Give --sample-rate HZ${orTimes}.`);
  }
  if (!stated.step && !options.columns && looksLikeStamps(column)) {
    throw refusal(reading, column, 'rises steadily, as times do. Name it "time", or skip it as "-", with --columns.');
  }
  if (source) assume(`The times were taken from ${source}.`);
  else if (!stated.step && isNeverNegative(column)) {
    assume(`${quoted(column.name)} is never negative, but was taken for a time series and not a power spectrum.`);
  }
  const axis: Axis = { kind: "time", unit: "s", rounding: 0, ...stated, step };
  if (!stamps) return axis;
  const rows = axisFromStamps(table, stamps, "time", "", skipStamps);
  assume(`The index in ${labelOf(stamps)} was taken to count samples.`);
  return { ...axis, firstRow: (rows.start ?? 0) / rows.step };
}

const rowsOf = (column: Named, from: number, to: number): Named => ({
  ...column,
  length: to - from,
  read: (first, end) => column.read(from + first, from + end),
});

function asSpectrum(reading: Reading, whole: Named, given: Named | undefined): Channel {
  const { assume } = reading;
  const { source, ...stated } = statedAxis(reading.table.file, whole);
  const counts = given && (isCounter(given) || given.meaning.unit === "bins");
  const stamps = counts && stated.step ? undefined : given;
  if ((stamps ? kindOf(stamps) : stated.kind) === "time") throw refusal(reading, whole, NOT_REAL);
  if (isCrossSpectrumName(whole.name)) {
    const remedy =
      "Give the two time series, or their complex transforms. If it is one of those, rename it with --columns.";
    throw refusal(
      reading,
      whole,
      `is named as a cross or power spectrum, which has lost each detector's phases. ${remedy}`,
    );
  }
  if (reading.options.sampleRate) throw refusal(reading, whole, "is a spectrum, so --sample-rate does not apply.");

  // Row numbers from 0 do not say where the zero of frequency is.
  const placesZero = stamps && !(counts && stamps.read(0, 1)[0] === 0);
  const positive = stated.start ? undefined : positiveRows(whole, placesZero ? stamps : undefined);
  const [from, to] = positive ?? [0, whole.length];
  const table = { ...reading.table, place: (row: number) => reading.table.place(from + row) };
  if (positive) {
    const order = !placesZero && from === 1 ? " Its order was taken as that of fft, with no fftshift." : "";
    assume(`The spectrum is two-sided, so only its positive frequencies were used.${order}`);
  }
  const spectrum = { ...rowsOf(whole, from, to), table };
  if (stamps && (placesZero || !positive)) {
    const unit = counts ? "bins" : stamps.meaning.unit;
    if (!stamps.meaning.axis) {
      assume(
        `The ${counts ? "bin numbers" : "frequencies"} were taken from ${labelOf(stamps)}, and --band refers to them.`,
      );
    }
    const axis = axisFromStamps(table, rowsOf(stamps, from, to), "frequency", unit);
    return { ...spectrum, axis: { ...axis, epoch: stated.epoch } };
  }
  if (source) assume(`The frequencies were taken from ${source}.`);
  if (!stated.step) assume("There are no frequencies, so the bins are numbered from 0, and --band counts bins.");
  const { step = 1, epoch } = stated;
  const unit = stated.step ? (stated.unit ?? "") : "bins";
  const start = positive ? step : (stated.start ?? 0);
  return { ...spectrum, axis: { kind: "frequency", start, step, unit, rounding: 0, epoch } };
}

/** Gives each of a file's channels its axis: from stamps, or else attributes, or else row numbers and the options. */
export function withAxes(reading: Reading, channels: Named[], allStamps: Named[]): Channel[] {
  const { table, options } = reading;
  return channels.map((column) => {
    let stamps = stampsOf(reading, column, allStamps);
    if (stamps && stamps.length !== column.length) {
      if (stamps.meaning.axis && !statedAxis(table.file, column).step) {
        throw refusal(reading, column, `has ${column.length} values, but ${labelOf(stamps)} has ${stamps.length}.`);
      }
      stamps = undefined;
    }
    if (table.blankRow && !stamps) {
      const remedy =
        "If none is, remove such lines; otherwise write NaN in them, and keep clear with --span or --band.";
      throw fileError(table.file, `${table.blankRow} has only empty cells, so a sample may be missing. ${remedy}`);
    }
    if (column.complex) return asSpectrum(reading, column, stamps);
    const axis = seriesAxis(reading, column, stamps, channels);
    if (options.sampleRate && Math.abs(axis.step * options.sampleRate - 1) > 1e-6) {
      const rates = `${plain(1 / axis.step)} Hz by its own account, but --sample-rate says ${options.sampleRate}`;
      const orSkip = stamps ? `, or skip ${labelOf(stamps)} with ${columnsFlag(table, asChannels(channels))}` : "";
      throw refusal(reading, column, `is sampled at ${rates}. Leave out that option${orSkip}.`);
    }
    return { ...column, table, axis };
  });
}
