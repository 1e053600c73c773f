// The live page, as a reader uses it: in Chromium, from a file, offline.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { explorerPage } from "../../dist/notebook/site/explorer-page";
import { cli, temporaryFolder } from "../notebook/helpers";
import { built, ROOT } from "../studies/helpers";
import { launchChromium } from "./browser";

const folder = temporaryFolder();
const file = join(folder, "explorer.html");
const url = pathToFileURL(file).href;
const PATIENT = { timeout: 60_000 };
let browser: Browser;
let page: Page;
let problems: string[];

const settled = () => page.locator('#data-set[aria-busy="false"]').waitFor();
const button = (name: string, within: Page | Locator = page) => within.getByRole("button", { name });
const field = (label: string) => page.getByLabel(label, { exact: true });
const text = (selector: string) => page.locator(selector).textContent();
const dots = () => page.locator("#dots .mark-symbol.role-mark path");

async function open(fragment = "", options = {}) {
  page = await browser.newPage({ offline: true, ...options });
  page.setDefaultTimeout(PATIENT.timeout);
  problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on(
    "request",
    (request) => /^(data:|blob:|file:.*explorer\.html)/.test(request.url()) || problems.push(request.url()),
  );
  await page.goto(url + fragment);
  await settled();
}

async function save(figure: string, form: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(form, page.locator(figure)).click()]);
  return readFileSync(await download.path());
}

/** Holds the page's Bayes factors against Node's, for the same realization of a study. */
async function expectBayesFactors(point: object, realization: number, more = {}) {
  const row = { population: "binaries", ...point, realization };
  const { result } = built.rebuildRealization(row, { ...point, ...more, realizations: 1 });
  const lines = (await save("#bayes-factors", "CSV")).toString().trim().split("\n").slice(1);
  const expected = ["gaussian", "mixture", "sinusoids", "hybrid", "binMixture"].flatMap(
    (name) => result.lnBayes[name] ?? [],
  );
  expect(lines).toHaveLength(expected.length);
  for (const [i, line] of lines.entries()) {
    const [value, error] = line.split(",").slice(1, 3).map(Number);
    // The chart keeps six digits.
    const allowed = 4 * Math.hypot(error, expected[i].error) + 1e-5 * Math.abs(value);
    expect(Math.abs(value - expected[i].value), line).toBeLessThan(allowed);
  }
}

beforeAll(async () => {
  writeFileSync(file, await explorerPage());
  browser = await launchChromium();
});
afterEach(async () => {
  await page.close();
  expect(problems).toEqual([]);
});
afterAll(() => browser?.close());

test("the sliders work by keyboard, the Bayes factors are Node's, and the address restores the view", async () => {
  await open();
  expect(statSync(file).size).toBeLessThan(3e6);
  expect(await text("#answer strong")).toBe("Deterministic");
  for (const [label, key] of [
    ["Sources per bin", "End"],
    ["SNR per bin", "ArrowRight"],
    ["Frequency bins", "ArrowLeft"],
  ]) {
    await page.getByRole("slider", { name: label }).press(key);
  }
  await button("Another realization").press("Enter");
  await settled();
  await expectBayesFactors({ density: 100, snr: 2.5, bins: 16 }, 2);
  await field("Priors").selectOption("matched");
  await settled();
  await expectBayesFactors({ density: 100, snr: 2.5, bins: 16 }, 2, { matched: true });

  await page.waitForURL(/priors=matched/);
  const before = await text("#data-set");
  await page.reload();
  await settled();
  expect(await text("#data-set")).toBe(before);
  expect(await page.getByRole("slider", { name: "SNR per bin" }).getAttribute("aria-valuetext")).toBe("2.5");
});

test("a damaged link falls back with a note, and a newer request stops a slow one", async () => {
  await open("#density=3&bins=<img src=x>");
  expect(await text("#link-note")).toContain("“bins=<img src=x>”");
  await expectBayesFactors({ density: 3, snr: 2, bins: 32 }, 1);

  const stopped = Promise.any(page.workers().map((worker) => worker.waitForEvent("close")));
  await page.goto(`${url}#density=0.3&snr=6&bins=256`);
  await page.locator("#data-set.stale-answer").waitFor();
  await button("A false").click();
  await stopped;
  await settled();
  expect([await text("#answer strong"), await text("#verdict strong")]).toEqual(["Gaussian", "Non-Gaussian"]);
  expect(await text("#link-note")).toBe("");
});

