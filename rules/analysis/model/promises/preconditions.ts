// A `throw` that opens a function and checks how it was called fails for a programmer's mistake, not for bad luck.
import type { File } from "../handlers/file.ts";
import { closest, descendants, dottedName, isCall, stepsOf, type FunctionNode, type Node } from "../syntax/nodes.ts";

function testsType(node: Node): boolean {
  return (
    (node.type === "UnaryExpression" && node.operator === "typeof") ||
    (isCall(node) && dottedName(node.callee) === "Array.isArray")
  );
}

/** What the guard of such a `throw` checks: the `types` of the arguments, or the `state` of `this`. */
export function guardedBy(way: Node, fn: FunctionNode, { sourceCode }: File): "types" | "state" | undefined {
  const guard = way.type === "ThrowStatement" ? closest(way, ({ type }) => type === "IfStatement") : undefined;
  if (guard?.type !== "IfStatement") return undefined;
  const steps = stepsOf(fn.body);
  const index = steps.indexOf(guard);
  if (index < 0 || steps.slice(0, index).some(({ type }) => type !== "IfStatement")) return undefined;
  const parts = descendants(guard.test, sourceCode);
  if (parts.some(testsType)) return "types";
  return parts.some(({ type }) => type === "ThisExpression") && !parts.some(isCall) ? "state" : undefined;
}
