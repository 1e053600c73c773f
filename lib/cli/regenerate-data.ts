// `npm run data [-- [--changed] NAME...]`: rewrites data/ in a checkout. It is no command of gw-stochastic.
import { join } from "node:path";
import { PACKAGE_ROOT } from "../notebook/package-info";
import { checkChoice, InputError } from "../numerics/checks";
import { openCache } from "../studies/cache";
import { computeMissing } from "../studies/compute";
import { planStudy } from "../studies/plan";
import { publishedEntries, readManifest } from "../studies/results-reader";
import { writeResults } from "../studies/results-writer";
import { Store } from "../studies/store";
import { STORED_STUDIES } from "../studies/stored-studies";
import { inTerminal, reportFailures } from "./study-arguments";

async function regenerate(args: string[]): Promise<void> {
  const asked = args.filter((argument) => argument !== "--changed");
  const known = Object.keys(STORED_STUDIES);
  const names = asked.length > 0 ? asked.map((name) => checkChoice("study", name, known)) : known;
  // One cache for all, so that studies that share grid points compute them once.
  const cache = openCache(PACKAGE_ROOT, false);
  for (const name of names) {
    const start = performance.now();
    const plan = planStudy(STORED_STUDIES[name]);
    const folder = join(PACKAGE_ROOT, "data", name);
    const manifest = args.includes("--changed") ? readManifest(folder) : undefined;
    const store = new Store(() => cache, manifest ? [publishedEntries(folder, manifest)] : []);
    const { computed, reused } = await inTerminal(name, async (options) => {
      const counts = await computeMissing(plan, store, options);
      await writeResults(folder, plan, store, { parquet: false, signal: options.signal });
      return counts;
    });
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(`data/${name}: computed ${computed} and reused ${reused}, in ${seconds} s`);
    reportFailures(store.failures(plan.points), true);
  }
}

regenerate(process.argv.slice(2)).catch((error) => {
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode ||= 1;
});
