// Before any bridge is built, a chain settles in every level. A pilot run comes first. It starts with the signal loud and
// the red noise quiet, so it finds the loud mode if there is one; the faint mode is known, since it is noise. What the
// pilots and scans find stays in the guides for good, and the joint move then weighs the modes against each other.
import { RIVALS, resolvePriors, type Settings } from "../settings";
import type { Draw, Position } from "./chain";
import { type GuideFit, guideToPeaks } from "./guides";
import type { ChainInput } from "./jobs";
import { type Dispatch, Explored, type Levels } from "./levels";
import { type BackgroundKind, type BackgroundPoint, isLine } from "./parameters";
import { bestRedNoise, type RedNoiseSum } from "./red-noise";
import type { Candidates } from "./scan";
import { AUDIBLE_SNR, SCAN, SEARCH } from "./tuning";

/** Where a new part starts on its cube if nothing better is known: too faint to matter. */
const FAINT = 0.02;
/** Sources this close on the cube, in frequency and in strain, are in one peak. */
const SAME_PEAK = 0.03;
/** About how many sweeps a sum or a scan costs. */
const SUM_SWEEPS = 100;

/** A level after its pilot run, with a typical point of that run and the posterior of red noise there. */
interface Pilot {
  level: Explored;
  typical: Position;
  sum: RedNoiseSum;
  /** The pilots whose modes this level has too. */
  relatives: Pilot[];
  /** Of backgrounds beneath its loud sources. */
  survey?: Survey;
}

/** What a scan of backgrounds found: a guide to them, and a loud one with the posterior of red noise beside it. */
interface Survey {
  guide: GuideFit;
  position: Position;
  sum: RedNoiseSum;
  lnEvidence: number;
}

const pinnedAt = (position: Position): ChainInput => ({
  level: { count: 0, pinned: position },
  guides: { background: [], source: [] },
  redGuides: [],
  position,
});

const faintestSnr = (level: Explored): number => level.median(({ snrs }) => Math.min(...snrs));

/** The draw with the median amplitude. */
const middle = (draws: readonly Draw[]): Draw =>
  draws.toSorted((a, b) => (a.background?.cube[0] ?? 0) - (b.background?.cube[0] ?? 0))[draws.length >> 1];

