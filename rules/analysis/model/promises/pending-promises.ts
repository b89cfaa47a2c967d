import { COMBINATORS } from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../handlers/file.ts";
import { readsOf, resolve, variableOf } from "../syntax/bindings.ts";
import { alternativesOf, callTaking, consumerOf, dottedName, type Node, type SourceCode } from "../syntax/nodes.ts";
import { functionCalledBy } from "../values/value-of.ts";
import { failureOf } from "./how-it-fails.ts";
import { isHandled, isPromise } from "./is-promise.ts";
import { waysOutOf } from "./ways-out.ts";

/** Whether a promise, or a list of them, is awaited here: alone, or through `Promise.all` and its like. */
export function isAwaited(node: Node): boolean {
  const consumer = consumerOf(node);
  if (consumer.type === "ArrayExpression" || consumer.type === "SpreadElement") return isAwaited(consumer);
  const call = callTaking(node);
  return call ? COMBINATORS.has(dottedName(call.callee)) : consumer.type === "AwaitExpression";
}

function wasAwaited(node: Node, sourceCode: SourceCode): boolean {
  const variable = variableOf(node, sourceCode);
  return !!variable && readsOf(variable).some((read) => read.range[1] <= node.range[0] && isAwaited(read));
}

/** Whether a function handles every failure of its own, so that its promise does not reject. */
function handlesItsOwn(value: Node, file: File): boolean {
  const fn = value.type === "CallExpression" ? functionCalledBy(value, file) : undefined;
  return !!fn?.node.async && waysOutOf(fn.node, fn.file).hasHandler && !failureOf(value, file);
}

/** The part of an expression that is a promise which nothing has awaited or given a handler. */
export function pendingPromiseIn(node: Node, file: File, countsSubtypes = false): Node | undefined {
  return alternativesOf(node).find((alternative) => {
    const value = resolve(alternative, file.sourceCode);
    if (isHandled(value, file)) return false;
    if (value.type === "CallExpression" && /^Promise\.(resolve|reject|allSettled)$/.test(dottedName(value.callee)))
      return false;
    return (
      isPromise(alternative, file, countsSubtypes) &&
      !wasAwaited(alternative, file.sourceCode) &&
      !handlesItsOwn(value, file)
    );
  });
}

/** The same, where the promise can also reject. */
export function unhandledPromiseIn(node: Node, file: File, countsSubtypes = false): Node | undefined {
  return alternativesOf(node).find((value) => pendingPromiseIn(value, file, countsSubtypes) && failureOf(value, file));
}
