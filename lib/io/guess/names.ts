/** What a column's name says that it holds. */
export interface Meaning {
  axis?: "time" | "frequency";
  /** Row numbers, which are not data. */
  isIndex?: boolean;
  part?: "re" | "im";
  /** The name without its part and unit, in lower case. */
  channel: string;
  unit?: string;
}

const DAY = 86_400;
const SECONDS: [RegExp, number][] = [
  [/^(?:s|secs?|seconds?|gps|gps ?s(?:econds)?)$/, 1],
  [/^(?:ms|msec|milliseconds?)$/, 1e-3],
  [/^(?:[uµμ]s|microseconds?)$/, 1e-6],
  [/^(?:ns|nanoseconds?)$/, 1e-9],
  [/^(?:min|minutes?)$/, 60],
  [/^(?:h|hr|hours?)$/, 3600],
  [/^(?:d|days?|mjd)$/, DAY],
  [/^(?:yr|years?)$/, 365.25 * DAY],
];

const TIME = /^(?:t|times?|timestamps?|gps|gpstimes?|timegps|sampletimes|timearray|seconds|sec|mjd)$/;
const FREQUENCY =
  /^(?:f|freqs?|frequency|frequencies|samplefrequencies|frequencyarray|hz|bins?|k|frequencybins?|freqbins?)$/;
const INDEX = /^(?:index|idx|row|id|n|no|sample|unnamed\d+)$/;
const CHANNEL = /^(?:(?:s|h|x|y|d|ch|chan|channel|det|detector|strain|signal|data)[12]?|[lvkg]1|hanford|livingston)$/;
const AMPLITUDE = /^(?:(?:strain|gw)?(?:amplitudes?|amps?|ampl)|a|h0|hs|h|strain)$/;
/** GWpy joins the two channels' names with three hyphens. */
const CROSS_SPECTRUM = /(?<![a-z])(?:c?psd|csd|cross[ _-]?(?:spec|power|corr)|coherenc|[ps]xy(?![a-z]))|\w---\w/i;
const PARTS = { re: /^(?:re|real)$/, im: /^(?:im|imag|imaginary)$/ };

const isDetector = (word: string): boolean => /^[hlvkg]1$/.test(word);

/** How many seconds a unit is, if it is a unit of time. */
export function secondsIn(unit: string): number | undefined {
  return SECONDS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
}

/** A unit of frequency as it is shown, if it is one. Only the prefix keeps its case, since mHz is not MHz. */
export function frequencyUnitOf(unit: string): string | undefined {
  const prefix = /^([nuµμmk]?)hz$/i.exec(unit)?.[1];
  if (prefix === undefined) return undefined;
  return `${prefix === "M" ? prefix : prefix.toLowerCase()}Hz`;
}

/** Reads the usual spellings: "Time (s)", "freq_Hz", "s1_re", "Re(H1)", "L1 imag", "s2Im" and the like. */
export function meaningOf(name: string): Meaning {
  const [, before = name, bracketed] = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/.exec(name.trim()) ?? [];
  const isPart = (word = "") => PARTS.re.test(word.toLowerCase()) || PARTS.im.test(word.toLowerCase());
  const holdsUnit = bracketed !== undefined && !isPart(before) && !isPart(bracketed);
  const spelled = (holdsUnit ? before : name).split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const words = spelled.map((word) => word.toLowerCase());
  const unit = holdsUnit ? bracketed.trim() : undefined;

  const last = spelled.at(-1) ?? "";
  const endsInUnit = words.length > 1 && (secondsIn(last) ?? frequencyUnitOf(last)) !== undefined;
  const stem = (endsInUnit ? words.slice(0, -1) : words).join("");
  const axisUnit = unit ?? (endsInUnit || /^(?:mjd|hz)$/.test(stem) ? last : undefined);
  if (TIME.test(stem)) return { axis: "time", channel: "", unit: axisUnit };
  if (FREQUENCY.test(stem)) return { axis: "frequency", channel: "", unit: /bin|^k$/.test(stem) ? "bins" : axisUnit };
  if (INDEX.test(words.join(""))) return { isIndex: true, channel: "" };

  const pieces = words.flatMap((word) => {
    const glued = /^(real|imag|re|im)(\w*\d|[hs])$/.exec(word) ?? /^(\w*\d|[hs])(real|imag|re|im)$/.exec(word);
    return glued ? glued.slice(1) : [word];
  });
  const part = (["re", "im"] as const).find((key) => pieces.some((piece) => PARTS[key].test(piece)));
  const named = pieces.filter((piece) => !isPart(piece) && piece !== "part");
  // "H1 strain" and "strain_H1" are both H1.
  const detector =
    named.length === 2 && named.some(isDetector) && named.includes("strain") ? named.filter(isDetector) : undefined;
  return { part, channel: (detector ?? named).join(""), unit };
}

export const isAmplitudeName = (name: string): boolean => AMPLITUDE.test(meaningOf(name).channel);

/** Whether a name says that complex values are a product of two transforms, and not one detector's. */
export const isCrossSpectrumName = (name: string): boolean => CROSS_SPECTRUM.test(name.replace(/^.*\//s, ""));

/** Whether a name promises times, frequencies or a detector's data. */
export function isDataName(name: string): boolean {
  const { axis, part, channel } = meaningOf(name);
  return Boolean(axis ?? part) || /^[shl][12]$/.test(channel);
}

/** Whether a name is one that a header of ours would hold. */
export function isKnownName(name: string): boolean {
  const { axis, isIndex, part, channel } = meaningOf(name);
  return Boolean(axis ?? isIndex ?? part) || CHANNEL.test(channel) || AMPLITUDE.test(channel);
}
