import * as t from "@babel/types";
import { isCall, isMember, keyName, namesAlong } from "../../common/syntax/nodes.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import type { Workspace } from "../workspace.ts";
import { consultedTree } from "./consulted.ts";
import { filesLoadedIn } from "./effects.ts";
import { ownFileFor } from "./graph.ts";
import type { Imported } from "./imported.ts";

function isExports(node: t.Node | undefined): boolean {
  return !!node && /^(module\.)?exports$/.test(namesAlong(node).join("."));
}

function assignsMember(node: t.Node, name: string): boolean {
  return (
    t.isAssignmentExpression(node) && isMember(node.left) && keyName(node.left.property, node.left.computed) === name
  );
}

function isInFunction(tree: Tree, node: t.Node): boolean {
  return tree.ancestorsOf(node).some((outer) => t.isFunction(outer));
}

/** The top-level assignments of a CommonJS file, each with its target spelled as `module.exports…`. */
function assignmentsIn({ program }: Tree): { target: string; value: t.Node }[] {
  return program.body.flatMap((statement) => {
    const node = t.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!t.isAssignmentExpression(node)) return [];
    return {
      target: namesAlong(node.left)
        .join(".")
        .replace(/^exports\./, "module.exports."),
      value: node.right,
    };
  });
}

/** What the file last assigns to `module.exports`. */
export function exportedValueOf(tree: Tree): t.Node | undefined {
  return assignmentsIn(tree).findLast(({ target }) => /^(module\.)?exports$/.test(target))?.value;
}

/** Each name that the file plainly exports, with the variable that it gives, if it gives one. */
export function exportsOf(tree: Tree): Map<string | undefined, string | undefined> {
  const nameOf = (node: t.Node | undefined): string | undefined => (t.isIdentifier(node) ? node.name : undefined);
  const exported = new Map<string | undefined, string | undefined>();
  for (const node of tree.program.body) {
    if (!t.isExportNamedDeclaration(node)) continue;
    for (const name of Object.keys(node.declaration ? t.getOuterBindingIdentifiers(node.declaration) : {}))
      exported.set(name, name);
    for (const entry of node.specifiers) {
      exported.set(keyName(entry.exported, false), !node.source && "local" in entry ? entry.local.name : undefined);
    }
  }
  const value = exportedValueOf(tree);
  for (const item of t.isObjectExpression(value) ? value.properties : []) {
    if (!t.isSpreadElement(item))
      exported.set(keyName(item.key, item.computed), "value" in item ? nameOf(item.value) : undefined);
  }
  for (const { target, value: assigned } of assignmentsIn(tree)) {
    exported.set(/^module\.exports\.([\w$]+)$/.exec(target)?.[1], nameOf(assigned));
  }
  return exported;
}

/** Whether what a CommonJS file exports in the end is `exportedValueOf` it, or else `exports`, and can gain a name. */
export function hasPlainExports(tree: Tree): boolean {
  const value = exportedValueOf(tree);
  return !tree.nodes.some((node) => {
    if (t.isReturnStatement(node)) return !isInFunction(tree, node);
    if (isCall(node)) {
      const locks = /^Object\.(freeze|seal|preventExtensions)$/.test(namesAlong(node.callee).join("."));
      return locks && !value && isExports(node.arguments[0]);
    }
    return t.isAssignmentExpression(node) && isExports(node.left) && !(node.right === value && isMember(node.left));
  });
}

/** Whether the file may export `name`: plainly, through an alias of its exports, or with all that another file exports. */
export function mayExport(workspace: Workspace, first: Tree, name: string): boolean {
  const trees = new Set([first]);
  for (const tree of trees) {
    if (exportsOf(tree).has(name) || tree.nodes.some((node) => assignsMember(node, name))) return true;
    const value = exportedValueOf(tree);
    const spreads = t.isObjectExpression(value) && value.properties.some((item) => t.isSpreadElement(item));
    const statements = tree.program.body.filter((node) => spreads || t.isExportAllDeclaration(node));
    const files = statements.flatMap((node) => filesLoadedIn(tree.path, node));
    for (const other of files.flatMap((file) => consultedTree(workspace, file) ?? [])) trees.add(other);
  }
  return false;
}

/** Whether `require` copied an export that its module sets later, so that another file might get another value. */
export function isSnapshot(workspace: Workspace, tree: Tree, { statement, specifier, exported }: Imported): boolean {
  const file = t.isImportDeclaration(statement) ? undefined : ownFileFor(tree.path, specifier);
  const other = file === undefined ? undefined : consultedTree(workspace, file);
  const name = exported === "*" ? "exports" : exported;
  return !!other?.nodes.some((node) => assignsMember(node, name) && isInFunction(other, node));
}
