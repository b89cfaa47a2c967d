import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy } from "./analysis/model/caught-value/follow-value.ts";
import { REMEDIES, isString, suggestError } from "./analysis/reporting/edits/choices/no-untyped-throw.ts";
import type { File } from "./analysis/model/handlers/file.ts";
import { destinationOf } from "./analysis/model/handlers/where-a-throw-lands.ts";
import { isMeant, staysLocal, withholdsReason } from "./analysis/faults/no-untyped-throw/harmless-raises.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { isPlainInstance } from "./analysis/model/raising/error-classes.ts";
import { raisesIn } from "./analysis/model/raising/find-raises.ts";
import {
  carriesStack,
  isAllowedValue,
  isNonErrorBySyntax,
  verdictByType,
} from "./analysis/model/raising/is-an-error.ts";
import { eventRejectionsIn } from "./analysis/model/raising/rejects-with-event.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { MAX_ALIASES, readsOf, resolve, variableOf } from "./analysis/model/syntax/bindings.ts";
import { callsNamed } from "./analysis/model/syntax/landmarks.ts";
import {
  alternativesOf,
  callTaking,
  closest,
  consumerOf,
  dottedName,
  isCall,
  lastName,
  stringValue,
  unwrap,
  withCasts,
  type Node,
  type SourceCode,
} from "./analysis/model/syntax/nodes.ts";
import { CALLBACK_NAMES } from "./analysis/knowledge/words/function-names.ts";
import { HOLDS_CAUGHT_VALUE } from "./analysis/knowledge/words/value-names.ts";

type Options = [{ report?: Report; allow?: string[]; allowUnknown?: boolean; checkCallbacks?: boolean }];
type MessageId = "notError" | "noReason" | "unknown" | "callback" | "event" | "wrap";

/** Whether a value was caught, here or earlier, and is only being passed along. */
function isRethrown(node: Node, file: File, depth = 0): boolean {
  const { sourceCode, handlerOwnedBy } = file;
  const isCaughtBy = (owner: Node): boolean => {
    const handler = handlerOwnedBy.get(owner);
    return handler !== undefined && caughtBy(handler, sourceCode).shares.get(node) === "self";
  };
  if (closest(node, isCaughtBy)) return true;
  if (node.type === "MemberExpression") return HOLDS_CAUGHT_VALUE.test(lastName(node));
  const writes = depth < MAX_ALIASES ? (variableOf(node, sourceCode)?.references ?? []) : [];
  return writes.some(({ writeExpr }) => writeExpr && isRethrown(unwrap(writeExpr), file, depth + 1));
}

/** Whether a `throw` only jumps to a handler around it that does not look at the value. */
function isLocalJump(node: Node, file: File): boolean {
  const handler = node.type === "ThrowStatement" ? destinationOf(node, file).handler : undefined;
  return (
    handler !== undefined &&
    handler.kind !== "promise" &&
    handler.body !== undefined &&
    caughtBy(handler, file.sourceCode).shares.size === 0
  );
}

/** Whether a value is a unique object or symbol that the file tells apart by identity, which needs no stack trace. */
function isSentinel(node: Node, sourceCode: SourceCode): boolean {
  const variable = variableOf(node, sourceCode);
  if (!variable || !/^(Object|Call|New)Expression$/.test(resolve(node, sourceCode).type)) return false;
  return readsOf(variable)
    .map(consumerOf)
    .some((taker) => taker.type === "BinaryExpression" && /^[=!]==$/.test(taker.operator));
}

/** Whether a bare rejection only fills a place in the list that `Promise.allSettled` is given. */
function isPlaceholder(node: Node): boolean {
  const outer = consumerOf(node);
  if (outer.type === "ConditionalExpression" || outer.type === "LogicalExpression") return isPlaceholder(outer);
  const call = outer.type === "ArrayExpression" ? callTaking(outer) : undefined;
  return call !== undefined && dottedName(call.callee) === "Promise.allSettled";
}

/** Whether a callback's annotation shows that it is not error-first, as `(text: string) => void` does. */
function takesValueFirst(callback: TSESTree.Identifier | undefined, sourceCode: SourceCode): boolean {
  const type = callback?.typeAnnotation?.typeAnnotation;
  const first = type?.type === "TSFunctionType" ? type.params[0] : undefined;
  return first !== undefined && !/err/i.test(sourceCode.getText(first));
}

