import { parse, View } from "vega";
import { compile } from "vega-lite";
import { expect } from "vitest";

/** Compiles and runs a chart as a front end would, from its JSON. Any warning fails the test. */
export async function draw(chart) {
  const complaints: unknown[] = [];
  const complain = (...message) => complaints.push(message);
  const logger: never = { level() {}, info() {}, debug() {}, warn: complain, error: complain } as never;
  const { spec } = compile(JSON.parse(JSON.stringify(chart)), { logger });
  const view = new View(parse(spec), { renderer: "none", logger });
  await view.runAsync();
  expect(complaints).toEqual([]);
  return view;
}

function* marksIn(mark) {
  yield mark;
  if (mark.marktype === "group") for (const group of mark.items) for (const child of group.items) yield* marksIn(child);
}

/** What is on the canvas: the items of a mark type such as "symbol", or of a role such as "axis-title". */
export function items(view, kind: string) {
  return [...marksIn(view.scenegraph().root)]
    .filter((mark) => mark.role === kind || (mark.role === "mark" && mark.marktype === kind))
    .flatMap((mark) => mark.items);
}

export const texts = (view, kind: string) => items(view, kind).map((item) => item.text);
