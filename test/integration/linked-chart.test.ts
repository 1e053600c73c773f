import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { charts, saveChart } from "../../dist";
import { launchChromium } from "./browser";

it("shows the realizations of the grid point that is clicked", async () => {
  // Each density has its own number of realizations, so a count says which is shown.
  const table = [2, 4, 8].flatMap((density) =>
    Array.from({ length: density }, (_, i) => ({
      population: "binaries",
      bins: 32,
      density,
      snr: 2,
      realization: i + 1,
      lnB_gaussian: i,
      lnB_mixture: i * i,
      verdict: "gaussian",
    })),
  );
  const folder = mkdtempSync(join(tmpdir(), "gw-linked-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await saveChart(charts.linkedSweep(table), join(folder, "linked.html"));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(folder, "linked.html")).href);

  const realizations = page.locator('path[aria-label*="Realization: "]');
  const shown = () => expect.poll(() => realizations.count(), { timeout: 30_000 });
  await shown().toBe(4);
  const median = await page
    .locator('path[aria-roledescription="point"][aria-label*="Sources per bin: 8"]')
    .first()
    .boundingBox();
  await page.mouse.click(median.x, median.y);
  await shown().toBe(8);
});
