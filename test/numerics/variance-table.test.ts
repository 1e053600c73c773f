import fc from "fast-check";
import { expect, it } from "vitest";
import { lnVarianceIntegral } from "../../lib/numerics/variance-integral";
import { VarianceTable } from "../../lib/numerics/variance-table";

const logUniform = (low, high) => fc.integer({ min: low * 1000, max: high * 1000 }).map((n) => 10 ** (n / 1000));

it.each([8, 64, 6400])("agrees with the exact integral for %i samples, at any depth in the tails", (count) => {
  const table = VarianceTable.for(count);
  const variances = fc.oneof(logUniform(-6, 6), logUniform(-0.3, 0.3));
  const lowers = fc.oneof(fc.constant(0), logUniform(-0.3, 0.3));
  const agrees = (variance, lower, width) => {
    const exact = lnVarianceIntegral(count, count * variance, lower, lower + width);
    const miss = Math.abs(table.lnIntegral(count * variance, lower, lower + width) - exact);
    expect(miss).toBeLessThan(2e-4 + 1e-13 * Math.abs(exact));
  };
  fc.assert(fc.property(variances, lowers, logUniform(-4, 2), agrees), { seed: 1, numRuns: 3000 });
});
