import { zipSync } from "fflate";
import { checkArray, countFault, type PulsarArray } from "../../pulsars/array";
import { NPY_SIGNATURE, readNpz } from "../formats/numpy";
import { replaceFile } from "../replace-file";
import { fileError, printable } from "../table";

const FORMAT_VERSION = 1;
const KEYS = "names, positions, span, start, precision and projection";

/** The reduced array in the bytes of an .npz file. */
export function readReduced(file: string, bytes: Uint8Array): PulsarArray {
  const members = readNpz(file, bytes);
  const member = (key: string) => {
    const found = members.get(key);
    if (!found) throw fileError(file, `it has no array "${key}". A reduced pulsar array holds ${KEYS}.`);
    return found;
  };
  const numbers = (key: string, shape: number[]): Float64Array => {
    const found = member(key);
    if (String(found.shape) === String(shape) || String([found.shape, shape]) === "1,") return found.numbers();
    throw fileError(file, `${key} has the shape (${found.shape.join(", ")}), and needs (${shape.join(", ")}).`);
  };
  if (members.has("format_version") && numbers("format_version", [])[0] > FORMAT_VERSION) {
    throw fileError(file, "a later version of gw-stochastic wrote it. Update the package.");
  }
  const fault = countFault(member("names").size);
  if (fault) throw fileError(file, fault);
  const names = member("names").strings();
  const byPulsar = (key: string, shape: number[]): Float64Array[] => {
    const values = numbers(key, [names.length, ...shape]);
    const size = values.length / names.length;
    return names.map((_, a) => values.slice(a * size, (a + 1) * size));
  };
  const width = member("projection").shape.at(-1) ?? 0;
  const array: PulsarArray = {
    names,
    positions: byPulsar("positions", [3]).map((position) => [...position]),
    span: numbers("span", [])[0],
    start: numbers("start", [])[0],
    projection: byPulsar("projection", [width]),
    precision: byPulsar("precision", [width, width]),
  };
  if (members.has("red_log10_A") || members.has("red_gamma")) {
    const [amplitudes, slopes] = ["red_log10_A", "red_gamma"].map((key) => numbers(key, [names.length]));
    array.redNoise = names.map((_, a) => ({ log10A: amplitudes[a], gamma: slopes[a] }));
  }
  const texts = (key: string): string[] => member(key).strings().map(printable);
  if (members.has("warnings")) array.warnings = texts("warnings");
  if (members.has("unmodelled")) {
    const pairs = texts("unmodelled");
    if (pairs.length % 2 === 1) throw fileError(file, "unmodelled needs a pulsar and a term in each row.");
    array.unmodelled = pairs.flatMap((pulsar, i) => (i % 2 === 0 ? [{ pulsar, term: pairs[i + 1] }] : []));
  }
  const [unit] = members.has("dispersion_unit") ? texts("dispersion_unit") : [];
  if (unit === "enterprise" || unit === "temponest") array.dispersionUnit = unit;
  if (members.has("simulated") && numbers("simulated", [])[0] === 1) array.isSimulated = true;
  checkArray(array, file);
  return array;
}

function npy(type: string, shape: number[], values: Float64Array | Uint32Array): Uint8Array {
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(" ")}), }`;
  const header = `${NPY_SIGNATURE}\x01\x00\x76\x00${text.padEnd(0x75)}\n`;
  return Buffer.concat([Buffer.from(header, "latin1"), new Uint8Array(values.buffer)]);
}

function npyOfTexts(shape: number[], texts: string[]): Uint8Array {
  const letters = texts.map((text) => Array.from(text, (letter) => letter.codePointAt(0) ?? 0));
  const longest = letters.reduce((most, { length }) => Math.max(most, length), 1);
  const padded = new Uint32Array(longest * texts.length);
  for (const [i, text] of letters.entries()) padded.set(text, i * longest);
  return npy(`<U${longest}`, shape, padded);
}

/** The extension also keeps a slip of the hand from replacing a pulsar's file. */
export function checkArrayName(file: string): void {
  if (!String(file).endsWith(".npz")) throw fileError(file, "a reduced array is saved under a name that ends in .npz.");
}

/**
 * Saves a reduced array as an .npz file, which `readArray` and NumPy read.
 *
 * @example pulsars.saveArray("epta.npz", await pulsars.readArray("epta-dr2/"))
 */
export function saveArray(file: string, array: PulsarArray): void {
  checkArrayName(file);
  checkArray(array);
  const { names, redNoise, warnings, unmodelled, dispersionUnit } = array;
  const width = array.projection[0].length;
  const numbers = (shape: number[], rows: readonly Iterable<number>[]): Uint8Array =>
    npy("<f8", shape, Float64Array.from(rows.flatMap((row) => [...row])));
  const members = {
    "format_version.npy": numbers([], [[FORMAT_VERSION]]),
    "names.npy": npyOfTexts([names.length], names),
    "positions.npy": numbers([names.length, 3], array.positions),
    "span.npy": numbers([], [[array.span]]),
    "start.npy": numbers([], [[array.start]]),
    "precision.npy": numbers([names.length, width, width], array.precision),
    "projection.npy": numbers([names.length, width], array.projection),
    ...(redNoise && {
      "red_log10_A.npy": numbers([names.length], [redNoise.map((law) => law.log10A)]),
      "red_gamma.npy": numbers([names.length], [redNoise.map((law) => law.gamma)]),
    }),
    ...(dispersionUnit && { "dispersion_unit.npy": npyOfTexts([], [dispersionUnit]) }),
    ...(array.isSimulated && { "simulated.npy": numbers([], [[1]]) }),
    ...(warnings && { "warnings.npy": npyOfTexts([warnings.length], warnings) }),
    ...(unmodelled && {
      "unmodelled.npy": npyOfTexts(
        [unmodelled.length, 2],
        unmodelled.flatMap(({ pulsar, term }) => [pulsar, term]),
      ),
    }),
  };
  // A fixed date gives the same array the same checksum.
  replaceFile(file, zipSync(members, { mtime: new Date(2000, 0, 1) }));
}
