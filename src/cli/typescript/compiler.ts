import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Compiler } from "../../../rules/analysis/model/types/compiler.ts";
import { UsageError } from "../errors.ts";
import { ancestorsOf } from "../files/ancestors.ts";

export type { Compiler };

const require = createRequire(import.meta.url);

/** TypeScript 7 is a native program without the API that 5 and 6 share. */
function hasClassicApi(packageFolder: string): boolean {
  const manifest = path.join(packageFolder, "package.json");
  return fs.existsSync(manifest) && /^[56]\./.test((require(manifest) as { version: string }).version);
}

/** The entry file of the project's own TypeScript 5 or 6, as seen from `folder`, or else of this package's copy. */
export function resolveCompiler(folder: string): string {
  const installed = ancestorsOf(folder)
    .map((ancestor) => path.join(ancestor, "node_modules/typescript"))
    .find((candidate) => fs.existsSync(candidate));
  if (installed && hasClassicApi(installed)) return require.resolve(installed);
  if (hasClassicApi(path.dirname(require.resolve("typescript/package.json")))) return require.resolve("typescript");
  // Only an override in the project's package.json takes this package's copy away.
  throw new UsageError(
    'this needs the API of TypeScript 5 or 6. In package.json, set "typescript": "npm:@typescript/typescript6@^6", ' +
      'and keep TypeScript 7 as "@typescript/native": "npm:typescript@^7"',
  );
}

/** Loads the compiler that `resolveCompiler` names. */
export function loadCompiler(folder: string): Compiler {
  return require(resolveCompiler(folder)) as Compiler;
}
