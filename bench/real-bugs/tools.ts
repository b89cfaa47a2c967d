// The rules that are compared, and one ESLint run with all of them.
import { createRequire } from "node:module";
import path from "node:path";
import { Linter, type ESLint } from "eslint";
import ts from "typescript";
import tseslint from "typescript-eslint";
import plugin from "../../src/index.ts";
import { createProjectFinder, TsconfigError } from "../../src/cli/typescript/projects.ts";

const require = createRequire(import.meta.url);
const promise = require("eslint-plugin-promise") as ESLint.Plugin;

/** Its `recommended` rules that are about lost errors. The rest are about style. */
const PROMISE_RULES = ["catch-or-return", "no-callback-in-promise", "no-return-in-finally", "valid-params"];

export const OURS = "exception-hygiene recommended";

const UNTYPED = {
  [OURS]: plugin.configs.recommended.rules ?? {},
  "eslint-plugin-promise": Object.fromEntries(PROMISE_RULES.map((rule) => [`promise/${rule}`, "error"] as const)),
  "ESLint's rules on errors": {
    "no-async-promise-executor": "error",
    "no-empty": "error",
    "no-throw-literal": "error",
    "no-unsafe-finally": "error",
    "no-useless-catch": "error",
    "prefer-promise-reject-errors": "error",
    "preserve-caught-error": "error",
  },
} satisfies Record<string, Partial<Linter.RulesRecord>>;

const TYPED = {
  "no-floating-promises": { "@typescript-eslint/no-floating-promises": "error" },
  "no-misused-promises": { "@typescript-eslint/no-misused-promises": "error" },
  "return-await": { "@typescript-eslint/return-await": ["error", "error-handling-correctness-only"] },
} satisfies Record<string, Linter.RulesRecord>;

export const TOOLS: Readonly<Record<string, Partial<Linter.RulesRecord>>> = { ...UNTYPED, ...TYPED };

const libraries = new Map<string, ts.SourceFile | undefined>();

function optionsFor(file: string): ts.CompilerOptions {
  const defaults = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, jsx: ts.JsxEmit.Preserve };
  try {
    return createProjectFinder(ts, true)(file)?.config.options ?? defaults;
  } catch (error) {
    if (error instanceof TsconfigError) return defaults;
    throw error;
  }
}

/** A file and what it imports, with Node's types. No dependency is installed. */
export function programOf(file: string, tree: string): ts.Program {
  const typeRoots = [path.dirname(path.dirname(require.resolve("@types/node/package.json")))];
  const options = { ...optionsFor(file), allowJs: true, types: ["node"], typeRoots };
  const disk = ts.createCompilerHost(options, true);
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (name, version) => {
    if (path.resolve(name).startsWith(tree)) return disk.getSourceFile(name, version);
    if (!libraries.has(name)) libraries.set(name, disk.getSourceFile(name, version));
    return libraries.get(name);
  };
  return ts.createProgram([file], options, { ...disk, getSourceFile });
}

/** Without a program, the rules that need one are left out. A file's own ESLint comments are ignored. */
export function lintWithAll(text: string, file: string, cwd: string, program?: ts.Program): Linter.LintMessage[] {
  const config: Linter.Config = {
    files: ["**/*.{js,jsx,cjs,mjs,ts,tsx,cts,mts}"],
    plugins: { "exception-hygiene": plugin, promise, "@typescript-eslint": tseslint.plugin },
    languageOptions: { parser: tseslint.parser, parserOptions: { programs: program && [program] } },
    rules: Object.fromEntries(Object.values(program ? TOOLS : UNTYPED).flatMap((rules) => Object.entries(rules))),
  };
  const messages = new Linter({ cwd }).verify(text, config, { filename: file, allowInlineConfig: false });
  const fatal = messages.find(({ fatal }) => fatal);
  if (fatal) console.log(`${path.relative(cwd, file)} does not parse, so no rule finds its bug: ${fatal.message}`);
  return messages;
}
