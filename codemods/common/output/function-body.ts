import * as t from "@babel/types";
import { soleStatement, statementsOf } from "../syntax/nodes.ts";
import { contains, endOf, startOf, type Located } from "../syntax/ranges.ts";
import type { Tree } from "../syntax/tree.ts";
import { keep, sketch, type Part } from "./rewrite.ts";

/** The body of a new function: in braces, and as a bare expression too where that says the same. */
export interface Body {
  readonly braced: readonly Part[];
  /** The expression, if it is on one line. */
  readonly concise?: readonly Part[] | undefined;
  /** The expression, however long, indented to start on the line of the opening brace. */
  readonly unbraced?: readonly Part[] | undefined;
}

/** From `start` to the end of `statement`, so that parentheses and JSDoc casts come along, unless a comment would not. */
function expressionOf(
  tree: Tree,
  block: Located,
  statement: t.Statement,
  value: t.Expression,
  start: number,
  dedent: number,
): Part[] | undefined {
  const text = tree.source.slice(start, endOf(statement)).replace(/;$/, "").trimEnd();
  const range = { start, end: start + text.length };
  const isInside = (item: t.Comment): boolean =>
    contains(range, item) && (item.type === "CommentBlock" || endOf(item) < range.end);
  if (!tree.commentsIn(block).every(isInside)) return undefined;
  const misread = tree.source[startOf(value)] === "{" || t.isSequenceExpression(value);
  return misread && !value.extra?.["parenthesized"] ? ["(", keep(range, dedent), ")"] : [keep(range, dedent)];
}

/** `value`, from `start` on, as the body of an arrow function, if it fits on one line and no comment in `block` is left out. */
export function conciseBody(
  tree: Tree,
  block: t.Node,
  statement: t.Statement,
  value: t.Expression,
  start: number,
): Part[] | undefined {
  const parts = expressionOf(tree, block, statement, value, start, 0);
  return parts && !/[\r\n]/.test(sketch(tree, parts)) ? parts : undefined;
}

/** The comments that open `block`, up to its `first` statement. They can stand after an arrow as they did after a brace. */
export function commentsAbove(tree: Tree, block: t.Node, first: t.Node, dedent: number): Part[] {
  const [comment] = tree.commentsIn({ start: startOf(block), end: startOf(first) });
  return comment ? [keep({ start: startOf(comment), end: startOf(first) }, dedent)] : [];
}

/** `block` as the body of a function that returns `value`, which stands in its last statement from `start` on. */
export function returning(tree: Tree, block: t.Statement, value: t.Expression, start: number, dedent: number): Body {
  const statements = statementsOf(block);
  const last = statements.at(-1) as t.Statement;
  const code = [
    keep({ start: startOf(block), end: startOf(last) }, dedent),
    "return ",
    keep({ start, end: endOf(block) }, dedent),
  ];
  const braced = t.isBlockStatement(block) ? code : ["{ ", ...code, " }"];
  if (statements.length > 1) return { braced };
  const step = Math.max(0, tree.indentOf(last).length - tree.indentOf(block).length);
  const above = commentsAbove(tree, block, last, dedent);
  const rest = { start: startOf(last), end: endOf(block) };
  const expression = expressionOf(tree, rest, last, value, start, above.length > 0 ? dedent : dedent + step);
  return {
    braced,
    concise: conciseBody(tree, block, last, value, start),
    unbraced: expression && [...above, ...expression],
  };
}

/** A block or a lone `return` as the body of a function. */
export function bodyOf(tree: Tree, node: t.Statement, dedent: number): Body {
  const statement = soleStatement(node);
  if (!t.isReturnStatement(statement) || !statement.argument) {
    return { braced: t.isBlockStatement(node) ? [keep(node, dedent)] : ["{ ", keep(node, dedent), " }"] };
  }
  const keyword = tree.matchAt(/return\s*/y, startOf(statement)) ?? "";
  return returning(tree, node, statement.argument, startOf(statement) + keyword.length, dedent);
}
