import { addUseOfResult, quoted } from "./analysis/reporting/edits/add-statement.ts";
import { EMITTERS } from "./analysis/knowledge/facts/platform/emitters.ts";
import { leadsTo } from "./analysis/model/resources/find-api-calls.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { unwatchedEmittersIn } from "./analysis/faults/require-error-listener/unwatched-emitters.ts";
import { callTaking, closest, isCall, isFunction, lastName, type Node } from "./analysis/model/syntax/nodes.ts";

type Options = [{ report?: Report }];
type MessageId = "unwatched" | "piped" | "listen";

/** The name of `reject`, in code that is written directly in a promise's executor. */
function rejectAround(node: Node): string | undefined {
  const fn = closest(node, isFunction);
  const promise = fn && callTaking(fn);
  return (promise && lastName(promise.callee) === "Promise" && fn.params[1] && lastName(fn.params[1])) || undefined;
}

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
      listen: "Add a listener that calls `{{taker}}`.",
    },
  },
  leads: leadsTo(EMITTERS),
  order: "first",
  create(context, [{ report }]) {
    const { sourceCode } = context;
    return (file) => {
      for (const { node, noun, isPiped, isHarmful, calls } of unwatchedEmittersIn(file)) {
        if (report === "harmful" && !(isHarmful && runsUnattended(context, file))) continue;
        for (const call of calls) claims.add(call);
        const taker = rejectAround(node) ?? "console.error";
        const fix = addUseOfResult(node, (name) => `${name}.on(${quoted("error", sourceCode)}, ${taker})`, sourceCode);
        context.report({
          node: isCall(node) ? node.callee : node,
          messageId: isPiped ? "piped" : "unwatched",
          data: { noun },
          suggest: fix ? [{ messageId: "listen", data: { taker }, fix }] : [],
        });
      }
    };
  },
});
