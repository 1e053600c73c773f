import * as fs from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { replaceFile } from "../../lib/io/replace-file";
import { sweep } from "../../lib/studies/sweep";
import { built, SMALL, scratchFolders } from "../studies/helpers";

vi.mock("node:fs", { spy: true });
// The source is the code that was built, so the built code's rows need no checking, for which it would have no workers.
vi.mock("../../lib/io/provenance", () => import("../../dist/io/provenance"));
const real = await vi.importActual<typeof fs>("node:fs");
const newFolder = scratchFolders();
const posix = test.skipIf(process.platform === "win32");

/** What was flushed (by inode, which a rename keeps) and renamed, in order. */
let events: string[];
const flushOf = (path: string) => `flush ${fs.statSync(path).ino}`;
beforeEach(() => {
  events = [];
  vi.mocked(fs.fsyncSync).mockImplementation((descriptor) => void events.push(`flush ${fs.fstatSync(descriptor).ino}`));
  vi.mocked(fs.renameSync).mockImplementation((from, to) => {
    events.push(`rename ${to}`);
    real.renameSync(from, to);
  });
});

function oldFile() {
  const folder = fs.realpathSync(newFolder());
  fs.writeFileSync(join(folder, "a.txt"), "old");
  return { folder, file: join(folder, "a.txt") };
}

const failToFlush = (code: string) =>
  vi.mocked(fs.fsyncSync).mockImplementation(() => {
    throw Object.assign(new Error(code), { code });
  });

posix("a file is flushed before it is renamed, and its folder after", () => {
  const { folder, file } = oldFile();
  replaceFile(file, "new");
  expect(events).toEqual([flushOf(file), `rename ${file}`, flushOf(folder)]);
  expect([fs.readFileSync(file, "utf8"), fs.readdirSync(folder)]).toEqual(["new", ["a.txt"]]);
});

posix("a sweep flushes its results, and the rows rescued from the old ones, before it renames any", async () => {
  const out = newFolder();
  await built.sweep(SMALL, { out, workers: 1 });
  fs.rmSync(join(out, "rows"), { recursive: true });
  events = [];
  await sweep({ ...SMALL, realizations: 2 }, { out });
  const files = (fs.readdirSync(out, { recursive: true }) as string[]).filter((name) => name.includes("."));
  expect(files).toHaveLength(5);
  const before = events.slice(
    0,
    events.findIndex((event) => event.startsWith("rename")),
  );
  expect(before).toEqual(expect.arrayContaining(files.map((name) => flushOf(join(out, name)))));
});

test("a flush that fails leaves the old file, and nothing else", () => {
  const { folder, file } = oldFile();
  failToFlush("EDQUOT");
  expect(() => replaceFile(file, "new")).toThrow(/a.txt: it cannot be written \(EDQUOT\)/);
  expect([fs.readFileSync(file, "utf8"), fs.readdirSync(folder)]).toEqual(["old", ["a.txt"]]);
});

test("a disk that knows no flushing is still written", () => {
  const { file } = oldFile();
  failToFlush("EINVAL");
  replaceFile(file, "new");
  expect(fs.readFileSync(file, "utf8")).toBe("new");
});

posix("a link stays a link, and a private file private", () => {
  const { folder, file } = oldFile();
  fs.chmodSync(file, 0o600);
  fs.symlinkSync(file, join(folder, "link"));
  replaceFile(join(folder, "link"), "new");
  expect([fs.readFileSync(file, "utf8"), fs.statSync(file).mode & 0o777]).toEqual(["new", 0o600]);
});

test("a folder is not replaced by a file", () => {
  expect(() => replaceFile(newFolder(), "new")).toThrow(/not an ordinary file/);
});
