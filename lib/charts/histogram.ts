import { rounded } from "./frame";

export interface HistogramBar {
  from: number;
  to: number;
  /** The bar's share of the `total`, per unit of the variable. */
  density: number;
}

/** The smallest and largest value, moved apart if they are equal. */
export function extent(values: ArrayLike<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return low < high ? [low, high] : [low - 0.5, high + 0.5];
}

/** Equal bars over `range`. Values outside it count towards the total but fall in no bar. */
export function histogram(
  values: ArrayLike<number>,
  range: readonly [number, number],
  bars: number,
  total = values.length,
): HistogramBar[] {
  const [low, high] = range;
  const width = (high - low) / bars;
  const counts = new Array<number>(bars).fill(0);
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= low && values[i] <= high) counts[Math.min(bars - 1, Math.floor((values[i] - low) / width))]++;
  }
  return counts.map((count, i) => ({
    from: rounded(low + i * width),
    to: rounded(low + (i + 1) * width),
    density: rounded(count / total / width),
  }));
}
