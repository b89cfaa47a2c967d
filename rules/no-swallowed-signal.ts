import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy, keepsError } from "./analysis/caught-value/follow-value.ts";
import { isPredicate } from "./analysis/excuses/yes-or-no-answers.ts";
import { onFile, type File } from "./analysis/handlers/file.ts";
import { isPassedByName, type Handler } from "./analysis/handlers/handler.ts";
import { isEmpty, isMissing } from "./analysis/handlers/is-empty.ts";
import { destinationOf } from "./analysis/handlers/where-a-throw-lands.ts";
import { isRejection } from "./analysis/raising/find-raises.ts";
import { frameworkOf } from "./analysis/raising/framework-signals.ts";
import { createRule } from "./analysis/reporting/create-rule.ts";
import { headOf, nounFor } from "./analysis/reporting/describe-handler.ts";
import { importOf } from "./analysis/syntax/imports.ts";
import { allCalls } from "./analysis/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  closest,
  descendants,
  dottedName,
  isLoop,
  isNamed,
  lastName,
  memberOf,
  rootOf,
  stepsOf,
  stringValue,
  unwrap,
  type Node,
  type SourceCode,
} from "./analysis/syntax/nodes.ts";
import {
  acceptsAnyError,
  assertionsIn,
  assertionsOn,
  isAssertion,
  leavesTrace,
} from "./analysis/testing/assertions.ts";
import { mayHoldTests, testAround } from "./analysis/testing/find-tests.ts";
import { ONLY_RECORDS } from "./analysis/words/function-names.ts";
import { LOGGER_METHOD, NO_SIGNAL_CLASS, SIGNAL_CODE } from "./analysis/words/value-names.ts";

type Options = [{ signals?: string[] }];

function isSignal(call: TSESTree.CallExpression, signals: readonly string[], sourceCode: SourceCode): boolean {
  if (isNamed(call.callee, signals)) return true;
  const source = importOf(call.callee, sourceCode);
  if (!source) return false;
  const framework = frameworkOf(source.module);
  if (call.parent.type === "ThrowStatement" && framework) return true;
  return signals.includes(source.name) || framework?.throwing.includes(source.name) === true;
}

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
    return isTest && use.type !== "CallExpression";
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

function absorbs(handler: Handler, isTest: boolean, sourceCode: SourceCode): boolean {
  const { body, filtered, wrapper } = handler;
  if (filtered || isMissing(handler)) return false;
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
function finalHandlerOf(thrower: Node, file: File): Handler | undefined {
  const { handler } = destinationOf(thrower, file);
  if (!handler?.body || isPassedByName(handler)) return handler;
  const last = stepsOf(handler.body).at(-1);
  const rethrows =
    last?.type === "ThrowStatement" && caughtBy(handler, file.sourceCode).shares.get(last.argument) === "self";
  return rethrows ? finalHandlerOf(last, file) : handler;
}

/** The whole assertion that a call is the first link of. */
function assertionFrom(call: Node, sourceCode: SourceCode): Node | undefined {
  let chain = call;
  for (let next: Node | undefined = call; next; next = memberOf(chain) ?? callOf(chain)) chain = next;
  return isAssertion(chain, sourceCode) ? chain : undefined;
}

/** Whether a `throw new Error(…)` ends the guarded code in place of `fail()`, for a handler that asserts on the error. */
function standsForFail(statement: TSESTree.ThrowStatement, file: File): boolean {
  const { parent, argument } = statement;
  if (argument.type !== "NewExpression" || lastName(argument.callee) !== "Error") return false;
  if (parent.type !== "BlockStatement" || parent.body.length < 2 || !testAround(statement)) return false;
  const handler = file.handlerGuarding.get(parent) ?? file.handlerGuarding.get(parent.parent);
  if (!handler?.body) return false;
  return assertionsOn(caughtBy(handler, file.sourceCode), handler.body, file.sourceCode).length > 0;
}

export default createRule<Options, "assertion" | "signal">({
  name: "no-swallowed-signal",
  meta: {
    type: "problem",
    docs: { description: "Disallow handlers that absorb a failed assertion or a framework's control-flow throw" },
    schema: [
      {
        type: "object",
        properties: {
          signals: {
            type: "array",
            items: { type: "string" },
            description: "Further functions that work by throwing, such as `abort` or `ctx.throw`.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ signals: [] }],
    messages: {
      assertion:
        "This {{handler}} absorbs the failure of the assertion on line {{line}}, so the test cannot fail there. Move the assertion out, or rethrow.",
      signal:
        "`{{name}}` on line {{line}} works by throwing, and this {{handler}} absorbs the throw. Move the call out, or rethrow what it throws.",
    },
  },
  create(context, [{ signals = [] }]) {
    const { sourceCode } = context;
    const judged = new Set<Handler>();

    function check(file: File, thrower: Node, name?: string): void {
      const handler = finalHandlerOf(thrower, file);
      if (!handler || judged.has(handler) || file.reported.has(handler)) return;
      judged.add(handler);
      if (!absorbs(handler, name === undefined, sourceCode)) return;
      file.reported.add(handler);
      context.report({
        loc: headOf(handler, sourceCode),
        messageId: name === undefined ? "assertion" : "signal",
        data: { handler: nounFor(handler), line: thrower.loc.start.line, name },
      });
    }

    return onFile(
      context,
      (file) => {
        if (file.handlerGuarding.size === 0) return;
        const hasSignals = signals.length > 0 || [...file.modules].some(frameworkOf);
        const hasTests = mayHoldTests(file);
        if (!hasSignals && !hasTests) return;
        for (const call of allCalls(file)) {
          if (hasSignals && isSignal(call, signals, sourceCode)) check(file, call, lastName(call.callee));
          const assertion = hasTests ? assertionFrom(call, sourceCode) : undefined;
          // Outside a test, `assert` guards an invariant, and catching it is ordinary.
          if (assertion && (lastName(rootOf(assertion)) === "expect" || testAround(assertion))) check(file, assertion);
        }
        if (hasTests) for (const statement of file.throws) if (standsForFail(statement, file)) check(file, statement);
      },
      "first",
    );
  },
});
