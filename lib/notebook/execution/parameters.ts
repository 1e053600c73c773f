import type * as TypeScript from "@tslab/typescript-for-tslab";
import { describe, InputError } from "../../numerics/checks";
import { hasTag, joinText, type Notebook } from "./ipynb";

/** One `const name = literal` of the cell tagged `parameters`. */
interface Parameter {
  name: string;
  /** Undefined unless the default is a plain number, string, boolean or list. */
  kind?: "number" | "string" | "boolean" | "list";
  holdsText: boolean;
  start: number;
  end: number;
}

function declarations(code: string): Parameter[] {
  const ts: typeof TypeScript = require("@tslab/typescript-for-tslab");
  const file = ts.createSourceFile("parameters.ts", code, ts.ScriptTarget.Latest);
  const kindOf = (node: TypeScript.Expression): Parameter["kind"] => {
    if (ts.isNumericLiteral(node) || ts.isPrefixUnaryExpression(node)) return "number";
    if (ts.isStringLiteralLike(node)) return "string";
    if (ts.isArrayLiteralExpression(node)) return "list";
    return /^(true|false)$/.test(node.getText(file)) ? "boolean" : undefined;
  };
  return file.statements
    .flatMap((statement) => (ts.isVariableStatement(statement) ? [...statement.declarationList.declarations] : []))
    .flatMap(({ name, initializer }) => {
      if (!ts.isIdentifier(name) || !initializer) return [];
      const value = ts.isAsExpression(initializer) ? initializer.expression : initializer;
      const holdsText = ts.isArrayLiteralExpression(value) && value.elements.some(ts.isStringLiteralLike);
      return [{ name: name.text, kind: kindOf(value), holdsText, start: value.getStart(file), end: value.end }];
    });
}

const parametersCell = (notebook: Notebook) =>
  notebook.cells.find((cell) => cell.cell_type === "code" && hasTag(cell, "parameters"));

/** The source text of each parameter's value, by name. */
export function readParameters(notebook: Notebook): Map<string, string> {
  const code = joinText(parametersCell(notebook)?.source ?? "");
  return new Map(declarations(code).map(({ name, start, end }) => [name, code.slice(start, end)]));
}

/** A number, a JSON value, or else the text itself. */
export function parseValue(text: string): unknown {
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text))
    return Number.isFinite(Number(text)) ? Number(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The value that `text` stands for, which must be of the same kind as the default. */
function valueFor({ name, kind, holdsText }: Parameter, text: string): unknown {
  const value = parseValue(text);
  if (kind === "string") return typeof value === "string" ? value : text;
  if (kind === "list") {
    const items = Array.isArray(value)
      ? value
      : text
          .replace(/^\[|\]$/g, "")
          .split(",")
          .map((item) => parseValue(item.trim()));
    if (holdsText) return items.map(String);
    if (Array.isArray(value) || items.every((item) => typeof item !== "string")) return items;
  } else if (kind === undefined || typeof value === kind) return value;
  const wanted = { number: "a number", boolean: "true or false", list: "a list such as [1,2,3]" }[kind];
  throw new InputError(`--set ${name} takes ${wanted}; got ${describe(text)}.`);
}

/**
 * A copy of a notebook with new values in its `parameters` cell; names that it lacks are passed over. Values are
 * written where the defaults stood, so that whatever the cell derives from them follows, and as JSON, so that none can
 * be code.
 */
export function setParameters(notebook: Notebook, values: Map<string, string>): Notebook {
  const cell = parametersCell(notebook);
  if (!cell || values.size === 0) return notebook;
  let source = joinText(cell.source);
  for (const parameter of declarations(source).reverse()) {
    const text = values.get(parameter.name);
    if (text === undefined) continue;
    source = source.slice(0, parameter.start) + JSON.stringify(valueFor(parameter, text)) + source.slice(parameter.end);
  }
  return { ...notebook, cells: notebook.cells.map((other) => (other === cell ? { ...cell, source } : other)) };
}
