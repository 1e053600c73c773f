/** The sampler's settings. They decide how fast an answer comes and when a run ends; any values estimate the same thing. */

/** The tries of each kind of move in one sweep. */
export const SWEEP = { redNoise: 2, background: 2, mixture: 10, slowSource: 3, quickSource: 4 } as const;

export const GUIDES = {
  /** A guide has a component for so many draws. It is fitted to `points` of them in so many steps, from this width in logits. */
  drawsPerComponent: 80,
  points: 300,
  refits: 6,
  firstWidth: 0.3,
  /** The prior's share of a guide, which lets a chain find what its guide has not seen. */
  priorShare: 0.2,
  /** The share that goes to what pilot runs and scans found, however little the later draws say for it. */
  landmarkShare: 0.2,
  redPriorShare: 0.1,
  /** The share of proposals for red noise that come from its guide. The others are small steps. */
  redGuidedShare: 0.75,
} as const;

/** About how many sweeps the dense likelihood costs, for an Earth term of so many coefficients. */
export const denseCost = (modes: number): number => 1 + modes / 250;

export const JOINT = {
  /** Joint moves in each sweep, where they need no dense likelihood. */
  rate: 0.5,
  landmarkShare: 0.6,
  /** How many pulsars, on average, get red noise from the prior in place of a posterior. Each spoils the move if it is loud. */
  strays: 0.2,
  /** A move that loses this much ln L without correlations is not tried with them. */
  lnHopeless: 8,
} as const;

/** A new source or background gets these tries before its chain's first sweeps. */
export const SEARCH = {
  triesPerFrequency: 20,
  skyTries: 200,
  backgroundTriesPerFrequency: 30,
  sweeps: 100,
  burnIn: 25,
} as const;

export const FADES = {
  /** Between attempts, a chain makes this many sweeps for each step of a fade. */
  restShare: 0.25,
  /** A bridge whose variance is below this keeps its fades. Others get longer ones if those would be cheaper. */
  goodVariance: 0.1,
  /** With well-chosen fades, a variance of 1 takes about this many sweeps for each of their steps. */
  pricePerStep: 20,
  /** Where leaps are poor, it is mostly for reasons that short fades share. So a fade must be this many steps cheaper. */
  leapBonus: 25,
  /** Leaps are made while the Earth term has at most this many coefficients. */
  mostLeapModes: 2500,
  /** Fades are lengthened until a round trip loses about this much ln L, which costs least for a given error. */
  hysteresis: 3,
  roundTrips: 5,
  roundTripRest: 8,
  /** The longest fade, as a share of the limit on work. */
  longest: 1 / 150,
} as const;

export const ROUNDS = {
  /** Every bridge starts with this many attempts, or with `fewestAttempts` once its fades are lengthened. */
  firstAttempts: 48,
  fewestAttempts: 12,
  /** A bridge on which an evidence rests makes enough sweeps or leaps to show its own error. */
  fewestSweeps: 300,
  fewestLeaps: 96,
  /** If a model near the best rests on it, its chains also run for so many autocorrelation times, measured on so many sweeps. */
  fewestMemories: 30,
  longestTrace: 20_000,
  /** Leaps whose variance is below this are nearly all accepted, and the first attempts are enough. */
  surefootedVariance: 0.003,
  /** A round goes to the bridges that lower the errors at least this fast, compared with the best. */
  worthwhile: 0.3,
  /** A round adds at least this share to a bridge's attempts. */
  leastGrowth: 0.3,
  /** An evidence rests on a bridge if it takes up more than this share of a change in it. */
  influential: 0.25,
  /** A level's guides are fitted again whenever its draws have grown by this factor. */
  refit: 2,
  /** A bridge's work in a round is shared among jobs of about this many sweeps, but not among more than `mostJobs`. */
  jobSweeps: 800,
  mostJobs: 16,
  /** A level keeps between this many draws and twice as many. */
  draws: 2000,
} as const;

/** The chain of one frequency's upper limit makes this many sweeps. In each, it draws the strain four times, so many tries apart. */
export const STRAIN_LIMITS = { sweeps: 120, tries: 15 } as const;

/** Fainter sources are where their prior puts them, and mark no peak. */
export const AUDIBLE_SNR = 3;

/**
 * A peak is tested in so many draws, so many sweeps apart, each at so many places and at strains so many decades around its
 * own. That is done in the levels that have `leastShare` of the likeliest one's evidence.
 */
export const CORRELATION_TEST = { draws: 16, thinning: 6, places: 100, strainStep: 0.2, leastShare: 0.3 } as const;

/** The grid on which a new source or background is first sought. Sources above `loudSnr`, or a mixture above `spikyShare`, get an anchor. */
export const SCAN = {
  perFrequency: 3,
  strains: 12,
  /** In log10 A of a background. */
  amplitudeStep: 0.1,
  redSlopes: 4,
  redAmplitudes: 12,
  /** So many peaks are kept, of those that stand this far in ln L above the next fainter strain. */
  peaks: 6,
  leastRise: 0.3,
  /** Around the best `zoomed` peaks, the grid of frequencies is made three times finer so many times. */
  zoomed: 2,
  zooms: 3,
  /** So many peaks after the best get a pilot run of their own. One that ends this far behind in ln L is dropped. */
  scouts: 4,
  lnHopeless: 12,
  /** A scan that leads another by this much is better by more than its coarseness explains. */
  clearLead: 5,
  loudSnr: 8,
  spikyShare: 0.75,
} as const;
