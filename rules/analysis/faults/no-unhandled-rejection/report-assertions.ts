import type { TSESLint } from "@typescript-eslint/utils";
import { isRealTest } from "../../model/environment/is-production-code.ts";
import type { File } from "../../model/handlers/file.ts";
import { claims } from "../../reporting/already-reported.ts";
import { headOfCall, headOfCode, lastLinkOf } from "../../reporting/describe-handler.ts";
import { suggestForAssertion, type Remedy } from "../../reporting/edits/choices/no-unhandled-rejection.ts";
import type { Report } from "../../reporting/report-option.ts";
import { chainsOutlivingTests, loopsOutlivingTests, unawaitedAssertionsIn } from "./unawaited-assertions.ts";

export const ASSERTION_MESSAGES = {
  assertion: "The test does not wait for this, so it can pass when the assertion fails. Await it.",
};

export type AssertionMessage = keyof typeof ASSERTION_MESSAGES;

type Context = Readonly<TSESLint.RuleContext<AssertionMessage | Remedy, readonly unknown[]>>;

/** Reports what a test does not wait for, and claims it, since it is a dropped promise too. */
export function reportAssertions(context: Context, file: File, report: Report | undefined): void {
  const found = [
    ...unawaitedAssertionsIn(file).map((node) => ({ node, loc: headOfCall(node) })),
    ...chainsOutlivingTests(file).map((node) => ({ node, loc: lastLinkOf(node) })),
    ...loopsOutlivingTests(file).map((node) => ({ node, loc: headOfCode(node, file.sourceCode) })),
  ];
  for (const { node, loc } of found) {
    if (claims.has(node) || (report !== "all" && !isRealTest(context, file))) continue;
    claims.add(node);
    context.report({ loc, messageId: "assertion", suggest: suggestForAssertion(node, file) });
  }
}
