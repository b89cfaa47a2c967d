// How one file names another, in the manner of the imports that it has.
import path from "node:path";
import { moduleKindOf } from "../../common/output/module-kind.ts";
import { manifestFor, packageFolderOf } from "../../common/project.ts";
import { loadedModule } from "../../common/syntax/nodes.ts";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { isRelative, ownFileFor, realPathOf } from "./graph.ts";

const EXTENSION = /\.[cm]?[jt]sx?$/;

function relativeSpecifier(importer: string, target: string): string {
  const relative = path.relative(path.dirname(realPathOf(importer)), realPathOf(target)).replaceAll(path.sep, "/");
  return isRelative(relative) ? relative : `./${relative}`;
}

/** The file's imports of the project's own scripts. */
const ownImportsIn = remembered((tree: Tree): readonly { specifier: string; file: string }[] =>
  tree.nodes.flatMap((node) => {
    const specifier = loadedModule(node)?.value;
    const file = specifier === undefined ? undefined : ownFileFor(tree.path, specifier);
    return specifier !== undefined && file !== undefined && EXTENSION.test(file) ? { specifier, file } : [];
  }),
);

/** The extension with which `target` is imported. A file with no habit follows the `others`. */
function extensionFor(tree: Tree, target: string, others: readonly Tree[]): string {
  const actual = path.extname(target);
  const compiled = actual.replace(/tsx?$/, "js");
  const habits = [tree, ...others].map((item) =>
    ownImportsIn(item).filter(({ file }) => packageFolderOf(file) === packageFolderOf(item.path)),
  );
  const specifiers = (habits.find((list) => list.length > 0) ?? []).map(({ specifier }) => specifier);
  if (specifiers.some((specifier) => isTypeScript(specifier))) return actual;
  if (/^\.[cm]/.test(actual) || /\.m[jt]s$/.test(tree.path)) return compiled;
  if (specifiers.length > 0) {
    const spelled = specifiers.filter((specifier) => EXTENSION.test(specifier));
    return spelled.length * 2 >= specifiers.length ? compiled : "";
  }
  const isBundled = isTypeScript(target) && manifestFor(target).type !== "module";
  return moduleKindOf(tree) === "require" || isBundled ? "" : compiled;
}

/** `target` under an alias that the file uses for a folder above it, as `@server/` in `@server/models/user`. */
function aliasedSpecifier(tree: Tree, target: string): string | undefined {
  for (const { specifier, file } of ownImportsIn(tree)) {
    const [, alias, rest] = /^([@~#$][\w-]*)\/(.+)/.exec(specifier) ?? [];
    const stem = file.replace(EXTENSION, "").replaceAll(path.sep, "/");
    const tail = `/${rest?.replace(EXTENSION, "")}`;
    const ending = [tail, `${tail}/index`].find((candidate) => stem.endsWith(candidate));
    if (alias === undefined || ending === undefined) continue;
    const root = stem.slice(0, -ending.length);
    // A scope of workspace packages looks like an alias.
    if (packageFolderOf(file) !== packageFolderOf(target)) continue;
    const inside = path.relative(root, realPathOf(target)).replaceAll(path.sep, "/");
    if (!inside.startsWith("..")) return `${alias}/${inside}`;
  }
  return undefined;
}

export function specifierFor(tree: Tree, target: string, others: readonly Tree[]): string {
  const relative = relativeSpecifier(tree.path, target);
  const climbs = ownImportsIn(tree).some(({ specifier }) => specifier.startsWith("../"));
  const aliased = relative.startsWith("../") && !climbs ? aliasedSpecifier(tree, target) : undefined;
  return (aliased ?? relative).replace(EXTENSION, extensionFor(tree, target, others));
}

/** A specifier of the file `from`, as the file `to` has to write it. */
export function movedSpecifier(specifier: string, from: string, to: string): string {
  if (!isRelative(specifier)) return specifier;
  return relativeSpecifier(to, path.resolve(path.dirname(realPathOf(from)), specifier)).replace(/\/$/, "");
}
