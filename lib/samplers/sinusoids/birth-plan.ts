import { logSumExp } from "../../numerics/log-space";
import type { Random } from "../../numerics/random";
import { drawFromPeak, peakDensity, peakWidth } from "./peak-shape";
import type { Scout } from "./scout";
import type { State } from "./state";

/** How much less often a sinusoid that the data insist on is offered for removal. */
const SECURE_WEIGHT = 0.05;
/** Births beside an existing sinusoid land within this many bins of it. */
const BESIDE = 1.2;
/** Typical evidences of a sinusoid that fits nothing, on the scale of a peak's: per bin, and sharing a loud source. */
const PER_BIN = 2;
const PER_SHARED_SOURCE = 12;

/** A frequency at which to aim proposals, and their share of all such proposals. */
export interface Landmark {
  frequency: number;
  width: number;
  share: number;
}

const chance = (lnWeight: number, threshold: number): number => 1 / (1 + Math.exp(threshold - lnWeight));

/** The ln weight at which a peak is as likely present as not, if `expected` sinusoids share the peaks and the rest. */
function findThreshold(lnWeights: number[], lnRest: number, expected: number): number {
  let low = lnRest - Math.log(expected);
  let high = logSumExp([...lnWeights, lnRest]) - Math.log(expected);
  while (high - low > 0.1 + 1e-12 * Math.abs(high)) {
    const middle = (low + high) / 2;
    let present = Math.exp(lnRest - middle);
    for (const lnWeight of lnWeights) present += chance(lnWeight, middle);
    if (present > expected) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * Where to add the sinusoid that takes the count to `count`, and which to remove on the way back. Traffic runs
 * through the sources that are marginal at this count: louder ones are always there, and fainter ones never. Any
 * plan gives the right answer; a good one gives it sooner.
 */
export class BirthPlan {
  /** The share of jumps that should split a source in two. */
  readonly splitShare: number;
  private readonly peaks: Landmark[] = [];
  private readonly sources: Landmark[];
  private readonly besideShare: number;
  private readonly flatShare: number;
  private readonly securePower: number;
  private readonly bins: number;

  constructor(scout: Scout, count: number, variance: number) {
    this.bins = scout.bins;
    const candidates = scout.candidates(count);
    const singles = scout.singles(count - 1);
    const gainOf = (power: number): number => power / (2 * variance);
    const sharing = singles.map(({ power }) => (PER_SHARED_SOURCE * gainOf(power)) / (gainOf(power) + 10));
    const flat = PER_BIN * this.bins;
    const beside = sharing.reduce((sum, value) => sum + value, 0);
    const lnWeights = candidates.map(({ power }) => gainOf(power) + Math.log(1.4 / (2 * gainOf(power) + 1)));
    const threshold = findThreshold(lnWeights, Math.log(flat + 2 * beside), count - 0.5);
    const trafficOf = (lnWeight: number): number => chance(lnWeight, threshold) * chance(threshold, lnWeight);

    const births = lnWeights.map(trafficOf);
    const allBirths = births.reduce((sum, value) => sum + value, (flat + beside) * Math.exp(-threshold) + 1e-300);
    let peakShare = 0;
    let loudestMarginal = 0;
    for (const [index, { frequency, power }] of candidates.entries()) {
      const share = (0.9 * births[index]) / allBirths;
      if (share < 0.005) continue;
      this.peaks.push({ frequency, width: peakWidth(power, variance), share });
      peakShare += share;
      loudestMarginal = Math.max(loudestMarginal, power);
    }
    this.besideShare = count > 1 ? (1 - peakShare) * (0.1 + (0.5 * beside) / (flat + beside)) : 0;
    this.flatShare = 1 - peakShare - this.besideShare;
    this.securePower = (Math.sqrt(loudestMarginal) + 3 * Math.sqrt(variance)) ** 2;

    const floor = (0.03 * allBirths) / singles.length;
    const splits = singles.map((single, i) => floor + trafficOf(gainOf(single.splitPower) + Math.log(sharing[i] / 2)));
    const allSplits = splits.reduce((sum, value) => sum + value, 0);
    this.splitShare = Math.min(0.7, allSplits / (allSplits + allBirths));
    this.sources = singles.map(({ frequency, power }, i) => ({
      frequency,
      width: peakWidth(power, variance),
      share: splits[i] / allSplits,
    }));
  }

  /** A source to split or merge; there is one if `splitShare` is positive. */
  drawLandmark(random: Random): Landmark {
    let choice = random.uniform();
    for (const source of this.sources) {
      choice -= source.share;
      if (choice < 0) return source;
    }
    return this.sources[0];
  }

  /** It may fall outside the band. */
  drawFrequency(state: State, random: Random): number {
    let choice = random.uniform() - this.besideShare;
    if (choice < 0) return state.frequency(random.below(state.count)) + BESIDE * (2 * random.uniform() - 1);
    for (const { frequency, width, share } of this.peaks) {
      choice -= share;
      if (choice < 0) return drawFromPeak(frequency, width, random);
    }
    return random.uniform() * this.bins - 0.5;
  }

  frequencyDensity(state: State, frequency: number): number {
    let density = this.flatShare / this.bins;
    const besideDensity = this.besideShare / (2 * BESIDE * state.count);
    for (let index = 0; index < state.count; index++) {
      if (Math.abs(frequency - state.frequency(index)) < BESIDE) density += besideDensity;
    }
    for (const peak of this.peaks) density += peak.share * peakDensity(frequency, peak.frequency, peak.width);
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
