// Sorts the promises that nothing looks at into shapes, and says which of them show evidence of harm.
import { LIFECYCLE_EMITTERS, PAGE_TIMERS } from "../../knowledge/facts/libraries/callback-takers.ts";
import { ANSWERS_FAILURE } from "../../knowledge/words/waiting.ts";
import { fateOfRejection, isSurvived } from "../../model/environment/loose-failures.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { failureAt, isShown, type Failure } from "../../model/promises/failure.ts";
import { exitsOf, failureOf, failureOfCalling, firstExit } from "../../model/promises/how-it-fails.ts";
import { isHandled } from "../../model/promises/is-promise.ts";
import { isKnownRequest, isNodeRequest } from "../../model/promises/library-calls.ts";
import { isAwaited } from "../../model/promises/pending-promises.ts";
import { resolve } from "../../model/syntax/bindings.ts";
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
  returnedValues,
  rootOf,
  stepsOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { calleeOf, functionCalledBy } from "../../model/values/value-of.ts";
import { droppedPromisesIn, startOfChain, type Dropped } from "./dropped-promises.ts";
import { ignoredCallbacksIn, type IgnoredCallback } from "./ignored-callbacks.ts";
import { isDroppedByHabit } from "./is-dropped-by-habit.ts";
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
  readonly failure: Failure;
  /** It may read the whole package, so it is asked last. */
  readonly isHarmful: () => boolean;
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

function harmsIn(slot: Slot, given: Node, failure: Failure, file: File): boolean {
  if (slot === "attribute" || (slot === "listener" && isLastGasp(given)) || failure.isForeseen) return false;
  if (slot === "request") return true;
  // A page survives an unhandled rejection, so there it takes a request whose failure the user should hear of.
  if (slot === "event") return failure.source === "outside";
  if (slot === "timer" && PAGE_TIMERS.has(lastName(callTaking(given)?.callee ?? given))) return false;
  if (failure.source === "unread" && slot === "listener" && voidsPromises(file)) return false;
  return slot === "loop" || !isSurvived(fateOfRejection(file));
}

function ofCallback({ given, fn, slot }: IgnoredCallback, file: File): Rejection | undefined {
  const failure = failureOfCalling(given, file);
  if (!failure) return undefined;
  const shape = slot === "timer" || slot === "loop" || slot === "request" ? slot : "listener";
  const exit = fn === given && slot !== "loop" ? firstExit(exitsOf(fn, file)) : undefined;
  const isHarmful = (): boolean => harmsIn(slot, given, failure, file);
  return {
    shape,
    subject: given,
    place: exit?.node ?? given,
    sources: fn ? [fn] : [],
    failure: exit?.failure ?? failure,
    isHarmful,
  };
}

function ofCallbackStyle(fn: FunctionNode, file: File): Rejection | undefined {
  const exit = answersByCallback(fn, file) ? firstExit(exitsOf(fn, file)) : undefined;
  if (!exit) return undefined;
  const { node: place, failure } = exit;
  return { shape: "callback", subject: fn, place, sources: [fn], failure, isHarmful: () => !failure.isForeseen };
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

/** Whether a function goes on to give its caller an answer, which says nothing of the call. */
function answersAfter(call: Call, fn: FunctionNode, { sourceCode }: File): boolean {
  return returnedValues(fn, sourceCode).some(
    (value) => value.range[0] > call.range[1] && value.type === "ObjectExpression",
  );
}

/** Whether a dropped call is more likely a slip than a way to start work and move on. */
function looksForgotten(call: Call, failure: Failure, file: File): boolean {
  const name = lastName(calleeOf(call));
  const around = closest(call, (node) => isFunction(node) || node.type === "CatchClause");
  if (!isFunction(around) || file.handlerOwnedBy.has(around) || ANSWERS_FAILURE.test(name)) return false;
  const slot = slotOf(around, file);
  const runner = slot === "loop" ? closest(around, isFunction) : around;
  if (slot && slot !== "loop") return slot !== "event" && harmsIn(slot, around, failure, file);
  // A function that is called where it is written is started on purpose.
  if (name === "") return false;
  if (call.type === "CallExpression" && isNodeRequest(call, file)) return true;
  const isConstructor = runner?.parent.type === "MethodDefinition" && runner.parent.kind === "constructor";
  const isSlip =
    runner?.async ||
    isConstructor ||
    (isShown(failure) && (waitsElsewhereIn(file)(name) || answersAfter(call, around, file)));
  return isSlip && !isSurvived(fateOfRejection(file));
}

/** Such a handler is for the rules about rethrows to judge. */
function onlyRaises({ body }: Handler): boolean {
  return body !== undefined && stepsOf(body).length === 1;
}

/** A promise that was made elsewhere shows no failure, but the code that watches it expects one. */
function failureOfBranch(promise: Call, start: Node, file: File): Failure | undefined {
  const isOpaque = dottedName(resolve(start, file.sourceCode)) !== "" && !isHandled(promise, file);
  return isOpaque && start !== promise && isSideBranch(start, file) ? failureAt("unread", start, file) : undefined;
}

function ofDropped({ promise, drop }: Dropped, file: File): Rejection | undefined {
  const start = startOfChain(promise);
  const failure = failureOf(promise, file) ?? failureOfBranch(promise, start, file);
  if (!failure) return undefined;
  const callee = isCall(start) ? functionCalledBy(start, file) : undefined;
  const around = closest(promise, isFunction);
  const isInLoop = around !== undefined && !around.async && slotOf(around, file) === "loop";
  const found = (shape: Shape, harms = (): boolean => true): Rejection => ({
    shape,
    subject: promise,
    place: promise,
    sources: [callee?.node, isInLoop ? around : undefined].filter((source) => source !== undefined),
    failure,
    // `void` says that a branch is not waited for, but not that its source may fail twice.
    isHarmful: () => (drop !== "void" || shape === "branch") && !failure.isForeseen && harms(),
  });
  const isUnreturned = !failure.isForeseen && shouldBeReturned(promise, file);
  if (start === promise && isUnreturned) return found("unreturned");
  if (start === promise)
    return found("dropped", () => looksForgotten(promise, failure, file) && !isDroppedByHabit(promise, file));
  const handler = file.handlerAt.get(promise);
  if (handler) {
    // With nothing else to hold the promise, a rethrow is how code hands an error to the host.
    return isShown(failure) && dottedName(start) !== "" && !onlyRaises(handler) ? found("rethrown") : undefined;
  }
  if (isSideBranch(start, file)) return found("branch");
  const answer = !failure.isForeseen && methodName(promise) === "then" && answerOf(promise, start, file);
  if (answer) return found(answer === "callback" ? "bridge" : "unanswered");
  if (isUnreturned) return found("unreturned");
  return found(
    "chain",
    () =>
      around !== undefined &&
      failure.source === "outside" &&
      isCall(start) &&
      (!!callee || (start.type === "CallExpression" && isKnownRequest(start, file))),
  );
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
