import { createRequire } from "node:module";
import { dirname, relative } from "node:path";
import type * as TypeScript from "@tslab/typescript-for-tslab";
import type { Converter } from "tslab/dist/converter";

const requireAsTslab = createRequire(require.resolve("tslab"));
const COMPILER = requireAsTslab.resolve("@tslab/typescript-for-tslab");
const ts: typeof TypeScript = require(COMPILER);

const LITERAL = `'("[^|]*"|[-+.e\\d]+|true|false)'`;
const LITERALS_COMPARED = new RegExp(
  `^This comparison appears to be unintentional because the types ${LITERAL} and ${LITERAL} `,
);

/**
 * tslab takes no compiler options, so its copy of the compiler is swapped for one that adds them. That copy also lets
 * a constant be compared with a value that it does not have: `path === ""` must survive a change of the parameter.
 */
function adaptCompiler(extra: TypeScript.CompilerOptions): void {
  const createHost = ts.createWatchCompilerHost as (...args: unknown[]) => unknown;
  const diagnose = ts.getPreEmitDiagnosticsOfFiles;
  (require.cache[COMPILER] as NodeJS.Module).exports = {
    ...ts,
    createWatchCompilerHost: (files: string[], options: TypeScript.CompilerOptions, ...rest: unknown[]) =>
      createHost(files, { ...options, ...extra }, ...rest),
    getPreEmitDiagnosticsOfFiles: (...args: Parameters<typeof diagnose>) =>
      diagnose(...args).filter(({ messageText }) => !LITERALS_COMPARED.test(String(messageText))),
  };
}

/** Hundreds of library typings would each take a file watcher, of which systems allow few. */
function watchOnlySources(): void {
  const watchFile = ts.sys.watchFile as NonNullable<typeof ts.sys.watchFile>;
  ts.sys.watchFile = (path, ...rest) => (/\.d\.ts$|\.json$/.test(path) ? { close() {} } : watchFile(path, ...rest));
  ts.sys.watchDirectory = () => ({ close() {} });
}

/** Turns `{ seed }` into `{ seed: seed }`: in the short form tslab cannot find a variable of an earlier cell. */
function expandShorthand(code: string): string {
  const names: TypeScript.Identifier[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest));
  return names.reduceRight((text, name) => `${text.slice(0, name.end)}: ${name.text}${text.slice(name.end)}`, code);
}

/** The end of the name of the function whose brackets are open at `position`, where help is usually wanted. */
function enclosingCall(code: string, position: number): number {
  const open: number[] = [];
  for (const { 0: bracket, index } of code.slice(0, position).matchAll(/[()]/g)) {
    if (bracket === "(") open.push(index);
    else open.pop();
  }
  return open.at(-1) ?? Math.min(position, code.length);
}

/** tslab's compiler, taught where the lent packages are. Call it before anything else loads tslab. */
export function createCompiler(lent: Map<string, string>): Converter {
  const slashed = (path: string) => path.replaceAll("\\", "/");
  const paths = [...lent].flatMap(([name, folder]) => {
    // Only through a relative path can the compiler name a lent type when it carries a variable to the next cell.
    const target = slashed(relative(process.cwd(), folder)) || ".";
    return [
      [name, [target]],
      [`${name}/*`, [`${target}/*`]],
    ];
  });
  adaptCompiler({
    paths: Object.fromEntries(paths),
    pathsBasePath: slashed(process.cwd()),
    // tslab's own Node typings suit its compiler, and no other global typings are worth loading.
    types: ["node"],
    typeRoots: [slashed(dirname(dirname(requireAsTslab.resolve("@types/node/package.json"))))],
  });
  watchOnlySources();
  const { createConverter }: typeof import("tslab/dist/converter") = require("tslab/dist/converter");
  const converter = createConverter();
  return {
    ...converter,
    convert: (declarations, code) => converter.convert(declarations, expandShorthand(code)),
    // JupyterLab's completer asks for help at a place beyond the end of the code.
    inspect: (declarations, code, position) =>
      converter.inspect(declarations, code, Math.min(position, code.length)) ??
      converter.inspect(declarations, code, enclosingCall(code, position)),
  };
}
