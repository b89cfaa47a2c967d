import type { TSESTree } from "@typescript-eslint/utils";
import { executorsIn, type Executor } from "./analysis/faults/no-hanging-promise/executors.ts";
import { failuresPastReject, readsNetwork } from "./analysis/faults/no-hanging-promise/failures-past-reject.ts";
import { missedEventsIn, type MissedEvent } from "./analysis/faults/no-hanging-promise/missed-events.ts";
import {
  chainsWithNoHandler,
  handlersThatDoNotSettle,
} from "./analysis/faults/no-hanging-promise/unsettled-failures.ts";
import { isTelling } from "./analysis/faults/no-unhandled-rejection/does-harm.ts";
import { isLeftOnPurpose } from "./analysis/faults/no-unhandled-rejection/is-left-on-purpose.ts";
import { runtimeOf } from "./analysis/model/environment/where-it-runs.ts";
import { isProductionCode, runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { fateOfRejection, fateOfThrow } from "./analysis/model/environment/loose-failures.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Failure } from "./analysis/model/promises/failure.ts";
import { failureOf } from "./analysis/model/promises/how-it-fails.ts";
import { parsesData } from "./analysis/model/promises/ways-out.ts";
import { descendants, isCall, isFunction, type Node } from "./analysis/model/syntax/nodes.ts";
import { calledValue } from "./analysis/model/values/value-of.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { describeOutcome } from "./analysis/reporting/describe-failure.ts";
import { headOf, headOfCall, headOfCode, lastLinkOf } from "./analysis/reporting/describe-handler.ts";
import { offer } from "./analysis/reporting/edits/choices/offer.ts";
import { catchWithReject, rejectInstead } from "./analysis/reporting/edits/promises/pass-to-reject.ts";
import { mayExitWithZero } from "./analysis/reporting/edits/safety/hiding-handlers.ts";
import type { Edit } from "./analysis/reporting/edits/text.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { reportFailure } from "./analysis/reporting/trails.ts";

type Options = [{ report?: Report }];
type Problem = "thrown" | "awaited" | "call" | "chain" | "handler" | MissedEvent["shape"];
type MessageId = Problem | "reject" | "catch";

/** A page's own promises are often left pending, as when a dialog is closed, so there it takes a source or a package. */
function isGuessInPage({ source, path }: Failure, file: File): boolean {
  const origin = path.at(-1) ?? path[0];
  const callee = isCall(origin.node) ? calledValue(origin.node, origin.file) : undefined;
  return source === "unread" && runtimeOf(file) === "page" && !(callee?.kind === "library" && callee.module !== "");
}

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
      thrown: "This `throw` does not reject the promise, so {{outcome}}. Call `reject`.",
      awaited: "{{source}}, and that does not reject the promise, so {{outcome}}. Catch it and `reject`.",
      call: "{{source}}, and that does not reject the promise, so {{outcome}}. Catch it and `reject`.",
      chain: "{{source}}, and this chain has no handler, so {{outcome}}. End it with `.catch(reject)`.",
      handler: "This handler does not settle the promise, so its caller waits for ever. Call `reject` in it.",
      event: "A failure fires no `{{event}}` and does not reject the promise, so {{outcome}}. Also listen for `error`.",
      logged:
        "A failure fires no `{{event}}`, and this listener only logs, so the promise's caller waits for ever. Call `reject`.",
      cutShort:
        "A response that is cut short fires no `end`, nor `error` on its request, so the promise never settles. Listen for the response's `error`.",
      reject: "Pass the error to `reject`.",
      catch: "Add `.catch(reject)`.",
    },
  },
  leads: { kinds: ["promises"] },
  order: "second",
  create(context, [options]) {
    const { sourceCode } = context;
    const isWanted = (failure: Failure): boolean =>
      options.report === "all" || (!failure.isForeseen && (failure.source !== "throw" || isTelling(failure)));

    function report(
      subject: Node,
      loc: TSESTree.SourceLocation,
      messageId: Problem,
      data?: Record<string, string>,
    ): void {
      if (claims.has(subject)) return;
      claims.add(subject);
      context.report({ loc, messageId, data });
    }

    function check(executor: Executor, file: File): void {
      function reportLoose(
        subject: Node,
        loc: TSESTree.SourceLocation,
        messageId: Problem,
        failure: Failure,
        fix?: Edit,
      ): void {
        if (claims.has(subject)) return;
        claims.add(subject);
        const fate = isFunction(subject) && !subject.async ? fateOfThrow(file) : fateOfRejection(file);
        const waiting = fate === "unknown" ? "its caller is never told" : "its caller waits for ever";
        const suggest = offer(
          messageId === "chain" ? "catch" : "reject",
          fix && !mayExitWithZero(executor.promise, file) && fix,
        );
        reportFailure(
          context,
          { loc, messageId, data: { outcome: describeOutcome(fate, waiting) }, suggest },
          failure,
          file,
        );
      }
      for (const { node, fn, failure } of failuresPastReject(executor, file)) {
        // An async executor is a slip in itself, however far away its failure starts.
        if (!isWanted(failure) && (fn !== executor.fn || failure.isForeseen)) continue;
        if (options.report === "harmful" && parsesData(node) && !readsNetwork(fn, executor, file)) continue;
        if (node.type === "ThrowStatement")
          reportLoose(fn, node.loc, "thrown", failure, rejectInstead(node, executor, sourceCode));
        else if (isFunction(node)) reportLoose(fn, headOfCode(node, sourceCode), "call", failure);
        else reportLoose(fn, headOfCall(node), fn.async ? "awaited" : "call", failure);
      }
      for (const chain of chainsWithNoHandler(executor, file)) {
        const failure = failureOf(chain, file);
        if (!failure || !isWanted(failure)) continue;
        if (options.report === "all" || !(isLeftOnPurpose(chain, sourceCode) || isGuessInPage(failure, file)))
          reportLoose(chain, lastLinkOf(chain), "chain", failure, catchWithReject(chain, executor, sourceCode));
      }
      for (const handler of handlersThatDoNotSettle(executor, file)) {
        if (file.reported.has(handler)) continue;
        file.reported.add(handler);
        report(handler.site, headOf(handler, sourceCode), "handler");
      }
      for (const { node, shape, event, isUncaught, isBorrowed } of missedEventsIn(executor, file)) {
        // The listener that require-error-listener has asked for mends this too.
        const isClaimed = descendants(node.parent ?? node, sourceCode).some(
          (inner) => isCall(inner) && claims.has(inner),
        );
        // Whoever watches a script runs it again after so rare a failure.
        const isMinor = (): boolean => isBorrowed || (shape === "cutShort" && !runsUnattended(context, file));
        if (isClaimed || (options.report === "harmful" && isMinor())) continue;
        const outcome = describeOutcome(isUncaught ? fateOfThrow(file) : "unknown", "its caller is never told");
        report(node, node.loc, shape, { event, outcome });
      }
    }

    return (file) => {
      const executors = executorsIn(file);
      if (executors.length === 0 || (options.report === "harmful" && !isProductionCode(context, file))) return;
      for (const executor of executors) check(executor, file);
    };
  },
});
