import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { succeed, temporaryFolder } from "../notebook/helpers";
import { command, start } from "../studies/helpers";
import { launchChromium } from "./browser";

// One sitting in JupyterLab: each test goes on from where the last one stopped.
const folder = temporaryFolder();
const home = join(folder, "home");
const PATIENCE = { timeout: 120_000, interval: 100 };
let lab: ReturnType<typeof start>;
let browser: Browser;
let page: Page;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await once(server.close(), "close");
  return port;
}

const codeCells = () => page.locator(".jp-Notebook .jp-CodeCell");
const outputOf = (cell: Locator) => cell.locator(".jp-OutputArea");

async function choose(menu: string, item: string) {
  await page.getByRole("menuitem", { name: menu, exact: true }).click();
  await page.locator(".lm-Menu").getByText(item, { exact: true }).click();
}

/** Types into a new last cell. */
async function newCell(code: string) {
  const count = await codeCells().count();
  await page.getByRole("button", { name: "Click to add a cell" }).click();
  const cell = codeCells().nth(count);
  await cell.locator(".cm-content").click();
  await page.keyboard.insertText(code);
  return cell;
}

async function runCell(code: string) {
  const cell = await newCell(code);
  await page.keyboard.press("Control+Enter");
  return outputOf(cell);
}

beforeAll(async () => {
  mkdirSync(home);
  await succeed(command("init", join(folder, "work")));
  const port = await freePort();
  const options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", `--port=${port}`, "--port-retries=0"];
  lab = start(command("lab", join(folder, "work"), ...options), { env: { HOME: home } });
  const url = await new Promise<string>((resolve, reject) => {
    let log = "";
    lab.child.stderr.on("data", (chunk) => {
      log += chunk;
      const token = /token=(\w+)\s/.exec(log)?.[1];
      if (token) resolve(`http://127.0.0.1:${port}/?token=${token}`);
    });
    lab.finished.then(() => reject(new Error(log)));
  });
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 1300, height: 1000 } });
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.goto(url);
  await page.locator(".jp-DirListing-item", { hasText: "03-five-models" }).dblclick();
  await page.getByText("TypeScript (gw-stochastic) | Idle").waitFor();
});

afterAll(async () => {
  await browser?.close();
  lab?.child.kill();
  await lab?.finished;
});

test("a changed density runs through the notebook", async () => {
  await page.locator(".jp-CodeCell .cm-line", { hasText: /^const density =/ }).click();
  await page.keyboard.press("Home");
  await page.keyboard.press("Shift+End");
  await page.keyboard.insertText("const density = 0.25;");
  await choose("Run", "Run All Cells");
  const output = await runCell('"sources per bin: " + sim.sources.length / bins');
  await output.getByText("sources per bin: 0.25").waitFor();
  expect(await page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count()).toBe(0);
});

test("a sweep shows a moving progress bar, then a chart with tooltips", async () => {
  const output = await runCell(`import { runStudy, winFractions } from "gw-stochastic";
    const study = { bins: 32, density: [density, 1], snr: 2, realizations: 160, seed: 77 };
    await show(charts.fractions(winFractions(await runStudy(study)), { x: "density" }));`);
  const counts = new Set<string>();
  await vi.waitUntil(
    async () => {
      const bar = /[█░]+ (\d+)\/320/.exec((await output.textContent()) ?? "");
      if (bar) counts.add(bar[1]);
      return counts.size > 1;
    },
    { ...PATIENCE, interval: 20 },
  );
  const chart = output.locator(".vega-embed canvas, .vega-embed svg.marks");
  await chart.scrollIntoViewIfNeeded();
  expect(await output.textContent()).not.toMatch(/[█░]/);

  // The chart may be a canvas, so the pointer hunts for a mark as a reader's would.
  const tooltip = page.locator("#vg-tooltip-element.visible");
  const { x, y, width, height } = await chart.boundingBox();
  for (let across = 40; across < width && !(await tooltip.isVisible()); across += 8) {
    for (let down = height / 4; down < height && !(await tooltip.isVisible()); down += 8) {
      await page.mouse.move(x + across, y + down);
    }
  }
  expect(await tooltip.textContent()).toMatch(/0\.25/);
});

test("an interrupt ends a long sweep, and work goes on", async () => {
  const sweep = await runCell("await runStudy({ ...study, seed: 78, realizations: 20000 });");
  await sweep.getByText(/[█░]+ [1-9]\d*\/40000/).waitFor();
  await choose("Kernel", "Interrupt Kernel");
  await sweep.getByText("Interrupted").waitFor();
  await vi.waitUntil(async () => !/[█░]/.test(await sweep.textContent()), PATIENCE);
  const next = await runCell('"rows: " + (await runStudy({ ...study, realizations: 170 })).height');
  await next.getByText("rows: 340").waitFor();
});

test("completion and help show our doc comments", async () => {
  await newCell("s");
  await page.keyboard.press("Tab");
  await page.locator(".jp-Completer-match", { hasText: /^seed$/ }).waitFor();
  await page.keyboard.type("h");
  await page.locator(".jp-Completer-docpanel").getByText("Shows a chart, a table or text").waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Shift+Tab");
  // The tooltip appears before its Markdown is rendered.
  await expect
    .poll(() => page.locator(".jp-Tooltip").textContent(), PATIENCE)
    .toContain("Shows a chart, a table or text");
  await page.keyboard.press("Escape");
});

test("a mistyped option is a type error in the cell", async () => {
  const output = await runCell("compareModels(sim.data, { tolerence: 0.1 })");
  expect(await output.getByText("TypeScript error").textContent()).toContain("Did you mean to write 'tolerance'?");
});

test("nothing was written to the user's home", () => {
  expect(readdirSync(home, { recursive: true })).toEqual([]);
});
