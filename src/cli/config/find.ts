import fs from "node:fs";
import path from "node:path";
import { parseGlob } from "../files/glob.ts";
import type { Config } from "./read.ts";
import { readConfig } from "./validate.ts";

export const CONFIG_NAME = "exception-hygiene.json";

/** What holds in a folder. */
interface Scope {
  readonly config?: Config;
  readonly ignores: (file: string) => boolean;
}

/** As in a .gitignore, the last pattern that matches decides, and one that starts with "!" takes files back. */
function ignoredBy(patterns: readonly string[], folder: string): Scope["ignores"] {
  const globs = patterns.map((pattern) => {
    const isException = /^!(?!\()./.test(pattern);
    return { isException, ...parseGlob(pattern.slice(isException ? 1 : 0).replace(/^\/+/, "./"), folder) };
  });
  return (file) => globs.findLast(({ matches }) => matches(file))?.isException === false;
}

/** Each file's exception-hygiene.json: the nearest one in its folder or above. */
export class Configs {
  readonly #scopes = new Map<string, Scope>();

  #scopeOf(folder: string): Scope {
    let scope = this.#scopes.get(folder);
    if (!scope) this.#scopes.set(folder, (scope = this.#read(folder)));
    return scope;
  }

  #read(folder: string): Scope {
    const [file, parent] = [path.join(folder, CONFIG_NAME), path.dirname(folder)];
    const outer: Scope = parent === folder ? { ignores: () => false } : this.#scopeOf(parent);
    // A folder that is ignored stays so, whatever config it brings along.
    if (!fs.existsSync(file) || outer.ignores(file)) return outer;
    const config = readConfig(file);
    const own = ignoredBy(config.ignore ?? [], folder);
    return { config, ignores: (target) => outer.ignores(target) || own(target) };
  }

  of(file: string): Config | undefined {
    return this.#scopeOf(path.dirname(file)).config;
  }

  ignores(file: string): boolean {
    return this.#scopeOf(path.dirname(file)).ignores(file);
  }
}
