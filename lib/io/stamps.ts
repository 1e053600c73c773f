import { frequencyUnitOf, secondsIn } from "./guess/names";
import { type Axis, type Column, fileError, plain, quoted, type Table } from "./table";

/** Rounding by more than this share of a step is worth a warning. */
const COARSE = 0.2;

/** The coarsest grid, decimal or float32, on which the largest stamps all lie: how far saving may have rounded them. */
function resolutionOf(stamps: Float64Array): number {
  const largest =
    Math.abs(stamps[0]) > Math.abs(stamps[stamps.length - 1]) ? stamps.subarray(0, 64) : stamps.slice(-64);
  const size = Math.max(...largest.map(Math.abs));
  const binary = size * (largest.every((stamp) => Math.fround(stamp) === stamp) ? 2 ** -23 : 2 ** -51);
  for (let digits = 0; digits <= 20; digits++) {
    if (largest.every((stamp) => Number(stamp.toFixed(digits)) === stamp))
      return Math.max(binary, Number(`1e-${digits}`));
  }
  return binary;
}

/** The simplest step within `slack`. Rounded stamps must not turn 4096 Hz into 4095.9997 Hz, which would move the bins. */
function simplestStep(step: number, slack: number, start: number): number {
  // GWpy's stamps drift, because NumPy's arange repeats its first step, rounding error and all.
  const wholeRateStep = 1 / Math.round(1 / step);
  if (start + wholeRateStep - start === step) return wholeRateStep;
  const candidates = [2 ** Math.round(Math.log2(step))];
  for (let digits = 1; digits < 16; digits++) {
    candidates.push(1 / Number((1 / step).toPrecision(digits)), Number(step.toPrecision(digits)));
  }
  return candidates.find((candidate) => Math.abs(candidate - step) <= slack) ?? step;
}

/** What is needed to say that stamps are uneven, and what to do about it. */
interface Stamps {
  table: Table;
  kind: Axis["kind"];
  stamps: Float64Array;
  /** The options that read a time series without them. */
  skip?: string;
}

function unevenError({ table, kind, stamps, skip }: Stamps, row: number, usual: number): Error {
  const without = `pass ${skip}, and the rows are taken to be evenly spaced, from the same start in each file.`;
  if (kind === "time" && usual === 0) {
    const cause = "its times repeat, so they lost digits on saving, as GPS times do in float32";
    return fileError(table.file, `${cause}. Save them in full, or ${without}`);
  }
  const move = `the ${kind} goes from ${plain(stamps[row - 1])} to ${plain(stamps[row])}`;
  const expected = usual > 0 ? `where the usual step is ${Number(usual.toPrecision(6))}` : "but it must rise steadily";
  const remedy =
    kind === "time"
      ? `Sort, cut or resample the data. If only the stamps are at fault, ${without}`
      : "The rows must be consecutive Fourier bins, in rising order.";
  return fileError(table.file, `uneven sampling at ${table.place(row)}: ${move}, ${expected}. ${remedy}`);
}

/** Refuses stamps that stray from an even grid by more than rounding explains. Returns the largest departure. */
function checkEven(given: Stamps, step: number): number {
  const { stamps } = given;
  const firstSteps = stamps.slice(1, 1002).map((stamp, i) => stamp - stamps[i]);
  const usual = firstSteps.sort()[firstSteps.length >> 1];
  const tolerance = Math.min(0.45 * step, Math.max(0.01 * step, 1.01 * resolutionOf(stamps)));
  let largestDrift = 0;
  let driftRow = 1;
  let largestJump = 0;
  let jumpRow = 1;
  for (let i = 1; i < stamps.length; i++) {
    const drift = Math.abs(stamps[i] - stamps[0] - i * step);
    const jump = Math.abs(stamps[i] - stamps[i - 1] - usual);
    if (drift > largestDrift) [largestDrift, driftRow] = [drift, i];
    if (jump > largestJump * 1.01) [largestJump, jumpRow] = [jump, i];
  }
  if (!(step > 0) || largestJump > Math.max(1.5 * tolerance, 0)) throw unevenError(given, jumpRow, usual);
  if (largestDrift > tolerance) throw unevenError(given, largestJump > 0.01 * step ? jumpRow : driftRow, usual);
  return largestDrift;
}

