import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planStudy } from "../../dist/studies/plan";
import { computeOutcome } from "../../dist/studies/realization";
import { taskOf } from "../../dist/studies/tasks";
import type { Outcome } from "../../lib/studies/columns";
import { PLATFORM, publishedEntries, readManifest } from "../../lib/studies/results-reader";
import { STORED_STUDIES } from "../../lib/studies/stored-studies";
import { ROOT } from "../studies/helpers";

const DATA = join(ROOT, "data");

/**
 * The columns in which a stored row and a new one differ. On the platform that made the row, none may. Another
 * platform may round a last bit the other way, after which a sampler takes a different, equally good path.
 */
function differences(stored: Outcome, fresh: Outcome, samePlatform: boolean) {
  return Object.keys({ ...stored, ...fresh }).filter((name) => {
    if (stored[name] === fresh[name]) return false;
    if (samePlatform || name === "failure") return true;
    if (!/^(lnB_[a-z]+|kurtosis|ks)$/.test(name)) return false;
    const error = Math.hypot(Number(stored[`${name}_error`] ?? 0), Number(fresh[`${name}_error`] ?? 0));
    return !(Math.abs(Number(stored[name]) - Number(fresh[name])) <= 4 * error + 1.5e-4);
  });
}

test("the comparison notices a stale row", () => {
  const row = { lnB_mixture: 3, lnB_mixture_error: 0.1, kurtosis: 1 };
  expect(differences(row, { ...row, lnB_mixture: 3.0001 }, true)).toEqual(["lnB_mixture"]);
  expect(differences(row, { ...row, lnB_mixture: 3.2, kurtosis: 1.0001 }, false)).toEqual([]);
  expect(differences(row, { ...row, lnB_mixture: 4, kurtosis: 1.01 }, false)).toEqual(["lnB_mixture", "kurtosis"]);
});

test("data/ holds the registered studies and no others", () => {
  const folders = readdirSync(DATA).filter((name) => !name.includes("."));
  expect(folders.sort()).toEqual(Object.keys(STORED_STUDIES).sort());
});

describe.each(Object.entries(STORED_STUDIES))("data/%s", (name, study) => {
  const remedy = `Run: npm run data -- ${name}`;
  const { points, realizations, analysis } = planStudy(study);

  test("is complete, and sample rows come out the same today", async () => {
    const manifest = readManifest(join(DATA, name));
    if (!manifest) throw new Error(`It is missing. ${remedy}`);
    const stored = publishedEntries(join(DATA, name), manifest);
    const counts = points.map(({ key }) => stored.read(key).length);
    expect(counts, `Its settings have changed. ${remedy}`).toEqual(points.map(() => realizations));

    for (const index of new Set([0, points.length >> 1, points.length - 1])) {
      const { realization, outcome } = stored.read(points[index].key)[(37 * index) % realizations];
      const fresh = await computeOutcome(taskOf(points[index], realization), analysis);
      const message = `The numbers have changed. See lib/analysis/version.ts, and then: ${remedy}`;
      expect(differences(outcome, fresh, manifest.platform === PLATFORM), message).toEqual([]);
    }
  });
});
