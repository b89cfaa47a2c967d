import type { TSESTree } from "@typescript-eslint/utils";
import { COMBINATORS, PROMISE_TYPE, RUNTIME_RUNNERS } from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../handlers/file.ts";
import { resolve } from "../syntax/bindings.ts";
import {
  argumentOf,
  dottedName,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  returnedValues,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { typeOf, type TypedNode } from "../types/type-of-node.ts";
import { calledValue } from "../values/value-of.ts";
import type { Value } from "../values/value.ts";
import { namesPromise } from "../values/written-types.ts";
import { isAwaitedElsewhere } from "./is-awaited-elsewhere.ts";
import { isKnownRequest } from "./library-calls.ts";

/** The function that a `new Promise` is given, where it is written in place. */
export function executorOf(node: Node): FunctionNode | undefined {
  const given = node.type === "NewExpression" && lastName(node.callee) === "Promise" && argumentOf(node, 0);
  return given && isFunction(given) ? given : undefined;
}

/** The call of the runtime that a call is, as `attempt(…)`, or whose result it calls, as `withCatch(…)()`. */
export function runtimeCallBehind(call: TSESTree.CallExpression, file: File): TSESTree.CallExpression | undefined {
  const name = file.runtimeName?.(call);
  if (name) return RUNTIME_RUNNERS.has(name) || name === "runAllAsync" ? call : undefined;
  return wrapperCallOf(call.callee, file);
}

/** The call of the runtime that made a function. */
export function wrapperCallOf(fn: Node, file: File): TSESTree.CallExpression | undefined {
  const made = file.runtimeName && resolve(fn, file.sourceCode);
  return made?.type === "CallExpression" && file.runtimeName?.(made)?.startsWith("with") ? made : undefined;
}

export function isAsyncWrapper(made: TSESTree.CallExpression, file: File): boolean {
  const name = file.runtimeName?.(made) ?? "";
  return name.endsWith("Async") || name === "withRetry";
}

/** Whether a chain has a handler for the promise that it starts with. */
export function isHandled(value: Node, file: File): boolean {
  for (let link: Node | undefined = value; link?.type === "CallExpression"; link = receiverOf(link)) {
    if (file.handlerAt.has(link)) return true;
    if (methodName(link) !== "then" && methodName(link) !== "finally") break;
  }
  return false;
}

/** Whether a statement can end without a `return` or a `throw`, as far as its last steps show. */
function hasOpenEnd(statement: Node | null | undefined): boolean {
  switch (statement?.type) {
    case "BlockStatement":
      return hasOpenEnd(statement.body.findLast(({ type }) => type !== "FunctionDeclaration"));
    case "IfStatement":
      return hasOpenEnd(statement.consequent) || hasOpenEnd(statement.alternate);
    case "TryStatement":
      return hasOpenEnd(statement.block);
    default:
      return statement?.type !== "ReturnStatement" && statement?.type !== "ThrowStatement";
  }
}

/** How many plain functions may hand a promise on before it is no longer looked for. */
const MAX_RETURNS = 4;

/** Whether calling a value gives a promise, where its body or its written type shows that. */
export function givesPromise(callee: Value | undefined, returns = 0): boolean {
  if (callee?.kind === "signature") return namesPromise(callee.node.returnType);
  if (callee?.kind !== "function" || callee.node.generator) return false;
  const { node: fn, file } = callee;
  if (fn.async || namesPromise(fn.returnType)) return true;
  // One that gives a promise only where it is given no callback ends without a `return`.
  const endsWithResult = fn.body.type !== "BlockStatement" || !hasOpenEnd(fn.body);
  const results = returns < MAX_RETURNS && endsWithResult ? returnedValues(fn, file.sourceCode) : [];
  const isPending = (result: Node): boolean =>
    !isHandled(result, file) && isPromiseByCode(resolve(result, file.sourceCode), file, returns + 1);
  return results.length > 0 && results.every(isPending);
}

function isPromiseByCode(value: Node, file: File, returns = 0): boolean {
  if (value.type === "ImportExpression") return true;
  if (value.type === "NewExpression") return dottedName(value.callee) === "Promise";
  if (value.type !== "CallExpression") return false;
  const name = dottedName(value.callee);
  if (COMBINATORS.has(name) || name === "Promise.try" || methodName(value) === "then") return true;
  if (returns > 0 && (name === "Promise.resolve" || name === "Promise.reject")) return true;
  const made = runtimeCallBehind(value, file);
  if (made) return isAsyncWrapper(made, file);
  const callee = calledValue(value, file);
  if (callee?.kind === "function" || callee?.kind === "signature") return givesPromise(callee, returns);
  return isKnownRequest(value, file) || isAwaitedElsewhere(value, file);
}

/**
 * Whether a type is a promise, and does more than allow one. Other thenables, such as a query builder or a reply,
 * often do nothing until they are awaited.
 */
export function holdsPromise(members: TypedNode["members"], countsSubtypes = false): boolean {
  const isOne = (type: TypedNode["members"][number]): unknown =>
    type.getProperty("then") &&
    (PROMISE_TYPE.test(type.getSymbol()?.name ?? "") ||
      (countsSubtypes && type.getProperty("catch") && type.getProperty("finally")));
  return members.length > 0 && members.every(isOne);
}

/**
 * Whether an expression is a promise: by what the project shows, or by its type. With `countsSubtypes`, so is any
 * type that has all of a promise's methods, or that is undefined where it is no promise.
 */
export function isPromise(node: Node, file: File, countsSubtypes = false): boolean {
  const value = resolve(node, file.sourceCode);
  const typed = typeOf(node, file.sourceCode);
  if (!typed || typed.isOpaque) return isPromiseByCode(value, file);
  const { Undefined } = typed.ts.TypeFlags;
  const isOptional = countsSubtypes || node.type === "ChainExpression" || node.parent?.type === "ChainExpression";
  const members = typed.members.filter(({ flags }) => !isOptional || !(flags & Undefined));
  if (holdsPromise(members, countsSubtypes)) return true;
  // A doc comment's `@returns {void}` does not change what an async function gives.
  return value.type === "CallExpression" && givesPromise(calledValue(value, file));
}
