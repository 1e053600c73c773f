import { expect, it } from "vitest";
import { reversibleJump } from "../../lib/analysis";
import * as charts from "../../lib/charts";
import { stored } from "../../lib/validation";
import { readPair, readSignal } from "../reference/cases";
import { draw, items, texts } from "./drawn";

const data = readPair("eight-bins");

it("draws a chain and its artificial prior, a bar for each sub-model", async () => {
  const run = reversibleJump(data, { model: "hybrid", tolerance: 0.5 });
  const chain = await draw(charts.jumpChain(run, { expected: { value: 3.28, error: 0 } }));
  expect(texts(chain, "axis-title")).toEqual(expect.arrayContaining(["Sinusoids, K", "Running ln B"]));
  expect(items(await draw(charts.jumpBalance(run)), "rect")).toHaveLength(2 * run.subModels.length);
});

it("draws a pure signal's chain without a count, even if it gave only a bound", async () => {
  const run = reversibleJump(readSignal("signal-sparse"), { model: "student", balance: false, maxSteps: 1000 });
  expect(run.lnBayes.bound).toBe("lower");
  const view = await draw(charts.jumpChain(run));
  expect(texts(view, "axis-title")).not.toContain("Sinusoids, K");
  expect(texts(view, "legend-label")).toEqual(["Gaussian (M1)", "Student's t"]);
  expect(() => charts.jumpBalance(run)).toThrow(/no artificial prior/);
});

it("hollows the misses that came with a warning", async () => {
  const rows = [
    { method: "a", x: 0, miss: 0.1, error: 0.1 },
    { method: "a", x: 1, miss: -30, error: Infinity, warned: true },
  ];
  const points = items(await draw(charts.misses(rows)), "symbol");
  expect(points.filter((point) => point.fill === "white").map((point) => point.datum.x)).toEqual([1]);
});

it("draws every stored check", async () => {
  const { scatter, moves, ranks, calibration } = stored();
  const varying = scatter.filter((row) => row.scatter > 1e-9);
  expect(items(await draw(charts.errorScatter(scatter)), "symbol")).toHaveLength(varying.length);
  const recovery = items(await draw(charts.priorRecovery(moves)), "symbol");
  expect(new Set(recovery.map((point) => point.fill)).size).toBe(3);
  expect(items(await draw(charts.ppPlot(ranks)), "line")).toHaveLength(51 * ranks.length);
  const groups = calibration.flatMap((run) => run.byProbability);
  expect(items(await draw(charts.reliability(calibration)), "symbol")).toHaveLength(groups.length);
});
