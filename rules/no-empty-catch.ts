import { isSideBranch } from "./analysis/excuses/only-prevents-crash.ts";
import { hasReason } from "./analysis/excuses/reason-in-comment.ts";
import { onFile } from "./analysis/handlers/file.ts";
import { isEmpty, isMissing } from "./analysis/handlers/is-empty.ts";
import { createRule } from "./analysis/reporting/create-rule.ts";
import { headOf, nounFor } from "./analysis/reporting/describe-handler.ts";

type Options = [{ allowReason?: boolean }];

export default createRule<Options, "empty" | "emptyDespiteReason" | "missing">({
  name: "no-empty-catch",
  meta: {
    type: "problem",
    docs: { description: "Disallow error handlers that do nothing" },
    schema: [
      {
        type: "object",
        properties: {
          allowReason: { type: "boolean", description: "Whether a comment that gives a reason excuses the handler." },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ allowReason: true }],
    messages: {
      empty:
        "This {{handler}} does nothing, so the error is lost. Handle it, or say in a comment why it does not matter.",
      emptyDespiteReason: "This {{handler}} does nothing, so the error is lost. Log it, or pass it on.",
      missing:
        "`.catch()` without a handler catches nothing: the promise still rejects. Pass a handler, or remove the call.",
    },
  },
  create(context, [{ allowReason }]) {
    const { sourceCode } = context;
    return onFile(context, (file) => {
      for (const handler of file.handlers) {
        if (isMissing(handler)) context.report({ loc: headOf(handler, sourceCode), messageId: "missing" });
        if (!isEmpty(handler) || handler.filtered || file.reported.has(handler)) continue;
        if (isSideBranch(handler, sourceCode) || (allowReason && hasReason(handler, sourceCode))) continue;
        context.report({
          loc: headOf(handler, sourceCode),
          messageId: allowReason ? "empty" : "emptyDespiteReason",
          data: { handler: nounFor(handler) },
        });
      }
    });
  },
});
