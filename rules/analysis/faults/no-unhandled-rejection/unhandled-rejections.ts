// Sorts the promises that nothing looks at into shapes, and says which of them show evidence of harm.
import { LIFECYCLE_EMITTERS, PAGE_TIMERS } from "../../knowledge/facts/libraries/callback-takers.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { calledFunction, calleeOf } from "../../model/promises/called-function.ts";
import { firstOf, riskOf, summaryOf } from "../../model/promises/can-reject.ts";
import { isNodeRequest, isPlatformRequest } from "../../model/promises/is-promise.ts";
import { isAwaited } from "../../model/promises/pending-promises.ts";
import { isAtLeast, type Risk } from "../../model/promises/risk.ts";
import { allCalls, callsNamed } from "../../model/syntax/landmarks.ts";
import { memoize } from "../../model/syntax/memoize.ts";
import {
  callTaking,
  closest,
  consumerOf,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  rootOf,
  stepsOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { ANSWERS_FAILURE } from "../../knowledge/words/waiting.ts";
import { droppedPromisesIn, startOfChain, type Dropped } from "./dropped-promises.ts";
import { ignoredCallbacksIn, type IgnoredCallback } from "./ignored-callbacks.ts";
import { isSideBranch } from "./is-side-branch.ts";
import { shouldBeReturned } from "./missing-returns.ts";
import { answerOf, answersByCallback } from "./waiting-callers.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

export const CHAIN_SHAPES = ["chain", "branch", "rethrown", "bridge", "unanswered"] as const;

export type Shape =
  (typeof CHAIN_SHAPES)[number] | "dropped" | "unreturned" | "timer" | "listener" | "loop" | "request" | "callback";

export interface Rejection {
  readonly shape: Shape;
  /** The promise that is dropped, or the function whose promise is. */
  readonly subject: Node;
  /** What to underline: the subject, or what fails in it. */
  readonly place: Node;
  /** The functions and promises that it comes from, which another rule may have reported. */
  readonly sources: readonly Node[];
  readonly isHarmful: boolean;
}

/** Whether a listener runs as the process ends, where one more error changes nothing. */
function isLastGasp(given: Node): boolean {
  const call = callTaking(given);
  const emitter = call && receiverOf(call);
  return !!emitter && (LIFECYCLE_EMITTERS.has(lastName(rootOf(emitter))) || stringValue(call.arguments[0]) === "error");
}

/** Whether the file leaves promises under `void`, which shows that it has weighed those that merely might reject. */
const voidsPromises = oncePerFile((file: File) =>
  allCalls(file).some(({ parent }) => parent.type === "UnaryExpression" && parent.operator === "void"),
);

function harmsIn(slot: Slot, given: Node, risk: Risk, file: File): boolean {
  if (slot === "attribute" || (slot === "listener" && isLastGasp(given))) return false;
  const isInBrowser =
    slot === "event" || (slot === "timer" && PAGE_TIMERS.has(lastName(callTaking(given)?.callee ?? given)));
  // A browser survives an unhandled rejection, so there it takes a request whose failure the user should hear of.
  if (isInBrowser) return risk === "outside";
  return risk === "likely" ? slot !== "listener" || !voidsPromises(file) : isAtLeast(risk, "known");
}

function ofCallback({ given, fn, slot, risk }: IgnoredCallback, file: File): Rejection | undefined {
  if (!isAtLeast(risk, "stray")) return undefined;
  const shape = slot === "timer" || slot === "loop" || slot === "request" ? slot : "listener";
  const failure = fn === given && slot !== "loop" ? firstOf(summaryOf(fn, file).failures) : undefined;
  const isHarmful = harmsIn(slot, given, risk, file);
  return { shape, subject: given, place: failure?.node ?? given, sources: fn ? [fn] : [], isHarmful };
}

function ofCallbackStyle(fn: FunctionNode, file: File): Rejection | undefined {
  if (!answersByCallback(fn, file)) return undefined;
  const { risk, failures } = summaryOf(fn, file);
  const place = firstOf(failures)?.node;
  return place && { shape: "callback", subject: fn, place, sources: [fn], isHarmful: isAtLeast(risk, "likely") };
}

/** Whether some call of the file's function with this name is awaited or returned, which shows that its end matters. */
const waitsElsewhereIn = oncePerFile((file: File) => {
  const isWaitedFor = (call: Call): boolean => isAwaited(call) || consumerOf(call).type === "ReturnStatement";
  const indirect = new Set(
    callsNamed(file, ["call", "apply"])
      .filter(isWaitedFor)
      .map((call) => lastName(calleeOf(call))),
  );
  return memoize((name: string) => indirect.has(name) || callsNamed(file, [name]).some(isWaitedFor));
});

/** Whether a dropped call is more likely a slip than a way to start work and move on. */
function looksForgotten(call: Call, risk: Risk, file: File): boolean {
  const name = lastName(calleeOf(call));
  const around = closest(call, (node) => isFunction(node) || node.type === "CatchClause");
  if (!isFunction(around) || file.handlerOwnedBy.has(around) || ANSWERS_FAILURE.test(name)) return false;
  const slot = slotOf(around, file);
  const runner = slot === "loop" ? closest(around, isFunction) : around;
  if (slot && slot !== "loop") return slot !== "event" && harmsIn(slot, around, risk, file);
  // A function that is called where it is written is started on purpose.
  if (!isAtLeast(risk, "likely") || name === "") return false;
  if (call.type === "CallExpression" && isNodeRequest(call, file)) return true;
  if (runner?.async || (runner?.parent.type === "MethodDefinition" && runner.parent.kind === "constructor"))
    return true;
  return isAtLeast(risk, "known") && waitsElsewhereIn(file)(name);
}

/** Such a handler is for the rules about rethrows to judge. */
function onlyRaises({ body }: Handler): boolean {
  return body !== undefined && stepsOf(body).length === 1;
}

function ofDropped({ promise, drop }: Dropped, file: File): Rejection | undefined {
  const start = startOfChain(promise);
  const risk = riskOf(promise, file);
  const own = isCall(start) ? calledFunction(start, file.sourceCode) : undefined;
  const around = closest(promise, isFunction);
  const isInLoop = around !== undefined && !around.async && slotOf(around, file) === "loop";
  const found = (shape: Shape, harms: boolean): Rejection => ({
    shape,
    subject: promise,
    place: promise,
    sources: [own, isInLoop ? around : undefined].filter((source) => source !== undefined),
    isHarmful: harms && drop !== "void",
  });
  if (risk === "none") return undefined;
  const isUnreturned = isAtLeast(risk, "likely") && shouldBeReturned(promise, file);
  if (start === promise && isUnreturned) return found("unreturned", true);
  if (start === promise)
    return isAtLeast(risk, "stray") ? found("dropped", looksForgotten(promise, risk, file)) : undefined;
  const handler = file.handlerAt.get(promise);
  if (handler) {
    // With nothing else to hold the promise, a rethrow is how code hands an error to the host.
    return risk === "known" && dottedName(start) !== "" && !onlyRaises(handler) ? found("rethrown", true) : undefined;
  }
  // `void` says that a branch is not waited for, but not that its source may fail twice.
  if (isSideBranch(start, file)) return { ...found("branch", true), isHarmful: risk !== "stray" };
  if (!isAtLeast(risk, "stray")) return undefined;
  const answer = risk !== "stray" && methodName(promise) === "then" && answerOf(promise, start, file);
  if (answer) return found(answer === "callback" ? "bridge" : "unanswered", true);
  if (isUnreturned) return found("unreturned", true);
  const isRequest = start.type === "CallExpression" && (own ? risk === "outside" : isPlatformRequest(start, file));
  return found("chain", around !== undefined && isRequest && risk !== "stray");
}

export function unhandledRejectionsIn(file: File): Rejection[] {
  const ignored = ignoredCallbacksIn(file);
  const given = new Set(ignored.map(({ fn }) => fn));
  return [
    ...ignored.map((callback) => ofCallback(callback, file)),
    ...file.asyncFunctions.map((fn) => (given.has(fn) ? undefined : ofCallbackStyle(fn, file))),
    ...droppedPromisesIn(file).map((dropped) => ofDropped(dropped, file)),
  ].filter((found) => found !== undefined);
}
