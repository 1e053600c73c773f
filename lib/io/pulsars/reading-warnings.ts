// What reading a pulsar array has to say: what it assumed, what it left out, and what looks wrong with the data.
import gammainc from "@stdlib/math-base-special-gammainc";
import type { PulsarArray } from "../../pulsars/array";
import type { Note } from "../../pulsars/noise-model";
import { cosineBetween } from "../../pulsars/physics";
import type { Reduced } from "../../pulsars/reduce";
import { printable } from "../table";

const MOST_LISTED = 40;
/** A reduced χ² is warned of if it is off by this factor, and chance would do that less often than `UNLIKELY`. */
const MISFIT = 1.5;
const UNLIKELY = 1e-5;
/** A position worked out for the equinox of 1950 is up to 0.7° off, and one from a name alone up to 1°. */
const SAME_PLACE = Math.cos((2 * Math.PI) / 180);

const KINDS: [RegExp, string][] = [
  [/ecorr/, "epoch noise"],
  [/band/i, "band noise"],
  [/group|sys/, "system noise"],
  [/(?:^|_)sw(?:_|$)|n_earth|solar/, "solar wind"],
  [/^(?:dm|chrom)/, "chromatic noise"],
];
const PARAMETER = /_(?:log10_\w+|gamma|idx|phase|epoch|t0|sign_param)$/;

function listed(items: string[]): string {
  const more = items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : "";
  return printable(items.slice(0, MOST_LISTED).join(", ")) + more;
}

/** One warning for each sentence, after the pulsars that it is about. */
export function noteWarnings(pulsars: { name: string; notes: Note[] }[]): string[] {
  return [...new Set(pulsars.flatMap(({ notes }) => notes.map(({ sentence }) => sentence)))].map((sentence) => {
    const about = pulsars.flatMap(({ name, notes }) => {
      const details = notes.filter((note) => note.sentence === sentence).map(({ detail }) => detail);
      return details.length === 0 ? [] : [details.some(Boolean) ? `${name} (${details.join(", ")})` : name];
    });
    return `${listed(about)}: ${sentence}`;
  });
}

/** The noise terms that a pulsar's `ignored` keys belong to, such as "band noise (band_noise_low)". */
export function unmodelledTerms({ name, ignored }: { name: string; ignored: string[] }) {
  const stems = ignored.map((key) =>
    (key.startsWith(`${name}_`) ? key.slice(name.length + 1) : key).replace(PARAMETER, ""),
  );
  return [...new Set(stems)].map((stem) => {
    const kind = KINDS.find(([pattern]) => pattern.test(ignored[stems.indexOf(stem)].replace(`${name}_`, "")))?.[1];
    return { pulsar: name, term: `${kind ?? "an unknown term"} (${printable(stem)})` };
  });
}

export function ignoredWarnings(keys: string[]): string[] {
  if (keys.length === 0) return [];
  return [
    "Noise that is left out of the model can pass for a signal, so compare the answer without the pulsars that have it. " +
      `These noise values were not understood, and so not used: ${listed([...new Set(keys)].map((key) => `"${key}"`))}.`,
  ];
}

export function misfitNotes({ chiSquared, freedom }: Reduced): Note[] {
  const ratio = chiSquared / freedom;
  const chance = gammainc(chiSquared / 2, freedom / 2, true, ratio > 1);
  if (chance > UNLIKELY || (ratio < MISFIT && ratio > 1 / MISFIT)) return [];
  const sentence =
    ratio > 1
      ? "The residuals scatter more than their errors and noise values allow, and the excess can pass for a signal."
      : "The residuals scatter less than their errors and noise values imply, which hides signals.";
  const remedy = "Check that the noise dictionary is the one for these data.";
  return [{ sentence: `${sentence} ${remedy}`, detail: `reduced χ² ${ratio.toPrecision(3)}` }];
}

/** Whether two pulsars' projections differ by far less than their errors, as independent data would not. */
function haveSameData({ precision, projection }: PulsarArray, a: number, b: number): boolean {
  const width = projection[a].length;
  let [difference, size] = [0, 0];
  for (let j = 0; j < width; j++) {
    const [one, other] = [a, b].map((pulsar) => projection[pulsar][j] / Math.sqrt(precision[pulsar][j * (width + 1)]));
    difference += (one - other) ** 2;
    size += one ** 2 + other ** 2;
  }
  return difference < 0.01 * Math.min(size, 2 * width);
}

/** The pairs that seem to be one pulsar: in one place, and with the same data or with a B name and a J name. */
export function findTwins(array: PulsarArray): { sameData: boolean; sentence: string }[] {
  const { names, positions } = array;
  // The pulsars of a cluster are told apart by a last letter.
  const letterOf = (name: string): string => /[A-Za-z]*$/.exec(name.slice(1, 40))?.[0] ?? "";
  return names.flatMap((name, a) =>
    names.slice(0, a).flatMap((other, b) => {
      if (cosineBetween(positions[a], positions[b]) < SAME_PLACE) return [];
      const sameData = haveSameData(array, a, b);
      const isRenamed = /^(?:BJ|JB)$/.test(name[0] + other[0]) && letterOf(name) === letterOf(other);
      if (!sameData && !isRenamed) return [];
      const why = sameData
        ? "have the same place and data, so they are"
        : "lie within 2°, and may be the B and J names of";
      const sentence = `${other} and ${name} ${why} one pulsar. Counted twice, its noise passes for a signal. Keep one of the two.`;
      return [{ sameData, sentence: printable(sentence) }];
    }),
  );
}

/** The warnings that need only the reduced array. */
export function arrayWarnings(array: PulsarArray): string[] {
  const sentence =
    "The red noise has a negative γ, so it rises with frequency, which is unphysical. " +
    'Fixed red noise is refused with these values; the default, "integrated", does not use them.';
  const pulsars = array.names.map((name, a) => {
    const gamma = array.redNoise?.[a].gamma ?? 0;
    return { name, notes: gamma < 0 ? [{ sentence, detail: `gamma = ${Number(gamma.toPrecision(3))}` }] : [] };
  });
  return [...findTwins(array).map((twin) => twin.sentence), ...noteWarnings(pulsars)];
}
