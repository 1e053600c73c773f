import { readFileSync } from "node:fs";
import { type Column, fileError, placeByIndex, type Table } from "../table";
import { arrayLayout, realIfPossible } from "./array";

interface ParsedArray {
  data: ArrayLike<number | bigint>;
  shape: number[];
  fortranOrder: boolean;
}

function swapBytes(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  if (size === 4) bytes.swap32();
  if (size === 8) bytes.swap64();
}

/** Checks what npyjs takes on trust, and turns big-endian data round for it. Returns whether the array is complex. */
function prepare(file: string, bytes: Buffer): boolean {
  const truncated = (detail: string) => fileError(file, `it is truncated: ${detail}. Copy or save it again.`);
  const dataStart = bytes.length < 12 ? Infinity : bytes.indexOf("\n", 10) + 1 || Infinity;
  if (dataStart > bytes.length) throw truncated("it ends inside its header");
  const header = bytes.toString("latin1", 0, dataStart);
  const type = /'descr':\s*'([<>|])([fciu])(1|2|4|8|16)'/.exec(header);
  if (!type || type[2] + type[3] === "f16") {
    throw fileError(
      file,
      "it holds records, text, objects or long doubles, not plain numbers. " +
        "Save it as np.save(file, np.column_stack([time, s1, s2]).astype(float)), or as a text table.",
    );
  }
  const [, order, kind, size] = type;
  const shape = /'shape':\s*\(([^)]*)/.exec(header)?.[1].match(/\d+/g) ?? [];
  const promised = shape.reduce((product, length) => product * Number(length), 1);
  const held = Math.floor((bytes.length - dataStart) / Number(size));
  if (held < promised) throw truncated(`it ends after ${held} of the ${promised} values that its header promises`);
  if (bytes.length - dataStart > promised * Number(size)) {
    throw fileError(file, "more data follow its array. Save one array per file.");
  }
  if (order === ">") {
    bytes.write("<", type.index + type[0].indexOf(">"), "latin1");
    swapBytes(bytes.subarray(dataStart), Number(size) / (kind === "c" ? 2 : 1));
  }
  return kind === "c";
}

/** Reads a NumPy array of one or two dimensions as unnamed columns. */
export function readNpy(file: string): Table {
  const bytes = readFileSync(file);
  const complex = prepare(file, bytes);
  // A small Buffer shares its memory with others, and npyjs reads to the end of what it is given.
  const whole = bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer;
  let array: ParsedArray;
  try {
    array = require("npyjs").parse(whole);
  } catch (error) {
    throw fileError(file, `its NumPy header is damaged (${(error as Error).message}). Save it again.`);
  }
  const { along, length, width } = arrayLayout(file, array.shape);
  const contiguous = array.fortranOrder === (along === 0);
  const [rowStride, columnStride] = contiguous ? [1, length] : [width, 1];
  const parts = complex ? 2 : 1;
  const columnAt = (index: number): Column => ({
    name: "",
    complex,
    length,
    read(from, to) {
      const values = new Float64Array((to - from) * parts);
      for (let row = from, out = 0; row < to; row++) {
        const at = (row * rowStride + index * columnStride) * parts;
        for (let part = 0; part < parts; part++) values[out++] = Number(array.data[at + part]);
      }
      return values;
    },
  });
  const columns = Array.from({ length: width }, (_, index) => realIfPossible(columnAt(index)));
  return { file, columns, place: placeByIndex, warnings: [] };
}
