import { releaseByUsing, releaseInFinally } from "./analysis/reporting/edits/release-in-finally.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { disposalOf } from "./analysis/faults/no-skipped-cleanup/released-handle.ts";
import { RELEASING_CALLS, skippedReleasesIn } from "./analysis/faults/no-skipped-cleanup/skipped-releases.ts";
import { isCall, lastName, unwrapAwait, type Node, type SourceCode } from "./analysis/model/syntax/nodes.ts";
import { COMMITS } from "./analysis/knowledge/words/cleanup-names.ts";
import { filesLeftOpenIn, OPENS_FOR_WRITING } from "./analysis/faults/no-skipped-cleanup/files-left-open.ts";
import { skippedResetsIn } from "./analysis/faults/no-skipped-cleanup/skipped-resets.ts";
import { runtimeOf } from "./analysis/model/environment/where-it-runs.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { lastLinkOf } from "./analysis/reporting/describe-handler.ts";
import { quoteCallee } from "./analysis/reporting/quote-code.ts";
import { reportFailure } from "./analysis/reporting/trails.ts";

type Options = [{ report?: Report }];
type MessageId = "skipped" | "transaction" | "busy" | "cached" | "piped" | "finally" | "using";

function quoteStep(risk: Node, sourceCode: SourceCode): string {
  const step = unwrapAwait(risk.type === "ForOfStatement" ? risk.right : risk);
  return quoteCallee(isCall(step) ? step.callee : step, sourceCode);
}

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
      skipped: "If `{{step}}` fails, this `{{method}}` is skipped and the handle leaks. Move it to `finally`.",
      transaction: "If `{{step}}` fails, the transaction stays open and keeps its locks. Roll it back in a `catch`.",
      busy: "{{source}}, and then this is skipped, so the work seems to go on for ever. Move it to `finally`.",
      cached: "{{source}}, and then this is skipped, so later calls get the same failed promise. Move it to `finally`.",
      piped:
        "This failure breaks the pipe, and the file is closed only when it is finished, so it leaks. Use `pipeline`.",
      finally: "Move it to a `finally` block.",
      using: "Declare the handle with `{{keyword}}`.",
    },
  },
  leads: { kinds: ["asyncFunctions"], calls: [...RELEASING_CALLS, "then", OPENS_FOR_WRITING] },
  order: "second",
  create(context, [{ report }]) {
    const { sourceCode } = context;
    return (file) => {
      const isWanted = (isHarmful: boolean): boolean =>
        report !== "harmful" || (isHarmful && runsUnattended(context, file));
      for (const { kind, reset, work, failure, isHarmful } of skippedResetsIn(file)) {
        if (!isWanted(isHarmful)) continue;
        // A page survives the rejection, so the state that it leaves is the one problem.
        if (runtimeOf(file) === "page") claims.add(work);
        reportFailure(context, { loc: reset.loc, messageId: kind }, failure, file);
      }
      for (const call of filesLeftOpenIn(file))
        if (isWanted(true)) context.report({ loc: lastLinkOf(call), messageId: "piped" });
      for (const release of skippedReleasesIn(file)) {
        const { call, name, risk, isHarmful } = release;
        if (!isWanted(isHarmful)) continue;
        const data = { step: quoteStep(risk, sourceCode), method: lastName(call.callee) };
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
