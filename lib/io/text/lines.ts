import { InputError } from "../../numerics/checks";
import { baseName, type FileProgress, fileError, pause, type Source } from "../table";

const CHUNK = 2 ** 20;
const LONGEST_LINE = 64 * CHUNK;

export function encodingOf(head: Uint8Array): string {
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

async function* bytesOf({ file, size, read }: Source, onProgress?: FileProgress): AsyncGenerator<Uint8Array> {
  let done = 0;
  const raw = new ReadableStream({
    async pull(stream) {
      if (done * CHUNK >= size) return stream.close();
      stream.enqueue(read(done * CHUNK, ++done * CHUNK));
      onProgress?.(`Reading ${baseName(file)}`, done, Math.ceil(size / CHUNK));
      if (size > CHUNK) await pause();
    },
  });
  const gzipped = read(0, 2).join() === "31,139";
  const reader = (gzipped ? raw.pipeThrough(new DecompressionStream("gzip")) : raw).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    if (!gzipped || error instanceof InputError) throw error;
    throw fileError(file, "the compressed data are truncated or damaged. Copy or download the file again.");
  }
}

/** The lines of a text file in batches, whatever its encoding and line endings, so that no file is held as one string. */
export async function* linesOf(source: Source, onProgress?: FileProgress): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  for await (const bytes of bytesOf(source, onProgress)) {
    const first = decoder === undefined;
    decoder ??= new TextDecoder(encodingOf(bytes));
    const text = decoder.decode(bytes, { stream: true });
    if (first && isBinary(text)) {
      const remedy = "Save it as one of those, or unpack it if it is one.";
      throw fileError(source.file, `this is not a text table, a NumPy file or an HDF5 file. ${remedy}`);
    }
    rest += text;
    if (rest.length > LONGEST_LINE) {
      throw fileError(source.file, "a line is over 64 MB long. Save the table with one row per sample, or as .npy.");
    }
    if (!/[\r\n]/.test(text)) continue;
    // A carriage return at the very end may be half of a CRLF, so it waits for the next chunk.
    const lines = rest.split(/\r*\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield lines;
  }
  yield [rest.replace("\x1a", "")];
}
