import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { succeed, temporaryFolder } from "../notebook/helpers";
import { ROOT } from "../studies/helpers";

const folder = temporaryFolder();
const TSC = join(ROOT, "node_modules", "typescript", "bin", "tsc");

const USE = `const sim = simulate({ population: "binaries", bins: 8, density: 1, snr: 2, seed: 1 });
console.log(compareModels(sim.data, { seed: 1 }).lnBayes.hybrid.value);`;
const IMPORT = `import { compareModels, simulate } from "gw-stochastic";\n${USE}`;
const REQUIRE = `const { compareModels, simulate } = require("gw-stochastic");\n${USE}`;
const TYPED = `${IMPORT}
// @ts-expect-error
const signal: string = sim.signal;
// @ts-expect-error
compareModels(sim.data, { tolerence: 1 });`;

const routes = {
  async "npm pack"() {
    const packed = await succeed(["npm", "pack", "--silent", "--pack-destination", folder], { cwd: ROOT });
    return join(folder, packed.trim().split("\n").at(-1));
  },
  "a git URL": async () => `git+${pathToFileURL(ROOT)}`,
};

describe.each(Object.keys(routes))("installed from %s", (route) => {
  const cwd = join(folder, route);
  const gw = (...args: string[]) => succeed(["npx", "--no-install", "gw-stochastic", ...args], { cwd });
  const file = (name: string, text: string) => {
    writeFileSync(join(cwd, name), text);
    return name;
  };

  beforeAll(async () => {
    mkdirSync(cwd);
    file("package.json", '{ "private": true }');
    await succeed(["npm", "install", "--prefer-offline", "--no-audit", await routes[route]()], { cwd });
  });

  test("the library loads by require and by import", async () => {
    const required = await succeed(["node", file("a.cjs", REQUIRE)], { cwd });
    expect(Number.parseFloat(required)).not.toBeNaN();
    expect(await succeed(["node", file("a.mjs", IMPORT)], { cwd })).toBe(required);
  });

  test("it has types both ways", async () => {
    const options = ["--noEmit", "--strict", "--skipLibCheck", "--module", "node16"];
    expect(await succeed(["node", TSC, ...options, file("b.cts", TYPED), file("b.mts", TYPED)], { cwd })).toBe("");
  });

  test("init and run work there, on the stored results and without danfo", async () => {
    await gw("init", "paper");
    await gw("run", "paper/notebooks/04-density-sweep.ipynb", "paper/notebooks/07-explore.ipynb");
    const page = (name) => readFileSync(join(cwd, "results", "site", `${name}.html`), "utf8");
    expect(page("04-density-sweep")).toMatch(/Loaded [\d,]+ realizations from the stored results/);
    expect(page("07-explore")).toContain("This cell was skipped: it needs danfojs-node");
  });
});
