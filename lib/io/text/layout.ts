import Papa from "papaparse";
import { isKnownName, meaningOf } from "../guess/names";
import { fileError, quoted } from "../table";
import { decimalMarkOf, isNumeric, type NumberStyle, provesGrouping } from "./numbers";

/** What the first lines of a text table say about the rest. */
export interface Layout extends NumberStyle {
  delimiter: string;
  /** The index of the first line of data. */
  start: number;
  /** One per column; "" where there is no header. */
  names: string[];
  assumptions: string[];
}

/** In order of preference. A space stands for any run of blanks, and a line break for a single column. */
const DELIMITERS = ["\t", ";", "|", ",", " ", "\n"];
const COMMENT = /^\s*"?(?:[#%!]|\/\/)+/;

const SPREADSHEET_ERROR = /^"?#(?:N\/A|NV|[A-Z/0]+[!?])/;

export const isComment = (line: string): boolean => COMMENT.test(line) && !SPREADSHEET_ERROR.test(line);
export const isEmpty = (line: string): boolean => /^(?:[\s,;|]|"")*$/.test(line);

/** Whether a quoted cell runs on past the end of the line. */
export const endsInQuotes = (line: string): boolean =>
  line.includes('"') && line.split('"').length % 2 === 0 && /(?:^|[,;|\t])"(?:[^"]|"")*$/.test(line);

