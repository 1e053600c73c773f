/**
 * Stored study rows carry this, and rows of another version are never reused. Raise it when a change alters the numbers of
 * every kind of study, or those of so few rows that the spot checks in studies/recheck.ts could miss it.
 */
export const ALGORITHM_VERSION = 2;
