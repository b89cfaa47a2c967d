import fs from "node:fs";
import path from "node:path";
import { getTsconfig } from "get-tsconfig";
import { typeScriptMajorFor } from "./typescript-version.ts";

export const STANDALONE_RUNTIME = "exception-hygiene-runtime";
export const PLUGIN_RUNTIME = "eslint-plugin-exception-hygiene/runtime";

interface Manifest {
  readonly type?: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly peerDependencies?: object;
  readonly optionalDependencies?: object;
}

function readManifest(file: string): Manifest {
  try {
    return { ...(JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")) as Manifest | null) };
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${error instanceof Error ? error.message : String(error)}`, { cause: error });
  }
}

export function packageFolderOf(file: string): string | undefined {
  const folder = path.dirname(path.resolve(file));
  if (fs.existsSync(path.join(folder, "package.json"))) return folder;
  return folder === path.dirname(folder) ? undefined : packageFolderOf(folder);
}

/** The package.json nearest to `file`, or an empty one. */
export function manifestFor(file: string): Manifest {
  const folder = packageFolderOf(file);
  return folder === undefined ? {} : readManifest(path.join(folder, "package.json"));
}

/** The path of `file` from its package, or else from the working directory, with forward slashes. */
export function pathInPackage(file: string): string {
  return path.relative(packageFolderOf(file) ?? "", file).replaceAll(path.sep, "/");
}

export function dependsOn(file: string, name: string): boolean {
  const { dependencies, devDependencies, peerDependencies, optionalDependencies } = manifestFor(file);
  return name in { ...dependencies, ...devDependencies, ...peerDependencies, ...optionalDependencies };
}

/** The lowest major version of a dependency that the nearest package.json allows, if it states one. */
export function majorVersionOf(file: string, name: string): number | undefined {
  const { dependencies, devDependencies } = manifestFor(file);
  const ranges: Record<string, unknown> = { ...dependencies, ...devDependencies };
  const major = /^[~^]?(\d+)[\w.-]*$/.exec(String(ranges[name]))?.[1];
  return major === undefined ? undefined : Number(major);
}

/** The specifier with which `file` imports the runtime. */
export function runtimeSpecifierFor(file: string, chosen: string | undefined): string {
  if (chosen === undefined) return dependsOn(file, STANDALONE_RUNTIME) ? STANDALONE_RUNTIME : PLUGIN_RUNTIME;
  if (!/^\.\.?\//.test(chosen)) return chosen;
  const relative = path.relative(path.dirname(file), chosen).replaceAll(path.sep, "/");
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** Whether the nearest tsconfig.json leaves `catch (error)` typed `any`. Undefined where there is none to read. */
export function catchIsAnyIn(file: string): boolean | undefined {
  try {
    const found = getTsconfig(path.dirname(path.resolve(file)));
    const options = found?.config.compilerOptions;
    const isUnknown = options?.useUnknownInCatchVariables ?? options?.strict;
    // A solution-style config leaves the choice to those that it references.
    if (!found || (isUnknown === undefined && found.config.references)) return undefined;
    // TypeScript 6 made strict the default.
    return !(isUnknown ?? (typeScriptMajorFor(found.path) ?? 0) >= 6);
  } catch {
    // The tsconfig is only a hint here, and --no-typecheck must work where it is broken.
    return undefined;
  }
}
