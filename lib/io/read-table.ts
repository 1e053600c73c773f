import { closeSync, openSync, readSync, statSync } from "node:fs";
import { checkChoice, describe, InputError } from "../numerics/checks";
import { readHdf5 } from "./formats/hdf5";
import { readNpy } from "./formats/npy";
import { readSimulationTable } from "./formats/simulation";
import { readText } from "./formats/text";
import { fileError, type Table, type TableOptions, unreadable } from "./table";

/** The largest text or .npy file: 4096 s of two channels at 4096 Hz fit, as NumPy writes them with their times. */
const MAX_BYTES = 1.5e9;
const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n";

/** Formats that people bring, by how they begin, with the way out. */
const OTHER_FORMATS: [string, string][] = [
  ["PK\x03\x04", "a zip archive, such as .npz or .xlsx. Save the array with np.save, or the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["IGWD", 'a frame file. Convert it with GWpy: TimeSeries.read(file, channel).write("strain.hdf5")'],
  ["MATLAB 5", "a MATLAB file. Save it with -v7.3, or with writematrix"],
  ["PAR1", "a Parquet file. Save the table as CSV"],
  ["%PDF", "a PDF document, not a data file"],
  ["\xff\xfe\x00\x00", "UTF-32 text. Save it as UTF-8"],
];

function peek(file: string): { head: string; size: number } {
  try {
    const stats = statSync(file);
    // A pipe can be read only once, and opening one may wait for ever.
    if (!stats.isFile() && !stats.isDirectory()) throw new Error("it is a pipe or a device; save the data to a file");
    const descriptor = openSync(file, "r");
    try {
      const head = Buffer.alloc(1024);
      return { head: head.toString("latin1", 0, readSync(descriptor, head)), size: stats.size };
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** Reads a file of any known format. The content decides which, never the extension. */
export async function readTable(file: string, options: TableOptions): Promise<Table> {
  if (typeof file !== "string" || file === "")
    throw new InputError(`Expected the path of a file; got ${describe(file)}.`);
  if (options.decimal !== undefined) checkChoice("decimal mark", options.decimal, [".", ","]);
  const { head, size } = peek(file);
  if (size === 0) throw fileError(file, "the file is empty.");
  if (head.startsWith(HDF5_SIGNATURE) || head.startsWith(HDF5_SIGNATURE, 512)) return readHdf5(file);
  const other = OTHER_FORMATS.find(([signature]) => head.startsWith(signature));
  if (other) throw fileError(file, `this is ${other[1]}.`);
  if (size > MAX_BYTES) {
    const sizes = `${(size / 1e9).toFixed(2)} GB is past the limit of ${MAX_BYTES / 1e9} GB`;
    throw fileError(file, `${sizes} for text and .npy files. Cut it shorter, or save it as HDF5.`);
  }
  if (head.startsWith("\x93NUMPY")) return readNpy(file);
  if (/^(?:\xef\xbb\xbf)?\s*\{/.test(head)) return readSimulationTable(file);
  return readText(file, head.startsWith("\x1f\x8b"), options);
}
