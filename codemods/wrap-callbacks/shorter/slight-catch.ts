// A catch that says so little that a name for it would say no more.
import * as t from "@babel/types";
import { formattedLines } from "../../common/output/formatted-lines.ts";
import { namesAlong, statementsOf, withoutCasts } from "../../common/syntax/nodes.ts";
import { bindingOf, usesOfCaught } from "../../common/syntax/scope.ts";
import type { CallbackSite } from "../site.ts";

function withoutBareReturn(statements: readonly t.Statement[]): t.Statement[] {
  return statements.filter((node) => !t.isReturnStatement(node) || node.argument);
}

/** Whether its code is one line, as it is written or as a formatter would have it. */
export function isOneLine({ tree, statement: { handler } }: CallbackSite): boolean {
  const [only, ...others] = withoutBareReturn(handler.body.body);
  if (!only || others.length > 0) return !only;
  return only.loc?.start.line === only.loc?.end.line || !!formattedLines(tree.path, tree.textOf(only))?.includes(1);
}

/** Whether it does nothing but throw the error, reject with it, or hand it to a callback that it was given. */
export function onlyPassesOn({ tree, statement: { handler } }: CallbackSite): boolean {
  const uses: readonly t.Node[] = usesOfCaught(tree, handler);
  const isError = (node: t.Node): boolean => uses.includes(withoutCasts(node));
  const passesOn = (node: t.Statement): boolean => {
    if (t.isThrowStatement(node)) return isError(node.argument);
    if (t.isIfStatement(node)) return [node.consequent, node.alternate].every((branch) => !branch || allPassOn(branch));
    const call = t.isExpressionStatement(node)
      ? node.expression
      : t.isReturnStatement(node)
        ? node.argument
        : undefined;
    if (!t.isCallExpression(call) && !t.isOptionalCallExpression(call)) return false;
    const isWayOut =
      namesAlong(call.callee).join(".") === "Promise.reject" || bindingOf(tree, call.callee)?.kind === "parameter";
    return (
      isWayOut && call.arguments.some(isError) && call.arguments.every((item) => isError(item) || t.isNullLiteral(item))
    );
  };
  const allPassOn = (block: t.Statement): boolean => withoutBareReturn(statementsOf(block)).every(passesOn);
  return uses.length > 0 && allPassOn(handler.body);
}
