import { notesSuccess } from "./analysis/faults/no-swallowed-error/harm/harmful-drops.ts";
import { ASKS_FOR_ANY_ASSERTION, type TestRunner } from "./analysis/knowledge/facts/testing/test-runners.ts";
import { FAILS_TEST } from "./analysis/knowledge/words/function-names.ts";
import { caughtBy } from "./analysis/model/caught-value/follow-value.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { readsOf, resolveFunction, variableOf } from "./analysis/model/syntax/bindings.ts";
import { stepsBesideLogs } from "./analysis/model/syntax/log-lines.ts";
import {
  callOf,
  callTaking,
  closest,
  contains,
  descendants,
  isCall,
  isFunction,
  isLoop,
  lastName,
  memberOf,
  methodName,
  partsOf,
  stepsOf,
  unwrapAwait,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "./analysis/model/syntax/nodes.ts";
import { preparesLink, standInFor } from "./analysis/model/syntax/relays.ts";
import {
  alwaysFails,
  assertionsIn,
  assertionsOn,
  deniesError,
  expectsThrow,
  isAssertion,
  leavesTrace,
  subjectOf,
} from "./analysis/model/testing/assertions.ts";
import { mayHoldTests, testAround } from "./analysis/model/testing/find-tests.ts";
import { plannersIn, runnerOf } from "./analysis/model/testing/which-runner.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOf } from "./analysis/reporting/describe-handler.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";

function failsOrAsserts(node: Node, file: File): boolean {
  return descendants(node, file.sourceCode).some(
    (inner) =>
      inner.type === "ThrowStatement" ||
      isAssertion(inner, file.sourceCode) ||
      (isCall(inner) &&
        (FAILS_TEST.test(lastName(inner.callee)) || (lastName(inner.callee) === "done" && inner.arguments.length > 0))),
  );
}

/** Whether a callback of `.then`, written in place or passed by name, fails the test or asserts. */
function thenFails(node: Node, file: File): boolean {
  const callback = isCall(node) && methodName(node) === "then" ? node.arguments[0] : undefined;
  if (!callback) return false;
  return (
    FAILS_TEST.test(lastName(callback)) || failsOrAsserts(resolveFunction(callback, file.sourceCode) ?? callback, file)
  );
}

/** Whether a step asserts on what a call gives, so that either outcome is checked. With no call, the assertion is on trial. */
function assertsOnResult(step: Node, sourceCode: SourceCode): boolean {
  const assertion = unwrapAwait(step.type === "ExpressionStatement" ? step.expression : step);
  const subject = isAssertion(assertion, sourceCode) ? subjectOf(assertion) : undefined;
  return subject !== undefined && descendants(subject, sourceCode, (node) => !isFunction(node)).some(isCall);
}

/** Whether a test gives its runner an assertion even when the handler does not run. */
function assertsOutside(body: Node, test: FunctionNode, { recordsAt }: TestRunner, sourceCode: SourceCode): boolean {
  return descendants(test.body, sourceCode).some(
    (node) => node.type === "Identifier" && recordsAt?.includes(node.name) && !contains(body, node),
  );
}

/** Whether the guarded code itself fails the test when nothing in it throws. */
function failsOnSuccess({ site, kind }: Handler, guarded: Node, file: File): boolean {
  const { sourceCode } = file;
  const block = isFunction(guarded) ? guarded.body : guarded;
  // A throw in a callback belongs to the code under test.
  const nodes = partsOf(block, sourceCode, (node) => !isFunction(node));
  if (thenFails(site, file) || nodes.some((node) => thenFails(node, file))) return true;
  if (kind === "promise") return false;
  const failsOutright = (node: Node): boolean =>
    node.type === "ThrowStatement" || (isAssertion(node, sourceCode) && alwaysFails(node));
  if (nodes.some(failsOutright)) return true;
  const steps = stepsBesideLogs(block).filter((step) => !preparesLink(step));
  const last = steps.at(-1);
  if (last && steps.length === 1 && assertsOnResult(last, sourceCode)) return true;
  // A lone call is the code under test, whatever its name.
  return !!last && (steps.length > 1 || last.type === "IfStatement" || isLoop(last)) && failsOrAsserts(last, file);
}

/** Whether another assertion of the test says that what the guarded code calls throws. */
function isKnownToThrow(guarded: Node, test: FunctionNode, sourceCode: SourceCode): boolean {
  const called = descendants(guarded, sourceCode).flatMap((node) => (isCall(node) ? lastName(node.callee) : []));
  const subject = guarded.type === "Identifier" ? [guarded.name] : called;
  const isUnderTest = (node: Node): boolean => node.type === "Identifier" && subject.includes(node.name);
  return assertionsIn(test.body, sourceCode).some(
    (assertion) => expectsThrow(assertion) && partsOf(assertion, sourceCode).some(isUnderTest),
  );
}

/** Whether a use of `done` can only fail the test: `done.fail`, `done(error)` or `.catch(done)`. */
function onlyFails(use: Node): boolean {
  const taker = callTaking(use);
  const isGivenError = lastName(use) !== "resolve" && (callOf(use)?.arguments.length ?? 0) > 0;
  return isGivenError || memberOf(use) !== undefined || (taker !== undefined && methodName(taker) === "catch");
}

/** Whether a handler is the only code to use the `done` or the `resolve` that the test waits for. */
function aloneFinishes(body: Node, test: FunctionNode, sourceCode: SourceCode): boolean {
  return descendants(body, sourceCode).some((node) => {
    const name = node.type === "Identifier" ? node.name : "";
    const isOfTest = callOf(node) !== undefined && test.params[0] !== undefined && name === lastName(test.params[0]);
    const finisher = isOfTest || name === "resolve" || name === "done" ? variableOf(node, sourceCode) : undefined;
    if (finisher?.defs[0]?.type !== "Parameter" || contains(body, finisher.defs[0].name)) return false;
    return readsOf(finisher).every((use) => contains(body, use) || onlyFails(use));
  });
}

/** Whether a test that skips its handler falls short of the assertions that it has asked for. */
function missesPlan(planners: readonly string[], body: Node, test: FunctionNode, sourceCode: SourceCode): boolean {
  if (planners.some((name) => name !== ASKS_FOR_ANY_ASSERTION)) return true;
  return planners.length > 0 && assertionsIn(test.body, sourceCode).every((assertion) => contains(body, assertion));
}

/** Whether the handler leaves a trace that the rest of the test can check, or is the test's only way to finish. */
function isCheckedLater({ body, site, kind }: Handler, test: FunctionNode, file: File): boolean {
  const { sourceCode } = file;
  const inside = body ? descendants(body, sourceCode) : [];
  if (inside.some(({ type }) => type === "AssignmentExpression" || type === "UpdateExpression")) return true;
  if (body && leavesTrace(body, sourceCode)) return true;
  if (body && aloneFinishes(body, test, sourceCode)) return true;
  const statement = closest(
    standInFor(site),
    ({ type }) => type.endsWith("Statement") || type === "VariableDeclaration",
  );
  const isKept = kind !== "catch" && statement?.type === "VariableDeclaration";
  const leaves =
    inside.some(({ type }) => /^(Return|Continue|Break)Statement$/.test(type)) ||
    inside.some((node) => node.type === "ThrowStatement");
  const isExpected = closest(site, (node) => isCall(node) && lastName(node.callee) === "expect") !== undefined;
  const later = descendants(test.body, sourceCode).filter(
    (node) => node.type.endsWith("Statement") && node.range[0] >= site.range[1],
  );
  return isKept || isExpected || (leaves && later.some((node) => failsOrAsserts(node, file)));
}

/** Whether the test goes on to check what the failure left behind, which a success would most often upset. */
function assertsAfterwards({ site }: Handler, test: FunctionNode, file: File): boolean {
  const isUnderHandler = (node: Node): boolean => file.handlerOwnedBy.has(node) || file.handlerGuarding.has(node);
  return assertionsIn(test.body, file.sourceCode).some(
    (assertion) =>
      assertion.range[0] >= site.range[1] &&
      closest(assertion, (node) => node === test || isUnderHandler(node)) === test,
  );
}

export default createFileRule<[{ report?: Report }], "unchecked">({
  name: "require-throw-assertion",
  meta: {
    type: "problem",
    docs: { description: "Require a test that asserts on a caught error to fail when nothing throws" },
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report too in examples and the like, and where later assertions may notice.",
          ),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      unchecked: "If nothing throws, the test passes without these assertions. Use `toThrow`, `rejects` or the like.",
    },
  },
  leads: { kinds: ["handlers"] },
  order: "first",
  create(context, [{ report }]) {
    const { sourceCode } = context;
    return (file) => {
      if (file.handlerGuarding.size === 0 || !mayHoldTests(file)) return;
      const plannersOf = plannersIn(file);
      const runner = runnerOf(file);
      for (const handler of file.handlerGuarding.values()) {
        const test = testAround(handler.site);
        const { body, guarded } = handler;
        if (!test || !body || !guarded || file.reported.has(handler)) continue;
        if (missesPlan(plannersOf(test), body, test, sourceCode)) continue;
        const caught = caughtBy(handler, sourceCode);
        const onError = assertionsOn(caught, body, sourceCode);
        const assertions = [...assertionsIn(body, sourceCode), ...onError];
        if (assertions.length === 0 || assertions.some(deniesError)) continue;
        // A handler that rethrows, or tries an assertion again, does not expect the failure.
        const last = stepsOf(body).at(-1);
        if (last?.type === "ThrowStatement" && caught.shares.get(last.argument) === "self") continue;
        if (onError.length === 0 && assertionsIn(guarded, sourceCode).length > 0) continue;
        if (failsOnSuccess(handler, guarded, file) || isCheckedLater(handler, test, file)) continue;
        if (runner?.needsAssertion && !assertsOutside(body, test, runner, sourceCode)) continue;
        if (isKnownToThrow(guarded, test, sourceCode) || notesSuccess(handler, sourceCode)) continue;
        if (report === "harmful" && assertsAfterwards(handler, test, file)) continue;
        file.reported.add(handler);
        context.report({ loc: headOf(handler, sourceCode), messageId: "unchecked" });
      }
    };
  },
});
