// What a file that uses a shared wrapper gains and loses: its import, and those that only the catches needed.
import * as t from "@babel/types";
import { replace } from "../../common/output/rewrite.ts";
import { removeImports } from "../../common/output/spent-imports.ts";
import { styleOf } from "../../common/output/style.ts";
import { contains, endOf, startOf } from "../../common/syntax/ranges.ts";
import { bindingsIn, usesOf } from "../../common/syntax/scope.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import type { Home } from "../home.ts";
import { filesLoadedIn, loadQuietly } from "../modules/effects.ts";
import { isPackage, realPathOf } from "../modules/graph.ts";
import { importedBy, type Imported } from "../modules/imported.ts";
import { specifierFor } from "../modules/specifiers.ts";
import { handlerOf } from "../sites/handler.ts";
import { lineOf, type Site } from "../sites/site.ts";
import type { Workspace } from "../workspace.ts";
import type { Edits } from "./home-edits.ts";
import { importLines } from "./import-lines.ts";
import { addEntry, insertBelow, lastImportAbove, lineEndAfter } from "./insertion.ts";

/** The values that the file imports from the home. */
export function importsFromHome(tree: Tree, home: Home): Imported[] {
  const imports = [...bindingsIn(tree.program).values()].flatMap((binding) => importedBy(binding, tree) ?? []);
  return imports.filter(({ moduleId, isType }) => !isType && moduleId === realPathOf(home.tree.path));
}

function importsOf(sites: readonly Site[]): Imported[] {
  return [...new Set(sites.flatMap((site) => handlerOf(site).imports))];
}

/** The imports that nothing uses but the catches of `sites`. */
function spentBy(tree: Tree, sites: readonly Site[]): Imported[] {
  const isDropped = (use: t.Node): boolean => sites.some(({ statement }) => contains(statement.handler, use));
  return importsOf(sites).filter(({ binding }) => usesOf(binding, tree).every(isDropped));
}

function isWhollySpent({ statement }: Imported, spent: readonly Imported[]): boolean {
  const declared = Object.values(t.getBindingIdentifiers(statement));
  return declared.every((id) => spent.some(({ binding }) => binding.id === id));
}

/** Where the wrapper is imported: on the line below `above`, or in that statement, after the `joined` entry. */
function placeFor(tree: Tree, home: Home, sites: readonly Site[]): { above?: t.Statement; joined?: t.Node } {
  const last = lastImportAbove(tree, sites);
  const isInTime = ({ statement }: Imported): boolean => !!last && endOf(statement) <= endOf(last);
  const present = importsFromHome(tree, home).findLast(isInTime);
  const entry = present && tree.parentOf(present.binding.id);
  if (present && (t.isImportSpecifier(entry) || t.isObjectProperty(entry)))
    return { above: present.statement, joined: entry };
  // In the place of an import that goes, the home loads that module when this file did.
  const spent = spentBy(tree, sites);
  if (!spent.some((item) => isWhollySpent(item, spent)) || !importsOf(sites).every(isInTime)) return { above: last };
  const own = tree.program.body.findLast((node) => importsOf(sites).some(({ statement }) => statement === node));
  return { above: own && lineEndAfter(tree, own) !== undefined ? own : last };
}

/** Whether importing the wrapper would make a module with effects load sooner or later than it does. */
export function changesLoadOrder(workspace: Workspace, tree: Tree, home: Home, sites: readonly Site[]): boolean {
  const { above } = placeFor(tree, home, sites);
  const earlier = tree.program.body.filter((node) => !!above && endOf(node) <= endOf(above));
  const filesOf = (statements: readonly t.Statement[]): string[] =>
    statements.flatMap((statement) => filesLoadedIn(tree.path, statement));
  const isLate = ({ statement, specifier }: Imported): boolean =>
    !earlier.includes(statement) && isPackage(tree.path, specifier);
  // The code above a late `require` may prepare for it.
  if (home.kind === "require" && importsOf(sites).some(isLate)) return true;
  const needed = filesOf(importsOf(sites).map(({ statement }) => statement));
  if (!loadQuietly(workspace, home.isNew ? needed : [...needed, realPathOf(home.tree.path)], filesOf(earlier)))
    return true;
  const spent = spentBy(tree, sites);
  return spent
    .filter((item) => isWhollySpent(item, spent))
    .some(({ statement }) => {
      const passed = earlier.filter((node) => startOf(node) > startOf(statement));
      const staying = passed.filter(
        (node) => !spent.some((item) => item.statement === node && isWhollySpent(item, spent)),
      );
      return staying.length > 0 && !loadQuietly(workspace, filesOf([statement]));
    });
}

/** Whether a comment above the statement would be left standing above another. */
function hasOwnComment(tree: Tree, statement: t.Statement): boolean {
  const isFirst = tree.program.body[0] === statement;
  return tree.comments.some(
    ({ loc, value }) => loc?.end.line === lineOf(statement) - 1 && (!isFirst || /-next-line|@ts-/.test(value)),
  );
}

/** `sites` may use the wrapper, and the `used` ones do. The `others` show how the project writes its imports. */
export function userEdits(
  tree: Tree,
  home: Home,
  sites: readonly Site[],
  used: readonly Site[],
  others: readonly Tree[],
): Edits {
  if (used.length === 0) return { rewrites: [] };
  const { name, kind } = home;
  const { above, joined } = placeFor(tree, home, sites);
  const isImported = importsFromHome(tree, home).some(({ local }) => local === name);
  const unused = spentBy(tree, used);
  const isJoined = ({ statement }: Imported): boolean => !isImported && !!joined && statement === above;
  const spent = unused.filter(
    (item) => isJoined(item) || !(isWhollySpent(item, unused) && hasOwnComment(tree, item.statement)),
  );
  const replaced = spent.find((item) => isJoined(item) && contains(joined as t.Node, item.binding.id));
  const cuts = removeImports(
    tree,
    spent.filter((item) => item !== replaced).map(({ binding }) => binding),
  );
  if (isImported) return { rewrites: cuts };
  if (joined) return { rewrites: [...cuts, replaced ? replace(joined, [name]) : addEntry(tree, joined, name)] };
  const entry = { local: name, exported: name, specifier: specifierFor(tree, home.tree.path, others) };
  return { rewrites: [insertBelow(tree, above, importLines([entry], kind, styleOf(tree))), ...cuts] };
}
