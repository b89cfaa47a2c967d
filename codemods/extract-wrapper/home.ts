// The file that holds the wrapper, and whether it can.
import path from "node:path";
import * as t from "@babel/types";
import { moduleKindOf, type ModuleKind } from "../common/output/module-kind.ts";
import { manifestFor, packageFolderOf } from "../common/project.ts";
import { isGenerated } from "../common/safety/file-kinds.ts";
import { isImportLike, loadedModule } from "../common/syntax/nodes.ts";
import { isTypeScript, parseSource } from "../common/syntax/parse.ts";
import { byStart } from "../common/syntax/ranges.ts";
import { bindingOf, bindingsIn } from "../common/syntax/scope.ts";
import { Tree } from "../common/syntax/tree.ts";
import { filesLoadedIn, loadQuietly } from "./modules/effects.ts";
import { exportsOf } from "./modules/exports.ts";
import { isPackage, moduleIdOf, ownFileFor, reachOf, realPathOf } from "./modules/graph.ts";
import { importedBy, meaningOfImport, type ImportEntry } from "./modules/imported.ts";
import { movedSpecifier } from "./modules/specifiers.ts";
import { Refusal } from "./reasons.ts";
import { handlerOf } from "./sites/handler.ts";
import { isStrictAt, type Site } from "./sites/site.ts";

export interface Home {
  readonly tree: Tree;
  /** The wrapper's name. */
  readonly name: string;
  readonly kind: ModuleKind;
  /** Whether it has no code yet. */
  readonly isNew: boolean;
  /** Whether it exports the wrapper. */
  readonly isShared: boolean;
  readonly isStrict: boolean;
}

export function treeOf(file: string, source: string): Tree {
  return new Tree(file, source, parseSource(file, source));
}

function kindOfNew(file: string, like: Tree): ModuleKind {
  const [, letter] = /\.([cm])[jt]s$/.exec(file) ?? [];
  if (letter !== undefined) return letter === "c" && !isTypeScript(file) ? "require" : "import";
  if (!/\.[cm]js$/.test(like.path)) return moduleKindOf(like);
  return manifestFor(file).type === "module" ? "import" : "require";
}

function whyNotShared({ tree, kind, isNew }: Home, like: Site): string | undefined {
  const [fileName] = tree === like.tree ? [] : handlerOf(like).fileNames;
  if (fileName) return `the catch uses ${fileName}, which belongs to its own file; leave out --into`;
  if (packageFolderOf(tree.path) !== packageFolderOf(like.tree.path)) return "it is not in the package of the catch";
  if (isTypeScript(tree.path) !== isTypeScript(like.tree.path)) return "it is not in the language of the catch";
  if (kind !== moduleKindOf(like.tree)) return "it is not the same kind of module as the file of the catch";
  if (kind !== "import" && (kind !== "require" || isTypeScript(tree.path))) {
    return "only ES modules, and CommonJS in JavaScript, can share a wrapper; leave out --into";
  }
  if (isGenerated(tree)) return "it is generated";
  const directive = tree.program.directives.find(({ value }) => value.value !== "use strict");
  if (directive) return `"${directive.value.value}" changes what its exports are`;
  return !isNew && tree.program.body.every(isImportLike) ? "it has nothing but imports; name a new file" : undefined;
}

export function cannotHold({ tree }: Pick<Home, "tree">, cause: string): Refusal {
  return new Refusal(`cannot put the wrapper in ${path.relative("", tree.path)}: ${cause}`);
}

/** `into` is the file to share the wrapper from. Without it, the wrapper stays beside `like`. */
export function homeFor(like: Site, name: string, into: Tree | undefined): Home {
  const tree = into ?? like.tree;
  const isNew = tree.program.body.length === 0;
  const kind = isNew ? kindOfNew(tree.path, like.tree) : moduleKindOf(tree);
  const isStrict = isStrictAt(tree, tree.program) || (isNew && isStrictAt(like.tree, like.tree.program));
  const home = { tree, name, kind, isNew, isShared: into !== undefined, isStrict };
  const cause = into && whyNotShared(home, like);
  if (cause) throw cannotHold(home, cause);
  return home;
}

/** Whether the home has the entry already. Throws if its name means something else there. */
function hasEntry(home: Home, entry: ImportEntry): boolean {
  const { tree } = home;
  const moduleId = moduleIdOf(tree.path, entry.specifier);
  if (moduleId === realPathOf(tree.path)) {
    if (exportsOf(tree).get(entry.exported) === entry.local) return true;
    throw cannotHold(home, `it would have to import ${entry.local} from itself`);
  }
  const binding = bindingsIn(tree.program).get(entry.local);
  const present = binding && importedBy(binding, tree);
  const isSame = present && meaningOfImport(present) === meaningOfImport({ ...entry, moduleId });
  if (isSame && (entry.isType || !present.isType)) return true;
  if (!binding && tree.named(entry.local).every((use) => bindingOf(tree, use))) return false;
  throw cannotHold(home, `${entry.local} means something else there`);
}

/** The imports that the home needs for the catch and for `types`, as it has to write them. */
export function missingImports(home: Home, like: Site, types: readonly ImportEntry[]): ImportEntry[] {
  const { tree } = home;
  const { imports, globals } = handlerOf(like);
  const taken = [...globals, ...(like.options.noRuntime ? ["Object"] : [])].find(
    (name) => name === home.name || bindingsIn(tree.program).has(name),
  );
  if (taken) throw cannotHold(home, `${taken} would mean something else there`);
  if (imports.some(({ local }) => local === home.name))
    throw cannotHold(home, `the catch imports ${home.name} already`);
  const inOrder = imports.toSorted((a, b) => byStart(a.binding.id, b.binding.id));
  const needed = [...types.filter(({ local }) => !imports.some((other) => other.local === local)), ...inOrder];
  const missing = needed.flatMap((entry) => {
    const moved = { ...entry, specifier: movedSpecifier(entry.specifier, like.tree.path, tree.path) };
    const file = ownFileFor(like.tree.path, entry.specifier);
    if (file !== undefined && file !== ownFileFor(tree.path, moved.specifier)) {
      throw cannotHold(home, `"${entry.specifier}" is another module from there`);
    }
    return hasEntry(home, moved) ? [] : moved;
  });
  if (home.isNew) return missing;

  // Other files import this one, and have an order of loading to keep.
  const { workspace } = like.options;
  for (const { specifier } of missing.filter(({ isType }) => !isType)) {
    if (isPackage(tree.path, specifier) && !tree.nodes.some((node) => loadedModule(node)?.value === specifier)) {
      throw cannotHold(home, `"${specifier}" would load sooner, which may matter; name a new file`);
    }
    const file = ownFileFor(tree.path, specifier);
    if (file === undefined) continue;
    if (reachOf(workspace, file, [])(tree.path))
      throw cannotHold(home, `"${specifier}" would close a circle of imports`);
    if (!loadQuietly(workspace, [file], filesLoadedIn(tree.path, tree.program))) {
      throw cannotHold(home, `"${specifier}" would load sooner, and loading it has effects; name a new file`);
    }
  }
  return missing;
}

/** The declaration that the home has under the wrapper's name. */
export function declaredWrapperOf({ tree, name }: Pick<Home, "tree" | "name">): t.Node | undefined {
  const declaration = bindingsIn(tree.program).get(name)?.declaration;
  return t.isVariableDeclarator(declaration) ? declaration : undefined;
}
