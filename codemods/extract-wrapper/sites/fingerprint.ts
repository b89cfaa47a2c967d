import * as t from "@babel/types";
import { childrenOf } from "../../common/syntax/nodes.ts";
import { byStart, contains } from "../../common/syntax/ranges.ts";
import { bindingOf, type Binding } from "../../common/syntax/scope.ts";
import type { Name, Tree } from "../../common/syntax/tree.ts";

const LAYOUT_KEYS = new Set(["start", "end", "loc", "extra", "shorthand"]);

export function nodesIn(root: t.Node): t.Node[] {
  return [root, ...childrenOf(root).flatMap(nodesIn)];
}

/** The mentions of variables and types in `root`, in source order. */
function mentionsIn(tree: Tree, root: t.Node): Name[] {
  const names = nodesIn(root).filter((node) => t.isIdentifier(node) || t.isJSXIdentifier(node));
  return names.filter((node) => tree.named(node.name, node).includes(node)).sort(byStart);
}

/** The mentions in `root` of what it does not declare. */
export function freeNamesIn(tree: Tree, root: t.Node): Name[] {
  return mentionsIn(tree, root).filter((use) => !contains(root, bindingOf(tree, use)?.id ?? tree.program));
}

/** The same for two pieces of code that differ only in layout and in the names that they declare. */
export function fingerprintOf(tree: Tree, root: t.Node, meaningOf: (use: Name) => string): string {
  const free = new Set(freeNamesIn(tree, root));
  const declared: (Binding | undefined)[] = [];
  const meanings = new Map<unknown, string>();
  for (const use of mentionsIn(tree, root)) {
    const binding = bindingOf(tree, use);
    if (!free.has(use) && !declared.includes(binding)) declared.push(binding);
    meanings.set(use, free.has(use) ? meaningOf(use) : `declared ${declared.indexOf(binding)}`);
  }
  return JSON.stringify(root, (key, value: unknown) => {
    if (LAYOUT_KEYS.has(key)) return undefined;
    return meanings.has(value) ? { ...(value as Name), name: meanings.get(value) } : value;
  });
}
