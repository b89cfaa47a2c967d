import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type * as OxcResolver from "oxc-resolver";
import { ROOT_ALIAS, SOURCE_ALIASES } from "../../knowledge/facts/libraries/aliases.ts";
import { memoizeForRun } from "./disk.ts";
import { fieldsOf, packagesAround, type Package } from "./packages.ts";
import { ownPackageNamed } from "./workspaces.ts";

const require = createRequire(import.meta.url);

const SOURCE_FILE = /(?<!\.d)\.[cm]?[jt]sx?$/;
const INSTALLED = /[\\/]node_modules[\\/]/;
const BUILD_FOLDER = /^(\.\/)?(dist|lib|build|out)\/((c?js|esm?|mjs|src|types)\/)?/;

const OPTIONS: OxcResolver.NapiResolveOptions = {
  extensions: [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"],
  extensionAlias: {
    ".js": [".ts", ".tsx", ".js", ".jsx"],
    ".jsx": [".tsx", ".jsx"],
    ".mjs": [".mts", ".mjs"],
    ".cjs": [".cts", ".cjs"],
  },
  conditionNames: ["source", "node", "import", "require", "default"],
  // Findings must not depend on what is installed.
  modules: [],
  nodePath: false,
  symlinks: false,
};

const resolverOf = memoizeForRun((kind): OxcResolver.ResolverFactory | undefined => {
  try {
    const { ResolverFactory } = require("oxc-resolver") as typeof OxcResolver;
    return new ResolverFactory(kind === "paths" ? { ...OPTIONS, tsconfig: "auto" } : OPTIONS);
  } catch {
    // It is native code, which not every platform has. Imports are then unknown.
    return undefined;
  }
});

function fileAt(folder: string, request: string): string | undefined {
  return resolverOf("plain")?.sync(folder, request).path;
}

/** The files that an entry of `exports` names, under any condition. */
function targetsOf(entry: unknown): string[] {
  return typeof entry === "string" ? [entry] : Object.values(fieldsOf(entry)).flatMap(targetsOf);
}

/** A workspace is read from its source, so that findings are the same before and after a build. */
function sourceIn({ folder, manifest }: Package, specifier: string, subpath: string): string | undefined {
  const exported = fieldsOf(manifest.exports);
  const entry = subpath
    ? exported[`.${subpath}`]
    : (exported["."] ?? ("./package.json" in exported ? [] : manifest.exports));
  const named = targetsOf([entry, subpath ? `.${subpath}` : [manifest.source, manifest.module, manifest.main]]);
  const unbuilt = named
    .filter((target) => BUILD_FOLDER.test(target))
    .map((target) => target.replace(BUILD_FOLDER, "").replace(/(\.d)?\.[cm]?[jt]s$/, ""))
    .flatMap((name) => [`${name}.ts`, `src/${name}`]);
  for (const target of [...unbuilt, ...named, `src${subpath}`, `.${subpath}/`]) {
    const found = fileAt(folder, path.resolve(folder, target));
    if (found && SOURCE_FILE.test(found)) return found;
  }
  return fileAt(folder, specifier);
}

/** Frameworks write these aliases into a tsconfig that they generate, which a fresh checkout does not have. */
function byConvention(specifier: string, filename: string): string | undefined {
  const { folder } = packagesAround(filename)[0] ?? {};
  const [alias = "", ...rest] = specifier.split("/");
  for (const base of folder ? (SOURCE_ALIASES.get(alias) ?? (ROOT_ALIAS.test(alias) ? ["."] : [])) : []) {
    const found = folder && fileAt(folder, path.join(folder, base, ...rest));
    if (found) return found;
  }
  return undefined;
}

function find(specifier: string, filename: string): string | undefined {
  if (/^\.\.?($|\/)/.test(specifier)) return fileAt(path.dirname(filename), specifier);
  const [, name = "", subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const own = ownPackageNamed(name, filename);
  return (
    (own && sourceIn(own, specifier, subpath)) ??
    resolverOf("paths")?.resolveFileSync(filename, specifier).path ??
    // A tsconfig that cannot be read fails even the `imports` of a manifest.
    (specifier.startsWith("#") ? fileAt(path.dirname(filename), specifier) : undefined) ??
    byConvention(specifier, filename)
  );
}

const importsOf = memoizeForRun(() => new Map<string, string | undefined>());

/** The source file of the project that a specifier names. */
export function resolveImport(specifier: string, filename: string): string | undefined {
  const known = importsOf(filename);
  if (!known.has(specifier)) {
    const from = path.resolve(filename);
    const found = isBuiltin(specifier) ? undefined : find(specifier, from);
    const isOwn = found && SOURCE_FILE.test(found) && !INSTALLED.test(path.sep + path.relative(from, found));
    known.set(specifier, isOwn ? found : undefined);
  }
  return known.get(specifier);
}
