import { parse, type ParserOptions, type ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";

const MAX_CHARACTERS = 8_000_000;
export const MAX_DEPTH = 500;

export function tooDeep(cause?: unknown): Error {
  return new Error(`The code is nested more than ${MAX_DEPTH} levels deep, which is the limit.`, { cause });
}

export function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

/** The dialects that a file may be in, likeliest first. Babel cannot have them all on at once. */
function dialectsOf(path: string, source: string): ParserPlugin[][] {
  const flow: ParserPlugin[] = ["jsx", "flow"];
  let languages: ParserPlugin[][] = source.includes("@flow") ? [flow] : [["jsx"], flow];
  if (isTypeScript(path)) languages = [path.endsWith("x") ? ["typescript", "jsx"] : ["typescript"]];
  const decorators: ParserPlugin[] = source.includes("@") ? ["decorators-legacy", "decorators"] : ["decorators"];
  return languages.flatMap((language) => decorators.map((plugin) => [...language, plugin]));
}

/** Parses a file. Offsets in the tree are offsets in `source`, a byte-order mark included. */
export function parseSource(path: string, source: string): File {
  if (source.length > MAX_CHARACTERS) {
    throw new Error(`The file has more than ${MAX_CHARACTERS.toLocaleString("en")} characters, which is the limit.`);
  }
  // Babel takes a shebang only as the very first character.
  const startIndex = source.startsWith("\uFEFF") ? 1 : 0;
  const options: ParserOptions = {
    sourceType: path.endsWith(".cjs") ? "script" : "unambiguous",
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
    attachComment: false,
    startIndex,
    startColumn: 0,
  };
  const failures: (Error & { pos?: number })[] = [];
  for (const dialect of dialectsOf(path, source)) {
    const plugins: ParserPlugin[] = [
      ...dialect,
      "decoratorAutoAccessors",
      "deferredImportEvaluation",
      "deprecatedImportAssert",
      "explicitResourceManagement",
      "sourcePhaseImports",
    ];
    try {
      // TypeScript takes `export @decorator class` together with parameter decorators, and neither plugin does.
      // A parser that recovers never tries a file as a script, so it does so only where a decorator can be.
      const errorRecovery = dialect.includes("decorators") && source.includes("@");
      const file = parse(source.slice(startIndex), { ...options, plugins, errorRecovery });
      const fault = file.errors?.find(({ reasonCode }) => reasonCode !== "UnsupportedParameterDecorator");
      if (!fault) return file;
      failures.push(fault);
    } catch (error) {
      if (error instanceof RangeError) throw tooDeep(error);
      if (!(error instanceof SyntaxError)) throw error;
      failures.push(error);
    }
  }
  // The dialect that got furthest is the one that the file is in.
  const furthest = failures.reduce((best, next) => ((next.pos ?? 0) > (best.pos ?? 0) ? next : best));
  throw new SyntaxError(`Cannot parse the file: ${furthest.message}`, { cause: furthest });
}
