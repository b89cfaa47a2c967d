import { createRequire } from "node:module";
import path from "node:path";
import type * as TypeScriptScopes from "@typescript-eslint/scope-manager";
import type { TSESTree } from "@typescript-eslint/utils";
import type * as JavaScriptScopes from "eslint-scope";
import { oxc } from "./oxc.ts";
import type { Tree } from "./tree.ts";

const require = createRequire(import.meta.url);

export type ScopeManager = TypeScriptScopes.ScopeManager;

let typeScriptScopes: typeof TypeScriptScopes | undefined;

/** Its tables of built-in globals are 120 files, and a fifth of a small run's time. They are put off until read. */
function loadTypeScriptScopes(): typeof TypeScriptScopes {
  const entry = require.resolve("@typescript-eslint/scope-manager");
  const tables = path.join(entry, "../lib/index.js");
  if (require.cache[tables]) return require(entry) as typeof TypeScriptScopes;
  const exports = new Proxy({}, { get: (_, key): unknown => Reflect.get(require(tables) as object, key) });
  require.cache[tables] = { exports, loaded: true } as NodeJS.Module;
  try {
    return require(entry) as typeof TypeScriptScopes;
  } finally {
    delete require.cache[tables];
  }
}

/** The same analysis as under ESLint, but for the variables of built-in globals, which have no definition to read. */
export function analyzeScopes({ program, isTypeScript, sourceType }: Tree): ScopeManager {
  if (isTypeScript) {
    typeScriptScopes ??= loadTypeScriptScopes();
    return typeScriptScopes.analyze(program as unknown as TSESTree.Program, { lib: [], sourceType: "module" });
  }
  const { analyze } = require("eslint-scope") as typeof JavaScriptScopes;
  const options = { ecmaVersion: 2026, ignoreEval: true, jsx: true, sourceType, childVisitorKeys: oxc().visitorKeys };
  return analyze(program as never, options) as unknown as ScopeManager;
}
