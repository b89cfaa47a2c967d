import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type * as OxcResolver from "oxc-resolver";
import { ROOT_ALIAS, SOURCE_ALIASES } from "../../knowledge/facts/libraries/aliases.ts";
import { aliasTargets, aliasTargetsOnDisk } from "./aliases.ts";
import { hasView, isFile, isInView, memoizeForRun } from "./disk.ts";
import { question } from "../freshness/facts.ts";
import { fieldsOf, packagesAround, targetsOf, type Package } from "./packages.ts";
import { ownPackageNamed } from "./workspaces.ts";

const require = createRequire(import.meta.url);

const SOURCE_FILE = /(?<!\.d)\.[cm]?[jt]sx?$/;
const INSTALLED = /[\\/]node_modules[\\/]/;
const BUILD_FOLDER = /^(\.\/)?(dist|lib|build|out)\/((c?js|esm?|mjs|src|types)\/)?/;

const RELATIVE = /^\.\.?($|\/)/;

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"];
const WRITTEN_AS: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".js", ".jsx"],
  ".jsx": [".tsx", ".jsx"],
  ".mjs": [".mts", ".mjs"],
  ".cjs": [".cts", ".cjs"],
};

const OPTIONS: OxcResolver.NapiResolveOptions = {
  extensions: EXTENSIONS,
  extensionAlias: WRITTEN_AS,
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

/** The files that a path may stand for, in the resolver's order. */
function candidatesFor(target: string): string[] {
  const extension = path.extname(target);
  const candidates =
    WRITTEN_AS[extension]?.map((other) => target.slice(0, -extension.length) + other) ??
    [target, path.join(target, "index")].flatMap((stem) => EXTENSIONS.map((other) => stem + other));
  if (EXTENSIONS.includes(extension) && !candidates.includes(target)) candidates.unshift(target);
  return candidates;
}

/** Those, where a view has a say in which it is. */
function candidatesInView(target: string): string[] | undefined {
  const candidates = hasView() ? candidatesFor(target) : [];
  return candidates.some(isInView) ? candidates : undefined;
}

function fileAt(folder: string, request: string): string | undefined {
  const target = RELATIVE.test(request) || path.isAbsolute(request) ? path.resolve(folder, request) : undefined;
  // The resolver sees only the disk.
  const candidates = target === undefined ? undefined : candidatesInView(target);
  if (candidates) return candidates.find(isFile);
  // It also refuses every path under a package.json that does not parse.
  const found = resolverOf("plain")?.sync(folder, request).path;
  return found ?? (target === undefined ? undefined : candidatesFor(target).find(isFile));
}

/** By a tsconfig's `paths` and `baseUrl`, or a manifest's `imports`. */
function byAlias(specifier: string, filename: string): string | undefined {
  const folder = path.dirname(filename);
  const found =
    resolverOf("paths")?.resolveFileSync(filename, specifier).path ??
    // A tsconfig that cannot be read fails even the `imports` of a manifest.
    (specifier.startsWith("#") ? fileAt(folder, specifier) : undefined);
  if (!hasView()) return found;
  const targets = aliasTargets(specifier, filename);
  const isAsOnDisk = String(targets) === String(aliasTargetsOnDisk(specifier, filename));
  if (isAsOnDisk && found && isFile(found)) return found;
  if (isAsOnDisk && !targets.some(candidatesInView)) return undefined;
  return targets.map((target) => fileAt(folder, target)).find(Boolean);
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
  if (RELATIVE.test(specifier)) return fileAt(path.dirname(filename), specifier);
  const [, name = "", subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const own = ownPackageNamed(name, filename);
  return (
    (own && sourceIn(own, specifier, subpath)) ?? byAlias(specifier, filename) ?? byConvention(specifier, filename)
  );
}

/** The key is a file, a zero and a specifier. */
const targetOf = memoizeForRun(
  question("import", (key): string | undefined => {
    const [from = "", specifier = ""] = key.split("\0");
    const found = find(specifier, from);
    return found && SOURCE_FILE.test(found) && !INSTALLED.test(path.sep + path.relative(from, found))
      ? found
      : undefined;
  }),
);

/** The source file of the project that a specifier names, in the file at a full path. */
export function resolveImport(specifier: string, filename: string): string | undefined {
  return isBuiltin(specifier) ? undefined : targetOf(`${filename}\0${specifier}`);
}
