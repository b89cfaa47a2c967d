import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type * as TS from "typescript";
import { addTags, findMention, rangeOf, removeMention, type Mention } from "./analysis/edits/doc-comments.ts";
import {
  CHECKED_MESSAGES,
  CHECKED_OPTIONS,
  isWritten,
  whenTyped,
  type CheckedFile,
  type CheckedOptions,
} from "./analysis/reporting/checked-rule.ts";
import { createRule } from "./analysis/reporting/create-rule.ts";
import { describeErrors } from "./analysis/reporting/describe-errors.ts";
import { staleTags, tagsOf, undeclaredErrors, withOverloads, wrongTag } from "./analysis/throws/inference/contracts.ts";
import { docCommentOf, docHostOf } from "./analysis/throws/program/doc-tags.ts";
import { displayName } from "./analysis/throws/program/syntax.ts";
import { subjectsIn } from "./analysis/throws/subjects/functions-that-owe-tags.ts";
import { excessOverBase } from "./analysis/throws/subjects/overrides-that-throw-more.ts";

type Options = [CheckedOptions & { readonly functions?: "public" | "all" }];
type MessageId = "missing" | "wrongType" | "stale" | "override" | "removeTag" | "needsTypes";
type RuleContext = Readonly<TSESLint.RuleContext<MessageId, Options>>;

/** A short place to underline: the function's name, or else its first token. */
function headOf(host: TSESTree.Node, { sourceCode }: RuleContext): TSESTree.SourceLocation {
  const named = host.type === "VariableDeclaration" ? host.declarations[0] : host;
  const name = ("key" in named && named.key) || ("id" in named && named.id);
  return (name || (sourceCode.getFirstToken(host) ?? host)).loc;
}

function checkFunction(context: RuleContext, { cx, services }: CheckedFile, node: TS.Node, owesTags: boolean): void {
  const { sourceCode } = context;
  const excess = excessOverBase(cx, node);
  const missing = owesTags ? undeclaredErrors(cx, node) : [];
  const stale = owesTags ? staleTags(cx, node) : [];
  if (!excess && missing.length + stale.length === 0) return;

  const hostOf = (declaration: TS.Node): TSESTree.Node =>
    services.tsNodeToESTreeNodeMap.get(docHostOf(cx.ts, declaration));
  if (!isWritten(hostOf(node), sourceCode)) return;
  const locOf = (mention: Mention): TSESTree.SourceLocation => {
    const [start, end] = rangeOf(mention);
    return { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) };
  };
  const name = displayName(cx.ts, node) ?? "This function";
  const names = missing.map(({ type }) => type.name);
  const wrong = stale.length > 0 ? wrongTag(cx, node) : undefined;

  for (const tag of stale) {
    const mention = findMention(hostOf(tag.on), tag.written, sourceCode);
    if (!mention) continue;
    const data = { name, declared: tag.written, errors: describeErrors(missing) };
    if (tag === wrong) {
      const fix: TSESLint.ReportFixFunction = (fixer) => fixer.replaceTextRange(rangeOf(mention), names.join());
      context.report({ loc: locOf(mention), messageId: "wrongType", data, fix });
    } else {
      const fix: TSESLint.ReportFixFunction = (fixer) => removeMention(fixer, mention, sourceCode);
      context.report({
        loc: locOf(mention),
        messageId: "stale",
        data,
        suggest: [{ messageId: "removeTag", data, fix }],
      });
    }
  }

  // Callers see an overload's comment, never the implementation's.
  const overloads = withOverloads(cx, node);
  const documented =
    overloads.slice(0, -1).find((one) => docCommentOf(cx.ts, one) !== undefined) ?? overloads[0] ?? node;
  const loc = headOf(hostOf(node), context);
  const isUntagged = missing.length > 0 && !wrong;
  const declared = tagsOf(cx, node).map(({ written }) => written);
  const fix: TSESLint.ReportFixFunction = (fixer) =>
    addTags(fixer, hostOf(documented), { names, declared }, sourceCode);
  const isAllExcess = names.every((one) => excess?.errors.some(({ type }) => type.name === one));
  if (isUntagged && !isAllExcess) {
    context.report({ loc, messageId: "missing", data: { name, errors: describeErrors(missing) }, fix });
  }
  if (excess) {
    const data = { name, base: excess.base, errors: describeErrors(excess.errors) };
    context.report({ loc, messageId: "override", data, fix: isUntagged && isAllExcess ? fix : null });
  }
}

export default createRule<Options, MessageId>({
  name: "declare-throws",
  meta: {
    type: "problem",
    docs: { description: "Require `@throws` tags that match what a function throws", requiresTypeChecking: true },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        additionalProperties: false,
        properties: {
          functions: {
            type: "string",
            enum: ["public", "all"],
            description: "Which functions need tags: exported functions and public methods, or all that have a name.",
          },
          ...CHECKED_OPTIONS,
        },
      },
    ],
    defaultOptions: [{ functions: "public", unchecked: [], throwers: [] }],
    messages: {
      missing: "{{name}} is missing a `@throws` tag for {{errors}}. Declare the error, or catch it.",
      wrongType: "{{name}} declares the wrong type: it cannot throw {{declared}}, but it can throw {{errors}}.",
      stale: "This `@throws` tag is stale: {{name}} cannot throw {{declared}}. Remove it.",
      override:
        "{{name}} overrides {{base}} but throws more, which its callers do not expect: {{errors}}. Catch the error, or declare it on the base.",
      removeTag: "Remove the tag for {{declared}}.",
      ...CHECKED_MESSAGES,
    },
  },
  create(context, [options]) {
    return whenTyped(context, options, (checked) => {
      for (const { node, isPublic } of subjectsIn(checked.cx, checked.file)) {
        checkFunction(context, checked, node, isPublic || options.functions === "all");
      }
    });
  },
});
