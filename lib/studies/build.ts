// A build is the code that computes a row, and what it runs on: CODE-SYSTEM-PROCESSOR-NODE.
import type { Outcome } from "./columns";

export const codeOf = (build: string): string => build.split("-")[0];
export const runtimeOf = (build: string): string => build.slice(codeOf(build).length);

export type Agreement = "same" | "within errors" | "changed";

/** So many that a hundred estimates from another, equally good path of a sampler all stay within it. */
const STANDARD_ERRORS = 5;
const ROUNDING = 1.5e-4;

/**
 * How a stored row compares with the same row computed again, and the first column that shows it. Another processor or
 * Node may round a last bit the other way, after which a sampler takes another path. On the same one, nothing may differ.
 */
export function compareRows(stored: Outcome, fresh: Outcome, sameRuntime: boolean): [Agreement, string?] {
  if (fresh.failure) return ["changed", "failure"];
  // A warning in other words is no reason to compute a study again.
  const differing = Object.keys({ ...stored, ...fresh }).filter(
    (name) => name !== "warnings" && (stored[name] ?? null) !== (fresh[name] ?? null),
  );
  if (differing.length === 0) return ["same"];
  const estimates = differing.filter((name) => `${name}_error` in stored || `${name}_error` in fresh);
  const beyond = estimates.find((name) => {
    const error = Math.hypot(Number(stored[`${name}_error`]), Number(fresh[`${name}_error`]));
    return !(Math.abs(Number(stored[name]) - Number(fresh[name])) <= STANDARD_ERRORS * error + ROUNDING);
  });
  const isAnotherPath = !sameRuntime && estimates.length > 0 && beyond === undefined;
  return [isAnotherPath ? "within errors" : "changed", beyond ?? estimates[0] ?? differing[0]];
}
