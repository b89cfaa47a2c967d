// What tsconfigs and manifests say of a specifier. The resolver knows that too, but only as they are on disk.
import { createRequire } from "node:module";
import path from "node:path";
import type * as Tsconfigs from "get-tsconfig";
import type * as Jsonc from "jsonc-parser";
import { memoizeForRun, readText, readTextOnDisk } from "./disk.ts";
import { fieldsOf, targetsOf } from "./packages.ts";

const require = createRequire(import.meta.url);

/** Gives the full paths that a specifier may stand for, whether or not a file is there. */
type Aliases = (specifier: string) => string[];
type Read = (file: string) => string | undefined;
type Json = Readonly<Record<string, unknown>>;

interface Mapping {
  readonly paths?: Json;
  /** The config that has `paths`. */
  readonly file?: string;
  readonly baseUrl?: string;
}

function jsonAt(file: string, read: Read): Json | undefined {
  const text = read(file);
  return text === undefined ? undefined : fieldsOf((require("jsonc-parser") as typeof Jsonc).parse(text));
}

/** The configs of the project that `extends` or `references` names. */
function configsNamed(names: readonly unknown[], from: string, read: Read): string[] {
  return names.flatMap((name) => {
    if (typeof name !== "string") return [];
    const target = path.resolve(from, "..", name);
    return [target, `${target}.json`, path.join(target, "tsconfig.json")].find((one) => read(one) !== undefined) ?? [];
  });
}

function mappingOf(file: string, read: Read, heirs: readonly string[] = []): Mapping {
  const config = heirs.includes(file) ? undefined : jsonAt(file, read);
  const { paths, baseUrl } = fieldsOf(config?.compilerOptions);
  const bases = configsNamed([config?.extends].flat(), file, read);
  return {
    ...bases.reduce<Mapping>((all, base) => ({ ...all, ...mappingOf(base, read, [...heirs, file]) }), {}),
    ...(paths !== undefined && { paths: fieldsOf(paths), file }),
    ...(typeof baseUrl === "string" && { baseUrl: path.resolve(file, "..", baseUrl) }),
  };
}

function matcherOf({ paths = {}, file = "", baseUrl }: Mapping): Aliases {
  const { createPathsMatcher } = require("get-tsconfig") as typeof Tsconfigs;
  const entries = Object.entries(paths).map(([key, entry]) => [key, targetsOf(entry)] as const);
  try {
    const compilerOptions = { paths: Object.fromEntries(entries), baseUrl };
    return createPathsMatcher({ path: file, config: { compilerOptions } }) ?? (() => []);
  } catch {
    // Patterns that the compiler would refuse name no alias.
    return () => [];
  }
}

/** Makes a function that asks the nearest folder that has one of these files. */
function nearest(names: string[], read: Read, make: (file: string) => Mapping[]): (folder: string) => Aliases[] {
  const find: (folder: string) => Aliases[] = memoizeForRun((folder) => {
    const file = names.map((name) => path.join(folder, name)).find((one) => read(one) !== undefined);
    if (file) return make(file).map(matcherOf);
    return folder === path.dirname(folder) ? [] : find(path.dirname(folder));
  });
  return find;
}

function aliasesBy(read: Read): (specifier: string, filename: string) => string[] {
  const ofTsconfig = nearest(["tsconfig.json", "jsconfig.json"], read, (file) => {
    const references = Object.values(fieldsOf(jsonAt(file, read)?.references)).map((one) => fieldsOf(one).path);
    return [file, ...configsNamed(references, file, read)].map((one) => mappingOf(one, read));
  });
  const ofManifest = nearest(["package.json"], read, (file) => [
    { paths: fieldsOf(jsonAt(file, read)?.imports), file },
  ]);
  return (specifier, filename) => {
    const folder = path.dirname(filename);
    const matchers = [...ofTsconfig(folder), ...(specifier.startsWith("#") ? ofManifest(folder) : [])];
    return matchers.flatMap((match) => match(specifier)).map((target) => path.resolve(target));
  };
}

/** Where `paths`, `baseUrl` and `imports` lead from a file. */
export const aliasTargets = aliasesBy(readText);
export const aliasTargetsOnDisk = aliasesBy(readTextOnDisk);