export async function explore(pulsars: number, settings: Settings, dispatch: Dispatch): Promise<Levels> {
  const { models, maxSinusoids, backgroundFrequencies, redNoise, rivals } = settings;
  const needs = (...some: Settings["models"]): boolean => some.some((model) => models.includes(model));
  const { gamma } = resolvePriors(settings.priors);
  const isSlopeFree = gamma.upper > gamma.lower;
  const isRedFree = redNoise === "integrated";
  const bare: Position = { red: new Int32Array(pulsars), background: undefined, sources: [] };
  const sumAt = (name: string, position: Position) => dispatch("sum", name, pinnedAt(position), SUM_SWEEPS);
  const scanAt = (name: string, position: Position) => dispatch("scan", name, pinnedAt(position), SUM_SWEEPS);
  const noiseSum = await sumAt("noise", bare);
  const redGuidesOf = (sums: RedNoiseSum[]): Float64Array[] =>
    isRedFree ? [...new Set([noiseSum, ...sums])].map(({ cumulative }) => cumulative) : [];

  async function run(level: Explored, stage: "pilot" | "settle"): Promise<void> {
    const input = { ...level.input, isPilot: stage === "pilot" };
    level.restart(await dispatch("settle", `${level.name} ${stage}`, input, SEARCH.sweeps));
  }

  async function pilot(name: string, start: Position, relatives: Pilot[], found?: Candidates): Promise<Pilot> {
    const { background, sources } = start;
    const model = { background: background?.kind, count: sources.length, hasLine: sources.some(isLine) };
    const level = new Explored(name, model, start, redGuidesOf(relatives.map(({ sum }) => sum)), isSlopeFree);
    if (found?.peaks.length) level.landmarks.source.push(guideToPeaks(found.peaks));
    await run(level, "pilot");
    // The later draws may have left the loud mode.
    const typical = { ...level.position, ...middle(level.draws.slice(0, level.draws.length / 2)) };
    const isNew = isRedFree && (sources.length === 0 || Math.min(...typical.snrs) > AUDIBLE_SNR);
    const sum = isNew ? await sumAt(`${name} pilot`, typical) : (relatives.at(0)?.sum ?? noiseSum);
    return { level, typical, sum, relatives };
  }

  const alone = (kind: BackgroundKind, cube: readonly number[]): Position => ({
    ...bare,
    background: { kind, cube, loud: [] },
  });
  const beside = (start: Position, found?: Candidates, faint: number[] = [0.5, FAINT, 0.5, 0.5]): Position => ({
    ...start,
    sources: [...start.sources, found?.peaks.at(0)?.cube ?? faint],
    red: found?.red ?? start.red,
  });

  async function survey(name: string, sources: Position["sources"]): Promise<Survey> {
    const { peaks, loudest, lnEvidence } = await dispatch(
      "scanBackground",
      name,
      pinnedAt({ ...bare, sources }),
      SUM_SWEEPS,
    );
    const position = { ...alone("gaussian", loudest), sources };
    const sum = await sumAt(name, position);
    return { guide: guideToPeaks(peaks), position: { ...position, red: sum.best }, sum, lnEvidence };
  }

  const [common, clock, ephemeris, bareScan, bareSurvey] = await Promise.all([
    pilot("common", alone("common", [0.5, 0.5]), []),
    rivals && pilot("clock", alone("clock", [0.5, 0.5]), []),
    rivals && pilot("ephemeris", alone("ephemeris", [0.5, 0.5]), []),
    needs("sinusoids", "hybrid") ? scanAt("noise", bare) : undefined,
    isRedFree ? survey("backgrounds", []) : undefined,
  ]);
  const cube = common.typical.background?.cube ?? [];
  const [gaussian, commonScan] = await Promise.all([
    needs("gaussian", "mixture", "hybrid") ? pilot("gaussian", alone("gaussian", cube), [common]) : undefined,
    needs("mixture", "hybrid") ? scanAt("common", common.typical) : undefined,
  ]);

  /** Each peak of the scan needs other red noise, and so is a mode of its own. */
  function scout(): Promise<Pilot[]> {
    const found = isRedFree ? bareScan?.source : undefined;
    if (!found) return Promise.resolve([]);
    return Promise.all(
      found.peaks.slice(1, 1 + SCAN.scouts).map((peak, i) => {
        const only = { ...found, peaks: [peak], red: peak.red };
        return pilot(`peak ${i + 2}`, beside(bare, only), [], only);
      }),
    );
  }

  /** The scouts that found something worth keeping, and not what another did. */
  function otherModes(scouts: Pilot[], first: Pilot): Pilot[] {
    const heard = scouts.filter(
      ({ sum }) => sum !== noiseSum && sum.lnEvidence > first.sum.lnEvidence - SCAN.lnHopeless,
    );
    const areAlike = (one: Pilot, other: Pilot): boolean =>
      [0, 1].every((axis) => Math.abs(one.typical.sources[0][axis] - other.typical.sources[0][axis]) < SAME_PEAK);
    return heard.filter((one, i) => ![first, ...heard.slice(0, i)].some((other) => areAlike(one, other)));
  }

  /** The levels with sources, without and with the background. Each starts from the one before. */
  async function climb(): Promise<Pilot[][]> {
    const ladders: Pilot[][] = [[], []];
    let last = [undefined, gaussian];
    const scouting = scout();
    let scans = [bareScan?.source, commonScan?.source];
    for (let count = 1; count <= maxSinusoids && needs("sinusoids", "hybrid"); count++) {
      const starts = [0, 1].map((i) => beside(last[i]?.typical ?? bare, scans[i]));
      const step = (i: number, start: Position) =>
        pilot(`${i ? "on" : "off"} ${count}`, start, [last[i] ?? []].flat(), scans[i]);
      const without = step(0, starts[0]);
      // A background that has stood in for loud sources may hide them, so the start without it is taken if it fits better.
      const isHidden = scans[0] && scans[1] && scans[0].lnEvidence > scans[1].lnEvidence + SCAN.clearLead;
      const withBackground = async (): Promise<Pilot> => {
        const { level, typical } = await without;
        if (!isRedFree || faintestSnr(level) < SCAN.loudSnr) {
          const faint: BackgroundPoint = { kind: "gaussian", cube: [FAINT, cube[1]], loud: [] };
          return step(1, isHidden ? { ...starts[0], background: faint } : starts[1]);
        }
        const beneath = await survey(`beneath ${level.name}`, typical.sources);
        const isBetter = beneath.lnEvidence > (scans[1]?.lnEvidence ?? Infinity);
        return { ...(await step(1, isBetter ? beneath.position : starts[1])), survey: beneath };
      };
      const next = await Promise.all([without, ...(needs("hybrid") ? [withBackground()] : [])]);
      const scouts = otherModes(await scouting, ladders[0].at(0) ?? next[0]);
      next[0].relatives.push(...scouts);
      // Beside a background the red noise is different, so only the sources' places carry over.
      for (const { level } of scouts) next.at(1)?.level.remember(level);
      next.at(1)?.relatives.push(next[0]);
      for (const [i, one] of next.entries()) ladders[i].push(one);
      last = next;
      // Only if all its sources are loud is a scan for one more worth its cost.
      scans = await Promise.all(
        next.map(async ({ level, typical }) =>
          count < maxSinusoids && faintestSnr(level) > SCAN.loudSnr
            ? (await scanAt(level.name, typical)).source
            : undefined,
        ),
      );
    }
    return ladders;
  }

  const withLine = (name: string, base: Pilot | undefined, found?: Candidates) =>
    rivals && pilot(name, beside(base?.typical ?? bare, found, [0.5, FAINT, 0.5]), [base ?? []].flat(), found);
  const loud = new Array<boolean>(backgroundFrequencies).fill(true);
  const spiky: BackgroundPoint = { kind: "mixture", cube: [...cube, 0.5, 0.9], loud };
  const [[off, on], mixture, line, commonLine, gaussianLine] = await Promise.all([
    climb(),
    // Red noise can absorb a loud frequency as it can a source, so the mixture too starts from a scan's red noise.
    gaussian && commonScan && needs("mixture")
      ? pilot("mixture", { ...bare, red: commonScan.source.red, background: spiky }, [gaussian])
      : undefined,
    withLine("line", undefined, bareScan?.line),
    withLine("common+line", common, commonScan?.line),
    withLine("gaussian+line", gaussian, commonScan?.line),
  ]);
  for (const one of [commonLine, gaussianLine]) if (one && line) one.relatives.push(line);

  const used = [common, gaussian, mixture, ...(needs("sinusoids") ? off : []), ...on];
  const kept = [...used, clock, ephemeris, line, commonLine, gaussianLine].flatMap((one) => one || []);
  if (isRedFree) {
    for (const { level, sum, relatives, survey = bareSurvey } of kept) {
      const isSurveyed = survey && ["common", "gaussian", "mixture"].includes(level.level.background ?? "");
      if (isSurveyed) level.landmarks.background.push(survey.guide);
      level.redGuides = redGuidesOf([sum, ...[...relatives, ...(isSurveyed ? [survey] : [])].map((one) => one.sum)]);
      for (const one of new Set([level, ...relatives.map((relative) => relative.level)])) level.remember(one);
    }
    await Promise.all(kept.map(({ level }) => run(level, "settle")));
  }

  // A level gets an anchor if no other bridge leads to it, or if its signal is so loud that bridges from noise are poor.
  const median = (level: Explored): number[] =>
    [0, 1].map((axis) => level.median(({ background }) => background?.cube[axis] ?? 0));
  const bestBackground: BackgroundPoint = { kind: "common", cube: median(common.level), loud: [] };
  const anchored = kept.flatMap(({ level }): [Explored, Position][] => {
    const { background, count } = level.level;
    if (count > 0) return faintestSnr(level) > SCAN.loudSnr ? [[level, level.position]] : [];
    if (background === "gaussian") return [];
    if (background !== "mixture") return [[level, { ...level.position, ...middle(level.draws) }]];
    const isSpiky = level.median((draw) => draw.background?.cube[2] ?? 0) > SCAN.spikyShare;
    return isSpiky && isRedFree ? [[level, level.position]] : [];
  });
  const sums = await Promise.all(anchored.map(([level, position]) => sumAt(level.name, position)));
  const anchors = anchored.map(([level, position], i): [Explored, Explored] => {
    const [held, redGuides] = [pinnedAt(position).level, [...level.redGuides, ...redGuidesOf([sums[i]]).slice(1)]];
    const lnEvidence = sums[i].lnEvidence - noiseSum.lnEvidence;
    return [new Explored(`anchor of ${level.name}`, held, position, redGuides, isSlopeFree, lnEvidence), level];
  });

  const quiet = { ...bare, red: noiseSum.best };
  const noise = new Explored("noise", { count: 0 }, quiet, common.level.redGuides, isSlopeFree, 0);
  const named = kept.filter(({ level }) => ["common", "gaussian", "mixture", ...RIVALS].includes(level.name));
  return {
    off: [noise, ...(needs("sinusoids") ? off : []).map(({ level }) => level)],
    on: gaussian ? [gaussian, ...on].map(({ level }) => level) : [],
    named: Object.fromEntries(named.map(({ level }) => [level.name, level])),
    anchors,
    lnEvidenceNoise: noiseSum.lnEvidence,
    bestBackground,
    bestRedNoise: isRedFree ? bestRedNoise(sums[0]) : redNoise,
    earthModes: 2 * backgroundFrequencies * pulsars,
  };
}
