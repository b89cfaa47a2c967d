import { COLLECTS } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { readsOf, variableOf } from "../../model/syntax/bindings.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import {
  callTaking,
  closest,
  descendants,
  dottedName,
  isCall,
  isFunction,
  memberOf,
  methodName,
  receiverOf,
  type Node,
} from "../../model/syntax/nodes.ts";
import { endOfChain, isWatched } from "./dropped-promises.ts";

/** The names, such as `task` or `this.task`, of the promises that some code returns, awaits or handles. */
const watchedIn = memoizeWeakly((code: Node, file: File) => {
  const reads = descendants(code, file.sourceCode).filter(
    (node) =>
      (node.type === "Identifier" || node.type === "MemberExpression") &&
      (!memberOf(node) || endOfChain(node) !== node),
  );
  return new Set(reads.filter((read) => isWatched(read, file)).map(dottedName));
});

function onlyTidies(start: Node): boolean {
  const end = endOfChain(start);
  return isCall(end) && methodName(end) === "finally" && receiverOf(end) === start;
}

/** Whether a promise is put in a collection, as a cache or a list of pending work does, for other code to wait on. */
function isKeptForOthers(start: Node, { sourceCode }: File): boolean {
  const variable = variableOf(start, sourceCode);
  const takers = (variable ? readsOf(variable) : []).flatMap((read) => callTaking(read) ?? []);
  return takers.some((taker) => COLLECTS.has(methodName(taker)));
}

/** Whether the promise that a dropped chain starts with is also watched: by the function around it, or by others. */
export function isSideBranch(start: Node, file: File): boolean {
  const name = dottedName(start);
  const fn = name && closest(start, isFunction);
  return !!fn && (watchedIn(fn.body, file).has(name) || (onlyTidies(start) && isKeptForOthers(start, file)));
}
