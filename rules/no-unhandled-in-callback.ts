import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { suggestWrapper } from "./analysis/reporting/edits/choices/no-unhandled-in-callback.ts";
import {
  CHECKED_MESSAGES,
  CHECKED_OPTIONS,
  isWritten,
  whenTyped,
  type CheckedFile,
  type CheckedOptions,
} from "./analysis/reporting/checked-rule.ts";
import { claims } from "./analysis/reporting/already-reported.ts";
import { createRule } from "./analysis/reporting/create-rule.ts";
import { describeErrors } from "./analysis/reporting/describe-errors.ts";
import { isFunction, unwrap } from "./analysis/model/syntax/nodes.ts";
import { checkedErrors } from "./analysis/model/throws/inference/contracts.ts";
import { knownErrors } from "./analysis/model/throws/cells/flows.ts";
import {
  detachedCallbacksIn,
  onlyRethrows,
  type Detached,
  type DetachedKind,
} from "./analysis/model/throws/subjects/callbacks-with-no-caller.ts";

type Options = [CheckedOptions];
type MessageId = DetachedKind | "wrap" | "needsTypes";
type RuleContext = Readonly<TSESLint.RuleContext<MessageId, Options>>;

const MESSAGES = {
  timer: "Nothing catches {{errors}}. Catch it inside.",
  listener: "Nothing catches {{errors}}. Catch it inside.",
  forEach: "`forEach` leaves unhandled {{errors}}. Await in a loop.",
  executor: "The promise never settles after {{errors}}. Call `reject`.",
  wrap: "Wrap it in `{{wrapper}}`.",
};

/** A short place to underline: an inline function up to its body, or else the whole argument. */
function headOf(callback: TSESTree.Node, { sourceCode }: RuleContext): TSESTree.SourceLocation {
  const last = isFunction(callback) ? sourceCode.getTokenBefore(callback.body) : null;
  return { start: callback.loc.start, end: (last ?? callback).loc.end };
}

/** Gives the callback, if it was reported. */
function checkCallback(
  context: RuleContext,
  checked: CheckedFile,
  { kind, callback }: Detached,
): TSESTree.Node | undefined {
  const { cx, services } = checked;
  if (onlyRethrows(cx, callback)) return undefined;
  // `forEach` passes a plain throw on to its caller, and `new Promise` turns one into a rejection.
  const thrown = kind === "timer" || kind === "listener" ? knownErrors(cx.flowOf(callback, "throws")()) : [];
  const rejected = checkedErrors(cx, knownErrors(cx.flowOf(callback, "rejects")()));
  const errors = checkedErrors(cx, [...thrown, ...rejected]);
  if (errors.length === 0) return undefined;

  const node = services.tsNodeToESTreeNodeMap.get(callback);
  if (!isWritten(node, context.sourceCode)) return undefined;
  const wrapper = rejected.length > 0 ? "withCatchAsync" : "withCatch";
  const data = { errors: describeErrors(errors, MESSAGES[kind], {}) };
  context.report({
    loc: headOf(node, context),
    messageId: kind,
    data,
    suggest: suggestWrapper(kind, node, wrapper, checked, context),
  });
  return unwrap(node);
}

export default createRule<Options, MessageId>({
  name: "no-unhandled-in-callback",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow known errors from escaping a callback that has no caller to catch them",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [{ type: "object", additionalProperties: false, properties: CHECKED_OPTIONS }],
    defaultOptions: [{ unchecked: [], throwers: [] }],
    messages: {
      ...MESSAGES,
      ...CHECKED_MESSAGES,
    },
  },
  create(context, [options]) {
    return whenTyped(context, options, (checked) => {
      for (const detached of detachedCallbacksIn(checked.cx, checked.file)) {
        const reported = checkCallback(context, checked, detached);
        if (reported) claims.add(reported);
      }
    });
  },
});
