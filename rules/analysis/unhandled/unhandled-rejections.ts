// Sorts the promises that nothing looks at into shapes, and says which of them show evidence of harm.
import { LIFECYCLE_EMITTERS, PAGE_TIMERS } from "../facts/callback-takers.ts";
import type { File } from "../handlers/file.ts";
import type { Handler } from "../handlers/handler.ts";
import { calledFunction, calleeOf } from "../promises/called-function.ts";
import { firstOf, riskOf, summaryOf } from "../promises/can-reject.ts";
import { isPlatformRequest } from "../promises/is-promise.ts";
import { isAwaited } from "../promises/pending-promises.ts";
import { isAtLeast, type Risk } from "../promises/risk.ts";
import { variableOf } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import { memoize, memoizeWeakly } from "../syntax/memoize.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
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
  type Node,
} from "../syntax/nodes.ts";
import { ERROR_TAKERS } from "../words/function-names.ts";
import { ANSWERS_FAILURE } from "../words/waiting.ts";
import { droppedPromisesIn, mayHoldPromises, startOfChain, type Dropped } from "./dropped-promises.ts";
import { ignoredCallbacksIn, type IgnoredCallback } from "./ignored-callbacks.ts";
import { isSideBranch } from "./is-side-branch.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

export type Shape = "dropped" | "chain" | "branch" | "rethrown" | "bridge" | "timer" | "listener" | "loop" | "request";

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

function harmsIn(slot: Slot, given: Node, risk: Risk): boolean {
  if (slot === "attribute" || (slot === "listener" && isLastGasp(given))) return false;
  const isInBrowser =
    slot === "event" || (slot === "timer" && PAGE_TIMERS.has(lastName(callTaking(given)?.callee ?? given)));
  // A browser survives an unhandled rejection, so there it takes a request whose failure the user should hear of.
  return isAtLeast(risk, isInBrowser ? "outside" : "likely");
}

function ofCallback({ given, fn, slot, risk }: IgnoredCallback, file: File): Rejection | undefined {
  if (!isAtLeast(risk, "stray")) return undefined;
  const shape = slot === "timer" || slot === "loop" || slot === "request" ? slot : "listener";
  const failure = fn === given && slot !== "loop" ? firstOf(summaryOf(fn, file).failures) : undefined;
  const isHarmful = harmsIn(slot, given, risk);
  return { shape, subject: given, place: failure?.node ?? given, sources: fn ? [fn] : [], isHarmful };
}

/** Whether the steps of a chain answer through a caller's callback, which a rejection then never reaches. */
function answersByCallback(chain: Call, start: Node, { sourceCode }: File): boolean {
  return descendants(chain, sourceCode, (node) => node !== start).some((node) => {
    if (!isCall(node) || !ERROR_TAKERS.includes(lastName(node.callee))) return false;
    const definition = variableOf(node.callee, sourceCode)?.defs[0];
    return definition?.type === "Parameter" && !contains(chain, definition.node);
  });
}

/** Whether some call of the file's function with this name is awaited or returned, which shows that its end matters. */
const waitsElsewhereIn = memoizeWeakly((file: File) => {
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
  if (slot && slot !== "loop") return slot !== "event" && harmsIn(slot, around, risk);
  // A function that is called where it is written is started on purpose.
  if (!isAtLeast(risk, "likely") || name === "") return false;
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
  if (risk !== "stray" && methodName(promise) === "then" && answersByCallback(promise, start, file))
    return found("bridge", true);
  const isRequest = start.type === "CallExpression" && (own ? risk === "outside" : isPlatformRequest(start, file));
  return found("chain", around !== undefined && isRequest && risk !== "stray");
}

export function unhandledRejectionsIn(file: File): Rejection[] {
  if (!mayHoldPromises(file)) return [];
  return [
    ...ignoredCallbacksIn(file).map((callback) => ofCallback(callback, file)),
    ...droppedPromisesIn(file).map((dropped) => ofDropped(dropped, file)),
  ].filter((found) => found !== undefined);
}
