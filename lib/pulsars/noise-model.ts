// What the keys of a noise dictionary mean. The names are those of enterprise, enterprise_extensions and the releases.
import { InputError } from "../numerics/checks";
import { FREQUENCIES } from "./array";
import { DAY, exp10, type PowerLaw } from "./physics";
import type { Timing } from "./timing";

export const MAX_COMPONENTS = 500;
/** enterprise's default. */
export const COMPONENTS = 30;

/** Noise with a power-law spectrum on the pulsar's own span, times (1400 MHz / freq)^index. */
export interface ChromaticNoise extends PowerLaw {
  index: number;
  components: number;
  /** Whether its amplitude is in the unit of dispersion. */
  isDispersion: boolean;
}

/** What was assumed of one pulsar. Pulsars that share a `sentence` share a warning, each with its `detail`. */
export interface Note {
  sentence: string;
  detail?: string;
}

/** What the noise dictionary means for the arrival times. */
export interface NoiseModel {
  /** The residuals, with any dips taken out. */
  residuals: Float64Array;
  /** The white noise of each arrival time. */
  deviations: Float64Array;
  /** Groups of arrival times that share a further noise. */
  epochs: { members: number[]; deviation: number }[];
  chromatic: ChromaticNoise[];
  redNoise?: PowerLaw;
  notes: Note[];
  /** The keys that were not understood. */
  ignored: string[];
}

/** One pulsar's noise values, by their keys without its name. It remembers which have been read. */
class Dictionary {
  readonly notes: Note[] = [];
  readonly unread: Set<string>;
  readonly keys: string[];

  constructor(private readonly timing: Timing) {
    const { name, noise } = timing;
    this.unread = new Set(Object.keys(noise).filter((key) => noise[key] != null));
    this.keys = [...this.unread].flatMap((key) => (key.startsWith(`${name}_`) ? [key.slice(name.length + 1)] : []));
  }

  has = (key: string): boolean => this.timing.noise[`${this.timing.name}_${key}`] != null;
  skip = (key: string): boolean => this.unread.delete(`${this.timing.name}_${key}`);
  note = (sentence: string, detail?: string): number => this.notes.push({ sentence, detail });

  read(key: string, min: number, max: number, hint = ""): number {
    const fullKey = `${this.timing.name}_${key}`;
    const value = this.timing.noise[fullKey];
    this.skip(key);
    if (typeof value === "number" && value >= min && value <= max) return value;
    const fault = value == null ? `is missing${hint}` : `must be a number from ${min} to ${max}`;
    throw new InputError(
      `the noise value ${fullKey} ${fault}. Mend the dictionary, and give all of it with --noise FILE.`,
    );
  }

  seconds = (key: string, hint?: string): number => exp10(this.read(key, -100, 0, hint));

  powerLaw(term: string): PowerLaw | undefined {
    if (!this.has(`${term}_log10_A`) && !this.has(`${term}_gamma`)) return undefined;
    return { log10A: this.read(`${term}_log10_A`, -100, -8), gamma: this.read(`${term}_gamma`, -10, 10) };
  }

  /** The first group of each key that matches, once. */
  terms = (pattern: RegExp): string[] => [...new Set(this.keys.flatMap((key) => pattern.exec(key)?.[1] ?? []))];

  /** A term's chromatic index. One that was held fixed is in its name, or else is not in the dictionary at all. */
  index(term: string, usual: number): number {
    if (this.has(`${term}_idx`)) return this.read(`${term}_idx`, -20, 20);
    const named = /^(?:cn_|expd-)(-?\d+(?:\.\d+)?)/.exec(term);
    if (named) return Number(named[1]);
    this.note(`No chromatic index is given, so ${usual} was taken. The key PULSAR_TERM_idx sets another.`, term);
    return usual;
  }
}

function whiteNoise(values: Dictionary, { toaerrs }: Timing, backends: Map<string, number[]>): Float64Array {
  const deviations = new Float64Array(toaerrs.length);
  const hasEquads = values.terms(/(log10_(?:t2|tn)?equad)$/).length > 0;
  const strays = values.terms(/^(.+)_efac$/).filter((one) => !backends.has(one));
  const hint = strays.length > 0 ? `, and the column backend_flags has no ${strays.slice(0, 3).join(" or ")}` : "";
  for (const [backend, rows] of backends) {
    // A value with no backend is for the whole pulsar.
    const find = (...names: string[]): string[] => {
      const own = names.map((name) => `${backend}_${name}`).filter(values.has);
      return own.length > 0 ? own : names.filter(values.has);
    };
    const prefix = backend && `${backend}_`;
    const efac = values.read(find("efac")[0] ?? `${prefix}efac`, 1e-3, 1e3, hint);
    const equads = find("log10_t2equad", "log10_tnequad", "log10_equad");
    // A dictionary may do without equads, but one that has them for other backends may have lost this one's.
    if (equads.length === 0 && hasEquads) {
      values.seconds(`${prefix}log10_t2equad`, ", though other backends have an equad (-20 stands for none)");
    }
    const [insideKey, outsideKey] = [/_t2equad$/, /_(?:tn)?equad$/].map((end) => equads.find((key) => end.test(key)));
    const [inside, outside] = [insideKey, outsideKey].map((key) => (key ? values.seconds(key) : 0));
    if (outsideKey?.endsWith("_equad")) {
      values.note(
        "log10_equad was read as a tnequad, which efac does not scale, as in enterprise before 3.3. " +
          "If it follows tempo2 and PINT, rename it log10_t2equad.",
      );
    }
    for (const row of rows) deviations[row] = Math.hypot(efac * toaerrs[row], efac * inside, outside);
  }
  // Beside values for the whole pulsar, these would be for some other selection of arrival times.
  for (const stray of values.has("efac") ? [] : strays) {
    const keys = ["efac", "log10_t2equad", "log10_tnequad", "log10_equad", "log10_ecorr"];
    for (const key of keys) for (const form of ["", "basis_ecorr_"]) values.skip(`${form}${stray}_${key}`);
    values.note("These backends have noise values and no arrival times, so the values were not used.", stray);
  }
  return deviations;
}

