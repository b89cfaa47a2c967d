// The places by which a failure can leave a function. It takes no other file to list them.
import { FS_FUNCTIONS } from "../../knowledge/facts/platform/node.ts";
import { THROWS_ON_BAD_DATA } from "../../knowledge/facts/platform/promises.ts";
import { oncePerText, type File } from "../handlers/file.ts";
import { destinationOf, wrapperAround } from "../handlers/where-a-throw-lands.ts";
import {
  closest,
  contains,
  descendants,
  dottedName,
  isFunction,
  lastName,
  operandOf,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";

export interface WaysOut {
  /** Each `throw`, `await`, `for await`, parse and returned value that no handler of the function is around. */
  readonly nodes: readonly Node[];
  /** The plain calls of which the same holds. */
  readonly calls: readonly Node[];
  readonly hasHandler: boolean;
  /** It catches something that it waits for. */
  readonly catchesWaits: boolean;
}

function isWait(node: Node): boolean {
  return node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await);
}

export function isRaise(node: Node): boolean {
  return (
    node.type === "ThrowStatement" || (node.type === "CallExpression" && dottedName(node.callee) === "Promise.reject")
  );
}

export function parsesData(node: Node): boolean {
  return node.type === "CallExpression" && THROWS_ON_BAD_DATA.has(dottedName(node.callee));
}

/** Whether a node is a call such as `readFileSync`. */
export function blocksOnDisk(node: Node): boolean {
  const name = node.type === "CallExpression" ? lastName(node.callee) : "";
  return name.endsWith("Sync") && FS_FUNCTIONS.has(name.slice(0, -"Sync".length));
}

/** Whether a node throws, other than in a branch of a handler that chooses which errors to pass on. */
export function raisesOutright(node: Node, file: File): boolean {
  if (!isRaise(node)) return false;
  const owner = closest(node, (outer) => outer.type === "CatchClause" || isFunction(outer));
  const handler = owner && file.handlerOwnedBy.get(owner);
  return (handler?.kind !== "catch" && handler?.kind !== "wrapper") || node.parent === handler.body;
}

function list(fn: FunctionNode, file: File): WaysOut {
  const enters = (node: Node): boolean => !isFunction(node) || wrapperAround(node, file)?.wrapper === "attempt";
  const inside = fn.generator || isFunction(fn.body) ? [] : descendants(fn.body, file.sourceCode, enters);
  const hasHandler = inside.some((node) => file.handlerAt.has(node));
  const nodes: Node[] = [];
  const calls: Node[] = [];
  let catchesWaits = false;
  for (const node of inside) {
    const isResult = node.parent?.type === "ReturnStatement" || (node === fn.body && node.type !== "BlockStatement");
    const isWay =
      isResult ||
      node.type === "ThrowStatement" ||
      isWait(node) ||
      parsesData(node) ||
      (fn.async && blocksOnDisk(node));
    if (!isWay && node.type !== "CallExpression") continue;
    // `await work().catch(…)` is a `try` around that wait.
    if (node.type === "AwaitExpression")
      catchesWaits ||= file.handlerAt.get(operandOf(node.argument))?.kind === "promise";
    const handler = hasHandler ? destinationOf(node, file).handler : undefined;
    if (handler && contains(fn, handler.site)) catchesWaits ||= isWait(node);
    else {
      if (isWay) nodes.push(node);
      if (node.type === "CallExpression") calls.push(node);
    }
  }
  const inOrder = (a: Node, b: Node): number => a.range[0] - b.range[0];
  return { nodes: nodes.sort(inOrder), calls: calls.sort(inOrder), hasHandler, catchesWaits };
}

const listsIn = oncePerText(() => new Map<Node, WaysOut>());

export function waysOutOf(fn: FunctionNode, file: File): WaysOut {
  const known = listsIn(file).get(fn) ?? list(fn, file);
  listsIn(file).set(fn, known);
  return known;
}
