/** One sinusoid, cos(2πft − φ) scaled by its amplitude. */
export interface Source {
  amplitude: number;
  /** In bins: bin k is centred on frequency k. */
  frequency: number;
  /** In radians. */
  phase: number;
}

/** A pulse too short for the band to resolve. It has the same power in every bin. */
export interface Burst {
  /** That of a sinusoid with the same summed squares. */
  amplitude: number;
  /** As a fraction of the stretch, from 0 to 1. */
  time: number;
  /** In radians, in the band's first bin. */
  phase: number;
}

/** The spectra of two co-located detectors, each as re, im, re, im, … */
export interface DetectorData {
  s1: Float64Array;
  s2: Float64Array;
}

/** Detector spectra as a caller may give them: typed or plain arrays. */
export interface DetectorInput {
  s1: ArrayLike<number>;
  s2: ArrayLike<number>;
}
