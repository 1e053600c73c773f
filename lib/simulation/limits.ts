/** The fewest bins that a data set may have: with fewer, the data hardly constrain the noise. */
export const MIN_BINS = 4;
/** The most bins that a data set may have. */
export const MAX_BINS = 16_384;
/** The most sources that one simulation may hold. */
export const MAX_SOURCES = 2_000_000;
/** The lowest frequency, in bins, at which a power law may start. */
export const LEAST_FIRST_BIN = 0.01;
