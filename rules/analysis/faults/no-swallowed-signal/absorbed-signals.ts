// Whether a handler stops a throw that has a job to do: a failed assertion, or a framework's signal.
import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy, keepsError } from "../../model/caught-value/follow-value.ts";
import type { File } from "../../model/handlers/file.ts";
import { isPassedByName, type Handler } from "../../model/handlers/handler.ts";
import { isEmpty, isMissing } from "../../model/handlers/is-empty.ts";
import { destinationOf } from "../../model/handlers/where-a-throw-lands.ts";
import { isRejection } from "../../model/raising/find-raises.ts";
import {
  callTaking,
  closest,
  descendants,
  dottedName,
  isLoop,
  lastName,
  stepsOf,
  stringValue,
  unwrap,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";
import { acceptsAnyError, assertionsIn, assertionsOn, leavesTrace } from "../../model/testing/assertions.ts";
import { ONLY_RECORDS } from "../../knowledge/words/function-names.ts";
import { LOGGER_METHOD, NO_SIGNAL_CLASS, SIGNAL_CODE } from "../../knowledge/words/value-names.ts";
import { isPredicate } from "../no-swallowed-error/yes-or-no-answers.ts";

/** Whether a condition holds only for a class, or a code, that is plainly not a signal's. */
function excludesSignals(condition: Node): boolean {
  const test = unwrap(condition);
  if (test.type === "LogicalExpression") {
    const sides = [test.left, test.right];
    return test.operator === "&&" ? sides.some(excludesSignals) : sides.every(excludesSignals);
  }
  if (test.type !== "BinaryExpression") return false;
  const { operator, left, right } = test;
  if (operator === "instanceof") return NO_SIGNAL_CLASS.test(lastName(right));
  const code = operator.startsWith("==") && lastName(left) === "code" ? stringValue(right) : undefined;
  return code !== undefined && !SIGNAL_CODE.test(code);
}

function isForOtherError({ parent }: TSESTree.ThrowStatement): boolean {
  const branch = parent.type === "BlockStatement" ? parent.parent : parent;
  return branch.type === "IfStatement" && !branch.alternate && excludesSignals(branch.test);
}

/**
 * Whether the handler may throw the caught value again, itself or through a function that it is given to. A failed
 * assertion, unlike a signal, also does its job when it is wrapped, returned or stored.
 */
function mayRethrow(handler: Handler, isTest: boolean, sourceCode: SourceCode): boolean {
  const caught = caughtBy(handler, sourceCode);
  return [...caught.uses].some((use) => {
    if (!keepsError(use, caught)) return false;
    if (use.parent?.type === "ThrowStatement")
      return isTest || (caught.shares.get(use) === "self" && !isForOtherError(use.parent));
    const call = callTaking(use);
    if (call) return !ONLY_RECORDS.test(dottedName(call.callee) || lastName(call.callee));
    return isTest && unwrap(use).type !== "CallExpression";
  });
}

/** Whether a test still fails when its handler is given a failed assertion. */
function failsTest(handler: Handler, body: Node, sourceCode: SourceCode): boolean {
  const caught = caughtBy(handler, sourceCode);
  const onError = assertionsOn(caught, body, sourceCode);
  if (onError.length > 0) return !onError.every((assertion) => acceptsAnyError(assertion, caught, sourceCode));
  if (assertionsIn(body, sourceCode).length > 0 || mayRethrow(handler, true, sourceCode)) return true;
  if (leavesTrace(body, sourceCode)) return true;
  return descendants(body, sourceCode).some(
    (node) =>
      node.type === "ThrowStatement" ||
      // A flag or a count is there for a later assertion.
      node.type === "AssignmentExpression" ||
      isRejection(node, sourceCode) ||
      (node.type === "CallExpression" &&
        /^(fail|exit|done)$/.test(lastName(node.callee)) &&
        (node.arguments.length > 0 || lastName(node.callee) === "fail")),
  );
}

export function absorbs(handler: Handler, isTest: boolean, sourceCode: SourceCode): boolean {
  const { body, filtered, wrapper } = handler;
  if (filtered || isMissing(handler, sourceCode)) return false;
  if (!body) return isEmpty(handler) || LOGGER_METHOD.test(dottedName(handler.given ?? handler.site));
  if (!isTest) return !mayRethrow(handler, false, sourceCode);
  if (wrapper === "withRethrow" || failsTest(handler, body, sourceCode)) return false;
  return !isPredicate(handler, sourceCode) && !isPolling(handler, sourceCode);
}

/** In a loop, a test may try an assertion until it passes. */
function isPolling({ site, guarded }: Handler, sourceCode: SourceCode): boolean {
  const leavesOnSuccess =
    guarded &&
    descendants(guarded, sourceCode).some(({ type }) => type === "BreakStatement" || type === "ReturnStatement");
  return leavesOnSuccess === true && closest(site, isLoop) !== undefined;
}

/** The handler that a throw reaches, past any that end by rethrowing it. */
export function finalHandlerOf(thrower: Node, file: File): Handler | undefined {
  const { handler } = destinationOf(thrower, file);
  if (!handler?.body || isPassedByName(handler)) return handler;
  const last = stepsOf(handler.body).at(-1);
  const rethrows =
    last?.type === "ThrowStatement" && caughtBy(handler, file.sourceCode).shares.get(last.argument) === "self";
  return rethrows ? finalHandlerOf(last, file) : handler;
}
