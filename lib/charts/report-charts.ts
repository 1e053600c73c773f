import type { FileAnalysis } from "../io/analyze-band";
import { bandPower, frequencyAxisOf } from "./band-power";
import { bayesFactors, evidenceByCount } from "./bayes-factors";
import { chartOf } from "./frame";
import { signalFits } from "./signal-fits";
import { crossPower } from "./spectra";
import type { Chart } from "./theme";

/** The charts that go with the answer, and those of the paper's comparison. */
export function chartsByPart(analysis: FileAnalysis): [answer: Chart[], comparison: Chart[]] {
  const { band, answer } = analysis;
  const { inconsistency, resolved, bursts, domain } = answer;
  const misfitTime = inconsistency?.time;
  const lines = inconsistency && misfitTime === undefined ? [inconsistency] : resolved;
  const data = [bandPower(band, { marks: lines.map(({ frequency }) => frequency) })];
  if (domain === "time" || misfitTime !== undefined) {
    const marks = misfitTime === undefined ? bursts.map(({ time }) => time) : [misfitTime];
    data.push(bandPower(band, { domain: "time", marks }));
  }
  const compared = [bayesFactors(analysis)];
  if (analysis.kind === "signal") return [data, [...compared, signalFits(band.s1, analysis)]];
  const { posterior, sources, lnBayesByCount } = analysis;
  if (posterior && band.s2 && sources.length > 0) {
    compared.push(crossPower({ s1: band.s1, s2: band.s2 }, posterior, { frequencyAxis: frequencyAxisOf(band) }));
  }
  if (lnBayesByCount.backgroundOff.length > 1) compared.push(evidenceByCount(analysis));
  return [data, compared];
}

/**
 * The charts of a result of `analyzeFiles`, as its report has them.
 *
 * @example for (const chart of reportCharts(await analyzeFiles("spectra.csv"))) await show(chart)
 */
export function reportCharts(analysis: FileAnalysis): Chart[] {
  return chartsByPart(analysis)
    .flat()
    .map((chart) => chartOf(analysis, chart));
}
