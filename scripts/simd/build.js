// Compiles this folder's AssemblyScript into modules of lib/. The compiler is fetched only here, since users never need it.
const { execFileSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const { readFileSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const FOLDERS = { factor: "numerics", products: "pulsars/sampler" };

for (const [name, folder] of Object.entries(FOLDERS)) {
  const [source, binary] = ["ts", "wasm"].map((ending) => join(__dirname, `${name}.${ending}`));
  const flags = [
    "-O3",
    "--enable",
    "simd",
    "--runtime",
    "stub",
    "--importMemory",
    "--noExportMemory",
    "--outFile",
    binary,
  ];
  execFileSync("npx", ["--yes", "--package", "assemblyscript@0.28.20", "asc", source, ...flags], { stdio: "inherit" });
  const lines = readFileSync(binary)
    .toString("base64")
    .match(/.{1,112}/g);
  rmSync(binary);
  writeFileSync(
    join(__dirname, "..", "..", "lib", folder, `${name}-code.ts`),
    `// Made by scripts/simd/build.js from scripts/simd/${name}.ts, whose SHA-256 is
// ${createHash("sha256").update(readFileSync(source)).digest("hex")}.
export const ${name.toUpperCase()}_CODE: string =\n${lines.map((line) => `  "${line}"`).join(" +\n")};\n`,
  );
}
