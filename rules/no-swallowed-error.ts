import { caughtBy } from "./analysis/caught-value/follow-value.ts";
import { dropsError } from "./analysis/dropping/dropping-paths.ts";
import { rethrowAtEnd } from "./analysis/edits/rethrow.ts";
import { expectsFailure } from "./analysis/excuses/expected-failures.ts";
import { isSideBranch } from "./analysis/excuses/only-prevents-crash.ts";
import { guardsProbe } from "./analysis/excuses/probes.ts";
import { hasReason, hasReasonAround } from "./analysis/excuses/reason-in-comment.ts";
import { isPredicate } from "./analysis/excuses/yes-or-no-answers.ts";
import { onFile } from "./analysis/handlers/file.ts";
import type { Handler } from "./analysis/handlers/handler.ts";
import { isEmpty } from "./analysis/handlers/is-empty.ts";
import { onlyWaits, seesRejections } from "./analysis/promises/are-settled-results-read.ts";
import { createRule } from "./analysis/reporting/create-rule.ts";
import { headOf, nounFor } from "./analysis/reporting/describe-handler.ts";
import { callsNamed } from "./analysis/syntax/landmarks.ts";
import { dottedName, type Node } from "./analysis/syntax/nodes.ts";

type Options = [{ allowReason?: boolean; allowProbes?: boolean; probes?: string[] }];

export default createRule<Options, "unused" | "somePath" | "settled" | "rethrow">({
  name: "no-swallowed-error",
  meta: {
    type: "problem",
    docs: { description: "Disallow paths through an error handler that drop the error" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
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
    defaultOptions: [{ allowReason: true, allowProbes: true, probes: [] }],
    messages: {
      unused:
        "This {{handler}} drops the error, whatever it is. Log it, pass it on, or rethrow all but the one you expect{{orExplain}}.",
      somePath:
        "One path through this {{handler}} drops the error. Log it, pass it on or rethrow it there too{{orExplain}}.",
      settled:
        "Nothing reads the rejections from `Promise.allSettled`, so they are lost. Log each `reason`, or use `Promise.all`{{orExplain}}.",
      rethrow: "Rethrow the error at the end of the handler.",
    },
  },
  create(context, [{ allowReason, allowProbes, probes = [] }]) {
    const { sourceCode } = context;
    const orExplain = allowReason ? "; or say in a comment why it does not matter" : "";

    function swallows(handler: Handler): boolean {
      if (handler.filtered || handler.kind === "event" || handler.wrapper === "withRethrow") return false;
      return (
        !isEmpty(handler) &&
        dropsError(handler, sourceCode) &&
        !isSideBranch(handler, sourceCode) &&
        !isPredicate(handler, sourceCode) &&
        !(allowProbes && (guardsProbe(handler, probes, sourceCode) || expectsFailure(handler, sourceCode))) &&
        !(allowReason && hasReason(handler, sourceCode))
      );
    }

    return onFile(context, (file) => {
      // A named function may handle several sites, and is still one mistake.
      const seen = new Set<Node>();
      for (const handler of file.handlers) {
        if (!handler.body || seen.has(handler.body) || file.reported.has(handler) || !swallows(handler)) continue;
        seen.add(handler.body);
        const isUsed = caughtBy(handler, sourceCode).uses.size > 0;
        const fix = rethrowAtEnd(handler, sourceCode);
        context.report({
          loc: headOf(handler, sourceCode),
          messageId: isUsed ? "somePath" : "unused",
          data: { handler: nounFor(handler), orExplain },
          suggest: fix ? [{ messageId: "rethrow", fix }] : [],
        });
      }

      for (const call of callsNamed(file, ["allSettled"])) {
        if (dottedName(call.callee) !== "Promise.allSettled") continue;
        if (onlyWaits(call) || seesRejections(call, sourceCode) || (allowReason && hasReasonAround(call, sourceCode)))
          continue;
        context.report({ node: call.callee, messageId: "settled", data: { orExplain } });
      }
    });
  },
});
