import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy } from "./analysis/model/caught-value/follow-value.ts";
import { droppingPathIn, dropsError, type DroppingPath } from "./analysis/faults/no-swallowed-error/dropping-paths.ts";
import { droppedResultsIn, firstIdleUse, type IdleUse } from "./analysis/faults/no-swallowed-error/idle-uses.ts";
import { isPredicate } from "./analysis/faults/no-swallowed-error/yes-or-no-answers.ts";
import { REMEDIES, suggestForLoss, type Remedy } from "./analysis/reporting/edits/choices/lost-errors.ts";
import { expectsFailure } from "./analysis/faults/no-swallowed-error/excuses/expected-failures.ts";
import { isSideBranch } from "./analysis/faults/no-swallowed-error/excuses/only-prevents-crash.ts";
import { guardsProbe } from "./analysis/faults/no-swallowed-error/excuses/probes.ts";
import { hasReason, hasReasonAround } from "./analysis/faults/no-swallowed-error/excuses/reason-in-comment.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { isEmpty } from "./analysis/model/handlers/is-empty.ts";
import { harmOf, type Harm } from "./analysis/faults/no-swallowed-error/harm/harmful-drops.ts";
import { hidesFailedWork } from "./analysis/faults/no-swallowed-error/harm/unread-results.ts";
import { deafListenCallback } from "./analysis/faults/no-swallowed-error/listen-callbacks.ts";
import { isNeverGivenError } from "./analysis/model/values/never-given-error.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { onlyWaits, seesRejections } from "./analysis/faults/no-swallowed-error/are-settled-results-read.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOf, headOfCode, nounFor } from "./analysis/reporting/describe-handler.ts";
import { quoteCode } from "./analysis/reporting/quote-code.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { callsNamed } from "./analysis/model/syntax/landmarks.ts";
import { dottedName, isFunction, type Node, type SourceCode } from "./analysis/model/syntax/nodes.ts";

type Options = [{ report?: Report; allowReason?: boolean; allowProbes?: boolean; probes?: string[] }];
type Loss = Harm | IdleUse | "unused" | "somePath";

const ROOM_FOR_CONDITION = 32;

function describePath(path: DroppingPath, sourceCode: SourceCode): string {
  if ("end" in path) return `On the path that ends on line ${path.end.loc.end.line}`;
  return `When \`${quoteCode(path.condition, ROOM_FOR_CONDITION, sourceCode)}\` is ${path.outcome}`;
}

export default createFileRule<Options, Loss | Remedy | "settled" | "result" | "listen">({
  name: "no-swallowed-error",
  meta: {
    type: "problem",
    docs: { description: "Disallow paths through an error handler that drop the error" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report every dropped error, or only the shapes that show harm."),
          allowReason: { type: "boolean", description: "Whether a comment that gives a reason excuses the handler." },
          allowProbes: {
            type: "boolean",
            description: "Whether a handler may drop the error of a probe, such as `JSON.parse` or `new URL`.",
          },
          probes: {
            type: "array",
            items: { type: "string" },
            description: "Further functions that are probes, such as `yaml.parse`.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", allowReason: true, allowProbes: true, probes: [] }],
    messages: {
      unused: "This {{handler}} drops the error. Log it, or rethrow all but the one you expect.",
      somePath: "{{path}}, the error is lost. Log or rethrow it there too.",
      logsWithoutError: "This logs that something failed, but not why. Pass the error to the log call.",
      dropsOtherKinds: "{{path}}, the error is lost. Rethrow or log other kinds.",
      looksLikeSuccess: "A failure here looks like an empty result. Log the error, or let it through.",
      silentWrite: "This write can fail without anybody learning why. Show or log the error.",
      neverRead: "This callback never reads its error, so a failure goes on as a success. Check it first.",
      leavesCallerWaiting:
        "On a failure the caller's callback is never called, so it waits for ever. Pass it the error.",
      unreturnedRejection: "`Promise.reject` is not returned, so the caller goes on as after a success. Return it.",
      returnedToNobody: "Nothing takes the error that this {{handler}} returns. Log it, or pass it on.",
      onlySignals: "This rethrows only the framework's signals, and drops other errors. Log or rethrow them.",
      settled: "Nothing reads these rejections, so they are lost. Log each `reason`, or use `Promise.all`.",
      result: "This Result holds the error, and nothing reads it. Check its `ok`, or call `unwrap`.",
      listen:
        "Express calls this with the error if it cannot listen, so that passes for a start. Take it, and check it.",
      ...REMEDIES,
    },
  },
  leads: { kinds: ["handlers"], calls: ["allSettled", "listen"] },
  create(context, [{ report, allowReason, allowProbes, probes = [] }]) {
    const { sourceCode } = context;
    const isWanted = (file: File): boolean => report === "all" || runsUnattended(context, file);

    function isExcused(handler: Handler): boolean {
      return (
        isSideBranch(handler, sourceCode) ||
        isPredicate(handler, sourceCode) ||
        (!!allowProbes && (guardsProbe(handler, probes, sourceCode) || expectsFailure(handler, sourceCode))) ||
        (!!allowReason && hasReason(handler, sourceCode))
      );
    }

    function lossIn(handler: Handler, body: Node, file: File): Loss | undefined {
      if (handler.filtered || handler.kind === "event" || handler.wrapper === "withRethrow") return undefined;
      if (isEmpty(handler)) return undefined;
      const plain = caughtBy(handler, sourceCode).uses.size > 0 ? "somePath" : "unused";
      const loss =
        firstIdleUse(handler, sourceCode)?.kind ?? (report === "harmful" ? harmOf(handler, body, file) : plain);
      // Following the paths costs the most, so it comes last.
      return loss && dropsError(handler, sourceCode) ? loss : undefined;
    }

    function checkHandlers(file: File): void {
      // A named function may handle several sites, and is still one mistake.
      const seen = new Set<Node>();
      for (const handler of file.handlers) {
        const { body } = handler;
        const loss = body && !seen.has(body) && !file.reported.has(handler) ? lossIn(handler, body, file) : undefined;
        if (!body || !loss || !isWanted(file) || isExcused(handler) || isNeverGivenError(handler, file)) continue;
        seen.add(body);
        const isOnePath = loss === "somePath" || loss === "dropsOtherKinds";
        context.report({
          loc: headOf(handler, sourceCode),
          messageId: loss,
          data: {
            handler: nounFor(handler),
            path: isOnePath ? describePath(droppingPathIn(handler, body, sourceCode), sourceCode) : "",
          },
          suggest: suggestForLoss(loss, handler, file),
        });
      }
    }

    function checkSettled(call: TSESTree.CallExpression, file: File): void {
      if (dottedName(call.callee) !== "Promise.allSettled" || onlyWaits(call) || seesRejections(call, sourceCode))
        return;
      if (allowReason && hasReasonAround(call, sourceCode)) return;
      if (report === "all" || (hidesFailedWork(call, file) && isWanted(file)))
        context.report({ node: call.callee, messageId: "settled" });
    }

    return (file) => {
      checkHandlers(file);
      for (const call of callsNamed(file, ["allSettled"])) checkSettled(call, file);
      for (const call of callsNamed(file, ["listen"])) {
        const callback = deafListenCallback(call, file);
        if (callback)
          context.report({
            loc: isFunction(callback) ? headOfCode(callback, sourceCode) : callback.loc,
            messageId: "listen",
          });
      }
      for (const call of droppedResultsIn(file)) {
        if (isWanted(file) && !(allowReason && hasReasonAround(call, sourceCode)))
          context.report({ node: call.callee, messageId: "result" });
      }
    };
  },
});
