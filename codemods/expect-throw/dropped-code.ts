// What goes with a `fail()` or with a flag's check.
import * as t from "@babel/types";
import { nodesRunBy } from "../common/syntax/control-flow.ts";
import { isCall, soleStatement, withoutCasts } from "../common/syntax/nodes.ts";
import { contains } from "../common/syntax/ranges.ts";
import { bindingOf } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { assertionOf, bareFailOf } from "./assertions.ts";
import type { TestSite } from "./site.ts";

function operandsOf(tree: Tree, statement: t.Statement | undefined): readonly t.Node[] {
  if (!statement) return [];
  if (t.isThrowStatement(statement)) return [statement.argument];
  if (t.isIfStatement(statement)) return [statement.test, ...operandsOf(tree, soleStatement(statement.consequent))];
  return assertionOf(tree, statement)?.operands ?? bareFailOf(tree, statement)?.arguments ?? [];
}

/** Whether `name` is the flag, or an input that the try block hands to a call, as in a table of cases. */
function isOnlyQuoted({ tree, statement: { block }, first, marker }: TestSite, name: t.Identifier): boolean {
  const binding = bindingOf(tree, name);
  if (!binding) return name.name === "undefined";
  if (t.isVariableDeclaration(first) && contains(first, binding.id)) return true;
  const isPassed = (node: t.Node): boolean =>
    isCall(node) && !contains(marker, node) && node.arguments.some((item) => bindingOf(tree, item) === binding);
  return !contains(block, binding.id) && nodesRunBy(block).some(isPassed);
}

/** Whether `operand` does nothing but make a message. Even to read a property may be what the test is about. */
export function isInert(site: TestSite, operand: t.Node): boolean {
  const node = withoutCasts(operand);
  const areInert = (nodes: readonly t.Node[]): boolean => nodes.every((item) => isInert(site, item));
  if (t.isTemplateLiteral(node)) return areInert(node.expressions);
  if (t.isIdentifier(node)) return isOnlyQuoted(site, node);
  if (t.isUnaryExpression(node, { operator: "!" })) return areInert([node.argument]);
  if (t.isBinaryExpression(node)) return /^(\+|[!=]==?)$/.test(node.operator) && areInert([node.left, node.right]);
  if (!isCall(node)) return t.isLiteral(node);
  const { callee } = node;
  const makesError = t.isIdentifier(callee) && callee.name.endsWith("Error") && !bindingOf(site.tree, callee);
  return makesError && areInert(node.arguments);
}

export function dropsCode(site: TestSite): boolean {
  const { tree, statement, marker, last } = site;
  const operands = [marker, ...(last === statement ? [] : [last])].flatMap((node) => operandsOf(tree, node));
  return !operands.every((operand) => isInert(site, operand));
}
