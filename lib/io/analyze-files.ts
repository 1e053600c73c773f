import type { ClassifyOptions } from "../analysis/classify";
import type { CompareOptions } from "../analysis/results";
import { COMPARE_OPTIONS, resolveSettings, type Settings } from "../analysis/settings";
import { furtherPriors, matchedSettings } from "../analysis/weigh";
import { DetectorPair, PureSignal } from "../models/observation";
import { checkKeys } from "../numerics/checks";
import { analyzeBand, type FileAnalysis } from "./analyze-band";
import { firstBinOf } from "./band-axes";
import { readBand } from "./disk";
import { literal } from "./literal";
import { READ_OPTIONS, type ReadOptions } from "./options";
import { inputsOf, namer, type Provenance, software } from "./provenance";
import type { Band } from "./read-band";

/** How to read the files, and how to compare the models. Priors apply to the data after scaling, and not to the answer. */
export interface AnalyzeOptions extends ReadOptions, CompareOptions<string>, Pick<ClassifyOptions, "simulations"> {}

/** With more bins than this, the comparison takes long enough to be announced. */
const QUICK_BINS = 512;

/** The models and priors that a band's comparison has. One channel always has the same three models. */
export function comparisonSettings({ s1, s2 }: Band, options: CompareOptions<string>): Settings {
  if (s2) return resolveSettings(new DetectorPair({ s1, s2 }), options);
  return resolveSettings(new PureSignal(s1), { ...options, models: ["gaussian", "mixture", "student"] });
}

function priorsOf({ channels, models, priors, countPrior }: Settings): Record<string, unknown> {
  const ofBackgrounds = models.flatMap(({ background }) =>
    priors.of(background).map(({ input }, i) => [Object.keys(background.parameters)[i], input]),
  );
  const { noiseVariance, amplitude, maxSinusoids } = priors;
  return {
    ...(channels.hasNoise && { noiseVariance: noiseVariance.input }),
    ...Object.fromEntries(ofBackgrounds),
    ...(models.some((model) => model.hasSinusoids) && { amplitude: amplitude.input, maxSinusoids, countPrior }),
  };
}

function provenanceOf(files: string[], band: Band, { onProgress: _, ...given }: AnalyzeOptions): Provenance {
  const settings = comparisonSettings(band, given);
  const { seed, tolerance, method, matched, models, channels } = settings;
  const { frequencies, bins, timeSeries } = band;
  const nameOf = namer(files);
  return {
    ...software(),
    inputs: inputsOf(files, nameOf),
    options: {
      seed,
      tolerance,
      simulations: given.simulations ?? 0,
      models: models.map(({ name }) => name),
      method,
      matched,
      band: given.band ?? [frequencies.start, frequencies.start + bins * frequencies.step],
      scale: band.scale,
      channels: band.channels.map(({ name }) => name),
      ...(given.columns && { columns: given.columns }),
      ...(given.decimal && { decimal: given.decimal }),
      ...(timeSeries && {
        sampleRate: timeSeries.sampleRate,
        span: given.span ?? [timeSeries.start, timeSeries.start + timeSeries.duration],
        taper: timeSeries.taper,
      }),
    },
    priors: {
      answer: { ...priorsOf(matchedSettings(channels, {})), ...furtherPriors(bins, firstBinOf(band)) },
      comparison: priorsOf(settings),
    },
    repeat: `await analyzeFiles(${literal(files.map(nameOf))}, ${literal({ ...given, seed })});`,
  };
}

/**
 * Is the signal in these files stochastic? Reads them as `readBand` does. `answer` is that of `classify`. The other fields
 * are those of `compareModels` for two channels, and of `compareSignalModels` for one. The models assume co-located
 * detectors and a band narrow enough for the noise to be white.
 *
 * @example (await analyzeFiles(["H1.hdf5", "L1.hdf5"], { band: [150, 151] })).answer.label
 */
export async function analyzeFiles(
  files: string | readonly string[],
  options: AnalyzeOptions = {},
): Promise<FileAnalysis & { provenance: Provenance }> {
  checkKeys("analyzeFiles", options, [...READ_OPTIONS, ...COMPARE_OPTIONS, "simulations"]);
  const { seed, tolerance, priors, matched, countPrior, models, method, simulations, ...reading } = options;
  const band = await readBand(files, reading);
  const provenance = provenanceOf([files].flat(), band, options);
  if (band.s2 && band.bins > QUICK_BINS) reading.onProgress?.(`Comparing the models in ${band.bins} bins`, 0, 1);
  const onProgress = (done: number, total: number) => reading.onProgress?.("Simulating false alarms", done, total);
  const choices = { seed, tolerance, priors, matched, countPrior, models, method, simulations, onProgress };
  return { ...analyzeBand(band, choices), provenance };
}