test("a sweep grows before the stored result, stops, runs to its end, and opens a realization", async () => {
  await open("#density=1&bins=16&sweep=snr");
  await button("Run the sweep").click();
  await dots().first().waitFor();
  await button("Stop").click();
  const rounds = Number(/^Stopped at (\d+) of 256/.exec(await text("#sweep-status"))[1]);
  expect(rounds).toBeLessThan(256);
  await expect.poll(() => dots().count(), PATIENT).toBe(6 * rounds);
  const progress = await page.locator("progress").getAttribute("value");
  expect(await page.locator("#figure .mark-area path").count()).toBe(11);
  expect(await text("#figure .plot")).toMatch(/16 bins.*Bands: .*32 bins/);
  await page.waitForTimeout(500);
  expect(await page.locator("progress").getAttribute("value")).toBe(progress);

  await field("Realizations a point").selectOption("16");
  await button("Run the sweep").click();
  await page.getByText("Finished: 16 of 16").waitFor();
  expect(await dots().count()).toBe(6 * 16);
  await dots().last().click();
  await settled();
  expect([await field("Realization").inputValue(), await text("#snr-value")]).toEqual(["16", "4"]);
  await expectBayesFactors({ density: 1, snr: 4, bins: 16 }, 16);
});

test("on a phone it fits, and a chart saves at full size and copies as code", async () => {
  await open("", { viewport: { width: 360, height: 740 }, permissions: ["clipboard-read", "clipboard-write"] });
  expect((await save("#spectrum", "SVG")).toString()).toMatch(/^<svg [\s\S]*Cross-power/);
  expect((await save("#figure", "PNG")).readUInt32BE(16)).toBeGreaterThan(1800);
  await button("Copy as code", page.locator("#spectrum")).click();
  await button("Copied").waitFor();
  expect(await page.evaluate("navigator.clipboard.readText()")).toContain("density: 0.1, snr: 2, bins: 32");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  const unlabelled = (controls) => controls.filter((control) => control.labels.length === 0).length;
  expect(await page.locator("input, select").evaluateAll(unlabelled)).toBe(0);
});

test("files get what the command gives them, and their names stay text", async () => {
  await open();
  const name = "<img src=x onerror=alert(1)>.csv";
  const good = readFileSync(join(ROOT, "test", "reference", "one-bright.csv"), "utf8");
  const command = (content: string | Buffer, ...flags: string[]) => {
    writeFileSync(join(folder, name), content);
    return cli(["analyze", name, ...flags], { cwd: folder });
  };
  const drop = async (content: string) => {
    const dataTransfer = await page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], name));
        return transfer;
      },
      [name, content],
    );
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
  };
  const expectAsPrinted = async ({ stdout }) => {
    await page.locator("#file-result .plot svg").first().waitFor();
    const shown = await page.locator("#file-status > *, #file-result dd").allTextContents();
    expect(shown.length).toBeGreaterThan(4);
    for (const line of shown) expect(stdout.replace(/\s+/g, " ")).toContain(line);
  };

  await field("Band from").fill("8");
  await field("Band up to").fill("24");
  await drop(good);
  await expectAsPrinted(await command(good, "--band", "8:24"));
  expect(await text("#file-result")).toContain(`s1 in ${name}`);

  const bad = good.replace(/\n12,[^,]*/, "\n12,oops");
  await drop(bad);
  const message = await text("#file-status .error");
  expect(message).toContain(name);
  expect((await command(bad, "--band", "8:24")).stderr).toContain(message);
  expect(await text("#file-result")).toBe("");
  expect(await page.locator("img").count()).toBe(0);

  const buffer = readFileSync(join(ROOT, "test", "io", "made", "twosided.npy"));
  for (const label of ["Band from", "Band up to"]) await field(label).fill("");
  await page.locator("#files").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
  await expectAsPrinted(await command(buffer));

  const burst = join(folder, "burst.csv");
  built.saveSimulation(burst, built.simulate({ bursts: [{ amplitude: 30, time: 0.37, phase: 0 }] }));
  await drop(readFileSync(burst, "utf8"));
  await page.getByText(/A burst is more likely than not at 0\.3(69|7)/).waitFor();
  await page.locator("#file-result").getByText("Time (fraction of the stretch)").first().waitFor();
});
