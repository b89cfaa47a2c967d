import { REMEDIES, suggestCheck } from "./analysis/reporting/edits/choices/require-status-check.ts";
import { STATUS_APIS } from "./analysis/knowledge/facts/platform/statuses.ts";
import { leadsTo } from "./analysis/model/resources/find-api-calls.ts";
import { isProductionCode, runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { VALUE_METHODS } from "./analysis/faults/require-status-check/failure-values.ts";
import { unreadStatusesIn } from "./analysis/faults/require-status-check/unread-statuses.ts";
import type { UnreadStatus } from "./analysis/faults/require-status-check/verdict.ts";

type Options = [{ report?: Report }];
type MessageId = UnreadStatus["shape"] | "check";

const LEADS = leadsTo(STATUS_APIS);

export default createFileRule<Options, MessageId>({
  name: "require-status-check",
  meta: {
    type: "problem",
    docs: { description: "Require a look at the status of a call that does not throw when it fails" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report only failures that nothing else would show, or every unread status."),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      body: "`fetch` does not reject on a 404 or 500, so an error's body is used as data. Check `ok` first.",
      write: "`fetch` does not reject on a 400 or 500, so a refused write passes for done. Check `ok`.",
      message: "A 404 or 500 is no `error` event, so an error's body is read like any other. Check `statusCode`.",
      command: "This does not throw when the command fails, so the program goes on. Check the result's `status`.",
      output: "This does not throw when the command fails, so empty output is used. Check the result's `status`.",
      exit: "The promise is fulfilled even when this child process fails. Reject unless its exit code is 0.",
      value:
        "This client gives a failure as `{ error }` and does not throw, so a refused call passes for done. Read `error`.",
      batch: "This call succeeds even when some of its entries fail, so those pass for done. Read `{{field}}`.",
      ...REMEDIES,
    },
  },
  leads: { ...LEADS, calls: [...(LEADS.calls ?? []), ...VALUE_METHODS] },
  create(context, [{ report }]) {
    return (file) => {
      for (const unread of unreadStatusesIn(file)) {
        const { call, shape, field, isHarmful } = unread;
        // A script that reads an error's body soon crashes, and its requests are seldom vital. Its commands are.
        const matters =
          shape === "body" || shape === "message" || shape === "write" ? runsUnattended : isProductionCode;
        if (report === "harmful" && !(isHarmful && matters(context, file))) continue;
        context.report({ node: call.callee, messageId: shape, data: { field }, suggest: suggestCheck(unread, file) });
      }
    };
  },
});
