import type { File } from "../handlers/file.ts";
import { isAwaited } from "../promises/pending-promises.ts";
import { memoizeWeakly } from "../syntax/memoize.ts";
import {
  closest,
  consumerOf,
  descendants,
  dottedName,
  isFunction,
  memberOf,
  methodName,
  type Node,
} from "../syntax/nodes.ts";
import { endOfChain } from "./dropped-promises.ts";

/** Whether somebody will see how this promise, or a chain on it, ends. */
function isWatched(read: Node, file: File): boolean {
  const end = endOfChain(read);
  if (consumerOf(end).type === "ReturnStatement" || isAwaited(end)) return true;
  return end.type === "CallExpression" && methodName(end) !== "finally" && file.handlerAt.has(end);
}

/** The names, such as `task` or `this.task`, of the promises that some code returns, awaits or handles. */
const watchedIn = memoizeWeakly((code: Node, file: File) => {
  const reads = descendants(code, file.sourceCode).filter(
    (node) =>
      (node.type === "Identifier" || node.type === "MemberExpression") &&
      (!memberOf(node) || endOfChain(node) !== node),
  );
  return new Set(reads.filter((read) => isWatched(read, file)).map(dottedName));
});

/** Whether the promise that a dropped chain starts with is also watched, by the function that the chain is in. */
export function isSideBranch(start: Node, file: File): boolean {
  const name = dottedName(start);
  const fn = name && closest(start, isFunction);
  return !!fn && watchedIn(fn.body, file).has(name);
}
