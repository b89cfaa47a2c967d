import { createRequire } from "node:module";
import path from "node:path";
import type * as Tsconfigs from "get-tsconfig";
import { question } from "../freshness/facts.ts";
import { memoizeForRun } from "./disk.ts";

const require = createRequire(import.meta.url);

const isOldIn = memoizeForRun(
  question("library", (folder): boolean => {
    const { getTsconfig } = require("get-tsconfig") as typeof Tsconfigs;
    try {
      const { lib, target } = getTsconfig(folder)?.config.compilerOptions ?? {};
      const names = lib ?? (target ? [target] : []);
      return names.length > 0 && !names.some((name) => /^es(next|202[2-9]|20[3-9]\d)(\.error|\.full)?$/i.test(name));
    } catch {
      // A tsconfig that cannot be read says nothing, and the compiler reports it.
      return false;
    }
  }),
);

/** Whether the tsconfig of a TypeScript file names a library from before ES2022, whose `Error` takes no options. */
export function hasOldErrorType(filename: string): boolean {
  return /\.[cm]?tsx?$/.test(filename) && isOldIn(path.resolve(filename, ".."));
}
