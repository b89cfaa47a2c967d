import { releaseByUsing, releaseInFinally } from "./analysis/reporting/edits/release-in-finally.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { disposalOf } from "./analysis/faults/no-skipped-cleanup/released-handle.ts";
import { RELEASING_CALLS, skippedReleasesIn } from "./analysis/faults/no-skipped-cleanup/skipped-releases.ts";
import { lastName } from "./analysis/model/syntax/nodes.ts";
import { COMMITS } from "./analysis/knowledge/words/cleanup-names.ts";

type Options = [{ report?: Report }];
type MessageId = "skipped" | "transaction" | "finally" | "using";

export default createFileRule<Options, MessageId>({
  name: "no-skipped-cleanup",
  meta: {
    type: "problem",
    docs: { description: "Disallow closing a handle only when nothing fails" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report only leaks in a process that goes on, or also those in tests and scripts.",
          ),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      skipped: "If line {{line}} fails, this `{{method}}` is skipped and the handle leaks. Move it to `finally`.",
      transaction: "If line {{line}} fails, the transaction stays open and keeps its locks. Roll it back in a `catch`.",
      finally: "Move it to a `finally` block.",
      using: "Declare the handle with `{{keyword}}`.",
    },
  },
  leads: { calls: RELEASING_CALLS },
  create(context, [{ report }]) {
    const { sourceCode } = context;
    return (file) => {
      for (const release of skippedReleasesIn(file)) {
        const { call, name, risk, isHarmful } = release;
        if (report === "harmful" && !(isHarmful && runsUnattended(context, file))) continue;
        const data = { line: risk.loc.start.line, method: lastName(call.callee) };
        if (data.method === COMMITS) {
          context.report({ node: call, messageId: "transaction", data });
          continue;
        }
        // TypeScript compiles `using` for engines that lack it.
        const keyword = /\.[cm]?tsx?$/.test(context.filename) && disposalOf(name, file);
        const byFinally = releaseInFinally(release, sourceCode);
        const byUsing = keyword && releaseByUsing(release, keyword, sourceCode);
        context.report({
          node: call,
          messageId: "skipped",
          data,
          suggest: [
            ...(byFinally ? [{ messageId: "finally", fix: byFinally } as const] : []),
            ...(byUsing ? [{ messageId: "using", data: { keyword }, fix: byUsing } as const] : []),
          ],
        });
      }
    };
  },
});
