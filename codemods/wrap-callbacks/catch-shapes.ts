// The kinds of catch clause that a more specific wrapper stands for exactly.
import * as t from "@babel/types";
import { bodyOf, returning, type Body } from "../common/output/function-body.ts";
import { keep, type Part } from "../common/output/rewrite.ts";
import { alwaysExits, awaits } from "../common/syntax/control-flow.ts";
import { keyName, soleStatement, statementsOf } from "../common/syntax/nodes.ts";
import { endOf, startOf } from "../common/syntax/ranges.ts";
import { isGlobal } from "../common/syntax/scope.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { isSettledClass } from "./error-class.ts";
import { BUILT_IN_ERRORS, isConstant } from "./values.ts";

function isCaught(node: t.Node | null | undefined, { param }: t.CatchClause): boolean {
  return t.isIdentifier(param) && t.isIdentifier(node, { name: param.name });
}

/** The value of `catch { return constant }`. */
export function fallbackOf(tree: Tree, handler: t.CatchClause): Part | undefined {
  const statement = soleStatement(handler.body);
  if (handler.param && !t.isIdentifier(handler.param)) return undefined;
  if (!t.isReturnStatement(statement) || !statement.argument) return undefined;
  return isConstant(tree, statement.argument) ? keep(statement.argument) : undefined;
}

/**
 * The new error of `catch (e) { throw new Error(…, { cause: e }) }`, as a function body. Only a built-in class is sure
 * to store the cause; where one did not, `withRethrow` would add it.
 */
export function translationOf(tree: Tree, handler: t.CatchClause, dedent: number): Body | undefined {
  const statement = soleStatement(handler.body);
  if (!t.isThrowStatement(statement) || !t.isNewExpression(statement.argument) || awaits(handler)) return undefined;
  const {
    callee,
    arguments: [message, options],
  } = statement.argument;
  if (!isGlobal(tree, callee, BUILT_IN_ERRORS) || t.isSpreadElement(message)) return undefined;
  const setsCause = (item: t.Node): boolean =>
    t.isObjectProperty(item) && keyName(item.key, item.computed) === "cause" && isCaught(item.value, handler);
  if (!t.isObjectExpression(options) || !options.properties.some(setsCause)) return undefined;

  const value = startOf(statement) + (tree.matchAt(/throw\s*/y, startOf(statement)) ?? "").length;
  return returning(tree, handler.body, statement.argument, value, dedent);
}

/** A catch that handles one class and rethrows the rest. */
export interface Filtered {
  readonly errorClass: t.Node;
  /** The code that runs for that class. */
  readonly handled: readonly t.Statement[];
  readonly body: Body;
}

export function filteredOf(tree: Tree, handler: t.CatchClause, dedent: number): Filtered | undefined {
  const [first, ...rest] = handler.body.body;
  if (!t.isIfStatement(first)) return undefined;
  const isNegated = t.isUnaryExpression(first.test, { operator: "!" });
  const test = t.isUnaryExpression(first.test, { operator: "!" }) ? first.test.argument : first.test;
  if (!t.isBinaryExpression(test, { operator: "instanceof" }) || !isCaught(test.left, handler)) return undefined;
  if (!isSettledClass(tree, test.right)) return undefined;
  const errorClass = test.right;
  const rethrows = (node: t.Statement | null | undefined): boolean => {
    const statement = node && soleStatement(node);
    return t.isThrowStatement(statement) && isCaught(statement.argument, handler);
  };

  if (isNegated) {
    const [next] = rest;
    if (!next || first.alternate || !rethrows(first.consequent)) return undefined;
    const indent = tree.matchAt(/\s*/y, startOf(handler.body) + 1) ?? "";
    const remainder = endOf(first) + (tree.matchAt(/\s*/y, endOf(first)) ?? "").length;
    const opening = keep({ start: startOf(handler.body), end: startOf(handler.body) + 1 + indent.length }, dedent);
    const braced = [opening, keep({ start: remainder, end: endOf(handler.body) }, dedent)];
    const hasComments = tree.commentsIn(handler.body).length > 0;
    const step = Math.max(0, tree.indentOf(next).length - tree.indentOf(handler.body, "end").length);
    const alone = rest.length === 1 && !hasComments ? bodyOf(tree, next, dedent + step) : undefined;
    return { errorClass, handled: rest, body: { ...alone, braced } };
  }

  const { consequent, alternate } = first;
  const rethrowsOthers = alternate
    ? rest.length === 0 && rethrows(alternate)
    : rest.length === 1 && rethrows(rest[0]) && alwaysExits(consequent);
  if (!rethrowsOthers || statementsOf(consequent).length === 0) return undefined;
  const step = Math.max(0, tree.indentOf(first).length - tree.indentOf(handler.body, "end").length);
  return { errorClass, handled: [consequent], body: bodyOf(tree, consequent, dedent + step) };
}
