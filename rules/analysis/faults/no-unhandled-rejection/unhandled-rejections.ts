// Sorts the promises that nothing looks at into shapes, and says which of them show evidence of harm.
import { fateOfRejection } from "../../model/environment/loose-failures.ts";
import { runtimeOf } from "../../model/environment/where-it-runs.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { failureAt, isShown, isUnforeseen, type Failure } from "../../model/promises/failure.ts";
import { assignedTo, exitsOf, failureOf, failureOfCalling, firstExit } from "../../model/promises/how-it-fails.ts";
import { isHandled } from "../../model/promises/is-promise.ts";
import { resolve, variableOf } from "../../model/syntax/bindings.ts";
import {
  closest,
  dottedName,
  isCall,
  isFunction,
  methodName,
  returnedValues,
  stepsOf,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import { chainHarms, harmsIn, looksForgotten } from "./does-harm.ts";
import { droppedPromisesIn, startOfChain, type Dropped } from "./dropped-promises.ts";
import { isDroppedByHabit } from "./habits.ts";
import { ignoredCallbacksIn, type IgnoredCallback } from "./ignored-callbacks.ts";
import { isSideBranch } from "./is-side-branch.ts";
import { shouldBeReturned } from "./missing-returns.ts";
import { misusedPromisesIn, type Misuse } from "./misused-promises.ts";
import { answerOf, answersByCallback } from "./waiting-callers.ts";
import { slotOf } from "./who-ignores-result.ts";

export const CHAIN_SHAPES = ["chain", "branch", "rethrown", "bridge", "unanswered"] as const;

export type Shape =
  | (typeof CHAIN_SHAPES)[number]
  | "dropped"
  | "unreturned"
  | "timer"
  | "listener"
  | "loop"
  | "request"
  | "callback"
  | Misuse["shape"];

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

/** Such a handler is for the rules about rethrows to judge. */
function onlyRaises({ body }: Handler): boolean {
  return body !== undefined && stepsOf(body).length === 1;
}

/** A promise that was made elsewhere shows no failure, but the code that watches it expects one. */
function failureOfBranch(promise: Call, start: Node, file: File): Failure | undefined {
  const made = resolve(start, file.sourceCode);
  const fn = isCall(made) ? functionCalledBy(made, file) : undefined;
  const isKept = (result: Node): boolean => dottedName(result) !== "";
  const isOpaque = fn
    ? !fn.node.async && returnedValues(fn.node, fn.file.sourceCode).some(isKept)
    : isKept(made) && assignedTo(made, file).length === 0;
  return isOpaque && start !== promise && !isHandled(promise, file) && isSideBranch(start, file)
    ? failureAt("unread", start, file)
    : undefined;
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
  if (answer === "callback") return found("bridge", () => isShown(failure) || runtimeOf(file) !== "page");
  if (answer && runtimeOf(file) !== "page") return found("unanswered");
  if (isUnreturned) return found("unreturned");
  return found("chain", () => chainHarms(promise, failure, file));
}

function ofMisuse({ shape, promise }: Misuse, file: File): Rejection | undefined {
  const isCallersWork = isCall(promise) && variableOf(promise.callee, file.sourceCode)?.defs[0]?.type === "Parameter";
  const failure =
    failureOf(promise, file) ?? (shape === "value" || isCallersWork ? failureAt("unread", promise, file) : undefined);
  const isHarmful = (): boolean =>
    shape === "value" ||
    isCallersWork ||
    (failure?.source === "outside" && isUnforeseen(failure) && fateOfRejection(file) === "exits");
  return failure && { shape, subject: promise, place: promise, sources: [], failure, isHarmful };
}

export function unhandledRejectionsIn(file: File): Rejection[] {
  const ignored = ignoredCallbacksIn(file);
  const given = new Set(ignored.map(({ fn }) => fn));
  return [
    ...ignored.map((callback) => ofCallback(callback, file)),
    ...file.asyncFunctions.map((fn) => (given.has(fn) ? undefined : ofCallbackStyle(fn, file))),
    ...misusedPromisesIn(file).map((misuse) => ofMisuse(misuse, file)),
    ...droppedPromisesIn(file).map((dropped) => ofDropped(dropped, file)),
  ].filter((found) => found !== undefined);
}
