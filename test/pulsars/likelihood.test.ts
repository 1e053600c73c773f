import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cholesky } from "../../lib/numerics/cholesky";
import { dot, mean } from "../../lib/numerics/moments";
import { dotAt, factorOnePlus, triangle } from "../../lib/numerics/packed";
import { randomStream } from "../../lib/numerics/random";
import { inject, lnLikelihoodRatio, optimalStatistic, simulateArray } from "../../lib/pulsars";
import * as physics from "../../lib/pulsars/physics";
import { Chain } from "../../lib/pulsars/sampler/chain";
import { redNoiseAt } from "../../lib/pulsars/sampler/detectors";
import { parametersOf } from "../../lib/pulsars/sampler/jobs";
import { Products } from "../../lib/pulsars/sampler/products";
import { resolveSettings } from "../../lib/pulsars/settings";
import { measure, squareRoot, writeCovariance } from "../../lib/pulsars/square-root";
import { lnNormal } from "./helpers";

const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

/** F₊ and F× by their definition, in an arbitrary frame about the source. */
function patternOf(p, { ra, dec }) {
  const s = physics.directionOf(ra, dec);
  const m = cross(s, [0.36, 0.48, 0.8]).map((value, _, all) => value / Math.hypot(...all));
  const n = cross(s, m);
  return [(dot(m, p) ** 2 - dot(n, p) ** 2) / (2 * (1 - dot(s, p))), (dot(m, p) * dot(n, p)) / (1 - dot(s, p))];
}

/** Φ, entry by entry. */
function priorCovariance(array, { redNoise, background, sources }) {
  const bins = array.projection[0].length / 2;
  const power = (law, j) => physics.powerLawVariances(law, array.span, bins)[j >> 1];
  const waves = sources.map((source) => physics.waveCoefficients(array, bins, source.frequency));
  return (a, i, b, j) => {
    const [p, q] = [array.positions[a], array.positions[b]];
    const between = background.correlated ? physics.hellingsDowns(dot(p, q)) : 0;
    let sum = i === j ? (a === b ? 1 : between) * power(background, i) * (background.weights[i >> 1] ?? 0) : 0;
    if (a === b && i === j) sum += power(redNoise[a], i);
    sources.forEach((source, s) => {
      const [u, v] = waves[s];
      const sky = (a === b ? 2 : 1) * dot(patternOf(p, source), patternOf(q, source));
      sum += 0.8 * physics.residualAmplitude(source) ** 2 * sky * (u[i] * u[j] + v[i] * v[j]);
    });
    return sum;
  };
}

const between = (min, max) => fc.integer({ min: 1, max: 999 }).map((step) => min + ((max - min) * step) / 1000);
const anySource = fc.record({
  frequency: between(1e-9, 8e-9),
  log10Strain: between(-15, -13),
  ra: between(0, 6),
  dec: between(-1.5, 1.5),
});

