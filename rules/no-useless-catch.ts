import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { removeCatch } from "./analysis/reporting/edits/remove-catch.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { headOf, nounFor } from "./analysis/reporting/describe-handler.ts";
import {
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  stepsOf,
  unwrap,
  unwrapAwait,
  type Node,
  type SourceCode,
} from "./analysis/model/syntax/nodes.ts";

/** The value that a handler's only statement fails with. */
function raisedBy(step: Node, { kind, wrapper }: Handler): Node | undefined {
  if (step.type === "ThrowStatement") return step.argument;
  const result = step.type === "ReturnStatement" ? step.argument : step;
  if (!result) return undefined;
  if (wrapper === "withRethrow") return result;
  // Anywhere else, `Promise.reject` may be there to turn a throw into a rejection.
  const call = kind === "promise" ? unwrapAwait(result) : undefined;
  return call?.type === "CallExpression" && dottedName(call.callee) === "Promise.reject"
    ? call.arguments[0]
    : undefined;
}

function onlyRethrows(handler: Handler): boolean {
  const { kind, parameter, body, filtered } = handler;
  // A callback or a listener that throws turns a quiet failure into a loud one.
  if (!body || filtered || parameter?.type !== "Identifier" || !/^(catch|promise|wrapper)$/.test(kind)) return false;
  const [step] = stepsOf(body);
  const raised = step && raisedBy(step, handler);
  return raised !== undefined && unwrap(raised).type === "Identifier" && lastName(raised) === parameter.name;
}

/** Bundlers take a module that is loaded in a `try` for optional, so a commented one may be there for them. */
function marksOptionalModule({ site, guarded }: Handler, sourceCode: SourceCode): boolean {
  if (site.type !== "CatchClause" || !guarded) return false;
  const comments = [...sourceCode.getCommentsBefore(site.parent), ...sourceCode.getCommentsInside(site.parent)];
  const loads = (node: Node): boolean =>
    node.type === "ImportExpression" || (isCall(node) && dottedName(node.callee) === "require");
  return comments.length > 0 && descendants(guarded, sourceCode).some(loads);
}

/** The text that can go from a `.catch(f)`, a `.then(g, f)` or a wrapper that returns a function. */
function removal(
  { kind, site, given, wrapper, seesRejections }: Handler,
  sourceCode: SourceCode,
): TSESLint.ReportFixFunction | undefined {
  if (site.type !== "CallExpression" || !given) return undefined;
  const [first] = site.arguments;
  const callee = unwrap(site.callee);
  const ranges: TSESTree.Range[] = [];
  if (kind === "wrapper") {
    const isSame = isFunction(first) && first.async === seesRejections && wrapper !== "attempt";
    // A function cannot stand everywhere that a call can.
    if (
      !isSame ||
      !/^(VariableDeclarator|Property|CallExpression)$/.test(site.parent.type) ||
      (site.parent.type === "CallExpression" && site.parent.callee === site)
    )
      return undefined;
    ranges.push([site.range[0], first.range[0]], [first.range[1], site.range[1]]);
  } else if (first && first !== given) {
    const comma = sourceCode.getTokenAfter(first, ({ value }) => value === ",");
    if (comma) ranges.push([comma.range[0], site.range[1] - 1]);
  } else if (callee.type === "MemberExpression" && !callee.computed) {
    const end = sourceCode.getTokenBefore(callee.property, { skip: 1 });
    if (end) ranges.push([end.range[1], site.range[1]]);
  }
  const losesComment = sourceCode
    .getCommentsInside(site)
    .some(({ range: [at] }) => ranges.some(([from, to]) => from <= at && at < to));
  return ranges.length === 0 || losesComment ? undefined : (fixer) => ranges.map((range) => fixer.removeRange(range));
}

export default createFileRule({
  name: "no-useless-catch",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow error handlers that only rethrow" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      useless: "This {{handler}} only rethrows. Remove it, or add context with `new Error(…, { cause })`.",
      remove: "Remove the handler.",
    },
  },
  leads: { kinds: ["handlers"] },
  create(context) {
    const { sourceCode } = context;
    return (file) => {
      // A named function may handle several sites, and is still one mistake.
      const seen = new Set<Node | undefined>();
      for (const handler of file.handlers) {
        const { site, body } = handler;
        if (!onlyRethrows(handler) || seen.has(body) || marksOptionalModule(handler, sourceCode)) continue;
        seen.add(body);
        // Without its `.catch` a promise settles a tick sooner, so that edit is only suggested.
        const remove = removal(handler, sourceCode);
        context.report({
          loc: headOf(handler, sourceCode),
          messageId: "useless",
          data: { handler: nounFor(handler) },
          fix: site.type === "CatchClause" ? removeCatch(site, sourceCode) : null,
          suggest: remove ? [{ messageId: "remove", fix: remove }] : [],
        });
      }
    };
  },
});
