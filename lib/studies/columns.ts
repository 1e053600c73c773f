import type { Analysis } from "./plan";

export type ColumnType = "text" | "integer" | "float";
export type Cell = string | number | null;

/** The name and type of each column, in order. */
export type Columns = Record<string, ColumnType>;

/** What the analysis of one realization gave, by column name. */
export type Outcome = Record<string, Cell>;

/** Text fit for a cell: a row of the CSV is one line. */
export const oneLine = (text: string): string => text.replace(/\s+/g, " ");

/** The outcome of a realization that threw `error`. */
export function failureOf(error: unknown): Outcome {
  return { failure: oneLine((error instanceof Error && error.message) || String(error)) };
}

/** The columns that say which realization a row is. */
export const IDENTITY_COLUMNS: Readonly<Columns> = {
  population: "text",
  bins: "integer",
  density: "float",
  snr: "float",
  realization: "integer",
  seed: "integer",
};

export function columnsOf({ kind, models }: Analysis): Columns {
  const columns = { ...IDENTITY_COLUMNS };
  for (const model of models) Object.assign(columns, { [`lnB_${model}`]: "float", [`lnB_${model}_error`]: "float" });
  if (models.includes("sinusoids") || models.includes("hybrid")) columns.lnSum_off = "float";
  if (models.includes("hybrid")) columns.lnSum_on = "float";
  const ofKind: Columns =
    kind === "noisy"
      ? { verdict: "text", lead: "float", strength: "text" }
      : { kurtosis: "float", kurtosis_p: "float", ks: "float", ks_p: "float" };
  return { ...columns, ...ofKind, warnings: "text", failure: "text" };
}
