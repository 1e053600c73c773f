// A real array's result takes minutes, and a validation an hour, so a stored one cannot be checked by doing it again. It
// records a few seeded numbers instead, which pass through the simulation, the likelihood, the priors and the moves.
import type { Position } from "./sampler/chain";
import { type ChainOutput, parametersOf, runJob } from "./sampler/jobs";
import type { BackgroundKind } from "./sampler/parameters";
import type { RedNoiseSum } from "./sampler/red-noise";
import { resolveSettings } from "./settings";
import { simulateArray } from "./simulate";

/** Where short chains of each kind of model end, on one small array. */
export function fingerprint(): number[] {
  const array = simulateArray({ pulsars: 3, frequencies: 2, background: { log10A: -14 } });
  const parameters = parametersOf(array, resolveSettings(array, {}, true));
  const guides = { background: [], source: [] };
  const bare: Position = { red: new Int32Array(3), background: undefined, sources: [] };
  const pinned = { level: { count: 0, pinned: bare }, guides, redGuides: [], position: bare };
  const noise = runJob(parameters, 1, { name: "sum", label: "", input: pinned }) as RedNoiseSum;
  const ends = (kind: BackgroundKind, sources: number[][]): number[] => {
    const isMixture = kind === "mixture";
    const background = { kind, cube: new Array(isMixture ? 4 : 2).fill(0.5), loud: isMixture ? [true, false] : [] };
    const level = { background: kind, count: sources.length, hasLine: sources[0]?.length === 3 };
    const input = { level, guides, redGuides: [noise.cumulative], position: { ...bare, background, sources } };
    const job = { name: "settle", label: kind, input: { ...input, isPilot: false } } as const;
    const { position, draws } = runJob(parameters, 1, job) as ChainOutput;
    const strains = position.sources.map((cube) => parameters.source(cube).log10Strain);
    return [parameters.background(position.background ?? background).log10A, ...strains, ...draws[0].snrs];
  };
  return [
    noise.lnEvidence,
    ...ends("gaussian", [[0.5, 0.5, 0.5, 0.5]]),
    ...ends("common", [[0.5, 0.5, 0.5]]),
    ...(["mixture", "clock", "ephemeris"] as const).flatMap((kind) => ends(kind, [])),
  ].map((value) => Number(value.toFixed(5)));
}

/** Whether this code gives the fingerprint that a result was stored with, but for rounding. */
export const isCurrent = (stored: readonly number[] | undefined): boolean =>
  fingerprint().every((value, i) => Math.abs(value - (stored?.[i] ?? Number.NaN)) < 1e-4);
