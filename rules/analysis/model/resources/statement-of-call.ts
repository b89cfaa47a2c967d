import type { TSESTree } from "@typescript-eslint/utils";
import { withCasts, type Node } from "../syntax/nodes.ts";
import { standInFor } from "../syntax/relays.ts";

/** The statement that makes a call for its effect: `call()`, `await call()`, `void call()` or `test && call()`. */
export function statementOf(call: Node): TSESTree.ExpressionStatement | undefined {
  const value = withCasts(call);
  const { parent } = standInFor(value);
  if (parent?.type === "ExpressionStatement") return parent;
  const passesThrough =
    parent?.type === "AwaitExpression" ||
    (parent?.type === "UnaryExpression" && parent.operator === "void") ||
    (parent?.type === "LogicalExpression" && parent.right === value);
  return passesThrough ? statementOf(parent) : undefined;
}
