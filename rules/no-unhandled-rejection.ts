import type { TSESTree } from "@typescript-eslint/utils";
import { isAllowed } from "./analysis/faults/no-unhandled-rejection/is-allowed.ts";
import { isLeftOnPurpose } from "./analysis/faults/no-unhandled-rejection/is-left-on-purpose.ts";
import { ASSERTION_MESSAGES, reportAssertions, type AssertionMessage } from "./analysis/reporting/report-assertions.ts";
import {
  CHAIN_SHAPES,
  unhandledRejectionsIn,
  type Rejection,
  type Shape,
} from "./analysis/faults/no-unhandled-rejection/unhandled-rejections.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { fateOfRejection } from "./analysis/model/environment/loose-failures.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import { isCall, isFunction, type SourceCode } from "./analysis/model/syntax/nodes.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { describeOutcome } from "./analysis/reporting/describe-failure.ts";
import { headOfCall, headOfCode, lastLinkOf } from "./analysis/reporting/describe-handler.ts";
import {
  REMEDIES,
  suggestForRejection,
  type Remedy,
} from "./analysis/reporting/edits/choices/no-unhandled-rejection.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { reportFailure } from "./analysis/reporting/trails.ts";

type Options = [{ report?: Report; allow?: readonly string[] }];
type MessageId = Shape | AssertionMessage | Remedy;

/** Who is left waiting, where the program goes on. */
const WAITING: Partial<Record<Shape, string>> = {
  bridge: "the callback is never called",
  callback: "the callback is never called",
  unanswered: "the request is never answered",
  request: "the request is never answered",
};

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
        properties: {
          report: reportOption("Whether to report every such promise, or only the shapes that do harm."),
          allow: {
            type: "array",
            items: { type: "string" },
            description: "Calls that may be dropped, as dotted names in which `*` stands for any part of a name.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", allow: [] }],
    messages: {
      dropped: "{{source}}, and nothing handles this promise, so {{outcome}}. Await it, or add `.catch()`.",
      chain: "{{source}}, and this chain has no handler, so {{outcome}}. Await it, or end it with `.catch()`.",
      branch:
        "{{source}}, and then this branch rejects even if its source is handled, so {{outcome}}. Give it a handler.",
      rethrown: "This handler rethrows into a promise that nothing holds, so {{outcome}}. Return it, or don't throw.",
      bridge: "{{source}}, and this chain does not pass that on, so {{outcome}}. Give the callback the error.",
      unanswered: "{{source}}, and this chain has no handler, so {{outcome}}. End it with `.catch()`.",
      unreturned: "{{source}}, and this promise is not returned, so the code that waits misses that. Return it.",
      callback: "{{source}}, and nothing passes that on, so {{outcome}}. Catch it and give it to the callback.",
      timer: "{{source}}, and a timer ignores its callback's promise, so {{outcome}}. Catch the error inside.",
      listener: "{{source}}, and this callback's promise is ignored, so {{outcome}}. Catch the error inside.",
      loop: "{{source}}, and the loop does not wait for its callback, so {{outcome}}. Use `for…of` and `await`.",
      request: "{{source}}, and the server ignores its handler's promise, so {{outcome}}. Catch the error.",
      value: "This promise is used as if it were its value, so its result and any failure are lost. Await it.",
      held: "{{source}} while this function awaits something else, and nothing handles it yet, so {{outcome}}. Await both at once.",
      ...ASSERTION_MESSAGES,
      ...REMEDIES,
    },
  },
  // Any call may be of an async function in another file.
  leads: { kinds: ["anyCalls", "promises"] },
  create(context, [options]) {
    const { sourceCode } = context;

    function isWorthReporting({ subject, isHarmful }: Rejection): boolean {
      if (isAllowed(subject, options.allow) || isLeftOnPurpose(subject, sourceCode)) return false;
      return options.report !== "harmful" || isHarmful();
    }

    function check(rejection: Rejection, file: File): void {
      const { shape, subject, sources } = rejection;
      if (claims.has(subject) || sources.some((source) => claims.has(source))) return;
      if (!isWorthReporting(rejection)) return;
      // A function may be given to many listeners, and one `try` in it mends them all.
      if (shape === "listener" || shape === "timer" || shape === "request")
        for (const source of sources) claims.add(source);
      const data = { outcome: describeOutcome(fateOfRejection(file), WAITING[shape]) };
      const suggest = suggestForRejection(shape, subject, file);
      reportFailure(
        context,
        { loc: locOf(rejection, sourceCode), messageId: shape, data, suggest },
        rejection.failure,
        file,
      );
    }

    return (file) => {
      reportAssertions(context, file, options.report);
      // Tests are half of many projects, and following their calls would lead to no report.
      if (options.report === "harmful" && !runsUnattended(context, file)) return;
      for (const rejection of unhandledRejectionsIn(file)) check(rejection, file);
    };
  },
});
