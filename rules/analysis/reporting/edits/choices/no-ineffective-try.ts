import { RUNTIME_SYNC_ONLY } from "../../../knowledge/facts/platform/promises.ts";
import { WRITES_RESPONSE } from "../../../knowledge/facts/platform/statuses.ts";
import { ERROR_TAKERS } from "../../../knowledge/words/function-names.ts";
import type { File } from "../../../model/handlers/file.ts";
import { functionCalledBy } from "../../../model/values/value-of.ts";
import {
  closest,
  consumerOf,
  contains,
  descendants,
  isCall,
  isFunction,
  lastName,
  methodName,
  type Call,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { addAwait, callTwin } from "../promises/await-promise.ts";
import { losesError, mayExitWithZero } from "../safety/hiding-handlers.ts";
import { isWorthAwaiting, sourceOf } from "../safety/is-worth-awaiting.ts";
import { callsIn } from "../safety/what-follows.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { await: "Add `await`.", useTwin: "Use `{{wrapper}}Async`." };

export type Remedy = keyof typeof REMEDIES;

const COMMITS = /^commit(Transaction)?$/i;
const LEAVES_SCREEN = /^(hide|dismiss|close(Modal|Dialog|Menu))$/;
const TAKES_LOCK = /^(acquire|lock)(?![a-z])|(Lock|Exclusive)$/;

/** The node that takes a value, past the conditions that only choose it. */
function takerOf(value: Node): Node {
  const consumer = consumerOf(value);
  return consumer.type === "ConditionalExpression" || consumer.type === "LogicalExpression"
    ? takerOf(consumer)
    : consumer;
}

function triesAround(node: Node): Extract<Node, { type: "TryStatement" }>[] {
  const outer = closest(node, (ancestor) => isFunction(ancestor) || ancestor.type === "TryStatement");
  return outer?.type === "TryStatement" ? [outer, ...triesAround(outer)] : [];
}

/** Whether a call is one that a handler must not follow: it commits, or answers the caller. */
function isFinal(call: Call, sourceCode: SourceCode): boolean {
  if (COMMITS.test(methodName(call)) || /^["'`]commit\b/i.test(sourceCode.getText(call.arguments[0] ?? call)))
    return true;
  const isAnswer = WRITES_RESPONSE.has(methodName(call)) && /^(res|response|reply)\b/.test(sourceCode.getText(call));
  return isAnswer ? consumerOf(call).type === "ExpressionStatement" : ERROR_TAKERS.includes(lastName(call.callee));
}

/** Whether the `catch` that `await` would bring in comes too late, and would roll back or answer a second time. */
function isPastCommit(promise: Node, sourceCode: SourceCode): boolean {
  return triesAround(promise).some(
    ({ block, handler }) =>
      handler &&
      contains(block, promise) &&
      callsIn(block, sourceCode).some((call) => call.range[0] <= promise.range[0] && isFinal(call, sourceCode)),
  );
}

/** Whether the work needs the `try` to have ended: it is the next attempt, or takes the lock that `finally` gives up. */
function needsTryToEnd(promise: Node, file: File): boolean {
  const source = sourceOf(promise);
  const fn = isCall(source) ? functionCalledBy(source, file) : undefined;
  if (!fn) return false;
  if (fn.node === closest(promise, isFunction)) return true;
  const takesLock = descendants(fn.node.body, fn.file.sourceCode).some(
    (node) => isCall(node) && TAKES_LOCK.test(lastName(node.callee)),
  );
  return takesLock && triesAround(promise).some(({ finalizer }) => finalizer);
}

/** Whether a `finally` takes something off the screen, which `await` would leave in the user's way. */
function keepsOnScreen(promise: Node, sourceCode: SourceCode): boolean {
  return triesAround(promise).some(
    ({ finalizer }) =>
      finalizer && callsIn(finalizer, sourceCode).some(({ callee }) => LEAVES_SCREEN.test(lastName(callee))),
  );
}

/** Whether a `catch` around a promise would hide the failure that gets past it today. */
function wouldBeHidden(promise: Node, file: File): boolean {
  const handlers = triesAround(promise).flatMap(({ block }) =>
    contains(block, promise) ? (file.handlerGuarding.get(block) ?? []) : [],
  );
  return handlers.some((handler) => losesError(handler, file));
}

/** For a promise that outlives the `try`, the `finally` or the `using` around it. */
export function suggestAwait(promise: Node, file: File): Suggestions<Remedy> {
  const { sourceCode } = file;
  const { type } = takerOf(promise);
  // Whoever is given a returned promise waits for it already. A variable that holds one would hold its value instead.
  const isReturned = type === "ReturnStatement" || type === "ArrowFunctionExpression";
  if (!isReturned && !(type === "ExpressionStatement" && isWorthAwaiting(promise, file))) return [];
  if (isPastCommit(promise, sourceCode) || needsTryToEnd(promise, file) || keepsOnScreen(promise, sourceCode))
    return [];
  // A returned promise that no handler here takes already fails its caller.
  const isRerouted = !isReturned || triesAround(promise).some(({ handler }) => handler);
  if (wouldBeHidden(promise, file) || (isRerouted && mayExitWithZero(promise, file))) return [];
  return offer("await", addAwait(promise, sourceCode));
}

/** For a call of a wrapper that is given async work, and does not wait for it. */
export function suggestTwin(call: Call, wrapper: string, { sourceCode }: File): Suggestions<Remedy> {
  // These give a plain value, and their twins a promise of it.
  if (RUNTIME_SYNC_ONLY.includes(wrapper) && consumerOf(call).type !== "AwaitExpression") return [];
  return offer("useTwin", callTwin(call, `${wrapper}Async`, sourceCode), { wrapper });
}
