/** Where a band lies in frequency and in time, in its files' own units. */
import type { Inconsistency } from "../analysis/results";
import { LEAST_FIRST_BIN } from "../simulation/limits";
import type { BandInfo } from "./read-band";
import { frequencyText } from "./wording";

/** The first frequency in bins, unless the files leave it open or a power law could not start there. */
export function firstBinOf({ frequencies: { start, step, unit } }: BandInfo): number | undefined {
  return unit !== "bins" && start / step >= LEAST_FIRST_BIN ? start / step : undefined;
}

/** Times are on a series' own clock. For a spectrum they run from the start of its stretch: in seconds, or else as a fraction. */
export function timeAxisOf({ timeSeries, frequencies }: BandInfo): { start: number; duration: number; unit: string } {
  if (timeSeries) return { start: timeSeries.start, duration: timeSeries.duration, unit: "s" };
  return frequencies.unit === "Hz"
    ? { start: 0, duration: 1 / frequencies.step, unit: "s" }
    : { start: 0, duration: 1, unit: "" };
}

export function timeAt(fraction: number, band: BandInfo): number {
  const { start, duration } = timeAxisOf(band);
  return start + fraction * duration;
}

/** A time to a tenth of what the band resolves. */
export function timeText(time: number, band: BandInfo): string {
  const { duration, unit } = timeAxisOf(band);
  const decimals = Math.min(20, Math.max(0, Math.ceil(-Math.log10(duration / band.bins / 10))));
  if (band.timeSeries) return `${time.toFixed(decimals)} s`;
  return `${time.toFixed(decimals)} ${unit ? "s into" : "of the way through"} the stretch`;
}

export function placeText({ frequency, time }: Inconsistency, band: BandInfo): string {
  return time === undefined ? frequencyText(frequency, band.frequencies) : timeText(time, band);
}
