import { earlySuccessesIn, type EarlyShape } from "./analysis/faults/no-false-success/early-successes.ts";
import { lostExitCodesIn, type ExitShape } from "./analysis/faults/no-false-success/exit-codes.ts";
import { falseAnswersIn, type AnswerShape } from "./analysis/faults/no-false-success/false-answers.ts";
import { falseCommitsIn, type TransactionShape } from "./analysis/faults/no-false-success/transactions.ts";
import { hasReason } from "./analysis/faults/no-swallowed-error/excuses/reason-in-comment.ts";
import { ACTIONS_MODULE } from "./analysis/knowledge/facts/libraries/outcomes.ts";
import { isProductionCode, runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { suggestForFalseSuccess } from "./analysis/reporting/edits/choices/no-false-success.ts";
import { reportUnlessTaken } from "./analysis/reporting/report-findings.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";

type Options = [{ report?: Report }];
type MessageId = ExitShape | TransactionShape | AnswerShape | EarlyShape | "keepExitCode";

export default createFileRule<Options, MessageId>({
  name: "no-false-success",
  meta: {
    type: "problem",
    docs: { description: "Disallow ending a failure as a success" },
    // eslint-disable-next-line eslint-plugin/require-meta-has-suggestions -- `reportUnlessTaken` gives them.
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption(
            "Whether to report only what does harm, or also what may be meant, and tests and scripts.",
          ),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      exitsWithZero: "If `{{name}}` fails, this logs it and the process exits with 0, as after a success. Exit with 1.",
      endsWithZero: "If `{{name}}` fails, this only logs it, so the program ends with exit code 0. Set a failing code.",
      overridesExitCode:
        "If `{{name}}` fails, this 0 replaces the exit code that its handler set. Exit without a code.",
      exitsInFinally: "If `{{name}}` fails, this exits with 0 before the error is seen. Exit only after a success.",
      keepsZero:
        "After a failure `{{name}}` is still 0, which the code below takes for success. Set it here, or rethrow.",
      commits:
        "If `{{name}}` fails, this absorbs the error, so the transaction can commit half of its writes. Rethrow.",
      rollsBackQuietly: "If `{{name}}` fails, this rolls back and returns as after a commit. Rethrow the error.",
      answersSuccess:
        "If `{{name}}` fails, the caller is still told that it worked. Answer with the failure, or rethrow.",
      onlyCleansUp:
        "This only calls `{{name}}`, so the caller's promise is fulfilled after a failure. Rethrow the error.",
      resolvesEarly:
        "This resolves before `{{name}}` can fail, so the `reject` comes too late. Resolve when the work is done.",
      outwaitsFailure: "`Promise.any` ignores a failure here, and succeeds once `{{name}}` does. Use `Promise.race`.",
      keepExitCode: "Keep the exit code.",
    },
  },
  leads: { kinds: ["handlers", "tries"], calls: ["any", "finally"] },
  order: "last",
  create(context, [{ report }]) {
    return (file) => {
      // An action is often kept among a repository's scripts, and nobody watches it run.
      const isWatchedByNobody = file.modules.has(ACTIONS_MODULE) ? isProductionCode : runsUnattended;
      const findings = [
        ...lostExitCodesIn(file),
        ...falseCommitsIn(file),
        ...falseAnswersIn(file),
        ...earlySuccessesIn(file),
      ];
      for (const finding of findings) {
        const { handler, isHarmful, shape } = finding;
        if (report === "harmful" && !(isHarmful && isWatchedByNobody(context, file))) continue;
        if (handler && shape !== "overridesExitCode" && hasReason(handler, context.sourceCode)) continue;
        reportUnlessTaken(context, finding, suggestForFalseSuccess(finding), file);
      }
    };
  },
});