describe("the likelihood", () => {
  it("is the dense normal density, even where a precision is singular", () => {
    const background = fc.record({
      log10A: between(-16, -13.5),
      gamma: between(1, 6),
      correlated: fc.boolean(),
      weights: fc.array(fc.constantFrom(0, 0.5, 3), { minLength: 1, maxLength: 3 }),
    });
    const property = fc.property(
      fc.nat(),
      background,
      fc.array(anySource, { maxLength: 2 }),
      (seed, background, sources) => {
        const array = simulateArray({ pulsars: 3, frequencies: 3, seed });
        const direction = array.projection[0];
        array.precision[0] = array.precision[0].map((_, i) => direction[Math.floor(i / 6)] * direction[i % 6]);
        const parameters = { redNoise: array.redNoise, background, sources };
        const prior = priorCovariance(array, parameters);
        const roots = array.precision.map((precision, a) => squareRoot(precision, array.projection[a]));
        const rows = roots.flatMap((root, a) => root.rows.map((row) => ({ a, row })));
        const table = Array.from({ length: 18 * 18 }, (_, k) =>
          prior(Math.floor(k / 108), Math.floor(k / 18) % 6, Math.floor(k / 6) % 3, k % 6),
        );
        const covariance = (m, n) => {
          const [one, other] = [rows[m], rows[n]];
          const inner = one.row.map((_, i) =>
            dot(table.slice((one.a * 6 + i) * 18 + other.a * 6).slice(0, 6), other.row),
          );
          return Number(m === n) + dot(one.row, inner);
        };
        const data = roots.flatMap((root) => root.data);
        expect(lnLikelihoodRatio(array, parameters)).toBeCloseTo(lnNormal(data, covariance) + dot(data, data) / 2, 5);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("has the coefficients of a sinusoid less a quadratic", () => {
    const clock = { span: 3e8, start: 4.61e9 };
    for (const cycles of [0.6, 2, 3.3]) {
      const [u, v] = physics.waveCoefficients(clock, 4, cycles / clock.span);
      [u, v].forEach((coefficients, part) => {
        const omega = 2 * Math.PI * cycles;
        const wave = (x) => Math.cos(omega * x - (part * Math.PI) / 2);
        const slope = (x) => -omega * Math.sin(omega * x - (part * Math.PI) / 2);
        const periodic = (x) => wave(x) - (wave(1) - wave(0)) * x - ((slope(1) - slope(0)) * (x * x - x)) / 2;
        coefficients.forEach((coefficient, j) => {
          const basis = (x) =>
            [Math.sin, Math.cos][j % 2](2 * Math.PI * ((j >> 1) + 1) * (x + clock.start / clock.span));
          const products = Array.from({ length: 1000 }, (_, i) => periodic((i + 0.5) / 1000) * basis((i + 0.5) / 1000));
          expect(coefficient).toBeCloseTo(2 * mean(products), 6);
        });
      });
    }
  });

  it("stays finite for a source behind a pulsar, and for two pulsars in one place", () => {
    const array = simulateArray({ pulsars: 3, frequencies: 3 });
    array.positions[0] = array.positions[1] = [1, 0, 0];
    const sources = [{ frequency: 2 / array.span, log10Strain: -14, ra: 0, dec: 0 }];
    expect(lnLikelihoodRatio(array, { background: { log10A: -14 }, sources })).toSatisfy(Number.isFinite);
  });

  it.each(["integrated", "fixed"] as const)(
    "is the sampler's with the Earth term integrated out, for %s red noise",
    (redNoise) => {
      const array = simulateArray({ pulsars: 4, frequencies: 4, background: { log10A: -14.3, frequencies: 2 } });
      const parameters = parametersOf(array, resolveSettings(array, { redNoise, backgroundFrequencies: 2 }));
      const background = { kind: "mixture", cube: [0.53, 0.5, 0.4, 0.3], loud: [false, true] } as const;
      const red = redNoise === "fixed" ? new Int32Array(4) : Int32Array.of(55, 1045, 2050, 1560);
      const sources = [
        [0.5, 0.6, 0.2, 0.7],
        [0.8, 0.55, 0.6, 0.1],
      ];
      const chain = new Chain(parameters, { background: "mixture", count: 2 }, [], { background: [], source: [] });
      const origin = chain.fitAt({ red, background, sources, modes: new Float64Array(16) }, randomStream(1));
      // ln L is quadratic in the modes, so differences of its gradient give their integral exactly.
      const slope = origin.gradient();
      const slopes = [...slope.keys()].map((i) =>
        origin.with({ modes: new Float64Array(16).fill(1, i, i + 1) }).gradient(),
      );
      const lnIntegral = lnNormal(slope, (i, j) => Number(i === j) + slope[j] - slopes[i][j]);
      const lnDet = lnNormal(new Float64Array(16), (i, j) => Number(i === j) + slope[j] - slopes[i][j]);
      const exact = lnLikelihoodRatio(array, {
        redNoise: redNoise === "fixed" ? array.redNoise : Array.from(red, redNoiseAt),
        background: parameters.background(background),
        sources: sources.map((cube) => parameters.source(cube)),
      });
      expect(origin.lnLikelihood + parameters.detectors.lnOffset + 2 * lnDet - lnIntegral).toBeCloseTo(exact, 3);
    },
  );
});

describe("WebAssembly", () => {
  it("factors as the plain method does", () => {
    const property = fc.property(fc.integer({ min: 0, max: 70 }), fc.nat(), (half, seed) => {
      const [size, random] = [2 * half, randomStream(seed)];
      const rows = Array.from({ length: size }, () => Array.from({ length: half }, () => random.normal()));
      const packed = Float64Array.from([
        7,
        ...rows.flatMap((row, i) => rows.slice(0, i + 1).map((other) => dot(row, other))),
      ]);
      const plain = cholesky(
        Float64Array.from(rows.flatMap((row) => rows.map((other) => dot(row, other) + Number(row === other)))),
        size,
      );
      const lnDet = factorOnePlus(packed, 1, size);
      expect(lnDet).toBeCloseTo(
        rows.reduce((sum, _, i) => sum + Math.log(plain[i * (size + 1)]), 0),
        8,
      );
      for (let j = 0; j < size - 1; j++)
        expect(packed[1 + triangle(size - 1) + j]).toBeCloseTo(plain[(size - 1) * size + j], 8);
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it("multiplies as plain loops do, for roots of any rank", () => {
    const [columns, width, random] = [8, 6, randomStream(1)];
    const normals = (length) => new Float64Array(length).map(() => random.normal());
    const roots = [8, 0, 2, 6, 4].map((rank) => ({
      rows: Array.from({ length: rank }, (_, i) => normals(columns).fill(0, 0, i)),
      data: [...normals(rank)],
    }));
    const count = roots.length;
    const mixing = normals(count * count).map((value, i) => (i % count <= i / count ? value : 0));
    const products = new Products(roots, mixing, columns, width);
    const [wave, modes, forces, variances] = [columns, count * width, count * width, width / 2].map(normals);
    const each = (part) => Float64Array.from(roots.flatMap((root, a) => [...part(root, a)]));

    expect(products.measure(wave, columns, 0)).toEqual(each((root) => measure(root, wave)));
    expect(products.measure(forces, width, width)).toEqual(
      each((root, a) => measure(root, forces.subarray(a * width, (a + 1) * width))),
    );
    const covariances = new Float64Array(count * triangle(width));
    for (const [a, root] of roots.entries()) writeCovariance(root, variances, covariances, a * triangle(width));
    expect(products.covariances(variances)).toEqual(covariances);
    expect(products.mix(modes)).toEqual(
      each((_, a) => Array.from({ length: width }, (_, j) => dotAt(mixing, a * count, modes, j * count, count))),
    );
    // The other two are transposes.
    const data = each((root) => root.data);
    expect(dot(products.project(data), forces)).toBeCloseTo(dot(data, products.measure(forces, width, width)), 10);
    expect(dot(products.unmix(forces), modes)).toBeCloseTo(dot(forces, products.mix(modes)), 10);
  });

  it.each([
    ["factor", "numerics"],
    ["products", "pulsars/sampler"],
  ])("has %s built from the source as it stands", (name, folder) => {
    const read = (path) => readFileSync(join(__dirname, "..", "..", path), "utf8");
    expect(read(`lib/${folder}/${name}-code.ts`)).toContain(
      createHash("sha256")
        .update(read(`scripts/simd/${name}.ts`))
        .digest("hex"),
    );
  });
});

describe("simulations", () => {
  const like = simulateArray({ pulsars: 3, frequencies: 3 });
  // With a unit precision, the projection is the signal's coefficients.
  const identity = new Float64Array(36).map((_, i) => Number(i % 7 === 0));
  const bare = {
    ...like,
    precision: like.precision.map(() => identity),
    projection: like.projection.map(() => new Float64Array(6)),
  };
  const silent = { log10A: -100, gamma: 0 };
  const source = { frequency: 1.7 / like.span, log10Strain: -14, ra: 1, dec: 0.4 };
  const background = { log10A: -14, gamma: 3, correlated: true, weights: [1, 2] };

  it.each([
    ["a true binary", { sources: [source] }, { sources: [source], background: { ...silent, weights: [] } }],
    ["a background", { background }, { sources: [], background }],
  ])("of %s have the covariance that the model gives it", (_, signal, parameters) => {
    const prior = priorCovariance(like, { ...parameters, redNoise: [silent, silent, silent] });
    const draws = Array.from({ length: 1500 }, (_, seed) => inject(bare, { ...signal, seed }).projection);
    for (const [a, i, b, j] of [
      [0, 2, 0, 2],
      [1, 3, 1, 3],
      [0, 2, 1, 2],
      [0, 2, 2, 3],
      [1, 3, 2, 3],
    ]) {
      const scale = Math.sqrt(prior(a, i, a, i) * prior(b, j, b, j));
      expect(Math.abs(mean(draws.map((draw) => draw[a][i] * draw[b][j])) - prior(a, i, b, j)) / scale).toBeLessThan(
        0.15,
      );
    }
  });

  it("of a crowd of binaries have the power law's power in each bin", () => {
    const { binaries } = inject(bare, { population: { count: 20_000, log10A: -14.5, amplitudes: [1] } });
    const inBin = binaries.filter(({ frequency }) => Math.round(frequency * like.span) === 2);
    const power = inBin.reduce((sum, binary) => sum + (8 / 15) * physics.residualAmplitude(binary) ** 2, 0);
    const [variance] = physics.powerLawVariances({ log10A: -14.5, gamma: 13 / 3 }, like.span, 1);
    expect(power / (variance * 0.3 * (1.5 ** (-10 / 3) - 2.5 ** (-10 / 3)))).toBeCloseTo(1, 0.7);
  });

  it("give an optimal statistic that is standard normal without correlations, and finds A² with them", () => {
    const statistics = (correlated) =>
      Array.from({ length: 100 }, (_, seed) => {
        const background = { log10A: -14.3, correlated };
        return optimalStatistic(simulateArray({ pulsars: 12, frequencies: 4, years: 5, seed, background }), {
          background,
        });
      });
    const snrs = statistics(false).map(({ snr }) => snr);
    expect(Math.abs(mean(snrs))).toBeLessThan(0.35);
    expect(Math.abs(mean(snrs.map((snr) => snr * snr)) - 1)).toBeLessThan(0.5);
    expect(mean(statistics(true).map(({ squaredAmplitude }) => squaredAmplitude.value / 10 ** -28.6))).toBeCloseTo(
      1,
      0,
    );
  });
});
