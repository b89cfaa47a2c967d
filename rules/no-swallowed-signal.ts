import type { TSESTree } from "@typescript-eslint/utils";
import { absorbs, finalHandlerOf } from "./analysis/faults/no-swallowed-signal/absorbed-signals.ts";
import { ASKS_FOR_ANY_ASSERTION } from "./analysis/knowledge/facts/testing/test-runners.ts";
import { caughtBy } from "./analysis/model/caught-value/follow-value.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { frameworkOf, frameworkWith, isResponse, throwsSignal } from "./analysis/model/raising/framework-signals.ts";
import { importOf } from "./analysis/model/syntax/imports.ts";
import { allCalls } from "./analysis/model/syntax/landmarks.ts";
import { stepsBesideLogs } from "./analysis/model/syntax/log-lines.ts";
import { isNamed, lastName, operandOf, type Call, type Node, type SourceCode } from "./analysis/model/syntax/nodes.ts";
import {
  alwaysFails,
  assertionsIn,
  assertionsOn,
  isAssertion,
  lastLinkOf,
} from "./analysis/model/testing/assertions.ts";
import { mayHoldTests, testAround } from "./analysis/model/testing/find-tests.ts";
import { isRecorded, plannersIn, runnerOf } from "./analysis/model/testing/which-runner.ts";
import { firstLinkOf } from "./analysis/model/syntax/first-link.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOf } from "./analysis/reporting/describe-handler.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";

type Options = [{ report?: Report; signals?: string[] }];

function isListed({ callee }: Call, signals: readonly string[], sourceCode: SourceCode): boolean {
  return signals.length > 0 && (isNamed(callee, signals) || signals.includes(importOf(callee, sourceCode)?.name ?? ""));
}

/** Whether a test's plan fails it when an assertion that stands for "fail" runs, since beside the others that is one too many. */
function breaksPlan(assertion: Node, test: Node, planners: readonly string[], sourceCode: SourceCode): boolean {
  const root = `${lastName(firstLinkOf(assertion))}.`;
  const isCounted = planners.some((name) => name.startsWith(root) && name !== ASKS_FOR_ANY_ASSERTION);
  return isCounted && alwaysFails(assertion) && assertionsIn(test, sourceCode).some((other) => other !== assertion);
}

/** The whole assertion that a call is the first link of. */
function assertionFrom(call: Node, sourceCode: SourceCode): Node | undefined {
  const chain = lastLinkOf(call);
  return isAssertion(chain, sourceCode) ? chain : undefined;
}

/** Whether a `throw new Error(…)` ends the guarded code in place of `fail()`, for a handler that asserts on the error. */
function standsForFail(statement: TSESTree.ThrowStatement, file: File): boolean {
  const [{ parent }, argument] = [statement, operandOf(statement.argument)];
  if (argument.type !== "NewExpression" || lastName(argument.callee) !== "Error") return false;
  if (parent.type !== "BlockStatement" || stepsBesideLogs(parent).length < 2 || !testAround(statement)) return false;
  const handler = file.handlerGuarding.get(parent) ?? file.handlerGuarding.get(parent.parent);
  if (!handler?.body) return false;
  return assertionsOn(caughtBy(handler, file.sourceCode), handler.body, file.sourceCode).length > 0;
}

export default createFileRule<Options, "assertion" | "signal">({
  name: "no-swallowed-signal",
  meta: {
    type: "problem",
    docs: { description: "Disallow handlers that absorb a failed assertion or a framework's control-flow throw" },
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report all signals, or leave out those that are thrown only in prerendering.",
          ),
          signals: {
            type: "array",
            items: { type: "string" },
            description: "Further functions that work by throwing, such as `abort` or `ctx.throw`.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", signals: [] }],
    messages: {
      assertion: "The assertion on line {{line}} cannot fail the test, as this absorbs it. Move it out, or rethrow.",
      signal: "`{{name}}` on line {{line}} works by throwing, and this absorbs it. Move it out, or rethrow.",
    },
  },
  leads: { kinds: ["handlers"] },
  order: "first",
  create(context, [{ report, signals = [] }]) {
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
        data: { line: thrower.loc.start.line, name },
      });
    }

    function checkSignals(file: File): void {
      const frameworks = [...file.modules].flatMap((module) => frameworkOf(module) ?? []);
      if (signals.length + frameworks.length === 0) return;
      for (const call of allCalls(file)) {
        const mayThrow = report === "all" && frameworkWith(call.callee, ["throwingInPrerender"], sourceCode);
        if (mayThrow || throwsSignal(call, sourceCode) || isListed(call, signals, sourceCode))
          check(file, call, lastName(call.callee));
      }
      if (!frameworks.some(({ sendsThrownResponse }) => sendsThrownResponse)) return;
      for (const statement of file.throws)
        if (isResponse(operandOf(statement.argument))) check(file, statement, "Response");
    }

    function checkAssertions(file: File): void {
      const runner = runnerOf(file);
      const plannersOf = plannersIn(file);
      for (const call of allCalls(file)) {
        const assertion = assertionFrom(call, sourceCode);
        if (!assertion || isRecorded(assertion, runner, sourceCode)) continue;
        const test = testAround(assertion);
        // Outside a test, `assert` guards an invariant, and catching it is ordinary.
        if (
          test
            ? !breaksPlan(assertion, test, plannersOf(test), sourceCode)
            : lastName(firstLinkOf(assertion)) === "expect"
        )
          check(file, assertion);
      }
      for (const statement of file.throws) if (standsForFail(statement, file)) check(file, statement);
    }

    return (file) => {
      if (file.handlerGuarding.size === 0) return;
      checkSignals(file);
      if (mayHoldTests(file)) checkAssertions(file);
    };
  },
});
