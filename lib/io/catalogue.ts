import { checkKeys } from "../numerics/checks";
import { readTable } from "./disk";
import { isAmplitudeName, meaningOf } from "./guess/names";
import { baseName, type Column, fileError, printable, quoted, type Table } from "./table";

export interface CatalogueOptions {
  /** The column of amplitudes: its name, or its place among the columns of numbers, from 1. */
  column?: string | number;
  /** The column of weights, likewise, or `false` to use none. Default: one named weight, weights, wt or w. */
  weights?: string | number | false;
  /** The decimal mark of a text table, where the file leaves it open. */
  decimal?: "." | ",";
}

/** Amplitudes, which are a population. Copies made by `map`, `filter` or `slice` have no weights. */
export type Catalogue = number[] & {
  /** How often each amplitude is drawn, relative to the others. Absent if all count alike. */
  readonly weights?: number[];
  /** What was left out of the file. */
  readonly warnings?: string[];
};

const isWeightName = (name: string): boolean => /^(?:w|wt|(?:source|sample)?weights?)$/.test(meaningOf(name).channel);

const picked = (columns: Column[], wanted: string | number | false): Column[] =>
  columns.filter(({ name }, i) =>
    typeof wanted === "number"
      ? i + 1 === wanted
      : wanted !== false && name.toLowerCase() === String(wanted).toLowerCase(),
  );

function likelyAmplitudes(columns: Column[]): Column[] {
  const named = columns.filter(({ name }) => isAmplitudeName(name));
  const spelledOut = named.filter(({ name }) => /amp/i.test(name));
  if (named.length > 0) return spelledOut.length > 0 ? spelledOut : named;
  // The logarithm of an amplitude must not be taken for the amplitude.
  return columns.filter(({ name }) => !meaningOf(name).isIndex && !meaningOf(name).axis && !/^(?:log|ln)/i.test(name));
}

function valuesOf({ file, place }: Table, column: Column, what: "amplitude" | "weight"): number[] {
  if (column.complex) throw fileError(file, `its ${what}s are complex. Save their absolute values.`);
  const values = column.read(0, column.length);
  const bad = values.findIndex((value) => !(Number.isFinite(value) && value >= 0));
  if (bad >= 0) {
    const value = Number.isNaN(values[bad]) ? "missing" : values[bad];
    throw fileError(file, `the ${what} at ${place(bad)} is ${value}; each must be a finite number, at least 0.`);
  }
  if (!values.some((value) => value > 0)) throw fileError(file, `it has no ${what} above 0.`);
  return Array.from(values);
}

/**
 * Reads a table of source amplitudes, on any scale, as a population for `simulate` and `runStudy`. It takes the
 * column named amplitude, amp, A, h0, h or strain, or else the only column of numbers. Sources are drawn in proportion
 * to a column of weights, if there is one. A warning, which is printed, names the other columns.
 *
 * @example simulate({ population: await readCatalogue("sources.csv"), density: 1 })
 */
export async function readCatalogue(file: string, options: CatalogueOptions = {}): Promise<Catalogue> {
  checkKeys("readCatalogue", options, ["column", "weights", "decimal"]);
  const table = await readTable(file, options);
  const columns = table.columns.filter(({ clock }) => !clock);
  const labels = (some: Column[]): string =>
    some.map((column) => (column.name ? quoted(column.name) : columns.indexOf(column) + 1)).join(", ");
  const which = (what: string, option: string): Error =>
    fileError(file, `which column holds the ${what}? Set the option "${option}" to one of: ${labels(columns)}.`);

  const given = options.column === undefined ? undefined : picked(columns, options.column);
  const named = columns.filter((column) => isWeightName(column.name) && !given?.includes(column));
  const weighing = options.weights === undefined ? named : picked(columns, options.weights);
  const [column, rival] =
    given ?? likelyAmplitudes(columns.filter((one) => !named.includes(one) && !weighing.includes(one)));
  if (!column || rival) throw which("amplitudes", "column");
  if (weighing.length > 1 || (weighing.length === 0 && (options.weights ?? false) !== false))
    throw which("weights", "weights");

  const amplitudes = valuesOf(table, column, "amplitude");
  const weights = weighing[0] && valuesOf(table, weighing[0], "weight");
  if (weights && weights.length !== amplitudes.length) {
    throw fileError(file, `it has ${amplitudes.length} amplitudes and ${weights.length} weights.`);
  }
  const unused = columns.filter(
    (one) => one !== column && one !== weighing[0] && !/^(?:index|unnamed: 0)$/i.test(one.name),
  );
  const sentences = [
    `${printable(baseName(file))}: these columns were left out: ${labels(unused)}.`,
    unused.some(({ name }) => meaningOf(name).axis === "frequency" || /^f_?(?:gw|obs|orb)/i.test(name)) &&
      "A simulation draws each source's frequency itself, whatever its amplitude.",
    !weights && options.weights !== false && 'All rows count alike, unless the option "weights" names a column.',
  ];
  const warnings = unused.length > 0 ? [sentences.filter(Boolean).join(" ")] : [];
  for (const warning of warnings) console.warn(warning);
  Object.defineProperties(amplitudes, { weights: { value: weights }, warnings: { value: warnings } });
  // Sorting in place would part the amplitudes from their weights.
  return weights ? (Object.freeze(amplitudes) as Catalogue) : amplitudes;
}
