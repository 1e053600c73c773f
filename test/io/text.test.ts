import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readBand, readCatalogue } from "../../lib/io";
import { csv, expectClose, expectRefusal, scratch, whiteNoise } from "./files";

const { write, folder, path } = scratch();
const [s1, s2] = [1, 2].map((seed) => whiteNoise(16, seed).map((value) => Number(value.toFixed(5))));
const rows = Array.from({ length: 8 }, (_, k) => [10 + k / 4, s1[2 * k], s1[2 * k + 1], s2[2 * k], s2[2 * k + 1]]);
const HEADER = "frequency,s1_re,s1_im,s2_re,s2_im";
const clean = csv(HEADER, rows);
const body = clean.slice(HEADER.length + 1);
const european = clean.replaceAll(",", ";").replaceAll(".", ",");
const complex = (re: number, im: number) => `(${re}${im < 0 ? "" : "+"}${im}j)`;

const SAVED: Record<string, string | Uint8Array> = {
  clean,
  "a byte-order mark": `\ufeff${clean}`,
  "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
  "big-endian UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le").swap16(),
  "UTF-16 with no mark": Buffer.from(clean, "utf16le"),
  "a legacy code page": Buffer.from(`Données à 20 °C\n${clean}`, "latin1"),
  gzip: gzipSync(clean),
  CRLF: clean.replaceAll("\n", "\r\n"),
  "CR alone": clean.replaceAll("\n", "\r"),
  "no last newline": clean.trimEnd(),
  tabs: clean.replaceAll(",", "\t"),
  spaces: clean.replaceAll(",", "   ").replace(/^/gm, " "),
  "commas and spaces": clean.replaceAll(",", ", "),
  "semicolons and decimal commas": european,
  "tabs and decimal commas": european.replaceAll(";", "\t"),
  "spaces and decimal commas": european.replaceAll(";", " "),
  "quoted decimal commas": european.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
  "a # header": `# made by hand, in 2 steps\n# ${clean}`,
  "a # header with another delimiter": `# ${HEADER}\n${body.replaceAll(",", " ")}`,
  "a title and settings": `Run 5,,,,\nbins,8\n\n${clean}`,
  "a row of units": `${HEADER}\nHz,V,V,V,V\n${body}`,
  "empty rows": clean.replaceAll("\n", "\n\n,,,,\n"),
  "trailing delimiters": clean.replaceAll("\n", ",\n"),
  "upper case": clean.toUpperCase(),
  "no header": body,
  "numbered columns": `0,1,2,3,4\n${body.replace(/^(\d+),/gm, "$1.0,")}`,
  "an index and notes": csv(
    `,${HEADER},note`,
    rows.map((row, i) => [i, ...row, i === 2 ? '"two\nlines, here"' : ""]),
  ),
  "another column order": csv(
    "L1 imag,H1 real,Freq (Hz),L1 real,H1 imag",
    rows.map((row) => [row[4], row[1], row[0], row[3], row[2]]),
  ),
  "Re() and Im()": `f,Re(H1),Im(H1),Re(L1),Im(L1)\n${body}`,
  "repeated real and imag": `freq_Hz,real,imag,real,imag\n${body}`,
  "a # header above other comments": `# L1 strain re, L1 strain im, H1 strain re, H1 strain im, f\n${"# note\n".repeat(6)}${rows.map((r) => [r[3], r[4], r[1], r[2], r[0]]).join("\n")}`,
  "glued names": `f,re1,im1,re2,im2\n${body}`,
  "units between spaces": `f [Hz] H1 real H1 imag L1 real L1 imag\n${body.replaceAll(",", " ")}`,
  "typeset minus signs": clean.replaceAll("-", "−"),
  "Fortran exponents": `${HEADER}\n${body.replace(/\d(?=[,\n])/g, "$&D+00")}`,
  "complex cells": rows.map((r) => ` ${complex(r[0], 0)} ${complex(r[1], r[2])} ${complex(r[3], r[4])}`).join("\n"),
};

