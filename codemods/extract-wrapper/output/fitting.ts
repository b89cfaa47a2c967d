// The wrapper is laid out as its catch was. Another file may have another syntax, and another indentation.
import * as t from "@babel/types";
import { byStart, covers } from "../../common/syntax/ranges.ts";
import type { Tree } from "../../common/syntax/tree.ts";
import { cannotHold, treeOf, type Home } from "../home.ts";

/** One level of the file's indentation, if a block or an object shows it. */
function stepIn(tree: Tree): string | undefined {
  for (const node of tree.nodes) {
    const [first] = t.isObjectExpression(node)
      ? node.properties
      : t.isBlockStatement(node) || t.isClassBody(node)
        ? node.body
        : [];
    const step = first && tree.indentOf(first).slice(tree.indentOf(node, "end").length);
    if (step) return step;
  }
  return undefined;
}

function parseIn(home: Home, declaration: string): Tree {
  try {
    return treeOf(home.tree.path, declaration);
  } catch (error) {
    throw error instanceof Error ? cannotHold(home, "the catch is not valid code in that kind of file") : error;
  }
}

/** `declaration`, which is indented by `step`, as the home would indent it. Throws if it is no code there. */
export function fitted(home: Home, declaration: string, step: string): string {
  const { nodes } = parseIn(home, declaration);
  const wanted = stepIn(home.tree) ?? step;
  const literals = nodes.filter((node) => t.isTemplateElement(node) || t.isStringLiteral(node)).sort(byStart);
  return declaration.replace(new RegExp(`[\\r\\n]((?:${step})+)`, "g"), (line, indent: string, at: number) =>
    covers(literals, at) ? line : line.charAt(0) + wanted.repeat(indent.length / step.length),
  );
}
