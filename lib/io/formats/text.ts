import { isDataName } from "../column-names";
import type { Table, TableOptions } from "../table";
import { type Axis, type Column, columnOf, fileError, interleave, MAX_CELLS, quoted } from "../table";
import { endsInQuotes, findLayout, isComment, isEmpty, type Layout, splitLine } from "../text/layout";
import { linesOf } from "../text/lines";
import { type Cell, parseCell } from "../text/numbers";

const LAYOUT_LINES = 1000;
const LONGEST_CELL = 10_000;
const SUMMARY_ROW = /^(?:(?:grand )?total|sum|mean|average):?$/i;

/** A growing column. A cell that is no number is an error only if the column is used, as tables may hold notes. */
class Cells {
  re: Float64Array = new Float64Array(1024);
  im: Float64Array | undefined;
  hasNumbers = false;
  problem: string | undefined;

  set(row: number, cell: Cell): void {
    if (row === this.re.length) {
      this.re = doubled(this.re);
      this.im &&= doubled(this.im);
    }
    this.re[row] = typeof cell === "number" ? cell : cell[0];
    // NumPy writes the real columns of a complex table as "(1+0j)".
    if (typeof cell === "number" || cell[1] === 0) return;
    this.im ??= new Float64Array(this.re.length);
    this.im[row] = cell[1];
  }
}

function doubled(values: Float64Array): Float64Array {
  const longer = new Float64Array(2 * values.length);
  longer.set(values);
  return longer;
}

/** The header of GWOSC's text files gives the rate and the start in words. */
function gwoscAxis(header: string): Axis | undefined {
  const rate = Number(/(\d+) samples per second/.exec(header)?.[1]);
  const start = Number(/starting GPS (\d+(?:\.\d+)?)/.exec(header)?.[1]);
  return rate > 0 && start >= 0 ? { kind: "time", start, step: 1 / rate, unit: "s", rounding: 0 } : undefined;
}

class TextTable {
  private readonly layout: Layout;
  private readonly cells: Cells[];
  private readonly header: string;
  /** Where the line number stops following the row number. */
  private readonly jumps: { row: number; line: number }[] = [];
  private rows = 0;
  private line = 0;
  private lastDataLine = -1;
  private blankCellsAt: number | undefined;
  private unfinished: { text: string; line: number } | undefined;

  constructor(
    private readonly file: string,
    firstLines: string[],
    decimal: TableOptions["decimal"],
  ) {
    this.layout = findLayout(file, firstLines.slice(0, LAYOUT_LINES), decimal);
    this.cells = this.layout.names.map(() => new Cells());
    this.header = firstLines.slice(0, this.layout.start).join("\n");
    this.add(firstLines);
  }

  add(lines: string[]): void {
    for (const part of lines) {
      if (this.line++ < this.layout.start || (!this.unfinished && isComment(part))) continue;
      const text = this.unfinished ? `${this.unfinished.text} ${part}` : part;
      if (endsInQuotes(text)) {
        this.unfinished = { text, line: this.unfinished?.line ?? this.line };
        if (text.length > LONGEST_CELL) this.checkQuotes();
        continue;
      }
      this.unfinished = undefined;
      if (!isEmpty(text)) this.addRow(splitLine(text, this.layout.delimiter));
      else if (text.trim() !== "") this.blankCellsAt ??= this.line;
    }
    if (this.rows * this.cells.length > MAX_CELLS) {
      const limit = MAX_CELLS.toLocaleString("en-US");
      throw fileError(this.file, `line ${this.line} passes the limit of ${limit} cells. Cut the table, or use HDF5.`);
    }
  }

  private checkQuotes(): void {
    if (this.unfinished) throw fileError(this.file, `line ${this.unfinished.line} opens a quote that never closes.`);
  }

