import { createHash } from "node:crypto";
import { logUniform } from "../../inference/priors/families";
import type { PulsarArray } from "../../pulsars/array";
import type { CompareArrayOptions } from "../../pulsars/compare-models";
import type { Settings } from "../../pulsars/settings";
import { literal } from "../literal";
import { type Provenance, software } from "../provenance";

/** Where an array came from. Its `code` makes the variable `array`. */
interface Origin extends Pick<Provenance, "inputs" | "options"> {
  code: string;
}

// Kept beside the arrays and not in them, so that a copy with an injection does not claim the files of the original.
const origins = new WeakMap<PulsarArray, Origin & { sha256: string }>();

function checksumOf({ names, positions, span, start, redNoise, precision, projection }: PulsarArray): string {
  const hash = createHash("sha256").update(JSON.stringify([names, positions, span, start, redNoise]));
  for (const values of [...precision, ...projection]) hash.update(Float64Array.from(values));
  return hash.digest("hex");
}

export function recordOrigin(array: PulsarArray, origin: Origin): void {
  origins.set(array, { ...origin, sha256: checksumOf(array) });
}

function originOf(array: PulsarArray): Origin {
  const [origin, sha256] = [origins.get(array), checksumOf(array)];
  if (origin?.sha256 === sha256) return origin;
  const code = "// This array was made or changed in code. To keep it, use pulsars.saveArray.";
  return { inputs: [{ name: "array", sha256 }], options: {}, code };
}

function priorsOf({ span }: PulsarArray, settings: Settings): Provenance["priors"] {
  const { models, priors, redNoise, backgroundFrequencies: bins, maxSinusoids } = settings;
  const mixture = { share: [0, 1], duty: bins > 1 ? logUniform(1 / bins, 1) : 1 };
  const hasSources = models.includes("sinusoids") || models.includes("hybrid");
  return {
    ...(redNoise === "integrated" && { "red noise": { log10A: [-20, -11], gamma: [0, 7] } }),
    backgrounds: { log10A: priors.log10A, gamma: priors.gamma, ...(models.includes("mixture") && mixture) },
    ...(hasSources && {
      sources: {
        log10Strain: priors.log10Strain,
        frequency: logUniform(0.5 / span, (bins + 0.5) / span),
        direction: "isotropic",
        maxSinusoids,
        countPrior: "geometric",
      },
    }),
  };
}

/** Of a run on an array, with the options that were `given` and the `settings` that they came to. */
export function arrayProvenance(array: PulsarArray, given: CompareArrayOptions, settings: Settings): Provenance {
  const { inputs, options: reading, code } = originOf(array);
  const { priors: _, rivals = false, ...inForce } = settings;
  const { redNoise = "integrated", strainLimits = false } = given;
  const { span, start, dispersionUnit } = array;
  const idle = { onProgress: undefined, signal: undefined, workers: undefined };
  const options = literal({ ...given, seed: settings.seed, ...idle });
  return {
    ...software(),
    inputs,
    options: {
      ...inForce,
      redNoise,
      rivals,
      strainLimits,
      span,
      start,
      ...(dispersionUnit && { dispersionUnit }),
      ...reading,
    },
    priors: priorsOf(array, settings),
    repeat: `${code}\nawait pulsars.${rivals ? "classify" : "compareModels"}(array, ${options});`,
  };
}