export default createFileRule<Options, MessageId>({
  name: "no-untyped-throw",
  meta: {
    type: "problem",
    docs: { description: "Disallow throwing or rejecting with a value that is not an Error" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report every such value, or only a stray one that no handler expects."),
          allow: {
            type: "array",
            items: { type: "string" },
            description: "Names of functions, classes, constants and types whose values may be thrown.",
          },
          allowUnknown: { type: "boolean", description: "Whether values of type `any` or `unknown` may be thrown." },
          checkCallbacks: { type: "boolean", description: "Whether to report a string in a callback's error slot." },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all", allow: [], allowUnknown: true, checkCallbacks: false }],
    messages: {
      notError: "This value is not an Error, so it has no stack trace. Use `new Error(…)` or a subclass.",
      noReason: "This rejects with `undefined`, which says neither what failed nor where. Pass an Error.",
      unknown: "This value may not be an Error, and then has no stack trace. Check it, or convert it with `toError`.",
      callback: "A string in a callback's error slot has no stack trace. Pass `new Error(…)`.",
      event: "This rejects with a DOM Event, which has no stack trace. Reject with `new Error(…)`.",
      ...REMEDIES,
    },
  },
  leads: { kinds: ["throws", "executors"], calls: ["reject", "withResolvers", ...CALLBACK_NAMES] },
  create(context, [{ report: wanted, allow = [], allowUnknown, checkCallbacks }]) {
    const { sourceCode } = context;

    function report(node: Node, messageId: MessageId, file: File): void {
      context.report({ node, messageId, suggest: suggestError(node, file) });
    }

    function faultOf(value: Node, file: File): MessageId | undefined {
      if (carriesStack(value, sourceCode)) return undefined;
      // A cast to Error vouches for a value whose type says nothing.
      const byType = verdictByType(withCasts(value), sourceCode);
      if (isNonErrorBySyntax(value, sourceCode) || isPlainInstance(resolve(value, sourceCode), file)) {
        const isExcused = isCall(value) ? byType === "error" : value.type === "Identifier" && isRethrown(value, file);
        return isExcused ? undefined : "notError";
      }
      if (byType === "error" || !byType || isRethrown(value, file)) return undefined;
      return byType === "other" ? "notError" : allowUnknown ? undefined : "unknown";
    }

    function checkErrorSlot({ callee, arguments: [first] }: TSESTree.CallExpression, file: File): void {
      if (!first || unwrap(callee).type !== "Identifier") return;
      const variable = variableOf(callee, sourceCode);
      if (variable?.defs[0]?.type !== "Parameter" || !isString(resolve(first, sourceCode))) return;
      if (stringValue(first) !== "" && !takesValueFirst(variable.identifiers[0], sourceCode))
        report(first, "callback", file);
    }

    return (file) => {
      const isWanted = (node: Node): boolean =>
        wanted === "all" || (runsUnattended(context, file) && !staysLocal(node, file));
      const events = new Set(eventRejectionsIn(file));
      for (const node of events) if (isWanted(callTaking(node) ?? node)) context.report({ node, messageId: "event" });
      for (const { node, value } of raisesIn(file)) {
        if (!value && !isPlaceholder(node) && isWanted(node) && (wanted === "all" || withholdsReason(node, file)))
          context.report({ node, messageId: "noReason" });
        if (!value || value.type === "SpreadElement" || events.has(value)) continue;
        for (const alternative of alternativesOf(value)) {
          const fault = faultOf(alternative, file);
          if (!fault || isAllowedValue(alternative, allow, sourceCode)) continue;
          const isStray = !isLocalJump(node, file) && !isSentinel(alternative, sourceCode) && isWanted(node);
          if (isStray && (wanted === "all" || !isMeant(alternative, file))) report(alternative, fault, file);
          break;
        }
      }
      if (checkCallbacks)
        for (const call of callsNamed(file, CALLBACK_NAMES).filter(isWanted)) checkErrorSlot(call, file);
    };
  },
});