  private addRow(texts: string[]): void {
    const { line, cells, layout } = this;
    const misfit = () => `line ${line} has ${texts.length} of ${cells.length} columns: ${quoted(texts.join(" "))}.`;
    // Blanks leave no trace of an empty cell, so a short row cannot be matched with its columns.
    if (texts.length > cells.length || (texts.length < cells.length && layout.delimiter === " ")) {
      throw fileError(this.file, `${misfit()} Mend or remove that line; the file may be truncated.`);
    }
    if (SUMMARY_ROW.test(texts[0])) {
      throw fileError(this.file, `line ${line} is a ${quoted(texts[0])} row, not data. Remove it.`);
    }
    if (line !== this.lastDataLine + 1) this.jumps.push({ row: this.rows, line });
    this.lastDataLine = line;
    for (let i = 0; i < cells.length; i++) {
      const cell = texts[i] === undefined ? undefined : parseCell(texts[i] || "NaN", layout);
      cells[i].set(this.rows, cell ?? Number.NaN);
      if (cell !== undefined) cells[i].hasNumbers ||= texts[i] !== "";
      else if (texts[i] === undefined) cells[i].problem ??= `${misfit()} Fill it in; the file may be truncated.`;
      else {
        cells[i].problem ??= `line ${line}, column ${i + 1}: ${quoted(texts[i])} is not a number. Mend that line.`;
      }
    }
    this.rows++;
  }

  /** A file cut inside its last number turns 1.2e-21 into 1.2e-2. It then also lacks its last line break. */
  private checkLastNumber(): void {
    if (this.lastDataLine !== this.line || this.rows < 4) return;
    const { re } = this.cells[this.cells.length - 1];
    const largest = re.subarray(0, this.rows - 1).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (largest > 0 && Math.abs(re[this.rows - 1]) > 1e4 * largest) {
      const remedy = "If the number is right, end the line with a line break.";
      throw fileError(this.file, `it seems truncated inside the last number of line ${this.line}. ${remedy}`);
    }
  }

  finish(): Table {
    this.checkLastNumber();
    this.checkQuotes();
    const { file, rows, jumps, blankCellsAt } = this;
    const warnings: string[] = [];
    const axis = this.cells.length === 1 ? gwoscAxis(this.header) : undefined;
    const promised = axis ? Number(/duration (\d+)/.exec(this.header)?.[1]) / axis.step : 0;
    if (rows < Math.round(promised)) {
      throw fileError(file, `it is truncated at line ${this.lastDataLine}: its header promises ${promised} samples.`);
    }
    const columns = this.cells.flatMap(({ re, im, hasNumbers, problem }, i): Column[] => {
      // An empty s2 is a fault, and must not turn two channels into one.
      if (!hasNumbers && !isDataName(this.layout.names[i])) return [];
      const real = re.subarray(0, rows);
      const column = columnOf(this.layout.names[i], im ? interleave(real, im) : real, im !== undefined);
      const refuse = (): never => {
        throw fileError(file, problem ?? "");
      };
      return [{ ...column, axis, read: problem ? refuse : column.read }];
    });
    if (blankCellsAt !== undefined && blankCellsAt < this.lastDataLine) {
      warnings.push(`${file}: line ${blankCellsAt} has only empty cells, and such lines were skipped.`);
    }
    const place = (row: number): string => {
      const jump = jumps.findLast((candidate) => candidate.row <= row) ?? jumps[0];
      return `line ${jump.line + row - jump.row}`;
    };
    return { file, columns, place, warnings };
  }
}

/** Reads a table of text, as programs and spreadsheets save one. Columns with no numbers are left out. */
export async function readText(file: string, gzipped: boolean, options: TableOptions): Promise<Table> {
  let first: string[] = [];
  let table: TextTable | undefined;
  for await (const lines of linesOf(file, gzipped, options.onProgress)) {
    if (table) table.add(lines);
    else first = first.concat(lines);
    if (first.length >= LAYOUT_LINES) table ??= new TextTable(file, first, options.decimal);
  }
  return (table ?? new TextTable(file, first, options.decimal)).finish();
}
