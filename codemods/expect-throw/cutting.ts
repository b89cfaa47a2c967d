// Source with some of its statements cut out.
import * as t from "@babel/types";
import { wouldContinue } from "../common/output/style.ts";
import { byStart, contains, endOf, startOf, type Located, type Range } from "../common/syntax/ranges.ts";
import type { Tree } from "../common/syntax/tree.ts";
import { withComments } from "./comments.ts";

/** `range` with the space before it, and so with its line if it has one to itself. */
function withSpace(tree: Tree, range: Located): Range {
  let start = startOf(range);
  while (/\s/.test(tree.source.charAt(start - 1))) start--;
  const startsLine = /[\r\n]/.test(tree.source.slice(start, startOf(range)));
  const endsLine = tree.matchAt(/[ \t]*[\r\n]/y, endOf(range)) !== undefined;
  return { start: endsLine || !startsLine ? start : startOf(range), end: endOf(range) };
}

/** What goes with a statement: its comments and its line, but never a semicolon that the next one needs. */
function rangeToDrop(tree: Tree, statement: t.Statement): Range {
  const range = withComments(tree, statement);
  if (!wouldContinue(tree, endOf(statement))) return withSpace(tree, range);
  return { start: range.start, end: startOf(statement) + tree.textOf(statement).replace(/\s*;$/, "").length };
}

/** What is left of `range` without the `dropped` statements and `comments`. */
export function without(
  tree: Tree,
  range: Range,
  dropped: readonly t.Statement[],
  comments: readonly t.Comment[] = [],
): Range[] {
  const gaps = [
    ...dropped.filter((node) => contains(range, node)).map((node) => rangeToDrop(tree, node)),
    ...comments.map((comment) => withSpace(tree, comment)),
  ].sort(byStart);
  const left: Range[] = [];
  let start = range.start;
  for (const gap of [...gaps, { start: range.end, end: range.end }]) {
    if (gap.start > start) left.push({ start, end: gap.start });
    start = Math.max(start, gap.end);
  }
  return left;
}

export function contentEndOf(tree: Tree, block: t.BlockStatement): number {
  return startOf(block) + tree.textOf(block).slice(0, -1).trimEnd().length;
}

/** What is inside the braces of `block`, but for `dropped`, `comments` and the space before the closing brace. */
export function contentsOf(
  tree: Tree,
  block: t.BlockStatement,
  dropped: readonly t.Statement[],
  comments: readonly t.Comment[] = [],
): Range[] {
  return without(tree, { start: startOf(block) + 1, end: contentEndOf(tree, block) }, dropped, comments);
}
