// Promises that are made and then left.
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import { executorOf, isHandled, isPromise } from "../../model/promises/is-promise.ts";
import { isAwaited } from "../../model/promises/pending-promises.ts";
import { allCalls } from "../../model/syntax/landmarks.ts";
import {
  closest,
  consumerOf,
  isCall,
  isFunction,
  methodName,
  receiverOf,
  withCasts,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { isPromiseByType } from "../../model/types/type-of-node.ts";
import { isKoaNext } from "./is-koa-next.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

/** How a value is left: as a statement, under `void`, or as the result of a callback that is not looked at. */
export type Drop = "statement" | "void" | Slot;

export function dropOf(node: Node, file: File): Drop | undefined {
  const value = withCasts(node);
  const consumer = consumerOf(node);
  switch (consumer.type) {
    case "ExpressionStatement":
      return "statement";
    case "UnaryExpression":
      return consumer.operator === "void" ? "void" : undefined;
    case "LogicalExpression":
      return consumer.right === value ? dropOf(consumer, file) : undefined;
    case "ConditionalExpression":
      return consumer.test === value ? undefined : dropOf(consumer, file);
    case "SequenceExpression":
      return consumer.expressions.at(-1) === value ? dropOf(consumer, file) : "statement";
    case "ArrowFunctionExpression":
    case "ReturnStatement": {
      // An async function is judged whole, where it is given away.
      const fn = closest(value, isFunction);
      return fn && !fn.async && fn.type !== "FunctionDeclaration" ? slotOf(fn, file) : undefined;
    }
    default:
      return undefined;
  }
}

/** The last call of the `then`, `catch` and `finally` that follow a promise. */
export function endOfChain(promise: Node): Node {
  for (let end = promise; ;) {
    const member = consumerOf(end);
    const call = member.type === "MemberExpression" ? consumerOf(member) : undefined;
    if (call?.type !== "CallExpression" || !PROMISE_METHODS.has(methodName(call)) || receiverOf(call) !== end)
      return end;
    end = call;
  }
}

/** Whether somebody will see how a promise, or a chain on it, ends: it is returned, awaited or given a handler. */
export function isWatched(promise: Node, file: File): boolean {
  const end = endOfChain(promise);
  const { type } = consumerOf(end);
  return (
    type === "ReturnStatement" ||
    isAwaited(end) ||
    isHandled(end, file) ||
    (type === "ArrowFunctionExpression" && isCall(end))
  );
}

/** The promise that a chain starts with. */
export function startOfChain(chain: Node): Node {
  let start = chain;
  while (start.type === "CallExpression" && PROMISE_METHODS.has(methodName(start))) start = receiverOf(start) ?? start;
  return start;
}

function isPromiseCall(call: Call, file: File): boolean {
  if (!PROMISE_METHODS.has(methodName(call))) return isPromise(call, file) || isKoaNext(call, file);
  return methodName(call) === "catch" ? file.handlerAt.has(call) : (isPromiseByType(call, file.sourceCode) ?? true);
}

export interface Dropped {
  readonly promise: Call;
  readonly drop: Drop;
}

/** Those that pass a test, which comes before the costly question of what is called. */
export function droppedPromisesWhere(test: (promise: Call) => boolean, file: File): Dropped[] {
  const promises = file.promises.filter(executorOf);
  const dropped: Dropped[] = [];
  for (const promise of [...allCalls(file), ...promises]) {
    const drop = test(promise) && dropOf(promise, file);
    if (drop && isPromiseCall(promise, file)) dropped.push({ promise, drop });
  }
  return dropped;
}

export const droppedPromisesIn = oncePerFile((file: File): readonly Dropped[] =>
  droppedPromisesWhere(() => true, file),
);
