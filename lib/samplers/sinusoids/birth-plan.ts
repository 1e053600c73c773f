import { logSumExp } from "../../numerics/log-space";
import type { Random } from "../../numerics/random";
import type { Candidate } from "./scout";
import type { State } from "./state";

/** How much less often a sinusoid that the data insist on is offered for removal. */
const SECURE_WEIGHT = 0.05;
/** Births beside an existing sinusoid land within this many bins of it. */
const BESIDE = +(process.env.BS ?? 1);
const DIFFUSE = +(process.env.DF ?? 2);
const SHARE = +(process.env.SH ?? 15);

/** Chances for candidates with these ln weights, with `lnRest` for all other places, that add up to `expected`. */
function occupancies(lnWeights: number[], lnRest: number, expected: number): { chances: number[]; rest: number } {
  const at = (threshold: number): number[] => lnWeights.map((lnWeight) => 1 / (1 + Math.exp(threshold - lnWeight)));
  let low = lnRest - Math.log(expected);
  let high = logSumExp([...lnWeights, lnRest]) - Math.log(expected);
  while (high - low > 0.1 + 1e-12 * Math.abs(high)) {
    const middle = (low + high) / 2;
    if (at(middle).reduce((sum, chance) => sum + chance, Math.exp(lnRest - middle)) > expected) low = middle;
    else high = middle;
  }
  return { chances: at(high), rest: Math.exp(lnRest - high) };
}

/**
 * Where to add the sinusoid that takes the count to `count`, and which to remove on the way back. Traffic runs
 * through the sources that are marginal at this count: louder ones are always there, and fainter ones never. Any
 * plan gives the right answer; a good one gives it sooner.
 */
export class BirthPlan {
  /** For each peak: its frequency, width and share of the births. */
  private readonly peaks: Float64Array;
  private readonly besideShare: number;
  private readonly flatShare: number;
  private readonly securePower: number;

  constructor(
    candidates: Candidate[],
    count: number,
    variance: number,
    private readonly bins: number,
  ) {
    const gains = candidates.map(({ power }) => power / (2 * variance));
    const flat = DIFFUSE * bins;
    const beside = SHARE * gains.slice(0, count).reduce((sum, gain) => sum + gain / (gain + 10), 0) * (1 - 1 / count);
    const lnWeights = gains.map((gain) => gain + Math.log(1.4 / (2 * gain + 1)));
    const { chances, rest } = occupancies(lnWeights, Math.log(flat + beside), count - 0.5);
    const traffic = chances.map((chance, i) => chance * (1 - chance) + (i === count - 1 ? 1e-9 : 0));
    const total = traffic.reduce((sum, value) => sum + value, rest);
    const peaks: number[] = [];
    let peakShare = 0;
    let loudestMarginal = 0;
    candidates.forEach(({ frequency, power }, i) => {
      const share = (0.9 * traffic[i]) / total;
      if (!(share > 0.005)) return;
      peaks.push(frequency, Math.min(0.35, 0.55 * Math.sqrt(variance / power)), share);
      peakShare += share;
      loudestMarginal = Math.max(loudestMarginal, power);
    });
    this.peaks = Float64Array.from(peaks);
    this.besideShare = count > 1 ? (1 - peakShare) * (0.1 + (0.8 * beside) / (flat + beside)) : 0;
    this.flatShare = 1 - peakShare - this.besideShare;
    this.securePower = (Math.sqrt(loudestMarginal) + 3 * Math.sqrt(variance)) ** 2;
  }

  /** It may fall outside the band. */
  drawFrequency(state: State, random: Random): number {
    let choice = random.uniform();
    const place = random.uniform();
    if (choice < this.besideShare) return state.frequency(random.below(state.count)) + BESIDE * (2 * place - 1);
    choice -= this.besideShare;
    const { peaks } = this;
    for (let i = 0; i < peaks.length; i += 3) {
      choice -= peaks[i + 2];
      // Student's t with two degrees of freedom, by its inverse distribution function.
      if (choice < 0) return peaks[i] + (peaks[i + 1] * (2 * place - 1)) / Math.sqrt(2 * place * (1 - place));
    }
    return place * this.bins - 0.5;
  }

  frequencyDensity(state: State, frequency: number): number {
    let density = this.flatShare / this.bins;
    for (let index = 0; index < state.count; index++) {
      if (Math.abs(frequency - state.frequency(index)) < BESIDE)
        density += this.besideShare / (2 * BESIDE * state.count);
    }
    const { peaks } = this;
    for (let i = 0; i < peaks.length; i += 3) {
      const offset = (frequency - peaks[i]) / peaks[i + 1];
      const spread = 2 + offset * offset;
      density += peaks[i + 2] / (peaks[i + 1] * spread * Math.sqrt(spread));
    }
    return density;
  }

  drawVictim(state: State, random: Random): number {
    let choice = random.uniform() * this.totalDeathWeight(state);
    let index = 0;
    for (; index < state.count - 1; index++) {
      choice -= this.deathWeight(state, index);
      if (choice < 0) break;
    }
    return index;
  }

  deathChance(state: State, index: number): number {
    return this.deathWeight(state, index) / this.totalDeathWeight(state);
  }

  private deathWeight(state: State, index: number): number {
    return state.power(index) < this.securePower || state.clearance(index) < BESIDE ? 1 : SECURE_WEIGHT;
  }

  private totalDeathWeight(state: State): number {
    let total = 0;
    for (let index = 0; index < state.count; index++) total += this.deathWeight(state, index);
    return total;
  }
}