describe("a table reads the same", () => {
  test.each(Object.keys(SAVED))("with %s", async (name) => {
    const band = await readBand(write("saved.txt", SAVED[name]), { scale: 1 });
    expect([band.s1, band.s2]).toEqual([s1, s2]);
    expect(band.frequencies).toMatchObject({ start: 10, step: 0.25 });
  });

  test("for any mixture of habits", async () => {
    const habits = fc.record({
      delimiter: fc.constantFrom(",", ";", "\t", " ", "|"),
      comma: fc.boolean(),
      end: fc.constantFrom("\n", "\r\n", "\n\n"),
      above: fc.constantFrom("", "# ", "My data, run 3\n", "# one\n# two\n"),
      encoding: fc.constantFrom("utf8" as const, "utf16le" as const),
      order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
    });
    const property = fc.asyncProperty(habits, async ({ delimiter, comma, end, above, encoding, order }) => {
      const lines = [HEADER.split(","), ...rows].map((row) => order.map((i) => row[i]).join(delimiter));
      const text = above + lines.join(end).replaceAll(".", comma && delimiter !== "," ? "," : ".");
      const band = await readBand(write("mixed.csv", Buffer.from(`\ufeff${text}`, encoding)), { scale: 1 });
      expect([band.s1, band.s2]).toEqual([s1, s2]);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test("across the chunks of a long file, whose lines keep their numbers", async () => {
    const samples = Array.from(whiteNoise(70_000, 3), String);
    const read = () =>
      readBand(write("long.txt", `strain\r\n${samples.join("\r\n")}`), { sampleRate: 100, band: [1, 2] });
    expect((await read()).timeSeries?.duration).toBe(700);
    samples[69_000] = "oops";
    await expectRefusal(read(), "line 69002");
  });
});

describe("an ambiguous table names the option that settles it", () => {
  test("three unnamed columns", async () => {
    const file = write("three.txt", rows.map((row) => row.slice(0, 3).join(" ")).join("\n"));
    await expectRefusal(readBand(file), "--columns time,s1,s2", "--columns frequency,re,im");
    expect((await readBand(file, { columns: ["frequency", "re", "im"], scale: 1 })).s1).toEqual(s1);
  });

  test("decimals or thousands", async () => {
    const file = write("marks.csv", "name;amplitude\na;1,234\nb;12,500\n");
    await expectRefusal(readCatalogue(file), "line 2", "--decimal");
    expect(await readCatalogue(file, { decimal: "," })).toEqual([1.234, 12.5]);
    expect(await readCatalogue(file, { decimal: "." })).toEqual([1234, 12_500]);
  });

  test("one column or two", async () => {
    await expectRefusal(readCatalogue(write("pairs.csv", "1,5\n2,25\n")), "--decimal");
    expect(await readCatalogue(path("pairs.csv"), { decimal: "," })).toEqual([1.5, 2.25]);
    expect(await readCatalogue(write("named.csv", "amplitude\n1,5\n2\n2,25\n"))).toEqual([1.5, 2, 2.25]);
  });

  test("three channels", async () => {
    const three = rows.map((row) => [...row, row[2], row[1]]);
    const file = write("many.csv", csv("f,a_re,a_im,b_re,b_im,c_re,c_im", three));
    await expectRefusal(readBand(file), '"a", "b", "c"', "--channels");
    const band = await readBand(file, { channels: ["b", "a"], scale: 1 });
    expect([band.s1, band.s2]).toEqual([s2, s1]);
  });
});

describe("a bad table is refused by name and line", () => {
  const withLine = (line: number, text: string) =>
    clean
      .split("\n")
      .with(line - 1, text)
      .join("\n");
  test.each([
    ["text in a cell", withLine(4, "10.5,1,two,3,4"), /line 4, column 3: "two"/],
    ["a damaged first row", withLine(2, "10,1,two,3,4"), /line 2, column 3/],
    ["a damaged first row and no header", body.replace(/,[^,]*/, ",x"), /line 1, column 2/],
    ["a spreadsheet error in the first column", withLine(9, "#DIV/0!,1,2,3,4"), /line 9, column 1/],
    ["NaN", withLine(5, "10.75,NaN,2,3,4"), /NaN.* line 5/],
    ["an empty cell", withLine(5, "10.75,1,,3,4"), /empty.* line 5/],
    ["a truncated end", clean.slice(0, -22), /line 9 has 3 of 5 columns/],
    ["a truncated exponent", `${HEADER}\n${body.replaceAll("\n", "e-21\n")}`.slice(0, -2), /truncated.*line 9/],
    ["an extra cell", withLine(3, "10.25,1,2,3,4,5"), /line 3 has 6/],
    ["an open quote", withLine(3, '10.25,"1,2,3,4'), /line 3 opens a quote/],
    ["a missing row", withLine(6, ""), /uneven sampling at line 7.*10.75 to 11.25/],
    ["a missing part", clean.replace("s2_im", "x"), /"s2_re" lacks its other part/],
    [
      "an empty channel",
      csv(
        "time,s1,s2",
        Array.from(s1, (value, i) => [i, value, ""]),
      ),
      /line 2/,
    ],
    [
      "a power spectrum",
      csv(
        "frequency,psd",
        rows.map((row) => row.slice(0, 2)),
      ),
      /real and imaginary/,
    ],
    [
      "twin channels",
      csv(
        HEADER,
        rows.map((row) => [...row.slice(0, 3), ...row.slice(1, 3)]),
      ),
      /identical/,
    ],
    ["too few rows", csv(HEADER, rows.slice(0, 3)), /3 rows/],
    ["a header alone", HEADER, /no rows of numbers/],
    ["nothing", "", /empty/],
    ["a workbook", "PK\x03\x04rest", /zip archive/],
    ["binary data", Buffer.from(whiteNoise(500, 1).buffer), /not a text table/],
    ["a truncated gzip stream", gzipSync(clean).subarray(0, 60), /truncated/],
  ])("%s", (_, content, message) => expectRefusal(readBand(write("bad.csv", content)), "bad.csv", message));

  test("no file at all", async () => {
    await expectRefusal(readBand(path("absent.csv")), "absent.csv", "no such file");
    await expectRefusal(readBand(folder), "folder");
  });
});

test("GWOSC's text header gives the start and the rate", async () => {
  const header = "# Strain for H1\n# This file has 16 samples per second\n# starting GPS 1126259446 duration 4\n";
  const samples = whiteNoise(64, 1);
  const band = await readBand(write("H1.txt.gz", gzipSync(header + samples.join("\n"))));
  expect(band.timeSeries).toMatchObject({ start: 1126259446, sampleRate: 16, duration: 4 });
  expectClose(band.s1, (await readBand(write("bare.txt", samples.join("\n")), { sampleRate: 16 })).s1);
  await expectRefusal(readBand(write("H1.txt", header + samples.slice(0, 50).join("\n"))), "truncated at line 53");
});
