import type { TSESTree } from "@typescript-eslint/utils";
import { catchWithReject, rejectInstead } from "./analysis/reporting/edits/promises/pass-to-reject.ts";
import type { Edit } from "./analysis/reporting/edits/text.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import { executorsIn, type Executor } from "./analysis/faults/no-hanging-promise/executors.ts";
import { failuresPastReject } from "./analysis/faults/no-hanging-promise/failures-past-reject.ts";
import {
  chainsWithNoHandler,
  handlersThatDoNotSettle,
  waitsForSuccessAlone,
} from "./analysis/faults/no-hanging-promise/unsettled-failures.ts";
import { riskOf } from "./analysis/model/promises/can-reject.ts";
import { isAtLeast } from "./analysis/model/promises/risk.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOf, headOfCall, headOfCode, lastLinkOf } from "./analysis/reporting/describe-handler.ts";
import { descendants, isCall, isFunction, type Node } from "./analysis/model/syntax/nodes.ts";
import { isProductionCode } from "./analysis/model/environment/is-production-code.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { isLeftOnPurpose } from "./analysis/faults/no-unhandled-rejection/is-left-on-purpose.ts";

type Options = [{ report?: Report }];
type Problem = "thrown" | "awaited" | "call" | "chain" | "handler" | "event";
type MessageId = Problem | "reject" | "catch";

export default createFileRule<Options, MessageId>({
  name: "no-hanging-promise",
  meta: {
    type: "problem",
    docs: { description: "Disallow a `new Promise` in which a failure cannot reach `reject`" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report in tests too, and where a callback handles most of its failures."),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      thrown: "This `throw` does not reject the promise, so its caller waits for ever. Call `reject`.",
      awaited: "If this fails, the promise never settles and its caller waits for ever. Catch it and `reject`.",
      call: "If this throws, the promise never settles and its caller waits for ever. Catch it and `reject`.",
      chain: "If this chain fails, the promise's caller waits for ever. End it with `.catch(reject)`.",
      handler: "This handler does not settle the promise, so its caller waits for ever. Call `reject` in it.",
      event: "A failure fires no `{{event}}`, so the promise's caller waits for ever. Also listen for `error`.",
      reject: "Pass the error to `reject`.",
      catch: "Add `.catch(reject)`.",
    },
  },
  leads: { kinds: ["promises"] },
  order: "second",
  create(context, [options]) {
    const { sourceCode } = context;
    const least = options.report === "harmful" ? "likely" : "stray";

    function report(subject: Node, loc: TSESTree.SourceLocation, messageId: Problem, fix?: Edit, event?: string): void {
      if (claims.has(subject)) return;
      claims.add(subject);
      const suggest = fix ? [{ messageId: messageId === "chain" ? "catch" : "reject", fix } as const] : [];
      context.report({ loc, messageId, data: { event }, suggest });
    }

    function check(executor: Executor, file: File): void {
      for (const { node, fn, risk } of failuresPastReject(executor, file)) {
        if (!isAtLeast(risk, least)) continue;
        if (node.type === "ThrowStatement") report(fn, node.loc, "thrown", rejectInstead(node, executor, sourceCode));
        else if (isFunction(node)) report(fn, headOfCode(node, sourceCode), "call");
        else report(fn, headOfCall(node), fn.async ? "awaited" : "call");
      }
      for (const chain of chainsWithNoHandler(executor, file)) {
        if (!isAtLeast(riskOf(chain, file), least)) continue;
        if (options.report === "all" || !isLeftOnPurpose(chain, sourceCode))
          report(chain, lastLinkOf(chain), "chain", catchWithReject(chain, executor, sourceCode));
      }
      for (const handler of handlersThatDoNotSettle(executor, file)) {
        if (file.reported.has(handler)) continue;
        file.reported.add(handler);
        report(handler.site, headOf(handler, sourceCode), "handler");
      }
      for (const { node, event } of waitsForSuccessAlone(executor, file)) {
        // The listener that require-error-listener has asked for mends this too.
        const isClaimed = descendants(node.parent ?? node, sourceCode).some(
          (inner) => isCall(inner) && claims.has(inner),
        );
        if (!isClaimed) report(node, node.loc, "event", undefined, event);
      }
    }

    return (file) => {
      const executors = executorsIn(file);
      if (executors.length === 0 || (options.report === "harmful" && !isProductionCode(context, file))) return;
      for (const executor of executors) check(executor, file);
    };
  },
});
