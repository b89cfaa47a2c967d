import type { File } from "../handlers/file.ts";
import { variableOf } from "../syntax/bindings.ts";
import { closest, descendants, isFunction, operandOf, type FunctionNode, type Node } from "../syntax/nodes.ts";
import { isPromiseByType } from "../types/type-of-node.ts";

/**
 * A returned call of a caller's function, where the `finally` after it awaits. Such a helper lends something that is
 * itself asynchronous, such as a transaction, so the work that it is given will be too.
 */
export function resultOfCallback(result: Node, fn: FunctionNode, { sourceCode }: File): Node | undefined {
  const call = operandOf(result);
  if (call.type !== "CallExpression" || variableOf(call.callee, sourceCode)?.defs[0]?.type !== "Parameter")
    return undefined;
  const statement = closest(call, (node) => node === fn || (node.type === "TryStatement" && node.finalizer !== null));
  if (statement?.type !== "TryStatement" || !statement.finalizer) return undefined;
  const cleanup = descendants(statement.finalizer, sourceCode, (node) => !isFunction(node));
  const awaits = cleanup.some(({ type }) => type === "AwaitExpression");
  return awaits && isPromiseByType(call, sourceCode) !== false ? call : undefined;
}
