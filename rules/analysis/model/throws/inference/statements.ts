// What running a piece of code throws, after its own try statements.
import type * as TS from "typescript";
import { isWritten } from "../arguments/may-have-changed.ts";
import { reachedAt } from "../arguments/pass-arguments.ts";
import { cached, type Context } from "../cells/context.ts";
import type { Flow } from "../cells/escapes.ts";
import { BUILT_IN_DOUBT, NOTHING, union } from "../cells/flows.ts";
import { canComplete } from "../narrowing/errors-that-reach.ts";
import { checksBrand, marksUnreachable } from "../program/unreachable-code.ts";
import { accessorFlow } from "./accessors.ts";
import { callFlow } from "./calls.ts";

/** The errors that a catch clause receives. */
export const caughtBy = cached((cx, clause: TS.CatchClause) =>
  cx.solver.cell(() => thrownBy(cx, clause.parent.tryBlock)),
);

function ofTry(cx: Context, { tryBlock, catchClause, finallyBlock }: TS.TryStatement): Flow {
  const cleanup = finallyBlock && thrownBy(cx, finallyBlock);
  if (finallyBlock && !canComplete(cx, finallyBlock)) return cleanup ?? NOTHING;
  // What a catch rethrows comes back through its variable.
  return union([thrownBy(cx, catchClause?.block ?? tryBlock), cleanup]);
}

/**
 * Whether the language itself may throw here: at a value that the types do not vouch for, at a write to an object, which
 * may be frozen or be an array's `length`, or in the arithmetic of bigints.
 */
function mayFailByItself(cx: Context, node: TS.Node): boolean {
  const { ts, checker } = cx;
  const is = (value: TS.Node, flags: TS.TypeFlags): boolean => (checker.getTypeAtLocation(value).flags & flags) !== 0;
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    return (
      is(node.expression, ts.TypeFlags.Any) || ts.isElementAccessExpression(node.expression) || isWritten(cx, node)
    );
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (/^(\/|%|\*\*|<<|>>)=?$/.test(operator) && is(node.right, ts.TypeFlags.BigIntLike)) return true;
    return (
      !/^([=!]==|=|&&|\|\||\?\?|,)$/.test(operator) &&
      [node.left, node.right].some((side) => is(side, ts.TypeFlags.Any))
    );
  }
  if (ts.isObjectBindingPattern(node)) return is(node, ts.TypeFlags.Any);
  return ts.isNonNullExpression(node) || (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type));
}

/** What the node itself throws, apart from its children. */
function ofNode(cx: Context, node: TS.Node): Flow | undefined {
  const { ts, flowOf } = cx;
  const { SyntaxKind } = ts;
  switch (node.kind) {
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
    case SyntaxKind.TaggedTemplateExpression:
      return callFlow(cx, node as TS.CallExpression, "throws");
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
    case SyntaxKind.BindingElement:
      return accessorFlow(cx, node, "throws");
    case SyntaxKind.ThrowStatement:
      return flowOf((node as TS.ThrowStatement).expression, "thrown");
    case SyntaxKind.AwaitExpression:
      return flowOf((node as TS.AwaitExpression).expression, "awaited");
    case SyntaxKind.SpreadElement:
      return flowOf((node as TS.SpreadElement).expression, "iterated");
    case SyntaxKind.ForOfStatement: {
      const { expression, awaitModifier } = node as TS.ForOfStatement;
      return union([flowOf(expression, "iterated"), awaitModifier && flowOf(expression, "elements")]);
    }
    case SyntaxKind.YieldExpression: {
      const { expression, asteriskToken } = node as TS.YieldExpression;
      // Whoever drives a generator can throw into it.
      return expression && asteriskToken ? flowOf(expression, "iterated") : cx.unknown;
    }
    case SyntaxKind.VariableDeclaration: {
      const { name, initializer, parent } = node as TS.VariableDeclaration;
      if (parent.flags & ts.NodeFlags.Using) return cx.unknown;
      return initializer && ts.isArrayBindingPattern(name) ? flowOf(initializer, "iterated") : undefined;
    }
    default:
      return undefined;
  }
}

export function thrownBy(cx: Context, root: TS.Node): Flow {
  const { ts } = cx;
  const flows: (Flow | undefined)[] = [];
  const pending = [root];
  const schedule = (child: TS.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind <= ts.SyntaxKind.LastToken || ts.isFunctionLike(node) || ts.isClassLike(node)) continue;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) continue;
    if (ts.isTryStatement(node)) {
      flows.push(ofTry(cx, node));
    } else if (
      ts.isIfStatement(node) ? checksBrand(cx, node) : ts.isThrowStatement(node) && marksUnreachable(cx, node)
    ) {
      flows.push(cx.unknown);
    } else if (ts.isBlock(node) || ts.isDefaultClause(node)) {
      for (const statement of node.statements) {
        if (marksUnreachable(cx, statement)) {
          flows.push(cx.unknown);
          break;
        }
        schedule(statement);
        if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement)) break;
      }
    } else {
      const flow = ofNode(cx, node);
      if (flow) flows.push(reachedAt(cx, node, flow));
      if (cx.exhaustive === cx && mayFailByItself(cx, node)) flows.push(BUILT_IN_DOUBT);
      ts.forEachChild(node, schedule);
    }
  }
  // In source order, so that a report names the first place where an error arises.
  return union(flows.reverse());
}