/** Arrival times in groups within 1 s of the group's first, leaving out those that stand alone. */
function groupEpochs(toas: Float64Array, rows: number[]): number[][] {
  const groups: number[][] = [];
  for (const row of rows.toSorted((a, b) => toas[a] - toas[b])) {
    const latest = groups.at(-1);
    if (latest && toas[row] - toas[latest[0]] < 1) latest.push(row);
    else groups.push([row]);
  }
  return groups.filter((group) => group.length > 1);
}

function epochNoise(values: Dictionary, { toas }: Timing, backends: Map<string, number[]>): NoiseModel["epochs"] {
  const keysOf = (backend: string): string[] =>
    ["", "basis_ecorr_"].map((form) => `${form}${backend && `${backend}_`}log10_ecorr`).filter(values.has);
  // The epochs of a whole pulsar cut across its backends. They would overlap the backends' own, which take precedence.
  const byBackend = [...backends.keys()].some((backend) => backend && keysOf(backend).length > 0);
  return [...(byBackend ? backends : new Map([["", [...toas.keys()]]]))].flatMap(([backend, rows]) => {
    const [keys, groups] = [byBackend && !backend ? [] : keysOf(backend), groupEpochs(toas, rows)];
    if (keys.length === 0 && byBackend && groups.length > 0) {
      values.note("These backends have no ecorr, though others do, and were taken to have no epoch noise.", backend);
    }
    const deviation = Math.hypot(...keys.map((key) => values.seconds(key)));
    return keys.length > 0 ? groups.map((members) => ({ members, deviation })) : [];
  });
}

function chromaticNoise(values: Dictionary, usualCount?: number): ChromaticNoise[] {
  const scattering = values.terms(/^(chrom(?:atic)?_gp|cn_\d+(?:\.\d+)?_gp)_(?:log10_A|gamma)$/);
  return ["dm_gp", ...scattering].flatMap((term) => {
    const law = values.powerLaw(term);
    if (!law) return [];
    const isDispersion = term === "dm_gp";
    const countKey = [`${term}_components`, ...(isDispersion ? [] : ["chrom_components"])].find(values.has);
    const components = countKey ? Math.round(values.read(countKey, 1, MAX_COMPONENTS)) : (usualCount ?? COMPONENTS);
    if (!countKey) {
      const remedy = "To change that, pass --components N, or add the key PULSAR_TERM_components.";
      values.note(`No number of frequencies is given, so ${components} were taken. ${remedy}`, term);
    }
    return [{ ...law, components, isDispersion, index: isDispersion ? 2 : values.index(term, 4) }];
  });
}

function withoutDips(values: Dictionary, { toas, freqs, residuals }: Timing): Float64Array {
  const mended = residuals.slice();
  for (const dip of values.terms(/^((?:expd--?[\d.]+|dmexp)(?:_.*)?)_(?:log10_Amp|log10_tau|t0)$/)) {
    const sign = values.has(`${dip}_sign_param`) ? Math.sign(values.read(`${dip}_sign_param`, -1, 1)) : -1;
    const [depth, index] = [-sign * values.seconds(`${dip}_log10_Amp`), values.index(dip, 2)];
    const decay = exp10(values.read(`${dip}_log10_tau`, -10, 10)) * DAY;
    const onset = values.read(`${dip}_t0`, 0, 1e6) * DAY;
    toas.forEach((toa, row) => {
      const colour = index === 0 ? 0 : index * Math.log(1400 / freqs[row]);
      if (toa >= onset) mended[row] += depth * Math.exp(colour - (toa - onset) / decay);
    });
  }
  return mended;
}

function redNoise(values: Dictionary, { name, noise }: Timing): PowerLaw | undefined {
  const terms = ["rn", "red_noise", "rednoise"];
  for (const key of ["red", ...terms].map((term) => `${term}_components`).filter(values.has)) {
    const count = values.read(key, 0, 1e6);
    // EPTA's files repeat that number under the pulsar's bare name.
    if (noise[name] === count) values.unread.delete(name);
    if (count === FREQUENCIES) continue;
    const sentence = `Red noise is modelled on the array's lowest ${FREQUENCIES} frequencies, whatever number is given.`;
    values.note(sentence, `${key} = ${count}`);
  }
  return terms.reduce<PowerLaw | undefined>((law, term) => law ?? values.powerLaw(term), undefined);
}

/**
 * Reads a pulsar's noise dictionary. `components` is the number of frequencies of chromatic noise for which it gives
 * none. Throws an InputError that names what is missing or wrong.
 */
export function noiseModel(timing: Timing, components?: number): NoiseModel {
  const values = new Dictionary(timing);
  const backends = new Map(timing.backends.map((backend): [string, number[]] => [backend, []]));
  for (const [row, backend] of timing.backends.entries()) backends.get(backend)?.push(row);
  const model = {
    deviations: whiteNoise(values, timing, backends),
    epochs: epochNoise(values, timing, backends),
    chromatic: chromaticNoise(values, components),
    residuals: withoutDips(values, timing),
    redNoise: redNoise(values, timing),
  };
  // A number of frequencies is no noise by itself.
  for (const key of values.terms(/^(.*_components)$/)) values.skip(key);
  return { ...model, notes: values.notes, ignored: [...values.unread] };
}
