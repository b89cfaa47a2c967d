import * as t from "@babel/types";
import { keyName, namesAlong } from "../../common/syntax/nodes.ts";
import type { Tree } from "../../common/syntax/tree.ts";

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
