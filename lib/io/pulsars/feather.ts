import { createRequire } from "node:module";
import {
  CompressionType,
  compressionRegistry,
  type RecordBatchFileReader,
  RecordBatchReader,
  Table,
} from "apache-arrow";
import { decompressFrameSync } from "lz4-napi";
import { InputError } from "../../numerics/checks";
import { checkArrivalCount, type Timing } from "../../pulsars/timing";
import { latin1 } from "../formats/binary";
import { printable } from "../table";
import { isDictionary, parsePythonJson } from "./noise-files";

const SIGNATURE = "ARROW1";
const REMEDY = "Save the pulsar with enterprise's to_feather or discovery's save_feather.";

/** A codec that checks its result against the length that Arrow keeps in the eight bytes before each buffer. */
const codec = (decompress: (bytes: Uint8Array) => Uint8Array) => ({
  decode(bytes: Uint8Array): Uint8Array {
    const length = Number(new DataView(bytes.buffer).getBigInt64(bytes.byteOffset - 8, true));
    const values = decompress(bytes);
    if (values.length !== length) throw new Error("a column unpacks to the wrong length");
    // The copy starts on a multiple of eight bytes, as Arrow's views need.
    return new Uint8Array(values);
  },
});
compressionRegistry.set(
  CompressionType.LZ4_FRAME,
  codec((bytes) => decompressFrameSync(Buffer.from(bytes))),
);
compressionRegistry.set(
  CompressionType.ZSTD,
  codec((bytes) => require("fzstd").decompress(bytes)),
);

/** Arrow believes the length of every list in a file's layout, so one damaged byte can make it fill the memory. */
function withListsUpTo<T>(most: number, read: () => T): T {
  const { prototype } = createRequire(require.resolve("apache-arrow"))("flatbuffers").ByteBuffer;
  const lengthAt = prototype.__vector_len;
  prototype.__vector_len = function (offset: number): number {
    const length = lengthAt.call(this, offset);
    if (length < 0 || length > most) throw new Error("a list is longer than the file");
    return length;
  };
  try {
    return read();
  } finally {
    prototype.__vector_len = lengthAt;
  }
}

function readTable(bytes: Uint8Array): Table {
  const reader = (RecordBatchReader.from(bytes) as RecordBatchFileReader).open();
  // Arrow's own loop over the batches never ends if one of them points back at the schema.
  const batches = Array.from({ length: reader.numRecordBatches }, (_, i) => {
    const batch = reader.readRecordBatch(i);
    if (!batch) throw new Error("some rows are missing");
    return batch;
  });
  return new Table(reader.schema, batches);
}

function readMetadata(table: Table): Pick<Timing, "name" | "position" | "noise"> {
  const parsed = parsePythonJson(table.schema.metadata.get("json") ?? "{}");
  const { name, pos, noisedict } = isDictionary(parsed) ? parsed : ({} as Timing["noise"]);
  if (typeof name !== "string" || !/^\P{Cc}+$/u.test(name) || !pos) {
    throw new InputError(`its metadata lack a pulsar's name or position. ${REMEDY}`);
  }
  return { name, position: pos as number[], noise: isDictionary(noisedict) ? noisedict : {} };
}

function readColumns(table: Table): Timing {
  checkArrivalCount(table.numRows);
  const column = (name: string) => {
    const found = table.getChild(name);
    if (!found) throw new InputError(`it has no column ${name}. ${REMEDY}`);
    return found;
  };
  const numbers = (name: string): Float64Array => {
    const values = column(name);
    const plain = values.nullCount === 0 ? values.toArray() : undefined;
    const all = plain instanceof Float64Array ? plain : Float64Array.from(values, (one) => Number(one ?? Number.NaN));
    if (all.length !== table.numRows) throw new Error(`${name} has the wrong length`);
    return all;
  };
  const text = (flag: unknown): string => (flag instanceof Uint8Array ? Buffer.from(flag).toString() : `${flag ?? ""}`);
  const width = table.schema.names.filter((name) => /^Mmat_/.test(String(name))).length;
  return {
    ...readMetadata(table),
    toas: numbers("toas"),
    residuals: numbers("residuals"),
    toaerrs: numbers("toaerrs"),
    freqs: numbers("freqs"),
    backends: Array.from(column("backend_flags"), text),
    design: Array.from({ length: Math.max(1, width) }, (_, j) => numbers(`Mmat_${j}`)),
    flags: table.schema.names.flatMap((name) => /^flags_(.*)/.exec(String(name))?.[1] ?? []),
  };
}

/** A pulsar from the bytes of a Feather file, as enterprise and discovery write them. Errors do not name the file. */
export function readFeather(bytes: Uint8Array): Timing {
  if (latin1(bytes.subarray(-SIGNATURE.length)) !== SIGNATURE) throw new InputError("it is truncated. Copy it again.");
  try {
    return readColumns(withListsUpTo(bytes.length / 4, () => readTable(bytes)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`it is damaged (${printable((error as Error).message)}). Copy or save it again.`);
  }
}
