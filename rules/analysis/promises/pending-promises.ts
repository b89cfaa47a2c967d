import type { File } from "../handlers/file.ts";
import { destinationOf, wrapperAround } from "../handlers/where-a-throw-lands.ts";
import { readsOf, resolve, resolveFunction, variableOf } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import {
  alternativesOf,
  callTaking,
  consumerOf,
  contains,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  returnedValues,
  stepsOf,
  unwrapAwait,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";

const NODE_MODULES = ["fs", "dns", "stream"]
  .flatMap((name) => [name, `${name}/promises`])
  .flatMap((name) => [name, `node:${name}`]);

/** Whether a promise, or a list of them, is awaited here: alone, or through `Promise.all` and its like. */
export function isAwaited(node: Node): boolean {
  const consumer = consumerOf(node);
  if (consumer.type === "ArrayExpression" || consumer.type === "SpreadElement") return isAwaited(consumer);
  const call = callTaking(node);
  return call ? /^Promise\.(all|race|any)$/.test(dottedName(call.callee)) : consumer.type === "AwaitExpression";
}

function wasAwaited(node: Node, sourceCode: SourceCode): boolean {
  const variable = variableOf(node, sourceCode);
  return !!variable && readsOf(variable).some((read) => read.range[1] <= node.range[0] && isAwaited(read));
}

/** Whether a value is a `new Promise` that has no way to reject, such as a sleep, or a call that only returns one. */
function onlyResolves(node: Node, sourceCode: SourceCode, looksInside = true): boolean {
  const value = unwrapAwait(node);
  if (value.type === "CallExpression") {
    const body = looksInside ? resolveFunction(value.callee, sourceCode)?.body : undefined;
    const [step, next] = body ? stepsOf(body) : [];
    if (!step || next) return false;
    const result =
      step.type === "ReturnStatement" ? step.argument : step.type === "ExpressionStatement" ? step.expression : step;
    return result !== null && onlyResolves(result, sourceCode, false);
  }
  const executor =
    value.type === "NewExpression" && lastName(value.callee) === "Promise" ? value.arguments[0] : undefined;
  if (!isFunction(executor)) return false;
  const reject = executor.params[1] && variableOf(executor.params[1], sourceCode);
  if (reject && reject.references.length > 0) return false;
  const resolveName = executor.params[0] && lastName(executor.params[0]);
  // `resolve(load())` takes on the rejection of what it is given.
  const mayFail = (inner: Node): boolean =>
    inner.type === "ThrowStatement" ||
    (isCall(inner) && lastName(inner.callee) === resolveName && inner.arguments[0]?.type === "CallExpression");
  return !descendants(executor.body, sourceCode, (inner) => !isFunction(inner)).some(mayFail);
}

function isHandled(value: Node, file: File): boolean {
  if (value.type !== "CallExpression") return false;
  if (file.handlerAt.has(value)) return true;
  const receiver = receiverOf(value);
  return receiver !== undefined && /^(then|finally)$/.test(methodName(value)) && isHandled(receiver, file);
}

function isPromiseBySyntax(value: Node, file: File, looksInside: boolean): boolean {
  const { sourceCode } = file;
  if (value.type === "ImportExpression") return true;
  if (value.type === "NewExpression") return dottedName(value.callee) === "Promise";
  if (value.type !== "CallExpression") return false;
  const name = dottedName(value.callee);
  if (/^Promise\.(all|any|race|try)$/.test(name) || methodName(value) === "then") return true;
  if (name === "fetch" && !variableOf(value.callee, sourceCode)) return true;
  // Of other objects' methods, only those of Node's promise modules are known.
  const receiver = receiverOf(value);
  if (receiver && receiver.type !== "ThisExpression" && !NODE_MODULES.some((module) => file.modules.has(module)))
    return false;
  const fn = resolveFunction(value.callee, sourceCode);
  if (!fn) {
    const declared = variableOf(value.callee, sourceCode)?.defs.at(-1)?.node;
    if (declared?.type === "TSDeclareFunction") return returnsPromise(declared.returnType?.typeAnnotation);
    const source = importOf(value.callee, sourceCode);
    const path = source ? `${source.module}/${source.name.replace(".", "/")}` : "";
    return /^(fs|dns|stream)\/promises\/(?!watch|glob|getServers|setServers)\w+$/.test(path);
  }
  if (fn.generator) return false;
  if (fn.async || returnsPromise(fn.returnType?.typeAnnotation)) return true;
  const results = looksInside ? returnedValues(fn, sourceCode) : [];
  return (
    results.length > 0 && results.every((result) => !isHandled(result, file) && isPromiseBySyntax(result, file, false))
  );
}

function returnsPromise(type: Node | undefined): boolean {
  return type?.type === "TSTypeReference" && lastName(type.typeName) === "Promise";
}

/** Whether every failure of a function of this file is handled inside it, so that its promise does not reject. */
function handlesItsOwn(value: Node, file: File): boolean {
  const fn = value.type === "CallExpression" ? resolveFunction(value.callee, file.sourceCode) : undefined;
  return fn !== undefined && fn.async && !canReject(fn, file);
}

/** Whether a failure that is thrown or awaited in a function gets out of it. */
export function canReject(fn: Node, file: File): boolean {
  if (!isFunction(fn)) return true;
  const inside = descendants(
    fn.body,
    file.sourceCode,
    (node) => !isFunction(node) || wrapperAround(node, file)?.wrapper === "attempt",
  );
  const returned = new Set(returnedValues(fn, file.sourceCode));
  const failures = inside.filter((node) =>
    node.type === "AwaitExpression"
      ? !isHandled(node.argument, file)
      : node.type === "ThrowStatement" ||
        (returned.has(node) && node.type === "CallExpression" && !isHandled(node, file)),
  );
  if (failures.length === 0) return !inside.some((node) => file.handlerAt.has(node));
  return failures.some((node) => {
    const { handler } = destinationOf(node, file);
    return !handler || !contains(fn, handler.site);
  });
}

/** The part of an expression that is a promise which nothing has awaited or given a handler. */
export function pendingPromiseIn(node: Node, file: File): Node | undefined {
  return alternativesOf(node).find((alternative) => {
    const value = resolve(alternative, file.sourceCode);
    if (isHandled(value, file)) return false;
    if (value.type === "CallExpression" && /^Promise\.(resolve|reject|allSettled)$/.test(dottedName(value.callee)))
      return false;
    const typed = typeOf(alternative, file.sourceCode);
    // Other thenables, such as a query builder or a reply, often do nothing until they are awaited.
    const isPromise =
      typed && !typed.isOpaque
        ? typed.members.some(
            (type) => /Promise(Like)?$|^Bluebird$/.test(type.getSymbol()?.name ?? "") && type.getProperty("then"),
          )
        : isPromiseBySyntax(value, file, true);
    return isPromise && !wasAwaited(alternative, file.sourceCode) && !handlesItsOwn(value, file);
  });
}

/** The same, where the promise can also reject. */
export function unhandledPromiseIn(node: Node, file: File): Node | undefined {
  return alternativesOf(node).find(
    (value) => pendingPromiseIn(value, file) && !onlyResolves(resolve(value, file.sourceCode), file.sourceCode),
  );
}
