import { REMEDIES, suggestListener, type Remedy } from "./analysis/reporting/edits/choices/require-error-listener.ts";
import { EMITTERS } from "./analysis/knowledge/facts/platform/emitters.ts";
import { leadsTo } from "./analysis/model/resources/find-api-calls.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { unwatchedEmittersIn } from "./analysis/faults/require-error-listener/unwatched-emitters.ts";
import { isCall } from "./analysis/model/syntax/nodes.ts";

type Options = [{ report?: Report }];
type MessageId = "unwatched" | "piped" | Remedy;

export default createFileRule<Options, MessageId>({
  name: "require-error-listener",
  meta: {
    type: "problem",
    docs: { description: "Require an `error` listener on child processes, streams, sockets and servers" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report only likely crashes, or every emitter that has no listener."),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      unwatched: "If this {{noun}} fails, the process crashes. Add an `error` listener.",
      piped: "`pipe` passes no errors on: if this {{noun}} fails, the process crashes. Use `pipeline`.",
      ...REMEDIES,
    },
  },
  leads: leadsTo(EMITTERS),
  order: "first",
  create(context, [{ report }]) {
    return (file) => {
      for (const { node, noun, isPiped, isHarmful, calls } of unwatchedEmittersIn(file)) {
        if (report === "harmful" && !(isHarmful && runsUnattended(context, file))) continue;
        for (const call of calls) claims.add(call);
        context.report({
          node: isCall(node) ? node.callee : node,
          messageId: isPiped ? "piped" : "unwatched",
          data: { noun },
          suggest: suggestListener(node, file),
        });
      }
    };
  },
});
