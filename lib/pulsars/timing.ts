import { InputError } from "../numerics/checks";
import { isDirection } from "./array";

const MAX_ARRIVAL_TIMES = 100_000;

/** One pulsar's timing data, as enterprise and discovery hold them. Times are in seconds and frequencies in MHz. */
export interface Timing {
  name: string;
  position: number[];
  toas: Float64Array;
  residuals: Float64Array;
  toaerrs: Float64Array;
  freqs: Float64Array;
  backends: string[];
  /** The columns of the timing model's design matrix. */
  design: Float64Array[];
  /** The names of the tim file's flags. */
  flags?: string[];
  /** The noise dictionary, whose keys begin with the pulsar's name. */
  noise: Record<string, unknown>;
}

export function checkArrivalCount(count: number): void {
  if (count <= MAX_ARRIVAL_TIMES) return;
  throw new InputError(`${count} arrival times are past the limit of ${MAX_ARRIVAL_TIMES}. Average them by epoch.`);
}

/** A wideband arrival time comes with a measured dispersion, which its timing and noise models depend on. */
export function checkNarrowband({ name, flags = [], noise }: Timing): void {
  const isWideband = (key: string): boolean => noise[key] != null && /_(?:dmefac|log10_dmequad|dmjump)$/.test(key);
  const sign = flags.includes("pp_dm") ? "the flag -pp_dm" : Object.keys(noise).find(isWideband);
  if (!sign) return;
  throw new InputError(
    `${name} has wideband data (${sign}), whose measurements of dispersion cannot be modelled here. ` +
      "Use the release's narrowband files and their noise dictionary, or leave this pulsar out.",
  );
}

/** Throws an InputError that names the column and the row, unless the data can be reduced. */
export function checkTiming({ name, position, design, toas, residuals, toaerrs, freqs }: Timing): void {
  const columns = { toas, residuals, toaerrs, freqs };
  if (toas.length <= design.length) {
    throw new InputError(
      `${toas.length} arrival times are too few for ${design.length} parameters of the timing model.`,
    );
  }
  if (!isDirection(position)) throw new InputError(`the position "pos" of ${name} must be a unit vector.`);
  const refuseRow = (column: string, row: number, what: string): void => {
    if (row >= 0) throw new InputError(`${column} is ${what} in row ${row}. Remove that arrival time.`);
  };
  for (const [column, values] of [...Object.entries(columns), ...design.map((one, j) => [`Mmat_${j}`, one] as const)]) {
    // An arrival time may be referred to infinite frequency.
    const row = values.findIndex((value) => (column === "freqs" ? Number.isNaN(value) : !Number.isFinite(value)));
    refuseRow(column, row, "NaN, infinite or missing");
  }
  for (const [column, values] of Object.entries({ toaerrs, freqs })) {
    const row = values.findIndex((value) => value <= 0);
    refuseRow(column, row, "not above 0");
  }
}
