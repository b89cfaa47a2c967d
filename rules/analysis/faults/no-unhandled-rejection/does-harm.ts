// Which of the promises that nothing looks at have a consequence that their maintainer would mind.
import { LIFECYCLE_EMITTERS, PAGE_TIMERS } from "../../knowledge/facts/libraries/callback-takers.ts";
import { WRITES_RESPONSE } from "../../knowledge/facts/platform/statuses.ts";
import { CLOSES } from "../../knowledge/words/cleanup-names.ts";
import { ANSWERS_FAILURE, CHANGES_DATA } from "../../knowledge/words/waiting.ts";
import { fateOfRejection, isSurvived, maySurviveRejection } from "../../model/environment/loose-failures.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import { isRemote, isShown, type Failure } from "../../model/promises/failure.ts";
import { isKnownRequest, promiseApiOf } from "../../model/promises/library-calls.ts";
import { waysOutOf } from "../../model/promises/ways-out.ts";
import { allCalls } from "../../model/syntax/landmarks.ts";
import {
  callTaking,
  closest,
  consumerOf,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  returnedValues,
  rootOf,
  stepsOf,
  stringValue,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { calledValue, calleeOf, functionCalledBy, functionOf } from "../../model/values/value-of.ts";
import { startOfChain } from "./dropped-promises.ts";
import { isEverWaitedFor, isOftenLeft, isUsuallyWaitedFor } from "./habits.ts";
import { hasOwnErrorHandler } from "./has-own-error-handler.ts";
import { isKoaNext } from "./is-koa-next.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

/** Whether a failure's source is reason enough to speak up, where nobody is known to wait. */
export function isTelling(failure: Failure): boolean {
  const { source, path, isForeseen } = failure;
  if (isForeseen || isRemote(failure)) return false;
  const { node, file } = path.at(-1) ?? path[0];
  const callee = source === "unread" && isCall(node) ? calledValue(node, file) : undefined;
  // The functions of packages that are in no table hash, format or parse as often as they reach outside.
  const isOfPackage = callee?.kind === "library" && callee.module !== "" && !callee.name.includes("()");
  // Nothing is left to do about a close that fails, and few ever do.
  const onlyCloses = source === "unread" && isCall(node) && CLOSES.test(lastName(node.callee));
  return !isOfPackage && !onlyCloses && node.type !== "ImportExpression";
}

/** Whether a listener runs as the process ends, where one more error changes nothing. */
function isLastGasp(given: Node): boolean {
  const call = callTaking(given);
  const emitter = call && receiverOf(call);
  return !!emitter && (LIFECYCLE_EMITTERS.has(lastName(rootOf(emitter))) || stringValue(call.arguments[0]) === "error");
}

/** Whether the file leaves promises under `void`, which shows that it has weighed those that merely might reject. */
const voidsPromises = oncePerFile((file: File) =>
  allCalls(file)
    .map(consumerOf)
    .some((taker) => taker.type === "UnaryExpression" && taker.operator === "void"),
);

function throwsItself(given: Node, file: File): boolean {
  const fn = functionOf(given, file);
  return !!fn && waysOutOf(fn.node, fn.file).nodes.some(({ type }) => type === "ThrowStatement");
}

function hasHandlers(given: Node, file: File): boolean {
  const fn = functionOf(given, file);
  return !fn || waysOutOf(fn.node, fn.file).catchesWaits;
}

/** With neither a source nor a consequence that the code shows, there is no argument. */
function isGuesswork(failure: Failure, file: File): boolean {
  return failure.source === "unread" && maySurviveRejection(file);
}

/** Whether it matters that what calls a function ignores its failure. */
export function harmsIn(slot: Slot, given: Node, failure: Failure, file: File): boolean {
  // What a callee with handlers of its own still throws is meant for its caller, and a handler with none loses it.
  if (slot === "request") return !failure.isForeseen || (failure.source === "throw" && !hasHandlers(given, file));
  if (slot === "attribute" || (slot === "listener" && isLastGasp(given)) || failure.isForeseen) return false;
  // A page survives an unhandled rejection, so there it takes a request whose failure the user should hear of.
  if (slot === "event") return failure.source === "outside";
  if (slot === "timer" && PAGE_TIMERS.has(lastName(callTaking(given)?.callee ?? given))) return false;
  if (!isTelling(failure) || (failure.source === "unread" && slot === "listener" && voidsPromises(file))) return false;
  if (slot === "loop" && closest(given, isFunction)?.async) return true;
  if (slot === "listener" && isGuesswork(failure, file)) return false;
  // A `throw` is written for somebody to catch.
  return !isSurvived(fateOfRejection(file)) || (slot === "timer" && throwsItself(given, file));
}

/** Whether a function goes on to tell its caller that all went well. */
function reportsSuccessAfter(call: Call, fn: FunctionNode, { sourceCode }: File): boolean {
  const isSuccess = (value: Node): boolean =>
    value.type === "ObjectExpression" ||
    (value.type === "Literal" && value.value === true) ||
    (isCall(value) && WRITES_RESPONSE.has(methodName(value)));
  return returnedValues(fn, sourceCode).some((value) => value.range[0] > call.range[1] && isSuccess(unwrap(value)));
}

/** A function that loops for as long as the program lives is started, and never waited for. */
function runsForEver(call: Call, file: File): boolean {
  const fn = functionCalledBy(call, file);
  const isEndless = (step: Node): boolean =>
    (step.type === "WhileStatement" && step.test.type === "Literal") || (step.type === "ForStatement" && !step.test);
  return !!fn && stepsOf(fn.node.body).some(isEndless);
}

/** Whether a dropped call is more likely a slip than a way to start work and move on. */
export function looksForgotten(call: Call, failure: Failure, file: File): boolean {
  const name = lastName(calleeOf(call));
  const around = closest(call, (node) => isFunction(node) || node.type === "CatchClause");
  if (!isFunction(around) || file.handlerOwnedBy.has(around) || ANSWERS_FAILURE.test(name)) return false;
  if (hasOwnErrorHandler(call, file)) return false;
  if (call.type === "CallExpression" && (promiseApiOf(call, file)?.hasTwin || isKoaNext(call, file))) return true;
  const slot = slotOf(around, file);
  if (slot && slot !== "loop") return slot !== "event" && isTelling(failure) && harmsIn(slot, around, failure, file);
  // A function that is called where it is written is started on purpose.
  if (name === "" || !isTelling(failure) || runsForEver(call, file)) return false;
  const runner = slot === "loop" ? closest(around, isFunction) : around;
  const claimsSuccess = reportsSuccessAfter(call, around, file);
  if (isSurvived(fateOfRejection(file))) {
    // Nothing ends, so the harm is a caller who waited and is told that work was done.
    if (!runner?.async || !claimsSuccess) return false;
    return CHANGES_DATA.test(name) || isUsuallyWaitedFor(call, file);
  }
  if (call.type === "CallExpression" && isKnownRequest(call, file)) return true;
  const isConstructor = runner?.parent.type === "MethodDefinition" && runner.parent.kind === "constructor";
  if (isGuesswork(failure, file) && !claimsSuccess && !isUsuallyWaitedFor(call, file)) return false;
  const isSlip = runner?.async || isConstructor || (isShown(failure) && (claimsSuccess || isEverWaitedFor(call, file)));
  return isSlip && !isOftenLeft(call, file);
}

/** Whether a chain that starts with a request has no handler, where that ends the program or loses a user's change. */
export function chainHarms(chain: Call, failure: Failure, file: File): boolean {
  const start = startOfChain(chain);
  if (failure.source !== "outside" || start.type !== "CallExpression" || !closest(chain, isFunction)) return false;
  if (!functionCalledBy(start, file) && !isKnownRequest(start, file) && !promiseApiOf(start, file)) return false;
  return (
    !isSurvived(fateOfRejection(file)) ||
    /\bmethod:\s*["'`](POST|PUT|PATCH|DELETE)/i.test(file.sourceCode.getText(start))
  );
}
