// Whether code that starts a promise and goes on is better off waiting for it.
import { PROMISE_METHODS } from "../../../knowledge/facts/platform/language.ts";
import { ONLY_WAITS, SAYS_NOT_AWAITED } from "../../../knowledge/words/waiting.ts";
import type { File } from "../../../model/handlers/file.ts";
import { callsNamed } from "../../../model/syntax/landmarks.ts";
import {
  closest,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  type Call,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { calleeOf, functionCalledBy } from "../../../model/values/value-of.ts";
import { isFollowedByWork } from "./what-follows.ts";

const MAX_CALLS_DEEP = 3;

/** Work that a caller does not wait for: it tells somebody, asks a person, or goes on for as long as the program does. */
const RUNS_BY_ITSELF = [
  /notif|telemetry|analytics|metric|mail|webhook|background|(loop|forever|queue|worker)$/i,
  /^_?(log|audit|track|report|emit|publish|broadcast|send|show|prompt|confirm|ask)(?![a-z])/,
  /^_?(listen|watch|poll|serve|consume|subscribe|schedule|pre(fetch|load)|warm)(?![a-z])/,
];

/** Work on stored data, which the next step takes for done. */
const STORES = /^_?(save|write|append|insert|upsert|store|persist|commit|mkdir|rename|copy|unlink|rm)(?![a-z])/;

/** The expression that a chain of `then`, `catch` and `finally` starts with. */
export function sourceOf(chain: Node): Node {
  const receiver = isCall(chain) && PROMISE_METHODS.has(methodName(chain)) ? receiverOf(chain) : undefined;
  return receiver ? sourceOf(receiver) : chain;
}

/** Whether a node waits for as long as something else takes: a loop with no count, a timer or an event. */
function isOpenEnded(node: Node): boolean {
  if (node.type === "ForOfStatement") return node.await;
  if (node.type === "ForStatement") return !node.test;
  if (!isCall(node)) return node.type === "WhileStatement" || node.type === "DoWhileStatement";
  const name = lastName(node.callee);
  if (node.type === "NewExpression") return name === "Promise";
  return consumerOf(node).type === "AwaitExpression" && (ONLY_WAITS.test(name) || /^(once|wait\w+)$/.test(name));
}

function mayNeverEnd(code: Node, file: File, callers: readonly Node[], seen = new Set<Node>()): boolean {
  return descendants(code, file.sourceCode).some((node) => {
    if (isOpenEnded(node)) return true;
    const fn = callers.length <= MAX_CALLS_DEEP && isCall(node) ? functionCalledBy(node, file) : undefined;
    if (!fn || seen.has(fn.node)) return !!fn && callers.includes(fn.node);
    seen.add(fn.node);
    return callers.includes(fn.node) || mayNeverEnd(fn.node.body, fn.file, [...callers, fn.node], seen);
  });
}

function isKnownToEnd(call: Call, file: File): boolean {
  const name = lastName(calleeOf(call));
  if (functionCalledBy(call, file) || STORES.test(name) || /^fetch$|^Promise\./.test(dottedName(call.callee)))
    return true;
  const isSame = (other: Call): boolean => dottedName(other.callee) === dottedName(call.callee);
  return callsNamed(file, [name]).some((other) => isSame(other) && consumerOf(other).type === "AwaitExpression");
}

function isSaidToRunByItself(promise: Node, sourceCode: SourceCode): boolean {
  const statement = closest(promise, ({ type }) => type.endsWith("Statement")) ?? promise;
  const comments = [...sourceCode.getCommentsBefore(statement), ...sourceCode.getCommentsAfter(statement)];
  return comments.some(({ value }) => SAYS_NOT_AWAITED.test(value) || /fire.{1,5}forget/i.test(value));
}

/** Whether a dropped promise is sure to settle soon, and was not meant to run by itself. */
export function endsSoon(promise: Node, file: File): boolean {
  const { sourceCode } = file;
  const source = sourceOf(promise);
  if (!isCall(source) || !isKnownToEnd(source, file) || isSaidToRunByItself(promise, sourceCode)) return false;
  const calls = descendants(source, sourceCode).filter(isCall);
  if (calls.some((call) => RUNS_BY_ITSELF.some((words) => words.test(lastName(calleeOf(call)))))) return false;
  return !mayNeverEnd(promise, file, [closest(promise, isFunction) ?? sourceCode.ast]);
}

/** Whether `await` also puts off nothing but what depends on the promise. */
export function isWorthAwaiting(promise: Node, file: File): boolean {
  const source = sourceOf(promise);
  if (consumerOf(promise).type === "UnaryExpression" || !isCall(source) || !endsSoon(promise, file)) return false;
  const around = closest(promise, (node) => isFunction(node) || node.type === "CatchClause" || isFinalizer(node));
  // While a failure is being handled, a second one would take its place.
  if (around && !isFunction(around)) return false;
  return STORES.test(lastName(calleeOf(source))) || !isFollowedByWork(promise, file.sourceCode);
}

function isFinalizer(node: Node): boolean {
  return node.parent?.type === "TryStatement" && node.parent.finalizer === node;
}
