import { unzipSync, ZipPassThrough } from "fflate";
import { InputError } from "../../numerics/checks";
import { checkWholeSize, fileError, quoted } from "../table";
import { latin1 } from "./binary";

const [ENTRY, END, END_64] = [0x02014b50, 0x06054b50, 0x06064b50];

export function crc32(bytes: Uint8Array): number {
  const stream = new ZipPassThrough("");
  stream.ondata = () => {};
  stream.push(bytes, true);
  return stream.crc >>> 0;
}

/** The checksum of each member, from the archive's directory. fflate neither checks these nor hands them out. */
function checksums(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, word] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  const text = (at: number, length: number): string => latin1(bytes.subarray(at, at + length));
  let end = bytes.length - 22;
  while (word(end) !== END) end--;
  const found: number[] = [];
  let at = word(end + 16);
  // In the 64-bit form, the number is in a longer record just before this one.
  if (at === 0xffffffff) at = word(word(end - 12) + 48);
  for (; word(at) === ENTRY; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    // A name has no checksum, but the member's own header repeats it.
    const header = word(at + 42);
    const isNamedAlike =
      header === 0xffffffff || text(header + 30, short(header + 26)) === text(at + 46, short(at + 28));
    if (!isNamedAlike) throw new Error("damaged name");
    found.push(word(at + 16));
  }
  if (at !== end && word(at) !== END_64) throw new Error("damaged directory");
  return found;
}

/** The members of a zip archive whose names have an `ending`, checked against their checksums. */
export function unzip(file: string, bytes: Uint8Array, ending: string): [string, Uint8Array][] {
  const remedy = "Copy or save it again.";
  try {
    const expected = checksums(bytes);
    const sums = new Map<string, number>();
    let [count, size] = [0, 0];
    const members = unzipSync(bytes, {
      filter({ name, originalSize }) {
        size += originalSize;
        checkWholeSize(file, size);
        if (count === expected.length) throw new Error("too many members");
        sums.set(name, expected[count++]);
        return name.endsWith(ending);
      },
    });
    if (count < expected.length) throw new Error("too few members");
    const damaged = Object.keys(members).find((name) => crc32(members[name]) !== sums.get(name));
    if (damaged) throw fileError(file, `it is damaged: the checksum (CRC-32) of ${quoted(damaged)} fails. ${remedy}`);
    return Object.entries(members);
  } catch (error) {
    throw error instanceof InputError ? error : fileError(file, `this zip archive is truncated or damaged. ${remedy}`);
  }
}
