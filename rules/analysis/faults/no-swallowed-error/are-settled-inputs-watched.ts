import { isAwaited } from "../../model/promises/pending-promises.ts";
import { MAX_ALIASES, readsOf, resolve, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import { importOf } from "../../model/syntax/imports.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import {
  callOf,
  closest,
  consumerOf,
  contains,
  descendants,
  isFunction,
  lastName,
  memberOf,
  methodName,
  receiverOf,
  returnedValues,
  unwrapAwait,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";

function onlyThrows(body: Node | undefined): boolean {
  return body !== undefined && stepsBesideLogs(body)[0]?.type === "ThrowStatement";
}

/** Whether the rejections of the promises in a list are seen by other code: their own handlers, or another `await`. */
export function areSeenElsewhere(list: Node, sourceCode: SourceCode): boolean {
  const handles = (given: Node | undefined): boolean =>
    given !== undefined && !onlyThrows(resolveFunction(given, sourceCode)?.body);

  function isObserved(node: Node): boolean {
    const variable = variableOf(node, sourceCode);
    const observes = (read: Node): boolean => {
      const member = memberOf(read);
      if (member) return member.computed ? isAwaited(member) : lastName(member) === "catch";
      const consumer = consumerOf(read);
      return (
        isAwaited(read) || consumer.type === "ReturnStatement" || (consumer.type === "ForOfStatement" && consumer.await)
      );
    };
    return !!variable && readsOf(variable).some((read) => !contains(list, read) && observes(read));
  }

  function isWrapper(value: Node, names: RegExp): boolean {
    if (value.type !== "CallExpression" || !names.test(importOf(value.callee, sourceCode)?.name ?? "")) return false;
    return handles(value.arguments[1]);
  }

  function functionCatches(node: Node, depth: number): boolean {
    if (isWrapper(resolve(node, sourceCode), /^with(Catch|Fallback)Async$/)) return true;
    const fn = resolveFunction(node, sourceCode);
    if (!fn) return false;
    const isInTry = (inner: Node): boolean => {
      const guards = (outer: Node): boolean =>
        outer.type === "TryStatement" &&
        !!outer.handler &&
        !onlyThrows(outer.handler.body) &&
        !(outer.finalizer && contains(outer.finalizer, inner));
      return closest(inner, (outer) => outer === fn || guards(outer)) !== fn;
    };
    const awaited = descendants(fn.body, sourceCode, (inner) => !isFunction(inner)).filter(
      ({ type }) => type === "AwaitExpression",
    );
    const results = returnedValues(fn, sourceCode).filter((value) => !fn.async || value.type === "CallExpression");
    const promises = [...awaited, ...results];
    return (
      promises.length > 0 && promises.every((promise) => (fn.async && isInTry(promise)) || isCaught(promise, depth + 1))
    );
  }

  function isCaught(node: Node, depth: number): boolean {
    if (depth > MAX_ALIASES) return false;
    if (isObserved(node)) return true;
    const value = resolve(unwrapAwait(node), sourceCode);
    if (value.type !== "CallExpression") return false;
    const method = methodName(value);
    if (method === "catch") return handles(value.arguments.at(-1));
    if (method === "then" && handles(value.arguments[1])) return true;
    if (method === "then" || method === "finally") return isCaught(receiverOf(value) ?? value, depth + 1);
    return isWrapper(value, /^attemptAsync$/) || functionCatches(value.callee, depth);
  }

  function pushedTo(node: Node): Node[] {
    const variable = variableOf(node, sourceCode);
    return (variable ? readsOf(variable) : []).flatMap((read) => {
      const member = memberOf(read);
      return (member && lastName(member) === "push" ? callOf(member)?.arguments : undefined) ?? [];
    });
  }

  function areCaught(node: Node, depth: number): boolean {
    if (depth > MAX_ALIASES) return false;
    if (isObserved(node)) return true;
    const value = resolve(node, sourceCode);
    if (value.type === "CallExpression") {
      const [callback] = value.arguments;
      return methodName(value) === "map" && callback !== undefined && functionCatches(callback, depth);
    }
    const items = value.type === "ArrayExpression" ? [...value.elements, ...pushedTo(node)] : [];
    return (
      items.length > 0 &&
      items.every(
        (item) => item && (item.type === "SpreadElement" ? areCaught(item.argument, depth + 1) : isCaught(item, depth)),
      )
    );
  }

  return areCaught(list, 0);
}
