import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { expect, test } from "vitest";
import { chartToCsv } from "../../lib/notebook/figures/chart-csv";
import { fontFile, textWidth } from "../../lib/notebook/figures/fonts";
import { chartToSvg } from "../../lib/notebook/figures/render";
import { saveChart } from "../../lib/notebook/figures/save-chart";
import { figureName } from "../../lib/notebook/figures/spec";
import { CHART, temporaryFolder } from "./helpers";

const folder = temporaryFolder();

test.each(["illicit fill", "Mmmm mmm", "ln B ± σ²"])("the width of %j is that of the drawn text", (text) => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="99"><text y="60" font-size="50" font-family="DejaVu Sans">${text}</text></svg>`;
  const drawn = new Resvg(svg, { font: { loadSystemFonts: false, fontFiles: [fontFile("")] } }).getBBox();
  // The ink stops short of the advance by a bearing at each end.
  expect(Math.abs(textWidth({ fontSize: 50 }, text) - drawn.width)).toBeLessThan(10);
});

test("a label of narrow letters is not cut short", async () => {
  const bin = "il".repeat(20);
  expect(await chartToSvg({ ...CHART, data: { values: [{ bin, power: 1 }] } })).toContain(`>${bin}<`);
});

test("a chart is saved in the form that its extension names, and is left as it was", async () => {
  const chart = structuredClone(CHART);
  const saved = async (name) => {
    await saveChart(chart, join(folder, "new", name));
    return readFileSync(join(folder, "new", name));
  };
  const svg = (await saved("a.svg")).toString();
  expect(svg).toContain("Power by bin");
  expect((await saved("a.PNG")).readUInt32BE(16)).toBe(3 * Number(/ width="(\d+)"/.exec(svg)[1]));
  expect((await saved("a.csv")).toString()).toBe("bin,power\n1,0.123456789012\n2,4\n");
  expect((await saved("a.html")).toString()).toContain('<figure class="chart">');
  await expect(saved("a.pdf")).rejects.toThrow(/Choose from: .svg, .png, .csv, .html/);
  expect(chart).toStrictEqual(CHART);
});

test("a broken chart is an error, not an empty picture", async () => {
  await expect(chartToSvg({ mark: "pont" })).rejects.toThrow(/not a valid Vega-Lite/);
  await expect(chartToSvg({ ...CHART, transform: [{ calculate: "datum.a.b.c", as: "d" }] })).rejects.toThrow(
    /cannot be drawn/,
  );
});

test("the CSV holds each table once, and no formula", () => {
  const data = { values: [{ label: '=1+"1"', x: -2 }] };
  const chart = {
    layer: [{ data }, { data }, { data: { values: [{}] } }, { data: { name: "b" } }],
    datasets: { b: [{ y: 3 }] },
  };
  expect(chartToCsv(chart)).toBe(`table,y,label,x\n1,3,,\n2,,"'=1+""1""",-2\n`);
});

test("a figure's name cannot leave its folder", () => {
  expect(figureName({ name: "../../x" })).toBe("x");
  expect(figureName({ title: { text: ["Écart", "ln B / 2"] } })).toBe("ecart-ln-b-2");
  expect(figureName({ title: "σ" })).toBe("chart");
});
