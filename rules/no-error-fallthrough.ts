import { returnAtEnd } from "./analysis/reporting/edits/add-statement.ts";
import { REMEDIES, suggestRaise } from "./analysis/reporting/edits/choices/no-error-fallthrough.ts";
import { ENDS_RESPONSE } from "./analysis/knowledge/facts/platform/statuses.ts";
import { fallthroughsIn, type Fallthrough } from "./analysis/faults/no-error-fallthrough/goes-on-after-failure.ts";
import { missingResultsIn } from "./analysis/faults/no-error-fallthrough/missing-results.ts";
import { repeatsIn, type Repeat } from "./analysis/faults/no-error-fallthrough/repeated-callbacks.ts";
import { unraisedFailuresIn } from "./analysis/faults/no-error-fallthrough/unraised-failures.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { ERROR_TAKERS } from "./analysis/knowledge/words/function-names.ts";
import { miscountsIn, type Miscount } from "./analysis/faults/no-error-fallthrough/miscounted-callbacks.ts";
import { thrownInCallbacksIn, type Thrown } from "./analysis/faults/no-error-fallthrough/thrown-in-callbacks.ts";
import { fateOfThrow } from "./analysis/model/environment/loose-failures.ts";
import { callOf, memberOf, type Node } from "./analysis/model/syntax/nodes.ts";
import { describeOutcome } from "./analysis/reporting/describe-failure.ts";
import { quoteCode } from "./analysis/reporting/quote-code.ts";
import { reportFailure } from "./analysis/reporting/trails.ts";

const ROOM_FOR_CODE = 32;

type Options = [{ report?: Report }];
type MessageId =
  | Fallthrough["outcome"]
  | Repeat["shape"]
  | Miscount["shape"]
  | Thrown["shape"]
  | "logged"
  | "unraised"
  | "raise"
  | "return";

export default createFileRule<Options, MessageId>({
  name: "no-error-fallthrough",
  meta: {
    type: "problem",
    docs: { description: "Disallow going on as after a success once a failure has been passed on" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report only what does harm, or also a `resolve` that does nothing, and tests and scripts.",
          ),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      missing: "The function goes on after this, and `{{code}}` reads a value that is missing. Add `return`.",
      callsAgain: "The function goes on after this, so `{{code}}` calls the callback again. Add `return`.",
      answersAgain: "The function goes on after this, so `{{code}}` answers the request again. Add `return`.",
      goesOn: "The function goes on after this, so `{{code}}` runs as after a success. Add `return`.",
      resolves: "The function goes on after this, to a `resolve` that does nothing. Add `return`.",
      announces: "The function goes on after this, so `{{code}}` tells the user that it worked. Add `return`.",
      logged: "The function goes on after this log, and `{{code}}` throws on the missing result. Leave here.",
      unraised: "This failure goes nowhere, so the function goes on as after a success. Add `{{keyword}}`.",
      inTry: "If the callback throws, the handler calls it again with its own error. Call it after the `try`.",
      perItem: "This calls the callback once for each item that fails. Pass on only the first failure.",
      calledAtOnce: "This is called at once, before the promise settles, so a failure comes too late. Pass a function.",
      afterStart: "This listener stays on after the start, so a later error calls the callback again. Remove it then.",
      neverCalled: "This path does not call the callback, as the others do, so the caller waits for ever. Call it.",
      thrownPastCallback: "{{source}} in this late callback, so {{outcome}}. Give the error to the callback.",
      thrownByMessage: "{{source}} on a message that is no JSON, so {{outcome}}. Catch it in the listener.",
      ...REMEDIES,
      return: "Return after passing the failure on.",
    },
  },
  leads: {
    kinds: ["handlers", "executors", "idleConstructions"],
    calls: ["withResolvers", "resolve", "parse", "text", "html", "body", ...ERROR_TAKERS, ...ENDS_RESPONSE],
  },
  create(context, [{ report }]) {
    const quote = (node: Node): { code: string } => ({
      code: quoteCode(callOf(node) ?? memberOf(node) ?? node, ROOM_FOR_CODE, context.sourceCode),
    });
    return (file) => {
      const isWanted = (isHarmful: boolean): boolean =>
        report !== "harmful" || (isHarmful && runsUnattended(context, file));
      for (const { call, branch, outcome, reached, canReturn } of fallthroughsIn(file)) {
        if (!isWanted(true)) continue;
        const fix = canReturn ? returnAtEnd(branch, context.sourceCode) : undefined;
        context.report({
          node: call,
          messageId: outcome,
          data: quote(reached),
          suggest: fix ? [{ messageId: "return", fix }] : [],
        });
      }
      for (const { call, reached } of missingResultsIn(file))
        if (isWanted(true)) context.report({ node: call, messageId: "logged", data: quote(reached) });
      for (const { call, keyword } of unraisedFailuresIn(file)) {
        if (!isWanted(true)) continue;
        context.report({
          node: call,
          messageId: "unraised",
          data: { keyword },
          suggest: suggestRaise(call, keyword, file),
        });
      }
      for (const { call, shape, isHarmful } of repeatsIn(file))
        if (isWanted(isHarmful)) context.report({ node: call, messageId: shape });
      for (const { node, shape } of miscountsIn(file)) if (isWanted(true)) context.report({ node, messageId: shape });
      for (const { shape, failure } of thrownInCallbacksIn(file)) {
        const fate = fateOfThrow(file);
        if (!isWanted(shape === "thrownPastCallback" || fate === "exits")) continue;
        const data = { outcome: describeOutcome(fate) };
        reportFailure(context, { loc: failure.path[0].node.loc, messageId: shape, data }, failure, file);
      }
    };
  },
});
