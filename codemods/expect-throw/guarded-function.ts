// The try block as the argument of an assertion.
import * as t from "@babel/types";
import { conciseBody } from "../common/output/function-body.ts";
import { keep, sketch, type Part } from "../common/output/rewrite.ts";
import { awaits } from "../common/syntax/control-flow.ts";
import { contains, endOf, startOf } from "../common/syntax/ranges.ts";
import { remembered, type Tree } from "../common/syntax/tree.ts";
import { awaitDirectivesIn, canStandAbove } from "./comments.ts";
import { contentEndOf, contentsOf } from "./cutting.ts";
import type { TestSite } from "./site.ts";

/** A width that the project's limit on lines is unlikely to be below. */
export const widthOf = remembered(({ source }: Tree): number =>
  source.split(/\r\n?|\n/).reduce((widest, line) => Math.min(100, Math.max(widest, line.length)), 80),
);

/** The try block's one expression, without its `await`. `start` is before any parentheses. */
export interface SoleExpression {
  readonly statement: t.Statement;
  readonly value: t.Expression;
  readonly start: number;
}

/** Undefined unless a function can return it and mean the same. */
export function soleExpressionOf({
  tree,
  statement: { block },
  marker,
  isAsync,
}: TestSite): SoleExpression | undefined {
  const [statement, ...others] = block.body.filter((node) => node !== marker);
  if (!t.isExpressionStatement(statement) || others.length > 0) return undefined;
  const { expression } = statement;
  if (t.isAssignmentExpression(expression) || t.isSequenceExpression(expression)) return undefined;
  if (!tree.commentsIn(block).every((comment) => contains(expression, comment) || canStandAbove(comment)))
    return undefined;
  if (!isAsync) return { statement, value: expression, start: startOf(statement) };
  const keyword = tree.matchAt(/await\s*/y, startOf(statement));
  if (!keyword || !t.isAwaitExpression(expression) || awaits(expression.argument)) return undefined;
  return { statement, value: expression.argument, start: startOf(statement) + keyword.length };
}

/** The try block as the body of an arrow function, on one line. */
export function conciseOf(site: TestSite): Part[] | undefined {
  const sole = soleExpressionOf(site);
  return sole && conciseBody(site.tree, sole.statement, sole.statement, sole.value, sole.start);
}

/** The try block as a function with braces, whose lines lose `dedent`. */
export function bracedOf({ tree, statement: { block }, marker, isAsync }: TestSite, dedent = 0): Part[] {
  const closing = { start: contentEndOf(tree, block), end: endOf(block) };
  const body = [...contentsOf(tree, block, [marker], awaitDirectivesIn(tree, block)), closing];
  return [isAsync ? "async () => {" : "() => {", ...body.map((range) => keep(range, dedent))];
}

export interface Call {
  readonly before: readonly Part[];
  readonly after: readonly Part[];
  /** Whether it counts a function that throws before it returns a promise, as `assert.rejects` does not. */
  readonly takesSyncThrow: boolean;
}

/** `call` around the try block as a function, whose lines lose `dedent`. */
export function guardedBy(site: TestSite, { before, after, takesSyncThrow }: Call, dedent = 0): Part[] {
  const { tree, statement, isAsync } = site;
  const concise = takesSyncThrow || !isAsync ? conciseOf(site) : undefined;
  const oneLine = concise && [...before, "() => ", ...concise, ...after];
  const width = tree.indentOf(statement).length - dedent + sketch(tree, oneLine ?? []).length + ";".length;
  return oneLine && width <= widthOf(tree) ? oneLine : [...before, ...bracedOf(site, dedent), ...after];
}

/** The runtime's assertion, with `before` and `after` on its lines. */
export function runtimeCall({ isAsync }: TestSite, before: readonly Part[] = [], after: readonly Part[] = []): Call {
  const callee = isAsync ? ["await ", { runtime: "expectThrowAsync" }] : [{ runtime: "expectThrow" }];
  return { before: [...before, ...callee, "("], after: [")", ...after], takesSyncThrow: true };
}
