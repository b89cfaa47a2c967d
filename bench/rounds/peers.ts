// The other rules about lost errors, and how they are run.
import { createRequire } from "node:module";
import path from "node:path";
import { Linter, type ESLint } from "eslint";
import ts from "typescript";
import tseslint from "typescript-eslint";
import { createProjectFinder, TsconfigError } from "../../src/cli/typescript/projects.ts";

const require = createRequire(import.meta.url);
const promise = require("eslint-plugin-promise") as ESLint.Plugin;

/** Its `recommended` rules that are about lost errors. The rest are about style. */
const PROMISE_RULES = ["catch-or-return", "no-callback-in-promise", "no-return-in-finally", "valid-params"];

export const PEERS: Readonly<Record<string, Linter.RulesRecord>> = {
  "eslint-plugin-promise": Object.fromEntries(PROMISE_RULES.map((rule) => [`promise/${rule}`, "error"] as const)),
  ESLint: {
    "no-async-promise-executor": "error",
    "no-empty": "error",
    "no-throw-literal": "error",
    "no-unsafe-finally": "error",
    "no-useless-catch": "error",
    "prefer-promise-reject-errors": "error",
    "preserve-caught-error": "error",
  },
  "typescript-eslint": {
    "@typescript-eslint/no-floating-promises": "error",
    "@typescript-eslint/no-misused-promises": "error",
    "@typescript-eslint/return-await": ["error", "error-handling-correctness-only"],
  },
};

const DEFAULTS = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, jsx: ts.JsxEmit.Preserve };
const libraries = new Map<string, ts.SourceFile | undefined>();

function programOf(files: readonly string[], own: ts.CompilerOptions, tree: string): ts.Program {
  const typeRoots = [path.dirname(path.dirname(require.resolve("@types/node/package.json")))];
  const options = { ...own, allowJs: true, types: ["node"], typeRoots };
  const disk = ts.createCompilerHost(options, true);
  const getSourceFile: ts.CompilerHost["getSourceFile"] = (name, version) => {
    if (path.resolve(name).startsWith(tree)) return disk.getSourceFile(name, version);
    if (!libraries.has(name)) libraries.set(name, disk.getSourceFile(name, version));
    return libraries.get(name);
  };
  return ts.createProgram(files, options, { ...disk, getSourceFile });
}

/** A program for each tsconfig that files belong to, with Node's types. No dependency is installed. */
export function* programsOf(files: readonly string[], tree: string): Generator<[ts.Program, string[]]> {
  const projectOf = createProjectFinder(ts, true);
  const groups = new Map<ts.CompilerOptions, string[]>();
  for (const file of files) {
    let options: ts.CompilerOptions = DEFAULTS;
    try {
      options = projectOf(file)?.config.options ?? DEFAULTS;
    } catch (error) {
      if (!(error instanceof TsconfigError)) throw error;
    }
    if (!groups.get(options)?.push(file)) groups.set(options, [file]);
  }
  for (const [options, members] of groups) yield [programOf(members, options, tree), members];
}

/** A file's own ESLint comments count, as they do for `check`. */
export function lintWithPeers(text: string, file: string, cwd: string, program: ts.Program): Linter.LintMessage[] {
  const rules = Object.fromEntries(Object.values(PEERS).flatMap((some) => Object.entries(some)));
  const config: Linter.Config = {
    files: ["**/*.{js,jsx,cjs,mjs,ts,tsx,cts,mts}"],
    plugins: { promise, "@typescript-eslint": tseslint.plugin },
    languageOptions: { parser: tseslint.parser, parserOptions: { programs: [program] } },
    rules,
  };
  return new Linter({ cwd }).verify(text, config, file).filter(({ ruleId }) => ruleId !== null && ruleId in rules);
}
