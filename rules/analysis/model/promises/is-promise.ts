import type { TSESTree } from "@typescript-eslint/utils";
import {
  BODY_READERS,
  COMBINATORS,
  GIVE_NO_PROMISE,
  PROMISE_MODULES,
  PROMISE_TYPE,
  RUNTIME_RUNNERS,
} from "../../knowledge/facts/platform/promises.ts";
import type { File } from "../handlers/file.ts";
import { resolve, variableOf } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import {
  dottedName,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  returnedValues,
  unwrap,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { typeOf, type TypedNode } from "../types/type-of-node.ts";
import { FETCHES } from "../../knowledge/words/waiting.ts";
import { calledFunction, calleeOf } from "./called-function.ts";
import { asyncNamesIn } from "./function-uses.ts";
import { isAwaitedElsewhere } from "./is-awaited-elsewhere.ts";

const SPECIFIERS = PROMISE_MODULES.flatMap((name) => [name, `${name}/promises`]).flatMap((name) => [
  name,
  `node:${name}`,
]);

export function importsNodePromises({ modules }: File): boolean {
  return modules.size > 0 && SPECIFIERS.some((specifier) => modules.has(specifier));
}

/** The function that a `new Promise` is given, where it is written in place. */
export function executorOf(node: Node): FunctionNode | undefined {
  const given = node.type === "NewExpression" && lastName(node.callee) === "Promise" && node.arguments[0];
  return given && isFunction(given) ? given : undefined;
}

function readsResponse(call: TSESTree.CallExpression, { sourceCode }: File): boolean {
  const receiver = BODY_READERS.has(methodName(call)) && receiverOf(call);
  const response = receiver && resolve(receiver, sourceCode);
  const request = response && response.type === "AwaitExpression" && unwrap(response.argument);
  return !!request && request.type === "CallExpression" && FETCHES.test(lastName(request.callee));
}

/** Whether a call is one of the platform's that reach outside the program, and reject when that fails. */
export function isPlatformRequest(call: TSESTree.CallExpression, file: File): boolean {
  if (dottedName(call.callee) === "fetch" && !variableOf(call.callee, file.sourceCode)) return true;
  return readsResponse(call, file) || isNodeRequest(call, file);
}

/** Whether it is one of Node's own, whose unhandled rejection ends the process. */
export function isNodeRequest(call: TSESTree.CallExpression, file: File): boolean {
  const source = importsNodePromises(file) ? importOf(call.callee, file.sourceCode) : undefined;
  const [module = "", twin, name = "", more] = source ? `${source.module}/${source.name}`.split(/[./]/) : [];
  return PROMISE_MODULES.includes(module) && twin === "promises" && !!name && !more && !GIVE_NO_PROMISE.has(name);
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

function callsAsyncFunction(node: Node, file: File): boolean {
  if (node.type !== "CallExpression" || !asyncNamesIn(file).has(lastName(calleeOf(node)))) return false;
  const fn = calledFunction(node, file.sourceCode);
  return !!fn && fn.async && !fn.generator;
}

function namesPromise(type: Node | undefined): boolean {
  return type?.type === "TSTypeReference" && lastName(type.typeName) === "Promise";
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

function isPromiseBySyntax(value: Node, file: File, looksInside: boolean): boolean {
  const { sourceCode } = file;
  if (value.type === "ImportExpression") return true;
  if (value.type === "NewExpression") return dottedName(value.callee) === "Promise";
  if (value.type !== "CallExpression") return false;
  const name = dottedName(value.callee);
  if (COMBINATORS.has(name) || name === "Promise.try" || methodName(value) === "then") return true;
  if (isPlatformRequest(value, file)) return true;
  const made = runtimeCallBehind(value, file);
  if (made) return isAsyncWrapper(made, file);
  // Another object's method is looked up only if the file has an async function of that name.
  const isForeign = (receiverOf(value)?.type ?? "ThisExpression") !== "ThisExpression";
  const mayBeOwn = !isForeign || asyncNamesIn(file).has(lastName(calleeOf(value)));
  const fn = mayBeOwn ? calledFunction(value, sourceCode) : undefined;
  if (!fn) {
    if (isAwaitedElsewhere(value, file)) return true;
    const declared = variableOf(value.callee, sourceCode)?.defs.at(-1)?.node;
    return declared?.type === "TSDeclareFunction" && namesPromise(declared.returnType?.typeAnnotation);
  }
  if (fn.generator) return false;
  if (fn.async || namesPromise(fn.returnType?.typeAnnotation)) return true;
  // One that gives a promise only where it is given no callback ends without a `return`.
  const endsWithResult = fn.body.type !== "BlockStatement" || !hasOpenEnd(fn.body);
  const results = looksInside && endsWithResult ? returnedValues(fn, sourceCode) : [];
  return (
    results.length > 0 && results.every((result) => !isHandled(result, file) && isPromiseBySyntax(result, file, false))
  );
}

/** Other thenables, such as a query builder or a reply, often do nothing until they are awaited. */
export function holdsPromise(members: TypedNode["members"], countsSubtypes = false): boolean {
  return members.some(
    (type) =>
      type.getProperty("then") &&
      (PROMISE_TYPE.test(type.getSymbol()?.name ?? "") ||
        (countsSubtypes && type.getProperty("catch") && type.getProperty("finally"))),
  );
}

/**
 * Whether an expression is a promise: by its type, or else by what the file shows. With `countsSubtypes`, so is any
 * type that has all of a promise's methods.
 */
export function isPromise(node: Node, file: File, countsSubtypes = false): boolean {
  const typed = typeOf(node, file.sourceCode);
  if (typed && !typed.isOpaque) {
    // A doc comment's `@returns {void}` does not change what an async function gives.
    if (callsAsyncFunction(node, file)) return true;
    // A function that may or may not give a promise gives none where it is given a callback.
    const takesCallback = node.type === "CallExpression" && isFunction(node.arguments.at(-1));
    return holdsPromise(typed.members, countsSubtypes) && !(takesCallback && typed.members.length > 1);
  }
  return isPromiseBySyntax(resolve(node, file.sourceCode), file, true);
}
