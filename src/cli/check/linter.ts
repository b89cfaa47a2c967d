import path from "node:path";
import type { Linter } from "eslint";
import type * as TypeScript from "typescript";
import { commonFolder } from "../files/ancestors.ts";
import { resolveCompiler } from "../typescript/compiler.ts";
import { loadParser } from "../typescript/parser.ts";
import { createEngine, type Engine } from "./engine.ts";
import { isParsingError, withMessages, type Message } from "./results.ts";
import type { Setup } from "./setup.ts";

export interface LinterOptions {
  readonly setup: Setup;
  /** The folder that holds all the files. Its TypeScript is the one to use. */
  readonly root: string;
  readonly program?: TypeScript.Program;
}

type Dialect = "module" | "commonjs" | "typescript" | "flow";

// oxc is native code, which not every platform has. Without it, ESLint gives the same results.
const fastPass = import("./fast/fast-pass.ts").catch(() => undefined);

const FLOW_PRAGMA = /^[^\S\r\n]*(\/\/|\/?\*+)\s*@(no)?flow\b/m;

/** The parsers to try, in order. ESLint's own is several times faster, but knows no decorators. */
function dialectsOf(file: string, text: string): [Dialect, ...Dialect[]] {
  const extension = path.extname(file);
  if (extension.includes("ts")) return ["typescript"];
  // TypeScript's parser would take some Flow files and misread others.
  const others: Dialect[] = FLOW_PRAGMA.test(text) ? ["flow"] : ["typescript", "flow"];
  if (extension === ".cjs") return ["commonjs", ...others];
  return extension === ".mjs" ? ["module", ...others] : ["module", "commonjs", ...others];
}

async function languageOptionsOf(dialect: Dialect, { root, program }: LinterOptions): Promise<Linter.LanguageOptions> {
  const parserOptions = { ecmaFeatures: { jsx: true } };
  if (dialect === "flow") return { parser: (await import("hermes-eslint")).default, parserOptions };
  if (dialect !== "typescript") return { sourceType: dialect, parserOptions };
  const { parseForESLint } = loadParser(resolveCompiler(root));
  // Kept out of the config, which ESLint walks deeply.
  const own = {
    programs: program && [program],
    tsconfigRootDir: root,
    onUnsupportedTypeScriptVersion: "ignore",
  } as const;
  const parser = { parseForESLint: (text: string, options: object) => parseForESLint(text, { ...options, ...own }) };
  return { parser: parser as Linter.Parser, parserOptions };
}

/** Of several parsers' complaints, the one farthest into the file is most likely about the real mistake. */
function farthest(errors: readonly Message[]): Message {
  return errors.reduce((best, error) => (error.line > best.line ? error : best));
}

/** Makes a function that lints a text by the extension of its name, which is one of JavaScript's or TypeScript's. */
export async function createLinter(options: LinterOptions): Promise<Engine> {
  const { setup, root, program } = options;
  const common = { setup, cwd: commonFolder([process.cwd(), root]), hasTypes: !!program };
  const lintFast = program ? undefined : (await fastPass)?.createFastPass(common);
  const engines: Partial<Record<Dialect, Engine>> = {};
  const engineFor = async (dialect: Dialect): Promise<Engine> =>
    (engines[dialect] ??= await createEngine(common, await languageOptionsOf(dialect, options)));

  return async (file, text) => {
    const [first, ...others] = program ? (["typescript"] as const) : dialectsOf(file, text);
    const result = (await lintFast?.(file, text)) ?? (await (await engineFor(first))(file, text));
    const errors = result.messages.filter(isParsingError);
    if (errors.length === 0) return result;
    for (const dialect of others) {
      const retry = await (await engineFor(dialect))(file, text);
      if (!retry.messages.some(isParsingError)) return retry;
      errors.push(...retry.messages);
    }
    const error = farthest(errors);
    // Flow's parser goes on to quote the code, and a parser that runs out of stack gives no position.
    const message = error.message.replace(/ \(\d+:\d+\)\n[^]*/, "");
    return withMessages(result, [{ ...error, message, line: error.line || 1, column: error.column || 1 }]);
  };
}
