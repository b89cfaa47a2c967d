// What `check --types` supplies where a project has no tsconfig, or nothing installed.
import { createRequire } from "node:module";
import path from "node:path";
import type * as TypeScript from "typescript";
import type { Compiler } from "./compiler.ts";

const require = createRequire(import.meta.url);

/** A project for files that no tsconfig covers. It takes ES modules and CommonJS alike. */
export function defaultConfig(ts: Compiler, fileNames: string[]): TypeScript.ParsedCommandLine {
  const options: TypeScript.CompilerOptions = {
    allowImportingTsExtensions: true,
    allowJs: true,
    esModuleInterop: true,
    jsx: ts.JsxEmit.Preserve,
    // TypeScript has Preserve since 5.4.
    module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
    // Unrelated scripts would share their globals.
    moduleDetection: ts.ModuleDetectionKind.Force,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    noEmit: true,
    resolveJsonModule: true,
    strict: true,
    target: ts.ScriptTarget.ESNext,
    types: [],
  };
  return { fileNames, options, errors: [] };
}

/** Adds Node's types: those installed for `folder`, or else this package's. */
export function withNodeTypes(
  ts: Compiler,
  config: TypeScript.ParsedCommandLine,
  folder: string,
): TypeScript.ParsedCommandLine {
  const resolve = (name: string, from: string): string | undefined =>
    ts.resolveTypeReferenceDirective(name, from, { typeRoots: [] }, ts.sys).resolvedTypeReferenceDirective
      ?.resolvedFileName;
  // Under its own name, npm would hoist this copy to where it changes what the project's compiler sees.
  const own = "exception-hygiene-node-types";
  const entry = resolve("node", path.join(folder, "index.ts")) ?? resolve(own, require.resolve(`${own}/package.json`));
  return entry === undefined ? config : { ...config, fileNames: [...config.fileNames, entry] };
}
