import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type * as TS from "typescript";
import {
  addTags,
  findMention,
  rangeOf,
  removeMention,
  typeTag,
  type Mention,
} from "./analysis/reporting/edits/doc-comments.ts";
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
import {
  staleTags,
  tagsOf,
  undeclaredErrors,
  withOverloads,
  wrongTag,
} from "./analysis/model/throws/inference/contracts.ts";
import { docCommentOf, docHostOf } from "./analysis/model/throws/program/doc-tags.ts";
import { subjectsIn } from "./analysis/model/throws/subjects/functions-that-owe-tags.ts";
import { excessOverBase } from "./analysis/model/throws/subjects/overrides-that-throw-more.ts";

type Options = [CheckedOptions & { readonly functions?: "public" | "all" }];
type MessageId = "missing" | "wrongType" | "stale" | "override" | "removeTag" | "changeType" | "typeTag" | "needsTypes";
type RuleContext = Readonly<TSESLint.RuleContext<MessageId, Options>>;

const MESSAGES = {
  missing: "Add a `@throws` tag, or catch: {{errors}}.",
  wrongType: "This is not thrown here. Change the tag to {{errors}}.",
  stale: "This `@throws` tag is stale: {{declared}} cannot be thrown here. Remove it.",
  override: "Callers of {{base}} do not expect {{errors}}. Catch it here.",
  removeTag: "Remove the tag for {{declared}}.",
  changeType: "Change the type to {{type}}.",
  typeTag: "Put {{type}} in the tag that has no type.",
};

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
  const names = missing.map(({ type }) => type.name);
  const wrong = stale.length > 0 ? wrongTag(cx, node) : undefined;

  for (const tag of stale) {
    const mention = findMention(hostOf(tag.on), tag.written, sourceCode);
    if (!mention) continue;
    const data = { declared: tag.written, type: names.join(), errors: describeErrors(missing, MESSAGES.wrongType, {}) };
    // What a person wrote may be true in a way that the analysis cannot see, so no fix changes it.
    if (tag === wrong) {
      const fix: TSESLint.ReportFixFunction = (fixer) => fixer.replaceTextRange(rangeOf(mention), names.join());
      context.report({
        loc: locOf(mention),
        messageId: "wrongType",
        data,
        suggest: [{ messageId: "changeType", data, fix }],
      });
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
  const fix: TSESLint.ReportFixFunction = (fixer) => addTags(fixer, hostOf(documented), names, sourceCode);
  const isAllExcess = names.every((one) => excess?.errors.some(({ type }) => type.name === one));
  if (isUntagged && !isAllExcess) {
    const data = { type: names.join(), errors: describeErrors(missing, MESSAGES.missing, {}) };
    const addType = names.length === 1 ? typeTag(hostOf(documented), data.type, declared, sourceCode) : undefined;
    context.report({
      loc,
      messageId: "missing",
      data,
      fix,
      suggest: addType ? [{ messageId: "typeTag", data, fix: addType }] : [],
    });
  }
  if (excess) {
    const data = { base: excess.base, errors: describeErrors(excess.errors, MESSAGES.override, { base: excess.base }) };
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
      ...MESSAGES,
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
