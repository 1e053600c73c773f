import { expect, test } from "vitest";
import { built, command, scratchFolders, start, studyFile } from "../studies/helpers";

const newFolder = scratchFolders();

const READ = `
import json, sys, pandas
frames = [pandas.read_csv(sys.argv[1] + "/results.csv"), pandas.read_parquet(sys.argv[1] + "/results.parquet")]
print(json.dumps([{"kinds": {name: frame[name].dtype.kind for name in frame},
                   "rows": json.loads(frame.to_json(orient="records", double_precision=15))} for frame in frames]))
`;

test("pandas opens the CSV and the Parquet file, with the same rows and sound types", async () => {
  const out = newFolder();
  const label = '=Süd, "deep"; 2';
  const population = ["binaries", { label, population: "uniform" }];
  const study = studyFile(out, { population, bins: [8], density: [1, 2.5], snr: [2], realizations: 3, seed: 1 });
  expect((await start(command("sweep", study, "--out", out)).finished).status).toBe(0);

  const { status, stdout, stderr } = await start([process.env.GW_PYTHON ?? "python3", "-c", READ, out]).finished;
  expect(status, stderr).toBe(0);
  const [csv, parquet] = JSON.parse(stdout);
  const near = (cell: unknown) => (typeof cell === "number" ? expect.closeTo(cell, 10) : cell);
  const rows = built
    .readStudy(out)
    .toRecords()
    .map((row) => Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, near(cell)])));
  expect(rows).toHaveLength(12);
  expect(rows[11].population).toBe(label);
  expect(parquet.rows).toEqual(rows);
  expect(csv.rows).toEqual(rows.map((row) => (row.population === label ? { ...row, population: `'${label}` } : row)));
  for (const { kinds } of [csv, parquet]) {
    expect(kinds).toMatchObject({ population: "O", bins: "i", density: "f", snr: "f", seed: "i", lnB_hybrid: "f" });
  }
});
