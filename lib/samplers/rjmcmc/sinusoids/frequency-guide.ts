import type { Random } from "../../../numerics/random";

/** The share of proposals that ignores what was learnt, so that every frequency stays within reach. */
const EVEN_SHARE = 0.3;
const SAMPLES_PER_CELL = 12;

/** The cell of a rising list of edges that holds `value`. */
function cellOf(edges: readonly number[], value: number): number {
  let [low, high] = [0, edges.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

function interpolate(from: readonly number[], to: readonly number[], value: number): number {
  const cell = cellOf(from, value);
  return to[cell] + ((to[cell + 1] - to[cell]) * (value - from[cell])) / (from[cell + 1] - from[cell]);
}

/**
 * Proposes frequencies where the chain has had them before. It is a histogram whose cells hold equal numbers of
 * samples, so it resolves the narrow peak of a loud source as well as the broad one of a faint source.
 */
export class FrequencyGuide {
  private readonly edges: number[];
  private readonly cumulative: number[];

  constructor(samples: readonly number[], bins: number) {
    const sorted = Float64Array.from(new Set(samples)).sort();
    this.edges = [-0.5, ...sorted.filter((_, index) => index % SAMPLES_PER_CELL === SAMPLES_PER_CELL / 2), bins - 0.5];
    const cells = this.edges.length - 1;
    this.cumulative = this.edges.map(
      (edge, index) => ((1 - EVEN_SHARE) * index) / cells + (EVEN_SHARE * (edge + 0.5)) / bins,
    );
  }

  private below(frequency: number): number {
    return Math.min(1, Math.max(0, interpolate(this.edges, this.cumulative, frequency)));
  }

  /** A frequency from the part of the guide between two limits, which may lie outside the band. */
  draw(random: Random, from: number = -Infinity, to: number = Infinity): number {
    const start = this.below(from);
    return interpolate(this.cumulative, this.edges, start + (this.below(to) - start) * random.uniform());
  }

  /** ln of the density with which `draw` gives this frequency. */
  lnDensity(frequency: number, from: number = -Infinity, to: number = Infinity): number {
    const { edges, cumulative } = this;
    const cell = cellOf(edges, frequency);
    const density = (cumulative[cell + 1] - cumulative[cell]) / (edges[cell + 1] - edges[cell]);
    return Math.log(density / (this.below(to) - this.below(from)));
  }
}
