import fs from "node:fs";
import path from "node:path";
import { parseGlob } from "../files/glob.ts";
import type { Config } from "./read.ts";
import { readConfig } from "./validate.ts";

export const CONFIG_NAME = "exception-hygiene.json";

type Matcher = (file: string) => boolean;

/** A config, and where it is. */
export interface ConfigFile {
  readonly path: string;
  readonly config: Config;
}

/** What holds in a folder. */
interface Scope {
  /** The nearest first. */
  readonly chain: readonly ConfigFile[];
  readonly configOf: (file: string) => Config | undefined;
  readonly ignores: Matcher;
}

const NO_CONFIG: Scope = { chain: [], configOf: () => undefined, ignores: () => false };

/** As in a .gitignore, the last pattern that matches decides, and one that starts with "!" takes files back. */
function matcherOf(patterns: readonly string[], folder: string): Matcher {
  const globs = patterns.map((pattern) => {
    const isException = /^!(?!\()./.test(pattern);
    return { isException, ...parseGlob(pattern.slice(isException ? 1 : 0).replace(/^\/+/, "./"), folder) };
  });
  return (file) => globs.findLast(({ matches }) => matches(file))?.isException === false;
}

/** Makes a function that gives `config` with only a file's own overrides. Files with the same ones share the object. */
function narrowerOf(config: Config, folder: string): Scope["configOf"] {
  const { overrides = [] } = config;
  const matchers = overrides.map(({ files }) => matcherOf(files, folder));
  const narrowed = new Map<string, Config>();
  return (file) => {
    const applies = matchers.map((matches) => matches(file));
    const key = applies.join();
    if (!narrowed.has(key)) narrowed.set(key, { ...config, overrides: overrides.filter((_, at) => applies[at]) });
    return narrowed.get(key);
  };
}

/** Each file's exception-hygiene.json: the nearest one in its folder or above. */
export class Configs {
  readonly #scopes = new Map<string, Scope>();
  readonly #draft: ConfigFile | undefined;

  /** `draft` stands in for what is on disk at its path. */
  constructor(draft?: ConfigFile) {
    this.#draft = draft;
  }

  #scopeOf(folder: string): Scope {
    let scope = this.#scopes.get(folder);
    if (!scope) this.#scopes.set(folder, (scope = this.#read(folder)));
    return scope;
  }

  #read(folder: string): Scope {
    const [file, parent] = [path.join(folder, CONFIG_NAME), path.dirname(folder)];
    const outer = parent === folder ? NO_CONFIG : this.#scopeOf(parent);
    const draft = this.#draft?.path === file ? this.#draft.config : undefined;
    // A folder that is ignored stays so, whatever config it brings along.
    if (!(draft ?? fs.existsSync(file)) || outer.ignores(file)) return outer;
    const config = draft ?? readConfig(file);
    const own = matcherOf(config.ignore ?? [], folder);
    return {
      chain: [{ path: file, config }, ...outer.chain],
      configOf: narrowerOf(config, folder),
      ignores: (target) => outer.ignores(target) || own(target),
    };
  }

  of(file: string): Config | undefined {
    return this.#scopeOf(path.dirname(file)).configOf(file);
  }

  /** The nearest config, or the nearest that has `key`. */
  nearest(file: string, key?: keyof Config): ConfigFile | undefined {
    return this.#scopeOf(path.dirname(file)).chain.find(({ config }) => !key || key in config);
  }

  ignores(file: string): boolean {
    return this.#scopeOf(path.dirname(file)).ignores(file);
  }
}
