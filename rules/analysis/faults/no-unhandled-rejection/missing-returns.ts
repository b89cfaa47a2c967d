// Promises that were meant to be returned, and that the code around them waits for in vain.
import { COMBINATORS } from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../../model/handlers/file.ts";
import {
  argumentOf,
  callTaking,
  closest,
  consumerOf,
  dottedName,
  isFunction,
  methodName,
  type Node,
} from "../../model/syntax/nodes.ts";
import { isWatched } from "./dropped-promises.ts";

/** Whether a statement's promise is the last step of a callback of `then`, or of a `map` for `Promise.all`. */
export function shouldBeReturned(promise: Node, file: File): boolean {
  const statement = consumerOf(promise);
  const fn = statement.type === "ExpressionStatement" ? closest(statement, isFunction) : undefined;
  const taker = fn?.body.type === "BlockStatement" && fn.body.body.at(-1) === statement ? callTaking(fn) : undefined;
  if (!taker || argumentOf(taker, 0) !== fn) return false;
  if (methodName(taker) === "then") return isWatched(taker, file);
  const combinator = methodName(taker) === "map" ? callTaking(taker) : undefined;
  return !!combinator && COMBINATORS.has(dottedName(combinator.callee));
}
