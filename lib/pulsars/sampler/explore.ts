// Before any bridge is built, a chain settles in every level. Each starts from what was found in a simpler one.
import { RIVALS, type Settings } from "../settings";
import type { Position } from "./chain";
import { type Dispatch, Explored, type Levels } from "./levels";
import type { BackgroundPoint } from "./parameters";
import { beside, FAINT, middle, type Pilot, Pilots, pinnedAt } from "./pilots";
import { bestRedNoise } from "./red-noise";
import type { Candidates } from "./scan";
import { SCAN } from "./tuning";

const faintestSnr = (level: Explored): number => level.median(({ snrs }) => Math.min(...snrs));

export async function explore(pulsars: number, settings: Settings, dispatch: Dispatch): Promise<Levels> {
  const { models, maxSinusoids, backgroundFrequencies, redNoise, rivals } = settings;
  const needs = (...some: Settings["models"]): boolean => some.some((model) => models.includes(model));
  const pilots = await Pilots.start(pulsars, settings, dispatch);
  const { bare, noiseSum, isRedFree, isSlopeFree } = pilots;

  const [common, clock, ephemeris, bareScan, bareSurvey] = await Promise.all([
    pilots.run("common", pilots.alone("common", [0.5, 0.5]), []),
    rivals && pilots.run("clock", pilots.alone("clock", [0.5, 0.5]), []),
    rivals && pilots.run("ephemeris", pilots.alone("ephemeris", [0.5, 0.5]), []),
    needs("sinusoids", "hybrid") ? pilots.scanAt("noise", bare) : undefined,
    isRedFree ? pilots.survey("backgrounds", []) : undefined,
  ]);
  const cube = common.typical.background?.cube ?? [];
  const [gaussian, commonScan] = await Promise.all([
    needs("gaussian", "mixture", "hybrid")
      ? pilots.run("gaussian", pilots.alone("gaussian", cube), [common])
      : undefined,
    needs("mixture", "hybrid") ? pilots.scanAt("common", common.typical) : undefined,
  ]);

  /** The levels with sources, without and with the background. Each starts from the one before. */
  async function climb(): Promise<Pilot[][]> {
    const ladders: Pilot[][] = [[], []];
    let last = [undefined, gaussian];
    const scouting = pilots.scout(bareScan?.source);
    let scans = [bareScan?.source, commonScan?.source];
    for (let count = 1; count <= maxSinusoids && needs("sinusoids", "hybrid"); count++) {
      const starts = [0, 1].map((i) => beside(last[i]?.typical ?? bare, scans[i]));
      const step = (i: number, start: Position) =>
        pilots.run(`${i ? "on" : "off"} ${count}`, start, [last[i] ?? []].flat(), scans[i]);
      const without = step(0, starts[0]);
      // A background that has stood in for loud sources may hide them, so the start without it is taken if it fits better.
      const isHidden = scans[0] && scans[1] && scans[0].lnEvidence > scans[1].lnEvidence + SCAN.clearLead;
      const withBackground = async (): Promise<Pilot> => {
        const { level, typical } = await without;
        if (!isRedFree || faintestSnr(level) < SCAN.loudSnr) {
          const faint: BackgroundPoint = { kind: "gaussian", cube: [FAINT, cube[1]], loud: [] };
          return step(1, isHidden ? { ...starts[0], background: faint } : starts[1]);
        }
        const beneath = await pilots.survey(`beneath ${level.name}`, typical.sources);
        const isBetter = beneath.lnEvidence > (scans[1]?.lnEvidence ?? Infinity);
        return { ...(await step(1, isBetter ? beneath.position : starts[1])), survey: beneath };
      };
      const both = Promise.all([without, ...(needs("hybrid") ? [withBackground()] : [])]);
      const [next, scouted] = await Promise.all([both, scouting]);
      const scouts = pilots.otherModes(scouted, ladders[0].at(0) ?? next[0]);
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
            ? (await pilots.scanAt(level.name, typical)).source
            : undefined,
        ),
      );
    }
    return ladders;
  }

  const withLine = (name: string, base: Pilot | undefined, found?: Candidates) =>
    rivals && pilots.run(name, beside(base?.typical ?? bare, found, [0.5, FAINT, 0.5]), [base ?? []].flat(), found);
  const loud = new Array<boolean>(backgroundFrequencies).fill(true);
  const spiky: BackgroundPoint = { kind: "mixture", cube: [...cube, 0.5, 0.9], loud };
  const [[off, on], mixture, line, commonLine, gaussianLine] = await Promise.all([
    climb(),
    // Red noise can absorb a loud frequency as it can a source, so the mixture too starts from a scan's red noise.
    gaussian && commonScan && needs("mixture")
      ? pilots.run("mixture", { ...bare, red: commonScan.source.red, background: spiky }, [gaussian])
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
      level.redGuides = pilots.redGuidesOf([
        sum,
        ...[...relatives, ...(isSurveyed ? [survey] : [])].map((one) => one.sum),
      ]);
      for (const one of new Set([level, ...relatives.map((relative) => relative.level)])) level.remember(one);
    }
    await Promise.all(kept.map(({ level }) => pilots.burnIn(level, "settle")));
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
  const sums = await Promise.all(anchored.map(([level, position]) => pilots.sumAt(level.name, position)));
  const anchors = anchored.map(([level, position], i): [Explored, Explored] => {
    const [held, redGuides] = [
      pinnedAt(position).level,
      [...level.redGuides, ...pilots.redGuidesOf([sums[i]]).slice(1)],
    ];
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
    bestRedNoise: redNoise === "integrated" ? bestRedNoise(sums[0]) : redNoise,
    earthModes: 2 * backgroundFrequencies * pulsars,
  };
}
