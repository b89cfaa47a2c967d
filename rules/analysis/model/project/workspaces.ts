// The other packages of a monorepo, found with no node_modules.
import { createRequire } from "node:module";
import path from "node:path";
import type picomatch from "picomatch";
import type * as Globs from "tinyglobby";
import type * as Yaml from "yaml";
import { filesInView, memoizeForRun, readText } from "./disk.ts";
import { fieldsOf, packageIn, packagesAround, type Package } from "./packages.ts";

const require = createRequire(import.meta.url);

function patternsIn(folder: string): string[] {
  const ofPnpm = readText(path.join(folder, "pnpm-workspace.yaml"));
  const listed: unknown = ofPnpm ? (require("yaml") as typeof Yaml).parse(ofPnpm) : undefined;
  const { workspaces } = packageIn(folder)?.manifest ?? {};
  const patterns = fieldsOf(listed).packages ?? fieldsOf(workspaces).packages ?? workspaces;
  return Array.isArray(patterns) ? patterns.filter((pattern) => typeof pattern === "string") : [];
}

/** The manifests that a search of the disk may miss. */
function manifestsInView(folder: string, patterns: readonly string[]): string[] {
  const matches = (file: string, pattern: string): boolean =>
    (require("picomatch") as typeof picomatch)(pattern)(path.relative(folder, file).replaceAll(path.sep, "/"));
  return filesInView().filter((file) => {
    if (path.basename(file) !== "package.json") return false;
    const deciding = patterns.filter((pattern) => matches(file, pattern.replace(/^!/, "")));
    return deciding.length > 0 && !deciding.some((pattern) => pattern.startsWith("!"));
  });
}

const workspacesIn = memoizeForRun((folder): ReadonlyMap<unknown, Package> => {
  const byName = new Map<unknown, Package>();
  try {
    const patterns = patternsIn(folder).map((pattern) => `${pattern.replace(/\/$/, "")}/package.json`);
    const options = { cwd: folder, absolute: true, ignore: ["**/node_modules/**"], followSymbolicLinks: false };
    const manifests = patterns.length > 0 ? (require("tinyglobby") as typeof Globs).globSync(patterns, options) : [];
    for (const manifest of [...manifests, ...manifestsInView(folder, patterns)].sort()) {
      const found = packageIn(path.resolve(manifest, ".."));
      if (found && !byName.has(found.manifest.name)) byName.set(found.manifest.name, found);
    }
  } catch {
    // A list that cannot be read names no package.
  }
  return byName;
});

/** The project's own package of this name: one that holds the file, or a workspace beside it. */
export function ownPackageNamed(name: string, filename: string): Package | undefined {
  for (const around of packagesAround(filename)) {
    // An application may be named like a package that it depends on.
    if (around.manifest.name === name && !(name in around.productionDependencies)) return around;
    const workspace = workspacesIn(around.folder).get(name);
    if (workspace) return workspace;
  }
  return undefined;
}
