import type { Priors } from "../../models/priors";
import type { Estimate } from "../../numerics/log-space";
import { randomStream } from "../../numerics/random";
import type { DetectorData } from "../../simulation/types";
import type { CountEvidence } from "../evidence";
import { Band } from "./band";
import { climb } from "./climb";
import { Ladder } from "./ladder";
import { BackgroundOff, BackgroundOn } from "./likelihood";
import { Refit } from "./refit";
import { roughEvidences } from "./rough";
import { Scout } from "./scout";

/** The sinusoid models with the background in one state, and the chains that measured them. */
export interface Branch {
  evidence: CountEvidence;
  ladder: Ladder;
}

/** The evidence of every number of sinusoids in one data set, with and without a Gaussian background. */
export class SinusoidSampler {
  private readonly band: Band;
  private readonly scout: Scout;

  constructor(
    data: DetectorData,
    private readonly priors: Priors,
    private readonly seed: number,
  ) {
    this.band = new Band(data);
    this.scout = new Scout(this.band, priors);
  }

  /** With `gaussian`, the ln B of the background alone, the background is on. */
  run(tolerance: number, gaussian?: Estimate): Branch {
    const { band, priors, scout } = this;
    const off = new BackgroundOff(band, priors);
    const likelihood = gaussian ? new BackgroundOn(band, priors) : off;
    const ground = gaussian ?? { value: 0, error: 0 };
    const random = randomStream(this.seed, "sinusoids", gaussian ? "on" : "off");
    const ladder = new Ladder(
      { band, priors, likelihood, random, refit: new Refit(band, priors.amplitude, random) },
      scout,
    );
    const lnGround = off.lnValue(band.emptyState()) + ground.value;
    // The background's own error is part of every count's.
    const allowed = Math.sqrt(Math.max(tolerance ** 2 - ground.error ** 2, tolerance ** 2 / 4));
    const survey = climb({ ladder, lnGround, rough: roughEvidences(ladder.context, scout.fits) }, allowed);
    const evidence = {
      lnBayes: survey.lnRatios.map((lnRatio) => ground.value + lnRatio),
      errors: survey.lnRatios.map((_, count) => Math.hypot(ground.error, survey.errorAt(count))),
      total: { value: ground.value + survey.lnTotal, error: Math.hypot(ground.error, survey.total.error) },
    };
    return { evidence, ladder };
  }
}
