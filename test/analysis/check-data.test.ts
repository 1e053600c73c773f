import { expect, test } from "vitest";
import { checkDetectorData, checkSignal } from "../../lib/analysis/check-data";
import { InputError } from "../../lib/numerics/checks";
import { simulate } from "../../lib/simulation";

const simulation = simulate({ bins: 8 });
const { s1, s2 } = simulation.data;

test("plain and float32 arrays become float64 copies", () => {
  const checked = checkDetectorData({ s1: [...s1], s2: Float32Array.from(s2) });
  expect(checked).toEqual({ s1, s2: s2.map(Math.fround) });
  expect(checkSignal(s1)).not.toBe(s1);
});

test.each([
  ["unequal lengths", { s1, s2: s2.slice(2) }, /unequal lengths, 16 and 14/],
  ["odd lengths", { s1: s1.slice(1), s2: s2.slice(1) }, /odd length/],
  ["NaN", { s1, s2: s2.with(5, Number.NaN) }, /s2\[5\] \(bin 2\) is NaN/],
  ["text", { s1: [...s1].map(String), s2 }, /s1\[0\].*finite number/],
  ["identical channels", { s1, s2: s1 }, /identical/],
  ["an empty channel", { s1, s2: new Float64Array(16) }, /s2 is zero/],
  ["too few bins", { s1: s1.slice(10), s2: s2.slice(10) }, /too few bins: 3/],
  ["too many bins", { s1: new Float64Array(40_000), s2: new Float64Array(40_000) }, /limit is 16384/],
  ["extreme values", { s1: s1.map((sample) => sample * 1e200), s2 }, /Rescale/],
  ["a whole simulation", simulation, /its `data` field/],
  ["a number for a channel", { s1, s2: 3 }, /s2 must be an array/],
  ["nothing", undefined, /must be \{ s1, s2 \}/],
])("refuses %s", (_, input, message) => {
  expect(() => checkDetectorData(input)).toThrow(message);
  expect(() => checkDetectorData(input)).toThrow(InputError);
});
