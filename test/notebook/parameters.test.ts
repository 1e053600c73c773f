import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readParameters, setParameters } from "../../lib/notebook/execution/parameters";
import { notebookOf } from "./helpers";

const SOURCE = `const seed = 1; // const fake = 2;
const path = "";
const shift = -0.5, loud = false;
const grid = [
  0.1, 1,
];
const names = ["a"];
const band = null;
const twice = 2 * seed;`;
const notebook = notebookOf("const other = 1;", SOURCE);

function valueAfter(name, text, wanted = name) {
  const { source } = setParameters(notebook, new Map([[name, text]])).cells[1];
  return JSON.parse(runInNewContext(`${source}\nJSON.stringify(${wanted})`));
}

test("only declarations in the tagged cell are parameters", () => {
  expect([...readParameters(notebook).keys()]).toEqual([
    "seed",
    "path",
    "shift",
    "loud",
    "grid",
    "names",
    "band",
    "twice",
  ]);
});

test.each([
  ["seed", "7", 7],
  ["shift", ".5e-3", 0.0005],
  ["loud", "true", true],
  ["path", "12", "12"],
  ["path", "C:\\new\\a=b.h5", "C:\\new\\a=b.h5"],
  ["grid", "[1, 2]", [1, 2]],
  ["grid", "1,.2", [1, 0.2]],
  ["grid", "3", [3]],
  ["names", "uniform, binaries", ["uniform", "binaries"]],
  ["band", '{"low":1}', { low: 1 }],
  ["band", "process.exit()", "process.exit()"],
])("%s=%s", (name, text, value) => {
  expect(valueAfter(name, text)).toEqual(value);
});

test("what the cell derives from a parameter follows it", () => {
  expect(valueAfter("seed", "4", "twice")).toBe(8);
});

test.each([
  ["seed", "1+1"],
  ["seed", ""],
  ["seed", "1e999"],
  ["loud", "yes"],
  ["grid", "1,Math.PI"],
])("%s=%s is refused", (name, text) => {
  expect(() => valueAfter(name, text)).toThrow(`--set ${name} takes`);
});

test("any text stays text", () => {
  const text = fc.array(fc.constantFrom(..."\"'`\\\n\u2028;/*$&{}()x")).map((parts) => `x${parts.join("")}`);
  fc.assert(
    fc.property(text, (value) => valueAfter("path", value) === value),
    { seed: 1 },
  );
});

test("a notebook that lacks the name is left as it is", () => {
  expect(setParameters(notebook, new Map([["density", "3"]]))).toEqual(notebook);
});
