import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { addAwait } from "./analysis/reporting/edits/promises/await-promise.ts";
import { logRejection, silenceBranch } from "./analysis/reporting/edits/promises/handle-rejection.ts";
import type { Edit } from "./analysis/reporting/edits/text.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOfCall, headOfCode, lastLinkOf } from "./analysis/reporting/describe-handler.ts";
import { consumerOf, isCall, isFunction, type Node, type SourceCode } from "./analysis/model/syntax/nodes.ts";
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

const REMEDIES = ["await", "return", "log", "silence"] as const;

type Options = [{ report?: Report }];
type Remedy = (typeof REMEDIES)[number];
type Remedies = Partial<Record<Remedy, Edit | undefined>>;
type MessageId = Shape | "assertion" | Remedy;

function locOf({ shape, subject, place }: Rejection, sourceCode: SourceCode): TSESTree.SourceLocation {
  if (isFunction(place)) return headOfCode(place, sourceCode);
  const isChain = CHAIN_SHAPES.some((chain) => chain === shape);
  return isChain && isCall(subject) ? lastLinkOf(subject) : headOfCall(place);
}

function awaiting(promise: Node, sourceCode: SourceCode): Edit | undefined {
  return consumerOf(promise).type === "UnaryExpression" ? undefined : addAwait(promise, sourceCode);
}

function remediesFor({ shape, subject }: Rejection, sourceCode: SourceCode): Remedies {
  if (!isCall(subject)) return {};
  if (shape === "branch") return { silence: silenceBranch(subject, sourceCode) };
  if (shape === "unreturned") return { return: (fixer) => [fixer.insertTextBefore(consumerOf(subject), "return ")] };
  if (shape !== "dropped" && shape !== "chain") return {};
  return { await: awaiting(subject, sourceCode), log: logRejection(subject, sourceCode) };
}

function suggestionsOf(remedies: Remedies): TSESLint.SuggestionReportDescriptor<MessageId>[] {
  return REMEDIES.flatMap((messageId) => {
    const fix = remedies[messageId];
    return fix ? { messageId, fix } : [];
  });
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
      await: "Add `await`.",
      return: "Add `return`.",
      log: "Add `.catch(console.error)`.",
      silence: "Leave the error to the promise that this branches from.",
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
      const { await: fix, ...others } = remediesFor(rejection, sourceCode);
      context.report({
        loc: locOf(rejection, sourceCode),
        messageId: isInTest && shape === "chain" ? "assertion" : shape,
        suggest: suggestionsOf(isInTest ? { await: fix } : { await: fix, ...others }),
      });
    }

    return (file) => {
      for (const node of unawaitedAssertionsIn(file)) {
        if (claims.has(node) || !isWantedInTests(file)) continue;
        // With types, it is a dropped promise too.
        claims.add(node);
        const suggest = suggestionsOf({ await: addAwait(node, sourceCode) });
        context.report({ loc: headOfCall(node), messageId: "assertion", suggest });
      }
      for (const rejection of unhandledRejectionsIn(file)) check(rejection, file);
    };
  },
});
