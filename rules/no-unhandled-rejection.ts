import type { TSESTree } from "@typescript-eslint/utils";
import {
  REMEDIES,
  suggestForAssertion,
  suggestForRejection,
  type Remedy,
} from "./analysis/reporting/edits/choices/no-unhandled-rejection.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOfCall, headOfCode, lastLinkOf } from "./analysis/reporting/describe-handler.ts";
import { isCall, isFunction, type SourceCode } from "./analysis/model/syntax/nodes.ts";
import { isLeftOnPurpose } from "./analysis/faults/no-unhandled-rejection/is-left-on-purpose.ts";
import { isRealTest, runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { PROMISE_LEADS } from "./analysis/faults/no-unhandled-rejection/dropped-promises.ts";
import {
  ASSERTION_CALLS,
  outlivesItsTest,
  unawaitedAssertionsIn,
} from "./analysis/faults/no-unhandled-rejection/unawaited-assertions.ts";
import {
  CHAIN_SHAPES,
  unhandledRejectionsIn,
  type Rejection,
  type Shape,
} from "./analysis/faults/no-unhandled-rejection/unhandled-rejections.ts";

type Options = [{ report?: Report }];
type MessageId = Shape | "assertion" | Remedy;

function locOf({ shape, subject, place }: Rejection, sourceCode: SourceCode): TSESTree.SourceLocation {
  if (isFunction(place)) return headOfCode(place, sourceCode);
  const isChain = CHAIN_SHAPES.some((chain) => chain === shape);
  return isChain && isCall(subject) ? lastLinkOf(subject) : headOfCall(place);
}

export default createFileRule<Options, MessageId>({
  name: "no-unhandled-rejection",
  meta: {
    type: "problem",
    docs: { description: "Disallow promises that can reject and that nothing looks at" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: { report: reportOption("Whether to report every such promise, or only the shapes that do harm.") },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      dropped: "If this promise rejects, Node exits or the error goes unseen. Await it, or add `.catch()`.",
      chain: "If this chain fails, Node exits or the error goes unseen. Await it, or end it with `.catch()`.",
      branch: "This branch rejects unhandled even if its source is handled, and Node exits. Give it a handler.",
      rethrown: "This handler rethrows into a promise that nothing holds, so Node exits. Return it, or don't throw.",
      bridge: "If this chain fails, the callback is never called and its caller waits. Pass it the error.",
      unanswered: "If this chain fails, the request is never answered, or Node exits. End it with `.catch()`.",
      unreturned: "This promise is not returned, so the code that waits misses its failure. Return it.",
      callback: "If this fails, the callback is never called and its caller waits. Catch the error and pass it on.",
      timer: "A timer ignores this promise: on a failure Node exits or it goes unseen. Catch the error inside.",
      listener: "A callback's promise is ignored here: on a failure Node exits or it goes unseen. Catch it inside.",
      loop: "The loop does not wait for this callback, so its failure is unhandled. Use `for…of` and `await`.",
      request: "The server ignores this promise: on a failure the request hangs or Node exits. Catch the error.",
      assertion: "The test does not wait for this, so it can pass when the assertion fails. Await it.",
      ...REMEDIES,
    },
  },
  leads: { ...PROMISE_LEADS, calls: [...PROMISE_LEADS.calls, ...ASSERTION_CALLS] },
  create(context, [options]) {
    const { sourceCode } = context;

    const isWantedInTests = (file: File): boolean => options.report === "all" || isRealTest(context, file);

    function isWorthReporting({ subject, isHarmful }: Rejection, file: File): boolean {
      if (options.report === "harmful" && !(isHarmful && runsUnattended(context, file))) return false;
      return !isLeftOnPurpose(subject, sourceCode);
    }

    function check(rejection: Rejection, file: File): void {
      const { shape, subject, sources } = rejection;
      if (claims.has(subject) || sources.some((source) => claims.has(source))) return;
      const isInTest = (shape === "chain" || shape === "loop") && outlivesItsTest(subject, file);
      if (isInTest ? !isWantedInTests(file) : !isWorthReporting(rejection, file)) return;
      // A function may be given to many listeners, and one `try` in it mends them all.
      if (shape === "listener" || shape === "timer" || shape === "request")
        for (const source of sources) claims.add(source);
      context.report({
        loc: locOf(rejection, sourceCode),
        messageId: isInTest && shape === "chain" ? "assertion" : shape,
        suggest: isInTest ? suggestForAssertion(subject, file) : suggestForRejection(shape, subject, file),
      });
    }

    return (file) => {
      for (const node of unawaitedAssertionsIn(file)) {
        if (claims.has(node) || !isWantedInTests(file)) continue;
        // With types, it is a dropped promise too.
        claims.add(node);
        const suggest = suggestForAssertion(node, file);
        context.report({ loc: headOfCall(node), messageId: "assertion", suggest });
      }
      for (const rejection of unhandledRejectionsIn(file)) check(rejection, file);
    };
  },
});
