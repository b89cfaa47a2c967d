// A `throw` or an `await` in code that `new Promise` does not catch for.
import { isChild } from "../../knowledge/facts/platform/emitters.ts";
import { ITERATION_METHODS, PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { runtimeOf } from "../../model/environment/where-it-runs.ts";
import type { File } from "../../model/handlers/file.ts";
import { throwByTypes } from "../../model/promises/failure-by-types.ts";
import { foreseen } from "../../model/promises/failure.ts";
import { usesOf } from "../../model/promises/function-uses.ts";
import { exitsOf, firstExit, throwIn, type Exit } from "../../model/promises/how-it-fails.ts";
import { executorOf } from "../../model/promises/is-promise.ts";
import { parsesData } from "../../model/promises/ways-out.ts";
import { emittersIn } from "../../model/resources/find-emitters.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import {
  callOf,
  callTaking,
  closest,
  consumerOf,
  isFunction,
  methodName,
  stringValue,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import { dropOf } from "../no-unhandled-rejection/dropped-promises.ts";
import { slotOf } from "../no-unhandled-rejection/who-ignores-result.ts";
import type { Executor } from "./executors.ts";

/** Whether a function is handed, at this place, to something that calls it later and has nowhere to send a failure. */
function isCalledLater(use: Node, fn: FunctionNode, { rejects }: Executor, file: File): boolean {
  const slot = slotOf(use, file);
  if (slot) return fn.async || slot !== "loop";
  const call = callOf(use);
  if (call) return fn.async && dropOf(call, file) !== undefined;
  const taker = callTaking(use);
  if (taker?.type !== "CallExpression" || file.runtimeName?.(taker)) return false;
  if (PROMISE_METHODS.has(methodName(taker)) || ITERATION_METHODS.has(methodName(taker))) return false;
  // A helper of the project that is also given `reject` runs the function under a handler.
  if (rejects.some((read) => callTaking(read) === taker) && functionCalledBy(taker, file)) return false;
  // A result that is put to use may be a promise that rejects for the callback.
  const consumer = consumerOf(taker);
  const giver = consumer.type === "ReturnStatement" ? closest(consumer, isFunction) : consumer;
  return consumer.type === "ExpressionStatement" || (isFunction(giver) && executorOf(consumerOf(giver)) === giver);
}

/** For each block that settles the promise in a statement of its own, where the first such ends. */
const settlementsOf = memoizeWeakly(({ resolves, rejects }: Executor) => {
  const ends = new Map<Node | undefined, number>();
  for (const read of [...resolves, ...rejects]) {
    const step = callOf(read)?.parent;
    if (step?.type === "ExpressionStatement")
      ends.set(step.parent, Math.min(ends.get(step.parent) ?? Infinity, step.range[1]));
  }
  return ends;
});

/** Whether an earlier statement on the way to a failure has already settled the promise. */
function isSettledBefore(failure: Node, fn: FunctionNode, executor: Executor): boolean {
  const settles = (node: Node): boolean =>
    node.type === "BlockStatement" && (settlementsOf(executor).get(node) ?? Infinity) <= failure.range[0];
  return closest(failure, (node) => node === fn || settles(node)) !== fn;
}

function exitOf(fn: FunctionNode, executor: Executor, file: File): Exit | undefined {
  const own = exitsOf(fn, file).filter(({ node }) => fn.async || node.type === "ThrowStatement" || parsesData(node));
  const pending = own.filter(({ node }) => !isSettledBefore(node, fn, executor));
  // One `try` mends a whole function, so only its plainest failure is given. No `throw` here is ever meant.
  const thrown = pending.find(({ node }) => node.type === "ThrowStatement");
  if (thrown) return { ...thrown, failure: { ...thrown.failure, isForeseen: false } };
  if (own.length > 0) return firstExit(pending);
  // A throw in a function that it calls is most often a guard that its arguments satisfy.
  const failure = foreseen(throwIn({ node: fn, file }) ?? throwByTypes(fn, file));
  return failure && !isSettledBefore(failure.path[0].node, fn, executor) ? { node: fn, failure } : undefined;
}

/** For the executor, if it is async, and each later callback that would settle the promise: how it fails instead. */
export function failuresPastReject(executor: Executor, file: File): (Exit & { fn: FunctionNode })[] {
  return executor.nodes.filter(isFunction).flatMap((fn) => {
    if (!executor.settling.has(fn) || fn.generator) return [];
    const isUnguarded =
      fn === executor.fn ? fn.async : usesOf(fn, file).some((use) => isCalledLater(use, fn, executor, file));
    const exit = isUnguarded && exitOf(fn, executor, file);
    return exit ? { ...exit, fn } : [];
  });
}

/** Whether a callback may parse what another machine sent. A child's output or a page's own message is as its author made it. */
export function readsNetwork(fn: FunctionNode, { nodes }: Executor, file: File): boolean {
  const isOwnChild = emittersIn(file).some(({ emitter, call }) => isChild(emitter) && nodes.includes(call));
  const event = stringValue(callTaking(usesOf(fn, file)[0] ?? fn)?.arguments[0]);
  return !isOwnChild && !(event === "message" && runtimeOf(file) === "page");
}
