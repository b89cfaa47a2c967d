// The try block as the argument of an assertion.
import * as t from "@babel/types";
import { conciseBody } from "../common/output/function-body.ts";
import { keep, sketch, type Part } from "../common/output/rewrite.ts";
import { wouldContinue } from "../common/output/style.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { endOf, startOf, type Range } from "../common/syntax/ranges.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import type { TestSite } from "./site.ts";

/** What goes with a statement: its line if it has one to itself, but never a semicolon that the next one needs. */
function rangeToDrop(tree: Tree, statement: t.Statement): Range {
  const start = startOf(statement);
  if (wouldContinue(tree, endOf(statement))) {
    return { start, end: start + tree.textOf(statement).replace(/\s*;$/, "").length };
  }
  const previous = tree.source.slice(startOf(tree.parentOf(statement) as t.Node), start);
  const space = previous.slice(previous.trimEnd().length);
  const endsLine = tree.matchAt(/[ \t]*[\r\n]/y, endOf(statement)) !== undefined;
  return { start: endsLine || !/[\r\n]/.test(space) ? start - space.length : start, end: endOf(statement) };
}

function contentEndOf(tree: Tree, block: t.BlockStatement): number {
  return startOf(block) + tree.textOf(block).slice(0, -1).trimEnd().length;
}

/** What is inside the braces of `block`, but for `dropped` and the space before the closing brace. */
export function contentsOf(tree: Tree, block: t.BlockStatement, dropped: readonly t.Statement[]): Range[] {
  const gaps = block.body.filter((node) => dropped.includes(node)).map((node) => rangeToDrop(tree, node));
  const ends = [...gaps.map(({ start }) => start), contentEndOf(tree, block)];
  return ends
    .map((end, index) => ({ start: gaps[index - 1]?.end ?? startOf(block) + 1, end }))
    .filter(({ start, end }) => end > start);
}

/** A width that the project's limit on lines is unlikely to be below. */
const widthOf = remembered(({ source }: Tree): number =>
  source.split(/\r\n?|\n/).reduce((widest, line) => Math.min(100, Math.max(widest, line.length)), 80),
);

/** The try block's one expression, if a function can return it and mean the same. */
function conciseOf(
  { tree, statement: { block }, marker, isAsync }: TestSite,
  takesSyncThrow: boolean,
): Part[] | undefined {
  const [first, ...others] = block.body.filter((node) => node !== marker);
  if (!t.isExpressionStatement(first) || others.length > 0) return undefined;
  const { expression } = first;
  if (t.isAssignmentExpression(expression) || t.isSequenceExpression(expression)) return undefined;
  if (!isAsync) return conciseBody(tree, block, first, expression, startOf(first));
  const keyword = tree.matchAt(/await\s*/y, startOf(first));
  if (!takesSyncThrow || !keyword || !t.isAwaitExpression(expression) || awaits(expression.argument)) return undefined;
  return conciseBody(tree, block, first, expression.argument, startOf(first) + keyword.length);
}

export interface Call {
  readonly before: readonly Part[];
  readonly after: readonly Part[];
  /** Whether it counts a function that throws before it returns a promise, as `assert.rejects` does not. */
  readonly takesSyncThrow: boolean;
}

/** `call` around the try block as a function, whose lines lose `dedent`. */
export function guardedBy(site: TestSite, { before, after, takesSyncThrow }: Call, dedent = 0): Part[] {
  const { tree, statement, marker, isAsync } = site;
  const { block } = statement;
  const concise = conciseOf(site, takesSyncThrow);
  const oneLine = concise && [...before, "() => ", ...concise, ...after];
  const width = tree.indentOf(statement).length - dedent + sketch(tree, oneLine ?? []).length + ";".length;
  if (oneLine && width <= widthOf(tree)) return oneLine;
  const closing = { start: contentEndOf(tree, block), end: endOf(block) };
  const body = [...contentsOf(tree, block, [marker]), closing];
  return [...before, isAsync ? "async () => {" : "() => {", ...body.map((range) => keep(range, dedent)), ...after];
}

/** The runtime's assertion, with `before` and `after` on its lines. */
export function runtimeCall({ isAsync }: TestSite, before: readonly Part[] = [], after: readonly Part[] = []): Call {
  const callee = isAsync ? ["await ", { runtime: "expectThrowAsync" }] : [{ runtime: "expectThrow" }];
  return { before: [...before, ...callee, "("], after: [")", ...after], takesSyncThrow: true };
}
