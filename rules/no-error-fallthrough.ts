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

type Options = [{ report?: Report }];
type MessageId = Fallthrough["outcome"] | Repeat["shape"] | "logged" | "unraised" | "raise" | "return";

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
      missing: "The function goes on after this, and line {{line}} reads a value that is missing. Add `return`.",
      callsAgain: "The function goes on after this, so line {{line}} calls the callback again. Add `return`.",
      answersAgain: "The function goes on after this, so line {{line}} answers the request again. Add `return`.",
      goesOn: "The function goes on after this, so line {{line}} runs as after a success. Add `return`.",
      resolves: "The function goes on after this, to a `resolve` on line {{line}} that does nothing. Add `return`.",
      announces: "The function goes on after this, so line {{line}} tells the user that it worked. Add `return`.",
      logged: "The function goes on after this log, and line {{line}} throws on the missing result. Leave here.",
      unraised: "This failure goes nowhere, so the function goes on as after a success. Add `{{keyword}}`.",
      inTry: "If the callback throws, the handler calls it again with its own error. Call it after the `try`.",
      perItem: "This calls the callback once for each item that fails. Pass on only the first failure.",
      ...REMEDIES,
      return: "Return after passing the failure on.",
    },
  },
  leads: {
    kinds: ["handlers", "executors", "idleConstructions"],
    calls: ["withResolvers", ...ERROR_TAKERS, ...ENDS_RESPONSE],
  },
  create(context, [{ report }]) {
    return (file) => {
      const isWanted = (isHarmful: boolean): boolean =>
        report !== "harmful" || (isHarmful && runsUnattended(context, file));
      for (const { call, branch, outcome, reached, canReturn } of fallthroughsIn(file)) {
        if (!isWanted(outcome !== "resolves")) continue;
        const fix = canReturn ? returnAtEnd(branch, context.sourceCode) : undefined;
        context.report({
          node: call,
          messageId: outcome,
          data: { line: reached.loc.start.line },
          suggest: fix ? [{ messageId: "return", fix }] : [],
        });
      }
      for (const { call, reached } of missingResultsIn(file))
        if (isWanted(true)) context.report({ node: call, messageId: "logged", data: { line: reached.loc.start.line } });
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
    };
  },
});
