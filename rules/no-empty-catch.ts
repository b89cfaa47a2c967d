import { LOG_REMEDY, suggestLog } from "./analysis/reporting/edits/choices/lost-errors.ts";
import { isSideBranch } from "./analysis/faults/no-swallowed-error/excuses/only-prevents-crash.ts";
import { hasReason } from "./analysis/faults/no-swallowed-error/excuses/reason-in-comment.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { isEmpty, isMissing } from "./analysis/model/handlers/is-empty.ts";
import { isNeverGivenError } from "./analysis/model/values/never-given-error.ts";
import { hiddenAction } from "./analysis/faults/no-swallowed-error/harm/harmful-drops.ts";
import { isProductionCode } from "./analysis/model/environment/is-production-code.ts";
import { leaveEmptyHandler } from "./analysis/model/environment/leniency.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOf, nounFor } from "./analysis/reporting/describe-handler.ts";
import { quoteCallee } from "./analysis/reporting/quote-code.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";

type Options = [{ report?: Report; allowReason?: boolean }];

export default createFileRule<Options, "empty" | "emptyDespiteReason" | "hidesAction" | "missing" | "log">({
  name: "no-empty-catch",
  meta: {
    type: "problem",
    docs: { description: "Disallow error handlers that do nothing" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report every empty handler, or only those around work that somebody relies on.",
          ),
          allowReason: { type: "boolean", description: "Whether a comment that gives a reason excuses the handler." },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", allowReason: true }],
    messages: {
      empty: "This {{handler}} does nothing, so the error is lost. Log it, or say why in a comment.",
      emptyDespiteReason: "This {{handler}} does nothing, so the error is lost. Log it, or pass it on.",
      hidesAction: "If `{{action}}` fails, nobody will know. Log the error, or pass it on.",
      missing: "This is given no function, so it catches nothing and the promise still rejects. Pass a handler.",
      ...LOG_REMEDY,
    },
  },
  leads: { kinds: ["handlers"] },
  create(context, [{ report, allowReason }]) {
    const { sourceCode } = context;

    function check(handler: Handler, file: File): void {
      const action = hiddenAction(handler, file);
      const isUnexplained = (): boolean =>
        !isSideBranch(handler, sourceCode) &&
        !(allowReason && hasReason(handler, sourceCode)) &&
        !isNeverGivenError(handler, file);
      if (report === "harmful" && !(action && isProductionCode(context, file)))
        return leaveEmptyHandler(handler.site, isUnexplained);
      if (!isUnexplained()) return;
      context.report({
        loc: headOf(handler, sourceCode),
        messageId: action ? "hidesAction" : allowReason ? "empty" : "emptyDespiteReason",
        data: { handler: nounFor(handler), action: action && quoteCallee(action, sourceCode) },
        suggest: suggestLog(handler, sourceCode),
      });
    }

    return (file) => {
      for (const handler of file.handlers) {
        if (isEmpty(handler) && !handler.filtered && !file.reported.has(handler)) check(handler, file);
        else if (isMissing(handler, sourceCode) && (report === "all" || isProductionCode(context, file)))
          context.report({ loc: headOf(handler, sourceCode), messageId: "missing" });
      }
    };
  },
});
