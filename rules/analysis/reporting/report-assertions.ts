import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { isRealTest } from "../model/environment/is-production-code.ts";
import type { File } from "../model/handlers/file.ts";
import { isPromise } from "../model/promises/is-promise.ts";
import type { Node } from "../model/syntax/nodes.ts";
import { namesIn } from "../model/testing/assertions.ts";
import { mayHoldTests } from "../model/testing/find-tests.ts";
import { isCypressChain, isForCypress, runnerOf } from "../model/testing/which-runner.ts";
import { claims } from "./already-reported.ts";
import { headOfCall, headOfCode, lastLinkOf } from "./describe-handler.ts";
import { suggestForAssertion, type Remedy } from "./edits/choices/no-unhandled-rejection.ts";
import type { Report } from "./report-option.ts";
import {
  droppedPromisesIn,
  droppedPromisesWhere,
  startOfChain,
} from "../faults/no-unhandled-rejection/dropped-promises.ts";
import { isLeftOnPurpose } from "../faults/no-unhandled-rejection/is-left-on-purpose.ts";
import { droppedActionsIn } from "../faults/no-unhandled-rejection/playwright-steps.ts";
import {
  chainsOutlivingTests,
  loopsOutlivingTests,
  unawaitedAssertionsIn,
  unawaitedExpectationsIn,
} from "../faults/no-unhandled-rejection/unawaited-assertions.ts";

export const ASSERTION_MESSAGES = {
  assertion: "The test does not wait for this, so it can pass when the assertion fails. Await it.",
  lateAssertion: "The test goes on without this assertion, which its runner only catches up with at the end. Await it.",
  action:
    "The test does not wait for this step, so the next ones race with it and its failure can be missed. Await it.",
};

export type AssertionMessage = keyof typeof ASSERTION_MESSAGES;

type Context = Readonly<TSESLint.RuleContext<AssertionMessage | Remedy, readonly unknown[]>>;

/** A runner knows nothing of the assertions that Chai's plugin makes. */
function isTracked(assertion: Node, file: File): boolean {
  return (
    runnerOf(file)?.tracksAssertions === true && !namesIn(assertion).some((name) => name === "to" || name === "should")
  );
}

/** The commands of Cypress only look like promises, so no rule is to report them. */
function claimCommands(file: File): void {
  if (!file.calls.has("then")) return;
  if (isForCypress(file)) {
    for (const { promise } of droppedPromisesIn(file)) if (!isPromise(startOfChain(promise), file)) claims.add(promise);
  } else if (mayHoldTests(file)) {
    for (const { promise } of droppedPromisesWhere((end) => startOfChain(end) !== end, file))
      if (isCypressChain(startOfChain(promise), file)) claims.add(promise);
  }
}

/** Reports what a test does not wait for, and claims it, since it is a dropped promise too. */
export function reportAssertions(context: Context, file: File, report: Report | undefined): void {
  const { sourceCode } = file;

  function tell(node: Node, messageId: AssertionMessage, loc: TSESTree.SourceLocation = headOfCall(node)): void {
    if (claims.has(node) || (report !== "all" && !isRealTest(context, file))) return;
    claims.add(node);
    context.report({ loc, messageId, suggest: suggestForAssertion(node, file) });
  }

  claimCommands(file);
  for (const node of unawaitedExpectationsIn(file)) tell(node, isTracked(node, file) ? "lateAssertion" : "assertion");
  for (const node of unawaitedAssertionsIn(file)) tell(node, "assertion");
  for (const node of chainsOutlivingTests(file)) tell(node, "assertion", lastLinkOf(node));
  for (const node of loopsOutlivingTests(file)) tell(node, "assertion", headOfCode(node, sourceCode));
  for (const node of droppedActionsIn(file)) if (!isLeftOnPurpose(node, sourceCode)) tell(node, "action");
}
