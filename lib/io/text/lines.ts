import { createReadStream, statSync } from "node:fs";
import { basename } from "node:path";
import { pipeline } from "node:stream";
import { TextDecoder } from "node:util";
import { createGunzip } from "node:zlib";
import { type FileProgress, fileError } from "../table";

const CHUNK = 2 ** 20;

function encodingOf(head: Buffer): string {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const sample = head.subarray(0, 4096);
  // UTF-16 with no byte-order mark: digits and Latin letters leave every other byte zero.
  const zeros = [0, 1].map((parity) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (zeros[1] > sample.length / 4 && zeros[0] < sample.length / 16) return "utf-16le";
  if (zeros[0] > sample.length / 4 && zeros[1] < sample.length / 16) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(head, { stream: true });
    return "utf-8";
  } catch {
    // Digits and separators are the same in every code page, so a wrong guess can only garble a name.
    return "windows-1252";
  }
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, 4096).replace(/\s/g, "");
  return (sample.match(/\p{Cc}/gu)?.length ?? 0) > 0.03 * sample.length + 1;
}

async function* bytesOf(file: string, gzipped: boolean, onProgress?: FileProgress): AsyncGenerator<Buffer> {
  const megabytes = Math.ceil(statSync(file).size / CHUNK);
  const raw = createReadStream(file, { highWaterMark: CHUNK });
  // An error of either stream surfaces in the loop below, so the callback has nothing to do.
  const stream = gzipped ? pipeline(raw, createGunzip({ chunkSize: CHUNK }), () => {}) : raw;
  try {
    for await (const chunk of stream) {
      yield chunk;
      onProgress?.(`Reading ${basename(file)}`, Math.ceil(raw.bytesRead / CHUNK), megabytes);
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith("Z_")) throw error;
    throw fileError(file, "the compressed data are truncated or damaged. Copy or download the file again.");
  }
}

/** The lines of a text file in batches, whatever its encoding and line endings, so that no file is held as one string. */
export async function* linesOf(file: string, gzipped: boolean, onProgress?: FileProgress): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  for await (const bytes of bytesOf(file, gzipped, onProgress)) {
    const first = decoder === undefined;
    decoder ??= new TextDecoder(encodingOf(bytes));
    const text = rest + decoder.decode(bytes, { stream: true });
    if (first && isBinary(text)) {
      throw fileError(file, "this is not a text table, a NumPy .npy file or an HDF5 file. Save it as one of those.");
    }
    // A carriage return at the very end may be half of a CRLF, so it waits for the next chunk.
    const lines = text.split(/\r*\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    if (rest.length > CHUNK) throw fileError(file, "a line is over 1 MB long. Save the table with one row per sample.");
    yield lines;
  }
  yield [rest.replace("\x1a", "")];
}
