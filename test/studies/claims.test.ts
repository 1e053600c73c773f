import { describe, expect, it } from "vitest";
import { randomStream } from "../../lib/numerics/random";
import { bootstrap, difference, judge, mean, median, share } from "../../lib/studies/claims";

const outOf = (wins, count) => share([...Array(count).keys()], (i) => i < wins);

describe("measurements", () => {
  it("gives a share its exact interval", () => {
    expect(outOf(20, 20)).toEqual({ value: 1, low: expect.closeTo(0.025 ** (1 / 20), 10), high: 1 });
    expect(() => share([], () => true)).toThrow(/no rows/);
  });

  it("combines the sides that push a difference the same way", () => {
    const gap = difference({ value: 10, low: 7, high: 15 }, { value: 2, low: -10, high: 6 });
    expect(gap).toEqual({ value: 8, low: 8 - 5, high: 8 + 13 });
  });

  it("takes means and medians", () => {
    expect([mean([1, 2, 9]), median([10, 9, 1]), median([4, 1, 2, 30])]).toEqual([4, 9, 3]);
  });

  it("bootstraps a difference of means to the normal-theory interval", () => {
    const random = randomStream(1);
    const groups = [3, 4].map((spread) => Array.from({ length: 400 }, () => spread * random.normal()));
    const gap = bootstrap(groups, ([a, b]) => mean(a) - mean(b));
    expect(gap.value).toBeCloseTo(mean(groups[0]) - mean(groups[1]), 12);
    // The standard error is √(9 + 16) / 20.
    expect((gap.high - gap.low) / (2 * 1.96 * 0.25)).toBeGreaterThan(0.85);
    expect((gap.high - gap.low) / (2 * 1.96 * 0.25)).toBeLessThan(1.15);
    expect(bootstrap(groups, ([a, b]) => mean(a) - mean(b))).toEqual(gap);
  });

  it("refuses a bootstrap that has no meaning", () => {
    expect(() => bootstrap([[1]], ([a]) => mean(a))).toThrow(/at least two/);
    expect(() => bootstrap([[-1, -2]], ([a]) => Math.log(mean(a)))).toThrow(/NaN/);
  });
});

describe("judge", () => {
  const check = (figure, low, high) => ({ figure, value: (low + high) / 2, low, high, above: 0, below: 10 });
  const [safe, narrow, open, under, over] = [
    check("safe", 4, 6),
    check("narrow", 1, 3),
    check("open", -1, 2),
    check("under", -3, -1),
    check("over", 15, 17),
  ];

  it.each([
    [[safe, narrow], "holds", "narrow"],
    [[safe, open], "holds in part", "open"],
    [[safe, narrow, open, under], "does not hold under our conventions", "under"],
    [[under, over, open], "does not hold under our conventions", "over"],
    [[open], "undecided", "open"],
  ])("case %#", (checks, verdict, weakest) => {
    expect(judge("claim", checks)).toMatchObject({ verdict, weakest: { figure: weakest } });
  });

  it("refuses a claim that could not fail", () => {
    expect(() => judge("claim", [])).toThrow(/at least one check/);
    expect(() => judge("claim", [{ figure: "x", value: 1, low: 0, high: 2 }])).toThrow(/above or below/);
    expect(() => judge("claim", [check("x", Number.NaN, 1)])).toThrow(/no interval/);
  });
});
