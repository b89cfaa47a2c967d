// An import that only the dropped code used, such as `fail`, would be left for a linter to complain of.
import * as t from "@babel/types";
import { requiredModule } from "../syntax/nodes.ts";
import { contains, endOf, startOf, type Range } from "../syntax/ranges.ts";
import { bindingsIn, usesOf, type Binding } from "../syntax/scope.ts";
import type { Tree } from "../syntax/tree.ts";
import { replace, type Rewrite } from "./rewrite.ts";

/** To load one of these has no effect of its own. */
const ASSERTION_MODULES = /^((node:)?assert(\/strict)?|chai|vitest|@jest\/globals)$/;

function isFromAssertionModule({ declaration }: Binding): boolean {
  const value = t.isVariableDeclarator(declaration) ? declaration.init : undefined;
  const source = t.isImportDeclaration(declaration)
    ? declaration.source
    : requiredModule(t.isMemberExpression(value) ? value.object : value);
  return ASSERTION_MODULES.test(source?.value ?? "");
}

function isSpent(tree: Tree, binding: Binding, rewrites: readonly Rewrite[]): boolean {
  const isDropped = (use: t.Node): boolean =>
    rewrites.some(
      (rewrite) =>
        contains(rewrite, use) &&
        !rewrite.parts.some((part) => typeof part === "object" && "start" in part && contains(part, use)),
    );
  const uses = usesOf(binding, tree);
  if (uses.length === 0 || !uses.every(isDropped)) return false;
  return !rewrites.some(({ parts }) =>
    parts.some((part) => typeof part === "string" && part.includes(binding.id.name)),
  );
}

/** The statement that declares a name, and the entries between its braces. */
function placeOf(tree: Tree, { declaration }: Binding): { statement: t.Node; entries: readonly t.Node[] } {
  if (t.isImportDeclaration(declaration)) {
    return { statement: declaration, entries: declaration.specifiers.filter((node) => t.isImportSpecifier(node)) };
  }
  const { id } = declaration as t.VariableDeclarator;
  return { statement: tree.parentOf(declaration) as t.Node, entries: t.isObjectPattern(id) ? id.properties : [] };
}

/** What to cut so that `binding` goes, along with the other `spent` names. */
function rangeToCut(tree: Tree, binding: Binding, spent: readonly Binding[]): Range | undefined {
  const { statement, entries } = placeOf(tree, binding);
  const declared = Object.values(t.getBindingIdentifiers(statement));
  if (declared.every((id) => spent.some((other) => other.id === id))) {
    const rest = tree.matchAt(/[ \t]*(\r\n?|\n)/y, endOf(statement));
    const isFirst = declared[0] === binding.id;
    return rest && isFirst ? { start: startOf(statement), end: endOf(statement) + rest.length } : undefined;
  }
  const index = entries.findIndex((entry) => contains(entry, binding.id));
  const [previous, entry, next] = [entries[index - 1], entries[index], entries[index + 1]];
  const stays = (node: t.Node): boolean => !spent.some(({ id }) => contains(node, id));
  if (entry && next && entries.slice(index).some(stays)) return { start: startOf(entry), end: startOf(next) };
  return entry && previous && entries.some(stays) ? { start: endOf(previous), end: endOf(entry) } : undefined;
}

/** Removes the imported assertions that nothing uses once `rewrites` are made. */
export function removeSpentImports(tree: Tree, rewrites: readonly Rewrite[]): Rewrite[] {
  const spent = [...bindingsIn(tree.program).values()].filter(
    (binding) =>
      isFromAssertionModule(binding) &&
      tree.parentOf(placeOf(tree, binding).statement) === tree.program &&
      isSpent(tree, binding, rewrites),
  );
  return removeImports(tree, spent);
}

/** Removes the imports of the `spent` names, except where a comment would go too. */
export function removeImports(tree: Tree, spent: readonly Binding[]): Rewrite[] {
  return spent
    .flatMap((binding) => rangeToCut(tree, binding, spent) ?? [])
    .filter((range) => tree.commentsIn(range).length === 0)
    .map((range) => replace(range, []));
}
