import type { File } from "../../../model/handlers/file.ts";
import {
  closest,
  consumerOf,
  descendants,
  isCall,
  isFunction,
  lastName,
  rootOf,
  unwrapAwait,
  type Call,
  type Node,
} from "../../../model/syntax/nodes.ts";
import { calleeOf, functionCalledBy } from "../../../model/values/value-of.ts";
import { addAwait } from "../promises/await-promise.ts";
import { logRejection, silenceBranch } from "../promises/handle-rejection.ts";
import { mayExitWithZero } from "../safety/hiding-handlers.ts";
import { namesSecret } from "../safety/holds-secrets.ts";
import { isReportedAlready } from "../safety/is-reported-already.ts";
import { isThrowReceived } from "../safety/is-throw-received.ts";
import { endsSoon, isWorthAwaiting, sourceOf } from "../safety/is-worth-awaiting.ts";
import { stepsAfter } from "../safety/what-follows.ts";
import { answersByOtherMeans, isLogEnough } from "../safety/who-waits.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = {
  await: "Add `await`.",
  return: "Add `return`.",
  log: "Add `.catch(console.error)`.",
  silence: "Leave the error to the promise that this branches from.",
};

export type Remedy = keyof typeof REMEDIES;

/** Work that a program cannot do without. After a log it would stay up, half started. */
const STARTS_UP = /^_?(main|run|start|init|initiali[sz]e|setup|boot|bootstrap|connect|listen|launch|migrate)(?![a-z])/;

/** Work that brings a view up to date, which a caller is often not meant to wait for. */
const REFRESHES = /^_?(refresh|(re)?load|render|redraw)(?![a-z])/;

/** Calls by which work answers another process, or ends this one. */
const ANSWERS = /^(send|sendMessage|sendResponse|postMessage|reply|respond|exit|quit)$/;

function isAssertion(step: Node): boolean {
  return step.type === "ExpressionStatement" && /^(expect|assert)/.test(lastName(rootOf(unwrapAwait(step.expression))));
}

/** For an assertion, or a chain that holds one, which its test does not wait for. */
export function suggestForAssertion(promise: Node, { sourceCode }: File): Suggestions<Remedy> {
  if (consumerOf(promise).type === "UnaryExpression") return [];
  // A later step, such as advancing a fake clock, may be what settles the promise.
  const waitsForPromise = /\b(resolves|rejects|then|eventually|expectAsync|rejected\w*|fulfilled|doesNotReject)\b/.test(
    sourceCode.getText(promise),
  );
  return waitsForPromise && !stepsAfter(promise).every(isAssertion)
    ? []
    : offer("await", addAwait(promise, sourceCode));
}

/** Whether a log of a promise's failure leaves nobody waiting, and nothing half done that a crash would have ended. */
function mayOnlyLog(promise: Call, file: File): boolean {
  const { sourceCode } = file;
  const source = sourceOf(promise);
  if (!isCall(source) || !isLogEnough(promise, file) || STARTS_UP.test(lastName(calleeOf(source)))) return false;
  const around = closest(promise, isFunction)?.parent;
  if ((around?.type === "MethodDefinition" && around.kind === "constructor") || namesSecret(promise, sourceCode))
    return false;
  const fn = functionCalledBy(source, file);
  if (fn && answersByOtherMeans(fn.node, fn.file.sourceCode)) return false;
  const work = [...descendants(promise, sourceCode), ...(fn ? descendants(fn.node.body, fn.file.sourceCode) : [])];
  return !work.some((node) => isCall(node) && node !== source && ANSWERS.test(lastName(node.callee)));
}

/** For a promise that nothing looks at. `shape` is the id of the finding's message. */
export function suggestForRejection(shape: string, promise: Node, file: File): Suggestions<Remedy> {
  const { sourceCode } = file;
  if (!isCall(promise)) return [];
  if (shape === "branch") return offer("silence", silenceBranch(promise, sourceCode));
  if (shape === "unreturned" && endsSoon(promise, file) && !mayExitWithZero(promise, file))
    return offer("return", (fixer) => [fixer.insertTextBefore(consumerOf(promise), "return ")]);
  if (shape !== "dropped" && shape !== "chain") return [];
  const isRefresh = REFRESHES.test(lastName(calleeOf(promise)));
  const mayAwait =
    !isRefresh && isWorthAwaiting(promise, file) && isThrowReceived(promise, file) && !mayExitWithZero(promise, file);
  return [
    ...offer("await", mayAwait && addAwait(promise, sourceCode)),
    ...offer("log", mayOnlyLog(promise, file) && !isReportedAlready(file) && logRejection(promise, file)),
  ];
}
