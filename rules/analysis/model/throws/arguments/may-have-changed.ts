// Whether a variable, or the object in it, may have changed since it was given its value.
import type * as TS from "typescript";
import { cached, type Context } from "../cells/context.ts";
import { isConstant, referencesTo } from "../program/declarations.ts";
import { holderOf, isAssignment } from "../program/compiler-nodes.ts";

export type Variable = TS.VariableDeclaration | TS.ParameterDeclaration | TS.BindingElement;

const MAX_NODES_BETWEEN = 100;

function changesOperand({ ts }: Context, node: TS.Node): boolean {
  if (!ts.isPrefixUnaryExpression(node)) return ts.isPostfixUnaryExpression(node) || ts.isDeleteExpression(node);
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

export function isWritten(cx: Context, node: TS.Node): boolean {
  const { ts } = cx;
  const holder = holderOf(ts, node);
  if (isAssignment(ts, holder)) return node.end <= holder.left.end;
  if (ts.isForOfStatement(holder) || ts.isForInStatement(holder)) return node.end <= holder.initializer.end;
  if (changesOperand(cx, holder)) return true;
  const mayBePattern =
    ts.isArrayLiteralExpression(holder) ||
    ts.isObjectLiteralExpression(holder) ||
    ts.isObjectLiteralElement(holder) ||
    ts.isSpreadElement(holder);
  return mayBePattern && isWritten(cx, holder);
}

export const isReassigned = cached(
  (cx, variable: Variable) =>
    !isConstant(cx.ts, variable) && referencesTo(cx, variable, (name) => isWritten(cx, name)).length > 0,
);

function onlyReads(cx: Context, name: TS.Identifier): boolean {
  const { ts } = cx;
  const holder = holderOf(ts, name);
  if (ts.isPropertyAccessExpression(holder)) {
    const user = holderOf(ts, holder);
    return !isWritten(cx, holder) && !(ts.isCallExpression(user) && holder.end <= user.expression.end);
  }
  if (ts.isVariableDeclaration(holder)) return ts.isObjectBindingPattern(holder.name);
  if (ts.isBinaryExpression(holder)) return /^[!=]==?$/.test(holder.operatorToken.getText());
  return ts.isPrefixUnaryExpression(holder) || ts.isIfStatement(holder) || ts.isSpreadAssignment(holder);
}

const possibleChanges = cached((cx, variable: Variable) => referencesTo(cx, variable, (name) => !onlyReads(cx, name)));

/** Whether the object in a variable may have been written to, or handed to other code, by the time of `use`. */
export function mayHaveChanged(cx: Context, variable: Variable, use: TS.Node): boolean {
  const { ts } = cx;
  const owner = ts.findAncestor(variable, ts.isFunctionLike);
  const runsInOrder = (node: TS.Node): boolean =>
    ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isIterationStatement(outer, false)) === owner;
  const statement = ts.findAncestor(use, ts.isStatement) ?? use;
  const isLater = (change: TS.Node): boolean => change.pos >= statement.end && runsInOrder(change) && runsInOrder(use);
  return (
    !owner || possibleChanges(cx, variable).some((change) => (change === use ? !runsInOrder(use) : !isLater(change)))
  );
}

/** Whether nothing that could change a value runs from the start of `test` until `use`. */
export function followsAtOnce(cx: Context, test: TS.Node, use: TS.Node): boolean {
  const { ts } = cx;
  const mayChange = (node: TS.Node): boolean =>
    ts.isCallOrNewExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    isAssignment(ts, node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    changesOperand(cx, node);
  const pending = [ts.findAncestor(use, ({ pos }) => pos <= test.pos) ?? use];
  for (const node of pending) {
    if (pending.length > MAX_NODES_BETWEEN) return false;
    if (node.pos >= test.pos && (ts.isIterationStatement(node, false) || (node.end <= use.pos && mayChange(node))))
      return false;
    ts.forEachChild(node, (child) => void (child.end > test.pos && child.pos < use.pos && pending.push(child)));
  }
  return true;
}
