import { beforeEach, describe, expect, test, vi } from "vitest";
import { charts, drawAmplitudes, readCatalogue, readStudy, rebuildRealization, sweep } from "../../dist";
import { expectRefusal, scratch } from "./files";

const { path, write } = scratch();
const printed = vi.spyOn(console, "warn").mockImplementation(() => {});
beforeEach(() => void printed.mockClear());

describe("a catalogue", () => {
  test("gives its amplitudes", async () => {
    const file = write("sources.csv", 'Name,Distance (Mpc),Strain amplitude\n"J1, east",40,2e-15\nJ2,75,5e-16\n');
    expect(await readCatalogue(file)).toEqual([2e-15, 5e-16]);
    expect(await readCatalogue(file, { column: "distance (mpc)" })).toEqual([40, 75]);
    expect(await readCatalogue(write("grouped.csv", "id;amplitude\n1;1.234,5\n2;2.000\n"))).toEqual([1234.5, 2000]);
    expect(await readCatalogue(write("bare.txt", "3\n1.5\n"))).toEqual([3, 1.5]);
  });

  test.each([
    ["mass,distance\n1,2.5\n3,4.5\n", /"column".*"mass", "distance"/],
    ["log10_A\n1.5\n2.5\n", /"column"/],
    ["name,amplitude,weight\na,1,\nb,2,5\nc,3,6\n", /weight at line 2 is missing/],
    ["amplitude;weight\n1.5e-15;0,25\n2.5e-15;1.200\n3.5e-15;2\n", /line 3: the point in "1.200".*--decimal/],
    ["amplitude\n1\n-2\n", /line 3 is -2/],
    ["name,amplitude\na,1\nb,2\nTotal,3\n", /line 4.*"Total"/],
  ])("refuses %j", (text, message) => expectRefusal(readCatalogue(write("bad.csv", text)), message));
});

describe("a weighted catalogue", () => {
  const file = write(
    "weighted.csv",
    "amplitude,frequency,Weight\n1,3e-9,0.5\n2,4e-9,0\n3,5e-9,1.5\n4,6e-9,3\n5,7e-9,0\n",
  );
  const shares = (draws: Float64Array) =>
    [1, 2, 3, 4, 5].map((a) => draws.filter((one) => one === a).length / draws.length);

  test("is drawn from in proportion to its weights, and says what it left out", async () => {
    const catalogue = await readCatalogue(file);
    expect([[...catalogue], catalogue.weights]).toEqual([
      [1, 2, 3, 4, 5],
      [0.5, 0, 1.5, 3, 0],
    ]);
    expect(catalogue.warnings).toEqual([
      expect.stringMatching(/left out: "frequency"\. .*draws each source's frequency/),
    ]);
    expect(printed.mock.calls).toEqual([catalogue.warnings]);
    const found = shares(drawAmplitudes(catalogue, { count: 100_000 }));
    for (const [i, share] of [0.1, 0, 0.3, 0.6, 0].entries()) expect(found[i]).toBeCloseTo(share, share ? 2 : 12);
    expect(() => catalogue.sort()).toThrow(TypeError);
    expect(charts.amplitudes({ catalogue })).not.toEqual(charts.amplitudes({ catalogue: [...catalogue] }));
  });

  test("takes its weights from the column that is named, or from none", async () => {
    const counted = write("counted.csv", "h0,number\n1,2\n3,4\n");
    expect((await readCatalogue(counted)).warnings?.[0]).toMatch(/"number".*option "weights"/);
    expect(await readCatalogue(counted, { weights: "number" })).toMatchObject({
      length: 2,
      weights: [2, 4],
      warnings: [],
    });
    expect((await readCatalogue(file, { weights: false })).weights).toBeUndefined();
    expect([...(await readCatalogue(write("other.csv", "w,x\n1,2\n3,4\n")))]).toEqual([2, 4]);
    await expectRefusal(readCatalogue(counted, { weights: "absent" }), /"weights" to one of: "h0", "number"/);
    await expectRefusal(readCatalogue(write("negative.csv", "h0,weight\n1,2\n3,-4\n")), /weight at line 3 is -4/);
  });

  test("keeps its weights in a study, whose rows are not those of the bare list", async () => {
    const onlyOne = await readCatalogue(write("one.csv", "amplitude,weight\n1,0\n7,2\n50,0\n"));
    const folder = path("study");
    const study = { kind: "signal", bins: 8, density: 1, realizations: 1 } as const;
    const run = async (population: number[]) => {
      await sweep({ ...study, population }, { out: folder, workers: 1 });
      const [row] = (await readStudy(folder)).toRecords();
      const { sources } = rebuildRealization(row, { ...study, population }).simulation;
      return { row, levels: new Set(sources.map(({ amplitude }) => amplitude)).size };
    };
    const [bare, weighted] = [await run([...onlyOne]), await run(onlyOne)];
    expect([bare.levels, weighted.levels]).toEqual([3, 1]);
    expect(weighted.row).not.toEqual(bare.row);
  });
});
