import { REMEDIES, suggestListener, type Remedy } from "./analysis/reporting/edits/choices/require-error-listener.ts";
import { EMITTER_METHODS, EMITTERS } from "./analysis/knowledge/facts/platform/emitters.ts";
import { leadsTo } from "./analysis/model/resources/find-api-calls.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { describeOutcome } from "./analysis/reporting/describe-failure.ts";
import type { Suggestions } from "./analysis/reporting/edits/choices/offer.ts";
import { isExecutor } from "./analysis/reporting/edits/safety/who-waits.ts";
import { fateOfThrow } from "./analysis/model/environment/loose-failures.ts";
import { responsesCutShortIn } from "./analysis/model/resources/responses-cut-short.ts";
import { lateListenersIn } from "./analysis/faults/require-error-listener/late-listeners.ts";
import { unguardedUpgradesIn } from "./analysis/faults/require-error-listener/upgraded-sockets.ts";
import { unwatchedEmittersIn, type Unwatched } from "./analysis/faults/require-error-listener/unwatched-emitters.ts";
import { closest, isCall, type Node } from "./analysis/model/syntax/nodes.ts";

type Options = [{ report?: Report }];
type Problem = Unwatched["shape"] | "upgraded" | "late" | "cutShort";
type MessageId = Problem | Remedy;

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
      unwatched: "Nothing listens for `error` on this {{noun}}: if {{fails}}, {{outcome}}. Add a listener.",
      piped: "`pipe` passes on no error of this {{noun}}: if {{fails}}, {{outcome}}. Use `pipeline`.",
      input: "The child's listeners do not cover its {{noun}}: if {{fails}}, {{outcome}}. Listen for `error` on it.",
      upgraded: "An upgraded socket has no `error` listener: if the other side resets it, {{outcome}}. Add one first.",
      late: "This listener is added only after {{after}}: if `error` comes before that, {{outcome}}. Add it at once.",
      cutShort:
        "A response that is cut short fires no `end`, nor `error` on its request, so this listener never runs. Listen for the response's `error`.",
      ...REMEDIES,
    },
  },
  leads: { ...leadsTo(EMITTERS), calls: EMITTER_METHODS },
  order: "first",
  create(context, [{ report }]) {
    return (file) => {
      const isWanted = (isHarmful = true): boolean => report === "all" || (isHarmful && runsUnattended(context, file));

      function reportAt(node: Node, messageId: Problem, data: object, suggest: Suggestions<Remedy> = []): void {
        const fate = fateOfThrow(file);
        const outcome = fate === "exits" || fate === "endsWorker" ? describeOutcome(fate) : "the error is uncaught";
        context.report({ node: isCall(node) ? node.callee : node, messageId, data: { ...data, outcome }, suggest });
      }

      for (const { node, subject, shape, isHarmful, calls } of unwatchedEmittersIn(file)) {
        if (!isWanted(isHarmful)) continue;
        for (const call of calls) claims.add(call);
        reportAt(node, shape, subject, shape === "input" ? [] : suggestListener(node, file));
      }
      for (const call of unguardedUpgradesIn(file)) if (isWanted() && !claims.has(call)) reportAt(call, "upgraded", {});
      for (const { call, after } of lateListenersIn(file)) if (isWanted()) reportAt(call, "late", { after });
      // In a promise's executor, no-hanging-promise can say who waits.
      for (const { call, listensForEnd } of responsesCutShortIn(file))
        if (listensForEnd && !closest(call, isExecutor) && isWanted()) reportAt(call, "cutShort", {});
    };
  },
});
