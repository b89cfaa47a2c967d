import { createFileRule } from "./analysis/reporting/create-rule.ts";
import {
  callTaking,
  closest,
  contains,
  isFunction,
  stepsOf,
  withCasts,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "./analysis/model/syntax/nodes.ts";

/** Whether a function is passed to a call, as an argument or a property of one, or is a JSX attribute. */
function isCallback(fn: FunctionNode): boolean {
  let value = withCasts(fn);
  while (
    value.parent?.type === "Property" &&
    value.parent.value === value &&
    value.parent.kind === "init" &&
    value.parent.parent.type === "ObjectExpression"
  ) {
    value = withCasts(value.parent.parent);
  }
  return callTaking(value) !== undefined || value.parent?.parent?.type === "JSXAttribute";
}

/** Whether the codemod is told to keep the site, or the whole file, as it is. */
function isIgnored(statement: Node, sourceCode: SourceCode): boolean {
  return sourceCode.getAllComments().some((comment) => {
    if (!/^[\s*]*exception-hygiene-ignore\b/.test(comment.value)) return false;
    const next = sourceCode.getTokenAfter(comment);
    const isMarked = (node: Node): boolean =>
      node.range[0] === next?.range[0] || node.loc.start.line === comment.loc.start.line;
    const isAtTop = sourceCode.getTokenBefore(comment) === null;
    return isAtTop || contains(statement, comment) || isMarked(statement) || closest(statement, isMarked) !== undefined;
  });
}

export default createFileRule({
  name: "prefer-wrapper",
  meta: {
    type: "suggestion",
    docs: { description: "Prefer a runtime wrapper to a callback whose whole body is one try/catch" },
    schema: [],
    messages: {
      wrap: "`observeErrors` cannot see the errors of this try/catch. Use `{{wrapper}}`, or run the codemod.",
    },
  },
  leads: { kinds: ["tries"] },
  create(context) {
    const { sourceCode } = context;
    return (file) => {
      for (const statement of file.tries) {
        const block = statement.parent;
        const fn = block.parent;
        if (!statement.handler || statement.finalizer || !isFunction(fn) || stepsOf(block).length !== 1) continue;
        if (fn.generator || !isCallback(fn) || isIgnored(statement, sourceCode)) continue;
        context.report({
          node: sourceCode.getFirstToken(statement) ?? statement,
          messageId: "wrap",
          data: { wrapper: fn.async ? "withCatchAsync" : "withCatch" },
        });
      }
    };
  },
});
