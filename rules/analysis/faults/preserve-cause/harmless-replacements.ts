// New errors without a cause that `recommended` leaves alone, since nobody would look for one.
import { BUILT_IN_ERRORS } from "../../knowledge/facts/platform/language.ts";
import { CHECKS_INPUT, DOES_WORK, TRANSLATES } from "../../knowledge/words/function-names.ts";
import { SAYS_INVALID } from "../../knowledge/words/prose.ts";
import { BLAMES_CALLER } from "../../knowledge/words/value-names.ts";
import { caughtBy, type Caught } from "../../model/caught-value/follow-value.ts";
import type { File } from "../../model/handlers/file.ts";
import { guardedCode, type Handler } from "../../model/handlers/handler.ts";
import { destinationOf } from "../../model/handlers/where-a-throw-lands.ts";
import { causeIn } from "../../model/raising/cause-slots.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import {
  descendants,
  dottedName,
  isCall,
  lastName,
  type Call,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { reachedUnhandled } from "../no-swallowed-error/dropping-paths.ts";
import { isProbe } from "../no-swallowed-error/excuses/probes.ts";
import { workUnder } from "../no-swallowed-error/harm/guarded-work.ts";

/** Whether the new error's words come from the caught one, or are chosen by it. A built-in shows only its message. */
function speaksOfCaught(call: Call, { shares }: Caught, sourceCode: SourceCode): boolean {
  const name = dottedName(call.callee);
  const shown = BUILT_IN_ERRORS.has(name) && name !== "AggregateError" ? call.arguments.slice(0, 1) : call.arguments;
  return shown.some(
    (item) => shares.has(item) || descendants(resolve(item, sourceCode), sourceCode).some((node) => shares.has(node)),
  );
}

// More than this is work of its own, in which a bug can hide.
const MAX_CALLS_IN_CHECK = 4;
// A longer message explains, where a shorter one only says that something failed.
const LENGTH_OF_DIAGNOSIS = 80;

/** Whether a handler answers a synchronous check of input in its own words, as for a bad token or a bad setting. */
function answersCheck(handler: Handler, call: Call, sourceCode: SourceCode): boolean {
  const code = handler.kind === "promise" || handler.seesRejections ? undefined : guardedCode(handler, sourceCode);
  if (!code) return false;
  const message = resolve(call.arguments[0] ?? call.callee, sourceCode);
  const nodes = descendants(code, sourceCode);
  const callees = nodes.filter(isCall).map(({ callee }) => callee);
  if (
    callees.length > MAX_CALLS_IN_CHECK ||
    nodes.some(({ type }) => type === "AwaitExpression") ||
    callees.some((callee) => DOES_WORK.test(lastName(callee)))
  )
    return false;
  return (
    [call, message].some((node) => SAYS_INVALID.test(sourceCode.getText(node))) ||
    sourceCode.getText(message).length > LENGTH_OF_DIAGNOSIS ||
    callees.some((callee) => CHECKS_INPUT.test(lastName(callee)) || isProbe(callee, [], sourceCode))
  );
}

/** Whether all that a handler waits for is a verdict, as on a password, so that a failure means "no". */
function answersVerdict(handler: Handler, file: File): boolean {
  const waits = handler.kind === "callback" ? [] : workUnder(handler, file).filter(({ isAwaited }) => isAwaited);
  return waits.length > 0 && waits.every(({ callee }) => CHECKS_INPUT.test(lastName(callee)));
}

/** Whether the new error's words are translated, and so are an answer for users. */
function isTranslated({ arguments: [message] }: Call, sourceCode: SourceCode): boolean {
  const text = message && resolve(message, sourceCode);
  return isCall(text) && TRANSLATES.test(lastName(text.callee));
}

/** Whether `cause` holds a constant, which callers compare and the caught error would displace. */
function hasCodeAsCause({ arguments: given }: Call, sourceCode: SourceCode): boolean {
  return given
    .map((item) => resolve(item, sourceCode))
    .some((item) => item.type === "ObjectExpression" && causeIn(item)?.type === "Literal");
}

/** Whether the new error lands in a handler of the same function that never looks at it. */
function isDroppedNearby(call: Call, file: File): boolean {
  const { handler } = destinationOf(call, file);
  return handler?.body !== undefined && caughtBy(handler, file.sourceCode).shares.size === 0;
}

export function isHarmlessReplacement(handler: Handler, body: Node, call: Call, file: File): boolean {
  const { sourceCode } = file;
  return (
    hasCodeAsCause(call, sourceCode) ||
    isTranslated(call, sourceCode) ||
    speaksOfCaught(call, caughtBy(handler, sourceCode), sourceCode) ||
    answersCheck(handler, call, sourceCode) ||
    BLAMES_CALLER.test(lastName(call.callee)) ||
    isDroppedNearby(call, file) ||
    // On every path to the new error, the caught one has been logged, passed on or identified.
    !reachedUnhandled(handler, body, sourceCode).has(call.callee) ||
    answersVerdict(handler, file)
  );
}
