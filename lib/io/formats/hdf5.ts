import { resolve } from "node:path";
import type * as H5 from "h5wasm/node" with { "resolution-mode": "import" };
import { checkKeys, checkNumber, InputError } from "../../numerics/checks";
import { reserve } from "../../numerics/webassembly";
import { replaceFile } from "../replace-file";
import { type Attributes, type Column, fileError, type Mask, placeByIndex, type Table, viaPandas } from "../table";
import { columnsOfArray, isSeries } from "./array";
import { decode, type Field, isNumberField } from "./binary";

type Metadata = H5.Dataset["metadata"];

const [INTEGER, FLOAT, STRING] = [0, 1, 3];
/** How many of the paths to one group are followed. */
const MOST_PATHS = 8;
/** Where GWOSC keeps each mask, and the names of its bits. */
const MASKS = [
  ["quality", "quality/simple/DQmask", "quality/simple/DQShortnames"],
  ["injection", "quality/injections/Injmask", "quality/injections/InjShortnames"],
] as const;

async function loadHdf5(): Promise<typeof H5> {
  try {
    const h5 = await import("h5wasm/node");
    // Otherwise the C library prints its error stack and carries on with empty data.
    (await h5.ready).activate_throwing_error_handler();
    return h5;
  } catch (error) {
    // h5wasm garbles the cause when it has no room for its memory. This names it.
    reserve(1);
    throw error;
  }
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

/** h5wasm turns plain big-endian numbers round, but not those in records. */
function fieldOf({ type, signed, size }: Metadata, name = "", offset = 0, littleEndian = true): Field {
  const kind = { [INTEGER]: signed ? "i" : "u", [FLOAT]: "f" }[type] ?? "V";
  return { name, kind, size, offset, littleEndian };
}

function fieldsOf(metadata: Metadata): Field[] {
  const fields = metadata.compound_type?.members.map((m) => fieldOf(m, m.name, m.offset, m.littleEndian));
  if (!fields) return [fieldOf(metadata)];
  // h5py and MATLAB store a complex number as a record of its parts.
  const [re, im] = fields;
  const isComplex = /^(?:r,i|re,im|real,imag)$/i.test(fields.map(({ name }) => name).join());
  const isPair = isComplex && re.kind === "f" && im.size === re.size && im.offset === re.offset + re.size;
  return isPair ? [{ ...re, name: "", kind: "c", size: 2 * re.size }] : fields;
}

/** Decodes what `fill` writes to the library's memory. h5wasm's own reading knows only floats of 32 and 64 bits. */
function numbersOf(h5: typeof H5, size: number, field: Field, count: number, fill: (at: bigint) => void): Float64Array {
  const at = h5.Module._malloc(size * count);
  if (at === 0) throw new InputError("There is too little memory to read this HDF5 file. Cut it shorter.");
  try {
    fill(BigInt(at));
    return decode(h5.Module.HEAPU8, field, count, (i) => at + i * size);
  } finally {
    h5.Module._free(at);
  }
}

function slice(h5: typeof H5, dataset: H5.Dataset, field: Field, first: number[], along: number, count: number) {
  const counts = first.map((_, dimension) => BigInt(dimension === along ? count : 1));
  const [offsets, strides] = [first.map(BigInt), first.map(() => 1n)];
  return numbersOf(h5, dataset.metadata.size, field, count, (at) =>
    h5.Module.get_dataset_data(dataset.file_id, dataset.path, counts, offsets, strides, at),
  );
}

/** The attributes that are one number or one text. A group's single values count among them. */
function attributesOf(h5: typeof H5, entity: H5.Group | H5.Dataset): Attributes {
  const attributes: Attributes = {};
  const { file_id: id, path } = entity;
  const keep = (name: string, held: H5.Attribute | H5.Dataset, fill: (at: bigint) => void) => {
    const { metadata } = held;
    if (!metadata.shape || metadata.total_size !== 1) return;
    const field = fieldOf(metadata);
    if (metadata.type === STRING) attributes[name] = String(held.value);
    else if (isNumberField(field)) attributes[name] = numbersOf(h5, field.size, field, 1, fill)[0];
  };
  for (const name of entity instanceof h5.Group ? entity.keys() : []) {
    const child = (entity as H5.Group).get(name);
    if (!(child instanceof h5.Dataset)) continue;
    keep(name, child, (at) => h5.Module.get_dataset_data(id, child.path, null, null, null, at));
  }
  for (const [name, held] of Object.entries(entity.attrs)) {
    keep(name, held, (at) => h5.Module.get_attribute_data(id, path, name, at));
  }
  return attributes;
}

/** The columns of a dataset, or of all those in a group. Each inherits the attributes of the groups above it. */
function columnsOf(
  h5: typeof H5,
  file: string,
  entity: unknown,
  inherited: Attributes,
  above: string[] = [],
  visits: Map<string, number> = new Map(),
): Column[] {
  if (!(entity instanceof h5.Group || entity instanceof h5.Dataset) || above.length > 16) return [];
  // Links can make a group its own descendant, or give it more paths than could ever be walked.
  const identity = entity instanceof h5.Group ? `${entity.create_reference().ref_data} ${entity.keys()}` : entity.path;
  const count = (visits.get(identity) ?? 0) + 1;
  if (above.includes(identity) || count > MOST_PATHS) return [];
  visits.set(identity, count);
  const attributes = { ...inherited, ...attributesOf(h5, entity) };
  if (entity instanceof h5.Group) {
    // MATLAB and PyTables keep their own records under these names.
    const names = entity.keys().filter((name) => !/^(?:#|_i_)/.test(name));
    return names.flatMap((name) => columnsOf(h5, file, entity.get(name), attributes, [...above, identity], visits));
  }
  const { path, metadata } = entity;
  const [shape, fields] = [metadata.shape ?? [], fieldsOf(metadata)];
  // pandas pickles the names of its blocks, and stores dates as bare counts.
  const layout = [path, attributes.kind, attributes.index_kind, ...fields.map(({ name }) => name)].join();
  if (attributes.pandas_type && /block_?\d|datetime|timedelta/.test(layout)) {
    throw fileError(file, `this is pandas' own layout of HDF5. ${viaPandas("hdf")}.`);
  }
  // GWpy's spectrograms have a second axis, y.
  if (!isSeries({ shape }) || attributes.MATLAB_class === "char" || (shape.length > 1 && attributes.yunit)) return [];
  const read = (field: Field, first: number[], along: number, count: number) => {
    const where = ` between index ${first[along]} and ${first[along] + count}`;
    return withFile(h5, file, (root) => slice(h5, root.get(path) as H5.Dataset, field, first, along, count), where);
  };
  return columnsOfArray(file, { name: path.replace(/^\/+/, ""), shape, fields, attributes, read });
}

function masksOf(h5: typeof H5, root: H5.File): Mask[] {
  const paths = root.paths();
  return MASKS.filter(([, ...needed]) => needed.every((path) => paths.includes(path))).map(([kind, ...needed]) => {
    const [mask, names] = needed.map((path) => root.get(path) as H5.Dataset);
    const axis = {
      ...attributesOf(h5, root.get("strain/Strain") as H5.Dataset),
      Xspacing: 1,
      ...attributesOf(h5, mask),
    };
    const values = slice(h5, mask, fieldOf(mask.metadata), [0], 0, mask.metadata.total_size);
    const { Xstart, Xspacing } = axis as Attributes;
    return { kind, names: names.value as string[], start: Number(Xstart), step: Number(Xspacing), values };
  });
}

/** Reads the numeric datasets of an HDF5 file as columns. Their values stay on disk until they are asked for. */
export async function readHdf5(file: string): Promise<Table> {
  const h5 = await loadHdf5();
  const { columns, masks } = withFile(h5, file, (root) => {
    const paths = root.paths();
    if (!paths.includes("strain/Strain")) return { columns: columnsOf(h5, file, root, {}) };
    // In a GWOSC file all else describes the strain, though its masks look like time series.
    const meta = paths.includes("meta") ? attributesOf(h5, root.get("meta") as H5.Group) : {};
    return { columns: columnsOf(h5, file, root.get("strain/Strain"), meta), masks: masksOf(h5, root) };
  });
  if (columns.length === 0) throw fileError(file, "this HDF5 file holds no series of numbers.");
  return { file, columns, masks, place: placeByIndex };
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
