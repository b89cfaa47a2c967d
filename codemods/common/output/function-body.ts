import * as t from "@babel/types";
import { soleStatement } from "../syntax/nodes.ts";
import { contains, endOf, startOf } from "../syntax/ranges.ts";
import type { Tree } from "../syntax/tree.ts";
import { keep, type Part } from "./rewrite.ts";

/** The body of a new function: in braces, and as a bare expression too where that says the same. */
export interface Body {
  readonly braced: readonly Part[];
  readonly concise?: readonly Part[] | undefined;
}

/**
 * `value` as the body of an arrow function, if it fits on one line and no comment in `block` is left out.
 * It is taken from `start` to the end of `statement`, so that parentheses and JSDoc casts come along.
 */
export function conciseBody(
  tree: Tree,
  block: t.Node,
  statement: t.Statement,
  value: t.Expression,
  start: number,
): Part[] | undefined {
  const text = tree.source.slice(start, endOf(statement)).replace(/;$/, "").trimEnd();
  const range = { start, end: start + text.length };
  const commentsFit = tree.commentsIn(block).every((item) => item.type === "CommentBlock" && contains(range, item));
  if (/[\r\n]/.test(text) || !commentsFit) return undefined;
  const misread = tree.source[startOf(value)] === "{" || t.isSequenceExpression(value);
  return misread && !value.extra?.["parenthesized"] ? ["(", keep(range), ")"] : [keep(range)];
}

/** A block or a lone `return` as the body of a function. */
export function bodyOf(tree: Tree, node: t.Statement, dedent: number): Body {
  const braced = t.isBlockStatement(node) ? [keep(node, dedent)] : ["{ ", keep(node, dedent), " }"];
  const statement = soleStatement(node);
  if (!t.isReturnStatement(statement) || !statement.argument) return { braced };
  const keyword = tree.matchAt(/return\s*/y, startOf(statement)) ?? "";
  return {
    braced,
    concise: conciseBody(tree, node, statement, statement.argument, startOf(statement) + keyword.length),
  };
}
