// The suggestions of no-empty-catch and no-swallowed-error.
import { logCallIn } from "../../../faults/no-swallowed-error/harm/harmful-drops.ts";
import { firstIdleUse } from "../../../faults/no-swallowed-error/idle-uses.ts";
import type { File } from "../../../model/handlers/file.ts";
import type { Handler } from "../../../model/handlers/handler.ts";
import { raisesOutright, waysOutOf } from "../../../model/promises/ways-out.ts";
import { findVariable } from "../../../model/syntax/bindings.ts";
import {
  callTaking,
  closest,
  consumerOf,
  descendants,
  isCall,
  isFunction,
  returnedValues,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { testAround } from "../../../model/testing/find-tests.ts";
import { functionCalledBy } from "../../../model/values/value-of.ts";
import { handleTheRest } from "../handle-the-rest.ts";
import { addToLog, logFirst, mayLog } from "../log-error.ts";
import { answerInsteadOfLeaving, passToCallback, resultReadsIn } from "../pass-to-callback.ts";
import { isThrowReceived } from "../safety/is-throw-received.ts";
import { isFollowedByWork, stepsAfter } from "../safety/what-follows.ts";
import { surround } from "../text.ts";
import { offer, type Suggestions } from "./offer.ts";

export const LOG_REMEDY = { log: "Log the error." };

export const REMEDIES = {
  addToLog: "Pass the error to the log call.",
  rethrow: "Rethrow every other error.",
  logRest: "Log every other error.",
  return: "Return the rejection.",
  callBack: "Pass the error to the caller's callback.",
  ...LOG_REMEDY,
};

export type Remedy = keyof typeof REMEDIES;

/** A test that drops an error often expects it, and wants it neither logged nor thrown. */
export function suggestLog(handler: Handler, sourceCode: SourceCode): Suggestions<"log"> {
  return offer("log", !testAround(handler.site) && mayLog(handler, sourceCode) && logFirst(handler, sourceCode));
}

/** Whether a failure that was put up with may be thrown: it skips nothing, and stands in for a value that is waited for. */
function mayRethrow({ kind, site }: Handler, file: File): boolean {
  if (kind !== "catch" && kind !== "wrapper" && kind !== "promise") return false;
  if (kind === "promise" && !/^(Await|ArrowFunction)Expression$|^ReturnStatement$/.test(consumerOf(site).type))
    return false;
  const fn = closest(site, isFunction);
  if (fn && returnedValues(fn, file.sourceCode).length === 0) return false;
  return stepsAfter(site).length === 0 && isThrowReceived(site, file);
}

/** Whether the guarded code calls a function that says "no" by several throws, so that the other kinds may be routine. */
function mayExpectTheRest({ guarded }: Handler, file: File): boolean {
  const calls = guarded ? descendants(guarded, file.sourceCode).filter(isCall) : [];
  return calls.some((call) => {
    const fn = functionCalledBy(call, file);
    const refusals = fn ? waysOutOf(fn.node, fn.file).nodes.filter((way) => raisesOutright(way, fn.file)) : [];
    return refusals.length > 1;
  });
}

function suggestForOtherKinds(handler: Handler, file: File): Suggestions<Remedy> {
  const { sourceCode } = file;
  if (mayExpectTheRest(handler, file)) return [];
  if (mayRethrow(handler, file))
    return offer(
      "rethrow",
      handleTheRest((name) => `throw ${name}`, handler, sourceCode),
    );
  if (handler.kind !== "catch" || !mayLog(handler, sourceCode)) return [];
  if (findVariable("console", handler.site, sourceCode)?.defs.length) return [];
  return offer(
    "logRest",
    handleTheRest((name) => `console.error(${name})`, handler, sourceCode),
  );
}

function suggestReturn(rejection: Node, { kind }: Handler, sourceCode: SourceCode): Suggestions<Remedy> {
  const fn = closest(rejection, isFunction);
  // Only a promise's handler and an async function pass a returned rejection on.
  if (!fn || !(kind === "promise" || (kind === "catch" && fn.async)) || isFollowedByWork(rejection, sourceCode))
    return [];
  return offer("return", surround(rejection, "return ", "", sourceCode));
}

function suggestForCallback(loss: string, handler: Handler, sourceCode: SourceCode): Suggestions<Remedy> {
  const answer = answerInsteadOfLeaving(handler, sourceCode);
  if (answer || loss === "leavesCallerWaiting") return offer("callBack", answer);
  // After a log, the code would still go on with a result that is missing.
  if (resultReadsIn(handler, sourceCode).length > 0) return offer("callBack", passToCallback(handler, sourceCode));
  return suggestLog(handler, sourceCode);
}

/** `loss` is the id of the finding's message. */
export function suggestForLoss(loss: string, handler: Handler, file: File): Suggestions<Remedy> {
  const { sourceCode } = file;
  const idle = firstIdleUse(handler, sourceCode);
  const rejection = idle?.kind === "unreturnedRejection" ? callTaking(idle.use) : undefined;
  if (rejection) return suggestReturn(rejection, handler, sourceCode);
  // A log would take a framework's signals for failures.
  if (!handler.body || testAround(handler.body) || loss === "onlySignals") return [];
  if (loss === "somePath" || loss === "dropsOtherKinds")
    return handler.kind === "callback"
      ? offer("callBack", answerInsteadOfLeaving(handler, sourceCode))
      : suggestForOtherKinds(handler, file);
  if (handler.kind === "callback") return suggestForCallback(loss, handler, sourceCode);
  const log = logCallIn(handler.body);
  if (log) return offer("addToLog", mayLog(handler, sourceCode) && addToLog(log, handler, file));
  return [...suggestForOtherKinds(handler, file), ...suggestLog(handler, sourceCode)];
}
