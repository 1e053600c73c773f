import { resolve } from "node:path";
import type * as H5 from "h5wasm/node" with { "resolution-mode": "import" };
import { checkKeys, checkNumber, InputError } from "../../numerics/checks";
import { frequencyUnitOf, secondsIn } from "../column-names";
import { replaceFile } from "../replace-file";
import { type Axis, type Column, fileError, placeByIndex, quoted, type Table } from "../table";
import { arrayLayout, realIfPossible } from "./array";

const [INTEGER, FLOAT, COMPOUND] = [0, 1, 6];

async function loadHdf5(): Promise<typeof H5> {
  const h5 = await import("h5wasm/node");
  // Otherwise the C library prints its error stack and carries on with empty data.
  (await h5.ready).activate_throwing_error_handler();
  return h5;
}

function withFile<T>(h5: typeof H5, file: string, use: (root: H5.File) => T, where = ""): T {
  let root: H5.File | undefined;
  try {
    root = new h5.File(resolve(file), "r");
    return use(root);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = String((error as Error).message);
    if (/filter.*not registered/i.test(message)) {
      throw fileError(file, "it is compressed with a filter that is not available. Save it with gzip compression.");
    }
    const state = /truncated file/.test(message) ? "truncated" : "truncated or damaged";
    throw fileError(file, `this HDF5 file is ${state}${where}. Copy or download it again.`);
  } finally {
    root?.close();
  }
}

/** GWOSC writes Xstart, Xspacing and Xunits; GWpy writes x0, dx and xunit. */
function axisOf(file: string, dataset: H5.Dataset, complex: boolean): Axis | undefined {
  const { attrs } = dataset;
  const [start, step, given] = [attrs.Xstart ?? attrs.x0, attrs.Xspacing ?? attrs.dx, attrs.Xunits ?? attrs.xunit];
  if (!step) return undefined;
  const unit = String(given?.value ?? "") || (complex ? "Hz" : "s");
  const frequencyUnit = frequencyUnitOf(unit);
  const factor = frequencyUnit ? 1 : secondsIn(unit);
  if (factor === undefined)
    throw fileError(file, `its axis is in ${quoted(unit)}, which is not a time or a frequency.`);
  const first = start && factor * checkNumber(`${file}: the start of its axis`, Number(start.value));
  return {
    kind: frequencyUnit ? "frequency" : "time",
    start: first,
    step: factor * checkNumber(`${file}: the spacing of its samples`, Number(step.value), { above: 0 }),
    unit: frequencyUnit ?? "s",
    rounding: Math.abs(first ?? 0) * Number.EPSILON,
    epoch: attrs.epoch && Number(attrs.epoch.value),
  };
}

function toFloats(array: ArrayLike<number>): Float64Array {
  if (array instanceof Float64Array) return array;
  return typeof array[0] === "bigint" ? Float64Array.from(array, Number) : new Float64Array(array);
}

function columnsOf(h5: typeof H5, file: string, dataset: H5.Dataset): Column[] {
  const { path, metadata, shape } = dataset;
  const members = metadata.compound_type?.members ?? [];
  const isNumber = ({ type }: { type: number }) => type === INTEGER || type === FLOAT;
  // h5py stores a complex number as a record with the fields r and i.
  const complex = members.map((member) => member.name).join() === "r,i";
  if (!shape?.length || shape.length > 2 || shape.includes(0)) return [];
  if (!isNumber(metadata) && metadata.type !== COMPOUND) return [];
  if (shape.length === 2 && (Math.min(...shape) > 8 || (members.length > 0 && !complex))) return [];

  const { along, length, width } = arrayLayout(file, shape);
  const axis = axisOf(file, dataset, complex);
  const column = (name: string, index: number, fields: number[]): Column => ({
    name,
    complex,
    length,
    axis,
    read(from, to) {
      const ranges = shape.map((_, dimension): [number, number] =>
        dimension === along ? [from, to] : [index, index + 1],
      );
      const slice = (root: H5.File) => (root.get(path) as H5.Dataset).slice(ranges);
      const values = withFile(h5, file, slice, ` between index ${from} and ${to}`);
      if (fields.length === 0) return toFloats(values as ArrayLike<number>);

      // h5wasm turns plain big-endian numbers round, but not those in records.
      if (fields.some((i) => !members[i].littleEndian)) {
        throw fileError(file, `${quoted(path)} holds big-endian records. Save it again with a native dtype.`);
      }
      const records = values as unknown[][];
      return Float64Array.from(records.flatMap((record) => fields.map((i) => Number(record[i]))));
    },
  });
  if (members.length > 0 && !complex) return members.flatMap((m, i) => (isNumber(m) ? [column(m.name, 0, [i])] : []));
  const fields = complex ? [0, 1] : [];
  if (width === 1) return [column(path.slice(1), 0, fields)];
  return Array.from({ length: width }, (_, index) => realIfPossible(column("", index, fields)));
}

/** Reads the numeric datasets of an HDF5 file as columns. Their values stay on disk until they are asked for. */
export async function readHdf5(file: string): Promise<Table> {
  const h5 = await loadHdf5();
  const columns = withFile(h5, file, (root) => {
    const paths = root.paths().map((path) => path.replace(/^\//, ""));
    // A GWOSC file also holds data-quality flags, which look like time series.
    const entities = (paths.includes("strain/Strain") ? ["strain/Strain"] : paths).map((path) => root.get(path));
    return entities.flatMap((entity) => (entity instanceof h5.Dataset ? columnsOf(h5, file, entity) : []));
  });
  if (columns.length === 0) throw fileError(file, "this HDF5 file holds no series of numbers.");
  return { file, columns, place: placeByIndex, warnings: [] };
}

export interface StrainOptions {
  /** In Hz. */
  sampleRate: number;
  /** The time of the first sample, in seconds. Default 0. */
  start?: number;
  /** Such as "H1". Default "X1". */
  detector?: string;
}

/**
 * Saves a time series as an HDF5 file in GWOSC's layout, replacing any file of that name.
 *
 * @example await saveStrain("H1.hdf5", samples, { sampleRate: 4096, start: 1e9 })
 */
export async function saveStrain(file: string, samples: ArrayLike<number>, options: StrainOptions): Promise<void> {
  checkKeys("saveStrain", options, ["sampleRate", "start", "detector"]);
  const step = 1 / checkNumber("sampleRate", options.sampleRate, { above: 0 });
  const start = checkNumber("start", options.start ?? 0);
  checkNumber("The number of samples", samples?.length, { integer: true, min: 1 });
  const h5 = await loadHdf5();
  replaceFile(file, (draft) => {
    const root = new h5.File(resolve(draft), "w");
    try {
      const strain = root.create_group("strain").create_dataset({ name: "Strain", data: Float64Array.from(samples) });
      strain.create_attribute("Xstart", start, null, "<d");
      strain.create_attribute("Xspacing", step, null, "<d");
      strain.create_attribute("Npoints", samples.length, null, "<i");
      const labels = { Xlabel: "GPS time", Xunits: "second", Ylabel: "Strain", Yunits: "" };
      for (const [name, label] of Object.entries(labels)) strain.create_attribute(name, label);
      root.create_group("meta").create_dataset({ name: "Detector", data: String(options.detector ?? "X1") });
    } finally {
      root.close();
    }
  });
}
