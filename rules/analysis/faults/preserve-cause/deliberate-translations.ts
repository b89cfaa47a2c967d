import { caughtBy, type Caught } from "../../model/caught-value/follow-value.ts";
import { reachedNodes, whileUnidentified } from "../../model/caught-value/what-a-condition-learns.ts";
import { reachedUnhandled } from "../no-swallowed-error/dropping-paths.ts";
import { BUILT_IN_ERRORS } from "../../knowledge/facts/platform/language.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import {
  contains,
  descendants,
  dottedName,
  isCall,
  lastName,
  memberOf,
  stepsOf,
  type Call,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { FULL_ACCOUNT } from "../../knowledge/words/value-names.ts";
import { guardsProbe } from "../no-swallowed-error/excuses/probes.ts";

function quotesInFull(call: Call, { shares }: Caught, sourceCode: SourceCode): boolean {
  const isTest = (node: Node): boolean => node.parent?.type === "ConditionalExpression" && node.parent.test === node;
  const isAccount = (node: Node): boolean =>
    FULL_ACCOUNT.test(lastName(node)) && shares.has(node) && !memberOf(node) && !isTest(node);
  return call.arguments.some(
    (item) => shares.has(item) && descendants(resolve(item, sourceCode), sourceCode).some(isAccount),
  );
}

const parsesJson = (node: Node): boolean => dottedName(node) === "JSON.parse";

/** Whether a handler only puts a probe's "no" in other words. What `JSON.parse` throws says more: where the fault is. */
function restatesProbe(handler: Handler, call: Call, sourceCode: SourceCode): boolean {
  const { guarded, kind } = handler;
  const { shares, uses } = caughtBy(handler, sourceCode);
  if (shares.has(call) || (kind !== "callback" && shares.size > 0 && uses.size === 0)) return false;
  return guardsProbe(handler, [], sourceCode) && !(guarded && descendants(guarded, sourceCode).some(parsesJson));
}

/** Gives the test of whether what a handler does after the failure, such as trying a backup, decides if it makes an error. */
export function laterWorkIn(handler: Handler, body: Node, sourceCode: SourceCode): (call: Call) => boolean {
  const { shares } = caughtBy(handler, sourceCode);
  const isWork = (node: Node): boolean => {
    const value = resolve(node, sourceCode);
    return (isCall(value) || value.type === "AwaitExpression") && contains(body, value) && !shares.has(value);
  };
  let firstDecision: number | undefined;
  return (call) => {
    firstDecision ??= descendants(body, sourceCode)
      .filter((node) => node.type === "IfStatement" && descendants(node.test, sourceCode).some(isWork))
      .reduce((first, node) => Math.min(first, node.range[0]), Infinity);
    return firstDecision < call.range[0];
  };
}

/** Gives the test of whether a new error says on purpose what a failure means, so that its cause would add little. */
export function translationsIn(handler: Handler, body: Node, sourceCode: SourceCode): (call: Call) => boolean {
  const caught = caughtBy(handler, sourceCode);
  const last = stepsOf(body).at(-1);
  const rethrowsTheRest =
    last?.type === "ThrowStatement" && lastName(last.argument) !== "" && caught.shares.get(last.argument) === "self";
  const followsLaterWork = laterWorkIn(handler, body, sourceCode);
  let unhandled: ReadonlySet<Node> | undefined;
  let unidentified: ReadonlySet<Node> | undefined;
  return (call) => {
    if (handler.filtered || restatesProbe(handler, call, sourceCode)) return true;
    if (quotesInFull(call, caught, sourceCode)) return true;
    // An error that quotes the caught one is a wrapper, and no diagnosis.
    const quotes = caught.shares.has(call);
    if (rethrowsTheRest && !quotes) return true;
    if ((unhandled ??= reachedUnhandled(handler, body, sourceCode)).has(call.callee)) return false;
    if (!BUILT_IN_ERRORS.has(dottedName(call.callee))) return true;
    unidentified ??= reachedNodes(body, caught, whileUnidentified, sourceCode);
    return !quotes && (!unidentified.has(call) || followsLaterWork(call));
  };
}
