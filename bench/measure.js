// What every part of the benchmark shares: the unit of time, fresh processes, and Markdown.
const { execFileSync } = require("node:child_process");
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

const ROOT = join(__dirname, "..");

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const quantile = (values, level) => values.toSorted((a, b) => a - b)[Math.floor(level * (values.length - 1))];

/** The wall-clock seconds that `work` takes. */
function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

function tenMillionExponentials() {
  let sum = 0;
  for (let i = 0; i < 1e7; i++) sum += Math.exp(-i * 1e-7);
  // Using the sum keeps the compiler from dropping the loop.
  if (!(sum > 0)) throw new Error("The exponentials did not add up.");
}

/** One unit in seconds, as the machine runs just now: the median of seven timings. */
function measureUnit() {
  const timings = Array.from({ length: 7 }, () => seconds(tenMillionExponentials));
  return quantile(timings, 0.5);
}

/** Runs one of child.js's jobs in a process of its own, so that its peak memory is its own too. */
function inFreshProcess(job, input) {
  const output = execFileSync(process.execPath, [join(__dirname, "child.js"), job, JSON.stringify(input)], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return JSON.parse(output);
}

/** Calls `work` with an empty folder, and removes the folder afterwards. */
function withFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "gw-stochastic-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Three significant figures. */
const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

/** Prints a heading and a Markdown table. The rows' keys are the column titles. */
function printTable(title, unit, rows) {
  const line = (cells) => `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  const columns = Object.keys(rows[0]);
  const lines = [columns, columns.map(() => "---"), ...rows.map(Object.values)].map(line);
  console.log(`\n### ${title}\n\n${lines.join("\n")}${unit ? `\n\nOne unit was ${figure(unit)} s.` : ""}`);
}

/** A row of the closing table, for a figure that must be at most, or at least, a limit. */
function target(name, value, { atMost, atLeast }) {
  const met = atMost === undefined ? value >= atLeast : value <= atMost;
  const limit = atMost === undefined ? `≥ ${figure(atLeast)}` : `≤ ${figure(atMost)}`;
  return { Figure: name, Measured: value, Target: limit, Met: met ? "yes" : "no" };
}

module.exports = { ROOT, inFreshProcess, mean, measureUnit, printTable, quantile, seconds, target, withFolder };
