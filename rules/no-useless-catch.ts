import { REMEDIES, suggestRemoval } from "./analysis/reporting/edits/choices/no-useless-catch.ts";
import { removeCatch } from "./analysis/reporting/edits/remove-catch.ts";
import type { Handler } from "./analysis/model/handlers/handler.ts";
import { runsUnattended } from "./analysis/model/environment/is-production-code.ts";
import { createFileRule } from "./analysis/reporting/create-rule.ts";
import { reportOption, type Report } from "./analysis/reporting/report-option.ts";
import { headOf, nounFor } from "./analysis/reporting/describe-handler.ts";
import { variableOf } from "./analysis/model/syntax/bindings.ts";
import {
  closest,
  contains,
  descendants,
  rootOf,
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

/** Whether a rejection that a catch clause returns goes where a throw would: out of an async function, past no `catch`. */
function returnsAsItThrows(clause: Node): boolean {
  const isCaughtBy = (outer: Node): boolean =>
    outer.type === "TryStatement" && outer.handler !== null && contains(outer.block, clause);
  const fn = closest(clause, (outer) => isFunction(outer) || isCaughtBy(outer));
  return isFunction(fn) && fn.async && !fn.generator;
}

/** The value that a handler's only statement fails with. */
function raisedBy(step: Node, { kind, site, wrapper }: Handler, sourceCode: SourceCode): Node | undefined {
  if (step.type === "ThrowStatement") return step.argument;
  const result = step.type === "ReturnStatement" ? step.argument : step;
  if (!result) return undefined;
  if (wrapper === "withRethrow") return result;
  // Anywhere else, `Promise.reject` may be there to turn a throw into a rejection.
  const isSame = kind === "promise" || (kind === "catch" && step.type === "ReturnStatement" && returnsAsItThrows(site));
  const call = isSame ? unwrapAwait(result) : undefined;
  if (call?.type !== "CallExpression" || dottedName(call.callee) !== "Promise.reject") return undefined;
  // Another library's `Promise` may do more, which the fix of a catch clause would drop.
  return kind === "catch" && variableOf(rootOf(call), sourceCode) ? undefined : call.arguments[0];
}

function onlyRethrows(handler: Handler, sourceCode: SourceCode): boolean {
  const { kind, parameter, body, filtered } = handler;
  // A callback or a listener that throws turns a quiet failure into a loud one.
  if (!body || filtered || parameter?.type !== "Identifier" || !/^(catch|promise|wrapper)$/.test(kind)) return false;
  const [step] = stepsOf(body);
  const raised = step && raisedBy(step, handler, sourceCode);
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

export default createFileRule<[{ report?: Report }], "useless" | keyof typeof REMEDIES>({
  name: "no-useless-catch",
  meta: {
    type: "suggestion",
    docs: { description: "Disallow error handlers that only rethrow" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: reportOption("Whether to report in every file, or to leave out tests, scripts and examples."),
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "all" }],
    messages: {
      useless: "This {{handler}} only rethrows. Remove it, or add context with `new Error(…, { cause })`.",
      ...REMEDIES,
    },
  },
  leads: { kinds: ["handlers"] },
  create(context, [{ report }]) {
    const { sourceCode } = context;
    return (file) => {
      // A named function may handle several sites, and is still one mistake.
      const seen = new Set<Node | undefined>();
      for (const handler of file.handlers) {
        const { site, body } = handler;
        if (!onlyRethrows(handler, sourceCode) || seen.has(body) || marksOptionalModule(handler, sourceCode)) continue;
        if (report === "harmful" && !runsUnattended(context, file)) return;
        seen.add(body);
        context.report({
          loc: headOf(handler, sourceCode),
          messageId: "useless",
          data: { handler: nounFor(handler) },
          fix: site.type === "CatchClause" ? removeCatch(site, sourceCode) : null,
          suggest: suggestRemoval(handler, file),
        });
      }
    };
  },
});
