import { caughtBy } from "./analysis/model/caught-value/follow-value.ts";
import {
  openUnless,
  reachIn,
  whileMayBeError,
  whilePresent,
  type Finding,
} from "./analysis/model/caught-value/what-a-condition-learns.ts";
import { causeEdit } from "./analysis/reporting/edits/add-cause.ts";
import { appendTo } from "./analysis/reporting/edits/text.ts";
import { laterWorkIn, translationsIn } from "./analysis/faults/preserve-cause/deliberate-translations.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { destinationOf } from "./analysis/model/handlers/where-a-throw-lands.ts";
import { hasOldErrorType } from "./analysis/model/project/has-old-error-type.ts";
import { isHarmlessReplacement } from "./analysis/faults/preserve-cause/harmless-replacements.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { causeSlotOf, droppedOptions } from "./analysis/model/raising/cause-slots.ts";
import { handsOnNewError, raisesIn, type Raise } from "./analysis/model/raising/find-raises.ts";
import { holdsCaught, newErrorIn } from "./analysis/model/raising/new-errors.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { isClass } from "./analysis/model/syntax/bindings.ts";
import { callsNamed } from "./analysis/model/syntax/landmarks.ts";
import {
  alternativesOf,
  closest,
  contains,
  lastName,
  unwrap,
  type Call,
  type Node,
} from "./analysis/model/syntax/nodes.ts";
import type { Branches } from "./analysis/model/syntax/open-paths.ts";
import { ERROR_TAKERS } from "./analysis/knowledge/words/function-names.ts";

type Options = [{ report?: Report; allowTranslation?: boolean }];

/** Leaves open the branches on which an error-first callback may have been given no error. */
function whileSucceeding(finding: Finding): Branches {
  return finding.learns === "absent" ? [finding.when === true, finding.when === false] : openUnless(finding);
}

function raisesByHandler(file: File): Map<Handler, Raise[]> {
  const groups = new Map<Handler, Raise[]>();
  if (file.handlers.length === 0) return groups;
  const handedOn = callsNamed(file, ERROR_TAKERS)
    .filter((call) => handsOnNewError(call, file.sourceCode))
    .map((node) => ({ node, value: node.arguments[0] }));
  for (const raise of [...raisesIn(file), ...handedOn]) {
    const owner = closest(raise.node, (outer) => file.handlerOwnedBy.has(outer));
    const handler = owner && file.handlerOwnedBy.get(owner);
    if (handler && !groups.has(handler)) groups.set(handler, []);
    if (handler) groups.get(handler)?.push(raise);
  }
  return groups;
}

/** Whether a `throw` ends the handler, rather than a callback or a `try` inside it. */
function leavesHandler(node: Node, owner: Node, file: File): boolean {
  const { handler, leaves } = destinationOf(node, file);
  const end = handler?.site ?? leaves;
  return !end || end === owner || !contains(owner, end);
}

function losesCause(value: Node, call: Call, handler: Handler, file: File): boolean {
  const keptBy = (candidate: Handler | undefined): boolean =>
    candidate !== undefined && holdsCaught(value, call, caughtBy(candidate, file.sourceCode), file.sourceCode);
  // When a recovery fails too, either failure is a fair cause.
  return !keptBy(handler) && !closest(handler.owner ?? call, (node) => keptBy(file.handlerOwnedBy.get(node)));
}

export default createFileRule<Options, "lost" | "dropped" | "addCause" | "passOptions">({
  name: "preserve-cause",
  meta: {
    type: "problem",
    docs: { description: "Require a new error that replaces a caught one to keep it as its cause" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report every lost cause, or only one that somebody would look for."),
          allowTranslation: {
            type: "boolean",
            description:
              "Whether an error that is identified, logged, quoted in full or from a probe may be replaced by one with no cause.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", allowTranslation: true }],
    messages: {
      lost: "This replaces the caught error, whose stack and details are lost. Pass that as `{ cause }`.",
      dropped: "This constructor drops `{{name}}`, so a caller's cause is lost. Pass it on to `super`.",
      addCause: "Pass the caught error as `cause`.",
      passOptions: "Pass `{{name}}` to `super`.",
    },
  },
  leads: { kinds: ["handlers"], calls: ["super"] },
  create(context, [{ report, allowTranslation }]) {
    const { sourceCode } = context;

    function checkHandler(handler: Handler, raises: readonly Raise[], file: File): void {
      const { owner, body, kind } = handler;
      if (!owner || !body || kind === "event" || file.reported.has(handler)) return;
      // Most handlers that raise only pass their error on.
      const isNew = (value: Node): boolean => newErrorIn(value, owner, file) !== undefined;
      if (!raises.some(({ value }) => value && alternativesOf(value).some(isNew))) return;
      const caught = caughtBy(handler, sourceCode);
      const reachedWhile = reachIn(body, caught, sourceCode);
      const isTranslation = translationsIn(handler, body, sourceCode);
      const followsLaterWork = laterWorkIn(handler, body, sourceCode);
      const reported = new Set<Node>();
      for (const { node, value } of raises) {
        // `withRethrow` sets the cause of what it is returned.
        if (value && node === unwrap(value)) continue;
        if (!value || (node.type === "ThrowStatement" && !leavesHandler(node, owner, file))) continue;
        for (const alternative of alternativesOf(value)) {
          const call = newErrorIn(alternative, owner, file);
          if (!call || reported.has(call) || !losesCause(alternative, call, handler, file)) continue;
          if (kind === "callback" && reachedWhile(whileSucceeding).has(node)) continue;
          // In `error ?? new Error(…)` there is no cause to keep.
          if (caught.shares.size > 0 && !reachedWhile(whilePresent).has(call)) continue;
          // `new Error(String(value))` for what is no Error has no stack trace to lose.
          const isConversion = caught.shares.has(call) && !reachedWhile(whileMayBeError).has(call);
          if (isConversion || (allowTranslation && isTranslation(call))) continue;
          if (
            report === "harmful" &&
            (isHarmlessReplacement(handler, body, call, file) ||
              followsLaterWork(call) ||
              !runsUnattended(context, file))
          )
            continue;
          reported.add(call);
          const remedy = causeEdit(call, handler, context.filename, sourceCode);
          const isSafe = remedy?.isSafe === true && !followsLaterWork(call);
          context.report({
            loc: { start: call.loc.start, end: call.callee.loc.end },
            messageId: "lost",
            fix: isSafe ? remedy.edit : null,
            suggest: remedy && !isSafe ? [{ messageId: "addCause", fix: remedy.edit }] : [],
          });
        }
      }
    }

    function checkConstructor(superCall: Call, file: File): void {
      const node = closest(superCall, isClass);
      const options = node && droppedOptions(node, superCall, sourceCode);
      if (!options || (report === "harmful" && !runsUnattended(context, file))) return;

      const data = { name: lastName(options) };
      const slot = node.superClass ? causeSlotOf(node.superClass, sourceCode) : undefined;
      const fix =
        slot?.index === superCall.arguments.length && !(slot.isBuiltIn && hasOldErrorType(context.filename))
          ? appendTo(superCall, data.name === "cause" ? "{ cause }" : data.name, sourceCode)
          : undefined;
      context.report({
        node: options,
        messageId: "dropped",
        data,
        suggest: fix ? [{ messageId: "passOptions", data, fix }] : [],
      });
    }

    return (file) => {
      for (const [handler, raises] of raisesByHandler(file)) checkHandler(handler, raises, file);
      for (const call of callsNamed(file, ["super"])) checkConstructor(call, file);
    };
  },
});
