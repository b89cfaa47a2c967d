import * as t from "@babel/types";
import { childrenOf, isFunctionBoundary, isUsing, ownNodes } from "./nodes.ts";
import { remembered, type Tree } from "./tree.ts";

export const nodesRunBy = remembered((root: t.Node): readonly t.Node[] => ownNodes(root));

export function returnsIn(block: t.Node): t.ReturnStatement[] {
  return nodesRunBy(block).filter((node) => t.isReturnStatement(node));
}

export function returnedValuesIn(block: t.Node): t.Expression[] {
  return returnsIn(block).flatMap(({ argument }) => argument ?? []);
}

export function isAwait(node: t.Node): boolean {
  return (
    t.isAwaitExpression(node) ||
    t.isForOfStatement(node, { await: true }) ||
    t.isVariableDeclaration(node, { kind: "await using" })
  );
}

export function awaits(block: t.Node): boolean {
  return nodesRunBy(block).some(isAwait);
}

/** Whether `node` cannot run to its end without an await. */
export function alwaysAwaits(node: t.Node): boolean {
  if (isAwait(node)) return true;
  if (t.isIfStatement(node) || t.isConditionalExpression(node)) {
    const { test, consequent, alternate } = node;
    return alwaysAwaits(test) || (alwaysAwaits(consequent) && !!alternate && alwaysAwaits(alternate));
  }
  if (t.isLogicalExpression(node)) return alwaysAwaits(node.left);
  if (t.isAssignmentExpression(node) && /^(&&|\|\||\?\?)=/.test(node.operator)) return false;
  if (t.isTryStatement(node)) return alwaysAwaits(node.block);
  if (t.isForXStatement(node)) return alwaysAwaits(node.right);
  if (t.isOptionalCallExpression(node)) return alwaysAwaits(node.callee);
  if (t.isOptionalMemberExpression(node)) return alwaysAwaits(node.object);
  if (t.isSwitchStatement(node)) return alwaysAwaits(node.discriminant);
  if (t.isLoop(node) || t.isLabeledStatement(node) || t.isAssignmentPattern(node)) return false;
  return !isFunctionBoundary(node) && childrenOf(node).some(alwaysAwaits);
}

/** Whether a `break` or `continue` in `block` goes to a statement outside it. */
export function jumpsOutOf(tree: Tree, block: t.Node): boolean {
  return nodesRunBy(block).some((jump) => {
    if (!t.isBreakStatement(jump) && !t.isContinueStatement(jump)) return false;
    return !tree.ancestorsOf(jump, block).some((target) => {
      if (jump.label) return t.isLabeledStatement(target) && target.label.name === jump.label.name;
      return t.isLoop(target) || (t.isSwitchStatement(target) && t.isBreakStatement(jump));
    });
  });
}

/** Whether every path through `statement` ends in `return` or `throw`. It errs towards no. */
export function alwaysExits(statement: t.Statement | null | undefined): boolean {
  if (t.isBlockStatement(statement)) return statement.body.some(alwaysExits);
  if (t.isIfStatement(statement)) return alwaysExits(statement.consequent) && alwaysExits(statement.alternate);
  if (t.isTryStatement(statement)) {
    return alwaysExits(statement.block) && (!statement.handler || alwaysExits(statement.handler.body));
  }
  return t.isReturnStatement(statement) || t.isThrowStatement(statement);
}

/** Whether the function returns undefined as soon as `node` has run to its end. */
export function endsFunction(tree: Tree, node: t.Node): boolean {
  const parent = tree.parentOf(node);
  if (t.isFunction(parent)) return true;
  if (t.isBlockStatement(parent)) return parent.body.at(-1) === node && endsFunction(tree, parent);
  if (t.isTryStatement(parent)) return parent.finalizer !== node && endsFunction(tree, parent);
  return (t.isIfStatement(parent) || t.isCatchClause(parent)) && endsFunction(tree, parent);
}

const disposes = remembered((block: t.BlockStatement): boolean => block.body.some(isUsing));

/** Whether a `try` or `using` between `node` and its function would notice an added `await`. */
export function isGuarded(tree: Tree, node: t.Node, owner: t.Function): boolean {
  return tree.ancestorsOf(node, owner).some((outer) => {
    if (t.isForOfStatement(outer)) return true; // Leaving the loop closes its iterator.
    if (t.isForStatement(outer)) return !!outer.init && isUsing(outer.init);
    return t.isTryStatement(outer) || (t.isBlockStatement(outer) && disposes(outer));
  });
}
