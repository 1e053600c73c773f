// Damaged files must be refused by an InputError, or read. GW_FUZZ sets the number of mutations of each file.
import { readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { pulsars, readBand } from "../../dist";
import { type Random, randomStream } from "../../lib/numerics/random";
import { featherBytes, madeUpTiming } from "../pulsars/helpers";
import { scratch } from "./files";

const COUNT = Number(process.env.GW_FUZZ ?? 60);
const { path, write } = scratch();
const made = (name: string) => `${__dirname}/../pulsars/made/${name}`;

/** Flips a bit, overwrites a byte or a word, or cuts or repeats a stretch. Half fall near the ends, where layouts are. */
function mutate(clean: Uint8Array, random: Random): Uint8Array {
  const bytes = Buffer.from(clean);
  const near = random.below(Math.min(bytes.length - 4, 1000));
  const at = [near, bytes.length - 5 - near][random.below(4)] ?? random.below(bytes.length - 4);
  const kind = random.below(8);
  if (kind < 3) bytes[at] ^= 1 << random.below(8);
  else if (kind === 3) bytes[at] = random.below(256);
  else if (kind === 4) bytes[at] = '0129-e,("{'.charCodeAt(random.below(10));
  else if (kind === 5) bytes.writeUInt32LE([0, 8, 2 ** 24, 2 ** 31 - 1, 2 ** 32 - 1][random.below(5)], at & ~3);
  else
    return Buffer.concat([bytes.subarray(0, at), bytes.subarray(kind === 6 ? at + 1 + random.below(2000) : at >> 1)]);
  return bytes;
}

const array = { ...pulsars.simulateArray({ pulsars: 2, frequencies: 2 }), warnings: ["A warning."] };
pulsars.saveArray(path("array.npz"), array);
const archive = readFileSync(path("array.npz"));
/** Damage that was done before the checksums were taken. */
function mutateMember(clean: Uint8Array, random: Random): Uint8Array {
  const members = unzipSync(clean);
  const name = Object.keys(members)[random.below(Object.keys(members).length)];
  return zipSync({ ...members, [name]: mutate(members[name], random) });
}

const other = write("other.feather", featherBytes(madeUpTiming("J2")));
const asPulsar = (file: string) => pulsars.readArray([file, other]);
const asNoise = (noise: string) => pulsars.readArray([made("no-noise.feather"), other], { noise });
const asBand = (file: string) => readBand(file, { columns: file.endsWith("npz") ? ["frequency", "s1"] : undefined });

// Only a zip archive has checksums. In the other formats a changed number is as good as the old one.
test.each([
  ["a reduced array", "a.npz", archive, mutate, pulsars.readArray, true],
  ["a member of a reduced array", "a.npz", archive, mutateMember, pulsars.readArray, false],
  ["an archive of spectra", "a.npz", readFileSync(`${__dirname}/made/cross_spectrum.npz`), mutate, asBand, true],
  ["a NumPy array", "a.npy", readFileSync(`${__dirname}/made/twosided.npy`), mutate, asBand, false],
  ["plain Feather", "a.feather", featherBytes(madeUpTiming()), mutate, asPulsar, false],
  ["Feather with LZ4", "a.feather", readFileSync(made("clean-dmexp.feather")), mutate, asPulsar, false],
  ["Feather with Zstandard", "a.feather", readFileSync(made("zstd.feather")), mutate, asPulsar, false],
  ["a noise dictionary", "a.json", readFileSync(made("noise.json")), mutate, asNoise, false],
])("%s", { timeout: 30_000 + 200 * COUNT }, async (label, name, bytes, damage, read, hasChecksums) => {
  const clean = await read(write(name, bytes));
  let refused = 0;
  for (let seed = 1; seed <= COUNT; seed++) {
    const result = await read(write(name, damage(bytes, randomStream(seed, label)))).catch((error) => error);
    if (result instanceof Error) {
      expect(result.name, `seed ${seed}: ${result.stack}`).toBe("InputError");
      refused++;
    } else if (hasChecksums) expect(result, `seed ${seed}`).toEqual(clean);
    else
      expect(
        (result.projection ?? [result.s1]).every((row) => row.every(Number.isFinite)),
        `seed ${seed}`,
      ).toBe(true);
  }
  expect(refused).toBeGreaterThan(COUNT / 10);
  expect(process.resourceUsage().maxRSS, "peak kilobytes").toBeLessThan(1e6);
});
