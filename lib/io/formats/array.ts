import { type Column, fileError } from "../table";

const MOST_COLUMNS = 64;

/** Which dimension of an array runs over the samples: the longer one, so either orientation reads alike. */
export function arrayLayout(file: string, shape: number[]): { along: 0 | 1; length: number; width: number } {
  const along = shape.length === 2 && shape[1] > shape[0] && !(shape[0] >= 4 && shape[1] === 5) ? 1 : 0;
  const width = shape[1 - along] ?? 1;
  if (shape.length < 1 || shape.length > 2 || width > MOST_COLUMNS || shape.includes(0)) {
    throw fileError(file, `an array of shape (${shape.join(", ")}) is not a list of samples, or a few such lists.`);
  }
  return { along, length: shape[along], width };
}

/** NumPy makes a whole array complex, its frequencies too. A column with no imaginary part is real again. */
export function realIfPossible(column: Column): Column {
  const isReal = column.complex && column.read(0, column.length).every((value, i) => i % 2 === 0 || value === 0);
  if (!isReal) return column;
  return { ...column, complex: false, read: (from, to) => column.read(from, to).filter((_, i) => i % 2 === 0) };
}