/** The trimmed cells of a line. Between blanks, a date and its time of day are one cell. */
export function splitCells(line: string, delimiter: string): string[] {
  const text = line.includes('"') || !line.includes("#") ? line : line.replace(/\s#\s.*/, "");
  let cells: string[];
  if (delimiter === " ")
    cells =
      text.match(/"[^"]*"|(?:\d{4}-\d\d-\d\d (?=\d\d:))?[^ \t]+/g)?.map((cell) => cell.replace(/^"|"$/g, "")) ?? [];
  else if (delimiter === "\n") cells = [text.trim().replace(/^"|"$/g, "")];
  else if (!text.includes('"')) cells = text.split(delimiter);
  else cells = Papa.parse<string[]>(text.replace(/(^|[,;|\t]) +"/g, '$1"'), { delimiter, newline: "\n" }).data[0];
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  return cells;
}

/** The cells of a line, without empty ones at its end. */
export function splitLine(line: string, delimiter: string): string[] {
  const cells = splitCells(line, delimiter);
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

const countNumbers = (cells: string[]): number => cells.filter(isNumeric).length;
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** The delimiter that yields the most numbers, and then the fewest other cells. */
export function chooseDelimiter(lines: string[]): { delimiter: string; numbers: number; width: number } {
  const trials = DELIMITERS.map((delimiter) => {
    const rows = lines.map((line) => splitLine(line, delimiter)).filter((cells) => cells.some(isNumeric));
    const counts = rows.map(countNumbers);
    const unused = delimiter !== "\n" && !lines.some((line) => line.includes(delimiter));
    const total = unused ? 0 : counts.reduce((sum, count) => sum + count, 0);
    const [numbers, width] = total > 0 ? [median(counts), median(rows.map((cells) => cells.length))] : [0, 0];
    return { delimiter, total, numbers, width, isTypical: rows.length >= lines.length / 2 };
  });
  // A tab or semicolon between numbers is never part of one, so commas and blanks beside it do not separate columns.
  const sure = trials.slice(0, 2).find((trial) => trial.isTypical && trial.width > 1);
  const best = trials.sort((a, b) => b.total - a.total || a.width - b.width)[0];
  const tabsOnlyPad = sure?.delimiter === "\t" && best.numbers === best.width;
  return tabsOnlyPad ? best : (sure ?? best);
}

/** The ways in which a line could be a header. NumPy's `header=` often has another delimiter than the data. */
function readingsOf(line: string, delimiter: string): string[][] {
  const text = line.replace(COMMENT, (mark) => (mark.endsWith('"#') ? '"' : "")).replace(/^ *(?:columns?:)?/i, "");
  const joined = text.replace(/ +(?=[([])/g, "");
  return [
    splitLine(text, delimiter),
    splitCells(text, delimiter),
    ...[",", ";", "\t", " "].map((other) => splitLine(joined, other)),
    splitLine(joined.replace(/ (?=(?:re|im|real|imag|imaginary)\b)|(?<=[a-z]\d) (?=strain)|(?<=gps) /gi, "_"), " "),
  ];
}

function findHeader(above: string[], delimiter: string, width: number): string[] | undefined {
  const lines = above.filter((line) => !isEmpty(line)).reverse();
  // The nearest line may hold units or a rule, so known names count first. A comment needs more of them: it may be prose.
  const readings = lines.slice(0, 20).flatMap((line) => {
    const isPlausible = (cells: string[]) =>
      !isComment(line) || cells.every(isKnownName) || meaningOf(cells[0]).axis !== undefined;
    // R leaves out the name of its index, and between blanks so does pandas.
    const padded = (cells: string[]) =>
      cells.length === width - 1 && /^[" ]/.test(line) && cells.every(isKnownName) ? ["", ...cells] : cells;
    return readingsOf(line, delimiter)
      .map(padded)
      .filter((cells) => cells.length === width && !cells.some(isNumeric) && isPlausible(cells));
  });
  const known = (cells: string[]) => cells.filter(isKnownName).length;
  return readings.sort((a, b) => known(b) - known(a))[0];
}

/** The first line that is like the data, or a damaged line just above it, which must not pass for a title. */
function findStart(lines: string[], delimiter: string, numbers: number, width: number): number {
  const rows = lines.map((line) => (isComment(line) ? [] : splitLine(line, delimiter)));
  const isHeader = (cells: string[]) => cells.length >= width && cells.every(isKnownName);
  // Settings such as "rate,4096" above a header can look like data.
  const header = rows.findIndex(
    (cells, i) => isHeader(cells) && rows.slice(0, i).every((row) => !isNumeric(row[0] ?? "")),
  );
  let start = rows.findIndex((cells, i) => i > header && countNumbers(cells) >= numbers);
  // Below a line of column names, a short row is data with empty cells, and no title.
  const names = rows.findLastIndex(
    (cells, i) => i < start && cells.length === width && cells.some(isKnownName) && countNumbers(cells) === 0,
  );
  for (let i = start - 1; i > header; i--) {
    const found = countNumbers(rows[i]);
    if (rows[i].length === 0) continue;
    if (found === 0 || (header < 0 && !(names >= 0 && i > names) && rows[i].length !== width && found < rows[i].length))
      break;
    start = i;
  }
  return start;
}

/**
 * pandas numbers the columns that have no names: "0,1,2", or ",0,1,2" above an index. Such a line is no sample if the
 * rest is as pandas writes it, with a decimal mark in all of a column's numbers or in none.
 */
function isNumberedHeader([first, ...rows]: string[][]): boolean | "unsure" {
  const labels = first[0] === "" ? first.slice(1) : first;
  if (labels.length === 0 || !labels.every((cell, i) => cell === String(i))) return false;
  if (labels !== first) return true;
  const styles = first.map((_, i) => new Set(rows.filter((row) => row[i]).map((row) => /^-?\d+$/.test(row[i]))));
  const isPandas = styles.every(({ size }) => size < 2) && (first.length > 2 || styles.some((is) => is.has(false)));
  return isPandas || "unsure";
}

/** Lines such as "12,5" are two whole numbers, or one number with a decimal comma. */
function isOneColumn(file: string, lines: string[], data: string[], decimal?: string): boolean {
  if (!data.every((line) => /^\s*[+−-]?[\d.]+(?:,\d+)?(?:e[+-]?\d+)?\s*$/i.test(line))) return false;
  if (data.some((line) => /\.(?!\d{3}[.,])/.test(line))) return false;
  if (decimal) return decimal === ",";
  const header = lines.findLast((line) => !isEmpty(line) && !isComment(line) && !data.includes(line));
  if (header !== undefined) return !header.includes(",");
  if (data.some((line) => /,(?:0\d|\d+e)/i.test(line))) return true;
  throw fileError(
    file,
    `${quoted(data[0])} could be two columns, or one with a decimal comma. ` +
      'Pass --decimal "," for one column or --decimal "." for two.',
  );
}

/** A cell whose mark could be for decimals or thousands. A column of decimal commas may lie among decimal points. */
function findDoubtful(rows: string[][], decimal?: "." | ","): string | undefined {
  if (decimal === undefined) return rows.flat().find((cell) => isNumeric(cell) && cell.includes(","));
  if (decimal === ",") return undefined;
  const hasCommas = new Set(
    rows.flatMap((row) => row.flatMap((cell, j) => (/^-?\d+,(?!\d{3}$)\d+$/.test(cell) ? [j] : []))),
  );
  return rows.flatMap((row) => row.filter((cell, j) => hasCommas.has(j) && /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell)))[0];
}

/** Finds the delimiter, the header, the first row and the decimal mark from the first lines of a file. */
export function findLayout(file: string, lines: string[], givenDecimal?: "." | ","): Layout {
  const content = lines.filter((line) => !isEmpty(line) && !isComment(line));
  let { delimiter, numbers, width } = chooseDelimiter(content.slice(-100));
  if (numbers === 0) {
    const begins = content.length > 0 ? `It begins ${quoted(content[0])}.` : "It has only comments or empty lines.";
    throw fileError(file, `no rows of numbers were found. ${begins}`);
  }
  if (delimiter === "," && width === 2) {
    const data = content.filter((line) => splitLine(line, ",").every(isNumeric));
    if (data.length > 0 && isOneColumn(file, lines, data, givenDecimal)) [delimiter, numbers, width] = ["\n", 1, 1];
  }
  let start = findStart(lines, delimiter, numbers, width);
  const above = lines.slice(0, start);
  const body = lines.slice(start).filter((line) => !isComment(line) && !isEmpty(line));
  const rows = body.map((line) => splitLine(line, delimiter));
  const cells = rows.flat();

  // A last column may be empty in most rows, as notes are, or have a long gap.
  const drawn = median(body.map((line) => splitCells(line, delimiter).length));
  width = Math.max(width, Math.min(drawn, Math.max(...rows.map((row) => row.length))));
  const lastAbove = splitLine(above.findLast((line) => !isEmpty(line) && !isComment(line)) ?? "", delimiter);
  const wider = delimiter !== " " && lastAbove.length > width && lastAbove.some(isKnownName);
  const names = wider ? lastAbove : (findHeader(above, delimiter, width) ?? new Array<string>(width).fill(""));

  const assumptions: string[] = [];
  const numbered = rows.length > 0 && !names.some(isKnownName) && isNumberedHeader(rows);
  if (numbered === true) {
    names.fill("");
    if (rows[0][0] === "") names[0] = "index";
    else assumptions.push(`${quoted(body[0])} was taken for pandas' header. If it is a sample, write its 0 as 0.0.`);
    start = lines.indexOf(body[0], start) + 1;
  } else if (numbered) assumptions.push(`${quoted(body[0])} was taken for a sample. If it is a header, remove it.`);
  // pandas gives its index no name.
  if (names[0] === "" && names.length > 1 && names.slice(1).every(Boolean)) names[0] = "index";

  const decimal = givenDecimal ?? decimalMarkOf(cells);
  const doubtful = givenDecimal ? undefined : findDoubtful(rows, decimal);
  if (doubtful !== undefined) {
    const mark = doubtful.includes(",") ? "comma" : "point";
    const line = start + lines.slice(start).findIndex((text) => text.includes(doubtful)) + 1;
    const remedy = 'Pass --decimal "," or --decimal "." to say which is the decimal mark.';
    throw fileError(
      file,
      `line ${line}: the ${mark} in ${quoted(doubtful)} could mark decimals or thousands. ${remedy}`,
    );
  }
  const grouped = givenDecimal !== undefined || provesGrouping(cells, decimal ?? ".");
  return { delimiter, start, names, assumptions, decimal: decimal ?? ".", grouped };
}
