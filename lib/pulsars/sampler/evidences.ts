// The levels are joined by bridges into a network, and work goes to the bridges that limit the errors.
//
//   anchor — common — on 0 (gaussian) — on 1 — on 2 — …
//                      |                 |      |
//                     mixture   noise — off 1 — off 2 — …
//
// The evidences of noise and of an anchor are exact. A level whose sources are all loud has an anchor of its own. So have
// the rivals clock and ephemeris, and a line is added to noise, common and gaussian as a source is.
import gammainc from "@stdlib/math-base-special-gammainc";
import { Network, type Reading, type Sum } from "../../inference/network";
import { lnCountPrior } from "../../models/names";
import { clamp, type Estimate } from "../../numerics/log-space";
import { type AnyModel, RIVALS, type Settings } from "../settings";
import { explore } from "./explore";
import type { Dispatch, Explored, Levels } from "./levels";
import { Link } from "./link";
import { FADES, ROUNDS } from "./tuning";

/** A model this far behind the best, in ln B, need not meet the tolerance. */
export const FAR_BEHIND = 10;

const UNLIKELY = 0.002;

export class Evidences {
  readonly links: Link[];
  network!: Network;
  private readonly unknown: Explored[];

  private constructor(
    readonly levels: Levels,
    private readonly settings: Settings,
    dispatch: Dispatch,
  ) {
    const { anchors, named, off, on } = levels;
    const pairs = [
      ...anchors,
      [named.common, on[0]],
      [on[0], named.mixture],
      [off[0], named.line],
      [named.common, named["common+line"]],
      [on[0], named["gaussian+line"]],
      ...[off, on].flatMap((ladder) => ladder.map((level, count) => [level, ladder[count + 1]])),
      ...off.slice(1).map((level, i) => [level, on[i + 1]]),
    ];
    this.links = pairs.flatMap(([lower, upper]) => (lower && upper ? [new Link(lower, upper, levels, dispatch)] : []));
    this.unknown = [...new Set(this.links.map(({ upper }) => upper))];
  }

  /** Runs until every model meets the tolerance or is far behind, or until no sweeps are `left`. */
  static async measure(
    pulsars: number,
    settings: Settings,
    dispatch: Dispatch,
    left: () => number,
  ): Promise<Evidences> {
    const evidences = new Evidences(await explore(pulsars, settings, dispatch), settings, dispatch);
    await evidences.refine(left);
    return evidences;
  }

  get models(): AnyModel[] {
    return [...this.settings.models, ...(this.settings.rivals ? RIVALS : [])];
  }

  /** One level's evidence, for `network.read`. Noise, which is not unknown, is the network's model 0. */
  only(level: Explored): Sum {
    return [{ model: this.unknown.indexOf(level) + 1, lnWeight: 0 }];
  }

  /** The levels of a model, each with ln of its prior weight. That of K sources is 2^−K, normalized over K ≥ 1. */
  partsOf(model: AnyModel): { level: Explored; lnWeight: number }[] {
    const { named, off, on } = this.levels;
    const single = named[model];
    if (single) return [{ level: single, lnWeight: 0 }];
    const lnPrior = lnCountPrior("geometric", this.settings.maxSinusoids);
    return (model === "hybrid" ? on : off).slice(1).map((level, i) => ({ level, lnWeight: lnPrior(i + 1) }));
  }

  sumOf(model: AnyModel | "noise"): Sum {
    if (model === "noise") return this.only(this.levels.off[0]);
    return this.partsOf(model).map(({ level, lnWeight }) => ({ ...this.only(level)[0], lnWeight }));
  }

  /** 1, unless the network's loops fail to close by far more than chance allows. Then it is their Birge ratio. */
  get widening(): number {
    const { chiSquare, loops } = this.network.misfit;
    return loops > 0 && gammainc(chiSquare / 2, loops / 2, true, true) < UNLIKELY ? Math.sqrt(chiSquare / loops) : 1;
  }

  read(above: Sum, below?: Sum): Estimate {
    const { value, error } = this.network.read(above, below);
    return { value, error: error * this.widening };
  }

