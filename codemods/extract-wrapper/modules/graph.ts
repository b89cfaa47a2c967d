// Which file a specifier means, and which files load which.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { ResolverFactory } from "oxc-resolver";
import { remembered } from "../../common/syntax/tree.ts";
import type { Workspace } from "../workspace.ts";

const resolver = new ResolverFactory({
  tsconfig: "auto",
  conditionNames: ["node", "import", "require"],
  extensions: [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".json", ".vue"],
  extensionAlias: { ".js": [".ts", ".tsx", ".js"], ".mjs": [".mts", ".mjs"], ".cjs": [".cts", ".cjs"] },
});

/** No package can have such a name, so it is a bundler's alias for files of the project. */
const ALIAS = /^(@\/|[~#$]|src\/)/;
/** Finds too much rather than too little, and reads components too. The first branch passes over type imports. */
const LOADS =
  /\b(?:im|ex)port\s+type\s[^"']*["'][^"']*["']|\b(?:from|import|require\s*\()\s*(?:["']([^"'\n]+)["']|`([^`$\n]+)`)/g;
const COMPUTED_REQUIRE = /\brequire\s*\((?!\s*["'][^"'\n]*["']\s*\))/;
const LISTS_FOLDER = /\b(readdirSync|globSync|glob\.sync)\b/;
const LOADS_FOLDER = /\b(require\.context|import\.meta\.glob)\b|["'](require-(all|dir|directory)|auto-load)["']/;

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The path without links, of a file that need not exist yet. */
export function realPathOf(file: string): string {
  if (fs.existsSync(file)) return fs.realpathSync.native(file);
  return path.join(realPathOf(path.dirname(path.resolve(file))), path.basename(file));
}

/** The project's own file that `specifier` loads from `importer`. Undefined for a package, and for what is not found. */
export function ownFileFor(importer: string, specifier: string): string | undefined {
  const found = isBuiltin(specifier) ? undefined : resolver.resolveFileSync(path.resolve(importer), specifier).path;
  return found?.split(path.sep).includes("node_modules") ? undefined : found;
}

export function isPackage(importer: string, specifier: string): boolean {
  return !isBuiltin(specifier) && !isRelative(specifier) && ownFileFor(importer, specifier) === undefined;
}

/** The same for two specifiers that load the same module. */
export function moduleIdOf(importer: string, specifier: string): string {
  const unresolved = isRelative(specifier) ? path.resolve(path.dirname(importer), specifier) : specifier;
  return ownFileFor(importer, specifier) ?? unresolved.replace(/^node:/, "");
}

/** Stands for an import that cannot be followed, and so may lead to any file. */
const ANY_FILE = "*";

function filesFor(importer: string, specifiers: readonly string[]): string[] {
  return specifiers.flatMap((item) => ownFileFor(importer, item) ?? (ALIAS.test(item) ? ANY_FILE : []));
}

const edgesIn = remembered<Workspace, [], Map<string, string[]>>(() => new Map());

function filesLoadedBy(workspace: Workspace, file: string): string[] {
  const edges = edgesIn(workspace);
  if (!edges.has(file)) {
    const text = file === ANY_FILE ? "" : (workspace.read(file) ?? "");
    const specifiers = [...text.matchAll(LOADS)].flatMap(([, quoted, template]) => quoted ?? template ?? []);
    const loadsFolder = LOADS_FOLDER.test(text) || (LISTS_FOLDER.test(text) && COMPUTED_REQUIRE.test(text));
    edges.set(file, loadsFolder ? [ANY_FILE] : filesFor(file, specifiers));
  }
  return edges.get(file) ?? [];
}

/** Tells whether `importer` may load a file, however indirectly, once it also imports `added`. */
export function reachOf(workspace: Workspace, importer: string, added: readonly string[]): (file: string) => boolean {
  const reached = new Set([...filesLoadedBy(workspace, importer), ...filesFor(importer, added)]);
  for (const file of reached) for (const next of filesLoadedBy(workspace, file)) reached.add(next);
  return (file) => reached.has(ANY_FILE) || reached.has(realPathOf(file));
}
