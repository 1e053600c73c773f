import { type Attributes, fileError, placeByIndex, quoted, type Table } from "../table";
import { columnsOfArray, isSeries, type StoredArray } from "./array";
import { decode, type Field, isNumberField, latin1 } from "./binary";
import { unzip } from "./zip";

export const NPY_SIGNATURE = "\x93NUMPY";
/** Text is only ever names and notes. */
const MAX_TEXT_BYTES = 2 ** 24;

/** An array as `np.save` writes it. Its values stay as bytes until they are asked for. */
export class NumpyArray {
  /** Empty for a scalar. */
  readonly shape: number[];
  /** The number of values. */
  readonly size: number;
  /** Several for records, and none for Python objects, which only Python can unpack. */
  readonly fields: Field[] = [];
  /** The bytes from one value to the next, along each dimension. */
  private readonly strides: number[];
  private readonly data: Uint8Array;

  /** `label` names the array in messages. */
  constructor(
    private readonly label: string,
    bytes: Uint8Array,
  ) {
    const truncated = (detail: string) => fileError(label, `it is truncated: ${detail}. Copy or save it again.`);
    const dataStart = bytes.indexOf(10, bytes[6] > 1 ? 12 : 10) + 1;
    if (dataStart === 0) throw truncated("it ends inside its header");
    const header = new TextDecoder().decode(bytes.subarray(10, dataStart));
    const type = /'descr':\s*(\[.*\]|'.*?')\s*,\s*'fortran_order'/.exec(header)?.[1];
    const shape = /'shape':\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
    const fortran = /'fortran_order':\s*(True|False)\b/.exec(header)?.[1];
    if (type === undefined || shape === undefined || !fortran)
      throw fileError(label, "its header is damaged. Save it again.");

    let itemSize = 0;
    // Objects, and records that nest or hold arrays, have no plain layout.
    const isPlain = !/'\|O|.\(\(|, [([]\d|', \[/.test(type);
    const members = isPlain ? type.matchAll(/(?:'([^']*)', )?'([<>|])([a-zA-Z])(\d+)(?:\[(\w+)\])?'/g) : [];
    for (const [, name = "", order, kind, count, unit] of members) {
      const size = Number(count) * (kind === "U" ? 4 : 1);
      this.fields.push({ name, kind, size, offset: itemSize, littleEndian: order !== ">", unit });
      itemSize += size;
    }
    this.shape = shape.match(/\d+/g)?.map(Number) ?? [];
    this.size = product(this.shape);
    this.strides = this.shape.map(
      (_, i) => itemSize * product(fortran === "True" ? this.shape.slice(0, i) : this.shape.slice(i + 1)),
    );
    this.data = bytes.subarray(dataStart);

    const [promised, held] = [this.size, this.data.length / itemSize];
    if (held < promised) throw truncated(`it ends after ${Math.floor(held)} of the ${promised} values in its header`);
    if (itemSize > 0 && held > promised) throw fileError(label, "more data follow its array. Save one array per file.");
  }

  /** Where the i-th value begins, with the last index running fastest. */
  private byteOf(i: number): number {
    let [byte, rest] = [0, i];
    for (let d = this.shape.length - 1; d >= 0; d--) {
      byte += (rest % this.shape[d]) * this.strides[d];
      rest = Math.floor(rest / this.shape[d]);
    }
    return byte;
  }

  read(field: Field, first: number[], along: number, count: number): Float64Array {
    const start = first.reduce((byte, index, d) => byte + index * this.strides[d], 0);
    const stride = this.strides[along];
    return decode(this.data, field, count, (i) => start + i * stride);
  }

  /** All of its real numbers, with the last index running fastest. */
  numbers(): Float64Array {
    const [field, other] = this.fields;
    if (!field || other || !isNumberField(field) || field.kind === "c") {
      throw fileError(this.label, "it must hold real numbers. Save it with .astype(float).");
    }
    return decode(this.data, field, this.size, (i) => this.byteOf(i));
  }

  /** All of its texts, in the same order. */
  strings(): string[] {
    const [field, other] = this.fields;
    if (!field || other || !"SU".includes(field.kind)) {
      throw fileError(this.label, "it must hold text. Save it with .astype(str).");
    }
    if (this.size * Math.max(16, field.size) > MAX_TEXT_BYTES) throw fileError(this.label, "it holds too much text.");
    const size = field.kind === "U" ? 4 : 1;
    return Array.from({ length: this.size }, (_, i) => {
      const codes = decode(
        this.data,
        { ...field, kind: "u", size },
        field.size / size,
        (j) => this.byteOf(i) + j * size,
      );
      return Array.from(codes, (code) => (code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : "")).join("");
    });
  }
}

const product = (lengths: number[]): number => lengths.reduce((all, length) => all * length, 1);

/**
 * The arrays of an archive from `np.savez` or `np.savez_compressed`, by name. `file` is only for messages.
 *
 * @example readNpz("array.npz", bytes).get("names")?.strings()
 */
export function readNpz(file: string, bytes: Uint8Array): Map<string, NumpyArray> {
  const arrays = unzip(file, bytes, ".npy").filter(([, member]) => latin1(member.subarray(0, 6)) === NPY_SIGNATURE);
  return new Map(
    arrays.map(([path, member]) => {
      const name = path.slice(0, -".npy".length);
      return [name, new NumpyArray(`${file}, array ${quoted(name)}`, member)];
    }),
  );
}

const stored = (name: string, array: NumpyArray, attributes?: Attributes): StoredArray => ({
  name,
  shape: array.shape,
  fields: array.fields,
  attributes,
  read: array.read.bind(array),
});

export function readNpyTable(file: string, bytes: Uint8Array): Table {
  const array = new NumpyArray(file, bytes);
  if (!array.fields.some(isNumberField)) {
    const remedy = 'Save them by name: `np.savez("data.npz", time=time, s1=s1, s2=s2)`.';
    throw fileError(file, `it holds text, objects or nested records, not plain arrays of numbers. ${remedy}`);
  }
  return { file, columns: columnsOfArray(file, stored("", array)), place: placeByIndex };
}

/** Reads the series of an archive as columns, and its single values as their attributes. */
export function readNpzTable(file: string, bytes: Uint8Array): Table {
  const arrays = [...readNpz(file, bytes)];
  if (arrays.length === 0) {
    throw fileError(file, "this zip archive holds no NumPy arrays. Unpack it, or save a workbook's sheet as CSV.");
  }
  const attributes: Attributes = {};
  for (const [name, array] of arrays) {
    const kinds = array.size === 1 ? array.fields.map(({ kind }) => kind).join() : "";
    if (/^[iufSU]$/.test(kinds)) attributes[name] = ("SU".includes(kinds) ? array.strings() : array.numbers())[0];
  }
  const columns = arrays
    .filter(([, array]) => isSeries(array))
    // np.savez calls the arrays that were given no name arr_0, arr_1, …
    .flatMap(([name, array]) => columnsOfArray(file, stored(name.replace(/^arr_\d+$/, ""), array, attributes)));
  if (columns.length === 0) throw fileError(file, "this archive holds no series of numbers.");
  return { file, columns, place: placeByIndex };
}
