import { shortMiddlewareIn } from "./analysis/faults/no-failing-handler/error-middleware.ts";
import { failedRecoveriesIn, type RecoveryShape } from "./analysis/faults/no-failing-handler/failed-recoveries.ts";
import { missingMethodsIn } from "./analysis/faults/no-failing-handler/missing-methods.ts";
import { unboundMethodsIn } from "./analysis/faults/no-failing-handler/unbound-methods.ts";
import { unsetReadsIn, type UnsetShape } from "./analysis/faults/no-failing-handler/unset-values.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { suggestForFailingHandler } from "./analysis/reporting/edits/choices/no-failing-handler.ts";
import { reportUnlessTaken } from "./analysis/reporting/report-findings.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";

type Options = [{ report?: Report }];
type MessageId = UnsetShape | RecoveryShape | "losesThis" | "callsMissing" | "neverCalled" | "callIfSet" | "bind";

export default createFileRule<Options, MessageId>({
  name: "no-failing-handler",
  meta: {
    type: "problem",
    docs: { description: "Disallow error handlers that cannot work" },
    // eslint-disable-next-line eslint-plugin/require-meta-has-suggestions -- `reportUnlessTaken` gives them.
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report only where a failure can be shown, or everywhere, with tests and scripts.",
          ),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      readsUnset:
        "An early failure leaves `{{name}}` unset, so this throws a TypeError that hides it. Check `{{name}}` first.",
      leavesUnset:
        "The code goes on after this, and reading `{{name}}` throws a TypeError that hides the error. Leave here.",
      losesThis:
        "`{{name}}` uses `this`, which it loses as a handler, so it fails in place of handling the error. Bind it.",
      callsMissing:
        "`{{name}}` does not exist, so this throws a TypeError that hides the error. Call a method that does.",
      neverCalled:
        "Express gives errors only to a function with four parameters, so this never gets one. Add the rest.",
      retriesForEver:
        "This calls `{{name}}` again at once for any error, so a lasting failure never ends. Limit the attempts.",
      waitsBeforeReport:
        "If `{{name}}` fails or hangs, the error that ended the program is never shown. Report it first.",
      callIfSet: "Call it only if it is set.",
      bind: "Bind the method to its object.",
    },
  },
  leads: { kinds: ["handlers", "tries"], calls: ["use", "finally"] },
  order: "last",
  create(context, [{ report }]) {
    return (file) => {
      const findings = [
        ...unsetReadsIn(file),
        ...unboundMethodsIn(file),
        ...missingMethodsIn(file),
        ...shortMiddlewareIn(file),
        ...failedRecoveriesIn(file),
      ];
      for (const finding of findings) {
        if (report === "harmful" && !(finding.isHarmful && runsUnattended(context, file))) continue;
        reportUnlessTaken(context, finding, suggestForFailingHandler(finding, context.sourceCode), file);
      }
    };
  },
});