  /** ln of the summed evidence of some models over that of some others. */
  between(above: readonly (AnyModel | "noise")[], below: readonly (AnyModel | "noise")[]): Estimate {
    const [top, bottom] = [above, below].map((models) => models.flatMap((model) => this.sumOf(model)));
    return this.read(top, bottom);
  }

  /** The one with the most evidence, of those that were compared. */
  best<Name extends AnyModel | "noise">(candidates: readonly Name[]): Name {
    return candidates
      .filter((name) => name === "noise" || this.models.includes(name))
      .reduce((top, name) => (this.between([name], [top]).value > 0 ? name : top));
  }

  /** The levels of some models, each with its share of their evidence. */
  shares(models: readonly AnyModel[]): { level: Explored; share: number }[] {
    const total = models.flatMap((model) => this.sumOf(model));
    return models
      .flatMap((model) => this.partsOf(model))
      .map(({ level }, part) => ({ level, share: Math.exp(this.network.read([total[part]], total).value) }));
  }

  /** Each model's ln B, and the error that it may have: more the further it is behind. */
  goals(): (Reading & { model: AnyModel; allowed: number })[] {
    const readings = this.models.map((model) => ({
      model,
      ...this.network.read(this.sumOf(model)),
      ...this.between([model], ["noise"]),
    }));
    const best = Math.max(0, ...readings.map(({ value, error }) => value - error));
    return readings.map((reading) => ({
      ...reading,
      allowed: Math.max(this.settings.tolerance, (best - FAR_BEHIND - reading.value) / 3),
    }));
  }

  private async refine(left: () => number): Promise<void> {
    const longest = Math.ceil(FADES.longest * this.settings.maxSweeps);
    let plan = new Map(this.links.map((link) => [link, ROUNDS.firstAttempts as number]));
    while (plan.size > 0) {
      const share = left() / plan.size;
      const keepers = await Promise.all(
        [...plan].map(async ([link, attempts]) => {
          if (link.attempts === 0) return link.advance(attempts);
          await link.lengthenFades(longest);
          const affordable = Math.ceil(Math.min(attempts, share / link.sweepsPerAttempt));
          return link.advance(link.attempts === 0 ? ROUNDS.fewestAttempts : affordable);
        }),
      );
      for (const keep of keepers) keep();
      for (const level of this.unknown) level.fitGuides();
      this.network = new Network(
        this.links.map(({ lower, upper, value, variance }) => ({
          lower: this.only(lower)[0].model,
          upper: this.only(upper)[0].model,
          value: value + (lower.lnEvidence ?? 0),
          variance,
        })),
      );
      plan = left() > 0 ? this.plan() : new Map();
    }
  }

  /** The links that need more attempts, and how many. */
  private plan(): Map<Link, number> {
    const goals = this.goals();
    const unmet = goals.filter(({ error, allowed }) => error > allowed);
    const worths = this.links.map(({ variance, sweeps }, i) => {
      const parts = unmet.map(({ influences, allowed }) => (influences[i] / allowed) ** 2 * Math.min(variance, 4));
      return Math.max(0, ...parts) / Math.max(sweeps, ROUNDS.fewestSweeps);
    });
    const bar = ROUNDS.worthwhile * Math.max(...worths);
    const excess = Math.max(0, ...unmet.map(({ error, allowed }) => (error / allowed) ** 2));
    const growth = clamp(1.5 * (excess - 1), ROUNDS.leastGrowth, 1);
    const ofLevels = this.unknown.map((level) => this.network.read(this.only(level)));
    const ofContenders = goals.filter(({ allowed }) => allowed === this.settings.tolerance);
    const plan = new Map<Link, number>();
    this.links.forEach((link, i) => {
      const restsOnIt = ({ influences, error }: Reading): boolean =>
        error < 1 && Math.abs(influences[i]) > ROUNDS.influential;
      const lacking = ofLevels.some(restsOnIt) ? link.attemptsNeeded(ofContenders.some(restsOnIt)) - link.attempts : 0;
      const least = link.attempts * (worths[i] > bar ? growth : ROUNDS.leastGrowth);
      if (worths[i] > bar || lacking > 0) plan.set(link, clamp(lacking, least, link.attempts * 3));
    });
    return plan;
  }
}