/** The least and the greatest departure of stamps from a grid that begins at the first. */
function departures(stamps: Float64Array, step: number): [number, number] {
  let [low, high] = [0, 0];
  for (let i = 1; i < stamps.length; i++) {
    const departure = stamps[i] - stamps[0] - i * step;
    [low, high] = [Math.min(low, departure), Math.max(high, departure)];
  }
  return [low, high];
}

/**
 * The grid of stamps that were rounded to a good part of a step, if one grid rounds to them all. While the last digit
 * is less than a step, a missing row still shows. `factor` turns the stamps into the axis's unit.
 */
function coarseGrid(stamps: Float64Array, factor: number): Omit<Axis, "kind" | "unit"> | undefined {
  const last = stamps.length - 1;
  const [resolution, rough] = [resolutionOf(stamps), (stamps[last] - stamps[0]) / last];
  if (!(resolution > COARSE * rough && resolution < 0.95 * rough)) return undefined;
  // Row numbers are exact, and a few long steps among stamps one digit apart are missing rows.
  if ((resolution >= 1 && factor === 1) || last * (rough - resolution) < 16 * resolution) return undefined;
  const moment = stamps.reduce((sum, stamp, i) => sum + (i - last / 2) * (stamp - stamps[0]), 0);
  const fitted = (12 * moment) / (last * (last + 1) * (last + 2));
  const exactly = resolution + 4 * Math.abs(stamps[last]) * Number.EPSILON;
  // The simplest step that rounds to every stamp, or else the fitted one, which may miss by a little.
  for (const share of [2, 0.2, 0.02, 0]) {
    const step = simplestStep(factor * fitted, (share * factor * resolution) / last, factor * stamps[0]);
    const [low, high] = departures(stamps, step / factor);
    if (high - low < COARSE * rough) return undefined;
    if (high - low > exactly + (share === 0 ? Math.min(resolution, rough - resolution) / 4 : 0)) continue;
    const offset = Math.max(high, -low) <= exactly / 2 ? 0 : (low + high) / 2;
    const rounding = factor * Math.abs(exactly - (high - low));
    return { start: factor * (stamps[0] + offset), step, rounding, resolution: factor * resolution };
  }
  return undefined;
}

/** The even grid that a column of times or frequencies lies on. Times come out in seconds. */
export function axisFromStamps(table: Table, column: Column, kind: Axis["kind"], unit = "", skip?: string): Axis {
  if (column.complex) throw fileError(table.file, `its ${kind} column is complex. Name the columns with --columns.`);
  const stamps = column.read(0, column.length);
  const missing = stamps.findIndex((stamp) => !Number.isFinite(stamp));
  if (missing >= 0) throw fileError(table.file, `${table.place(missing)} has no ${kind}. Fill it in or cut the data.`);
  const factor = kind === "time" && unit !== "" ? secondsIn(unit) : 1;
  if (factor === undefined) {
    const remedy = 'Use s, ms, us, ns, min, h, d or yr, in the header or as in --columns "time (ms),s1,s2".';
    throw fileError(table.file, `its times are in ${quoted(unit)}, an unknown unit. ${remedy}`);
  }
  const shown = kind === "time" ? "s" : (frequencyUnitOf(unit) ?? unit.replace(/\p{Cc}/gu, ""));
  const coarse = coarseGrid(stamps, factor);
  if (coarse) return { kind, unit: shown, ...coarse };
  const last = stamps.length - 1;
  const step = (stamps[last] - stamps[0]) / last;
  const rounding = checkEven({ table, kind, stamps, skip }, step) + Math.abs(stamps[last]) * Number.EPSILON;
  return {
    kind,
    start: factor * stamps[0],
    step: simplestStep(factor * step, (2 * factor * rounding) / last, factor * stamps[0]),
    unit: shown,
    rounding: factor * rounding,
  };
}

/** Whether a column rises nearly all the way, as stamps do and noise does not. */
export function looksLikeStamps(column: Column): boolean {
  if (column.complex) return false;
  const values = column.read(0, Math.min(column.length, 4096));
  const rises = values.filter((value, i) => value > values[i - 1]).length;
  const falls = values.filter((value, i) => value < values[i - 1]).length;
  // Frequencies in the order of a two-sided transform fall once.
  return rises >= Math.max(3, values.length / 4) && falls <= Math.max(rises / 50, rises >= 10 ? 1 : 0);
}
