// The try block as the function that a wrapper runs.
import * as t from "@babel/types";
import { bodyOf, returning, type Body } from "../common/output/function-body.ts";
import { isAwait, nodesRunBy, returnedValuesIn, returnsIn } from "../common/syntax/control-flow.ts";
import { isUsing } from "../common/syntax/nodes.ts";
import { startOf } from "../common/syntax/ranges.ts";
import type { Tree } from "../common/syntax/tree.ts";
import type { CallbackSite } from "./site.ts";

export interface Guarded {
  readonly body: Body;
  readonly isAsync: boolean;
  /** Whether it returns a value that the try block dropped, and that the callback must not pass on. */
  readonly leaksValue: boolean;
}

/**
 * The only `await` of the try block, if it is the last thing that the block does. The wrapper can then do the awaiting,
 * and a plain function's throw reaches the handler at once, as it reached the catch.
 */
export function finalAwaitOf({ tree, statement }: CallbackSite): t.AwaitExpression | undefined {
  const { block } = statement;
  const last = block.body.at(-1);
  const value = t.isReturnStatement(last) ? last.argument : t.isExpressionStatement(last) ? last.expression : undefined;
  if (!last || !t.isAwaitExpression(value) || value.extra?.["parenthesized"] || block.body.some(isUsing))
    return undefined;
  if (nodesRunBy(block).some((node) => node !== value && isAwait(node))) return undefined;
  if (tree.commentsIn({ start: startOf(last), end: startOf(value.argument) }).length > 0) return undefined;
  if (t.isReturnStatement(last)) return value;
  // The value has to be dropped again, along with any other.
  const returnsOthers = returnsIn(block).length > 0 || returnedValuesIn(statement).length > 0;
  return returnsOthers || t.isAssignmentExpression(value.argument) ? undefined : value;
}

/** The `async` that a function starts with, and the space after it. */
export function asyncKeywordOf(tree: Tree, node: t.Function): string {
  return node.async ? (tree.matchAt(/async\s*/y, startOf(node)) ?? "") : "";
}

export function guardedOf(site: CallbackSite, dedent: number): Guarded {
  const { tree, statement, isAsync } = site;
  const { block } = statement;
  const awaited = finalAwaitOf(site);
  if (!awaited) return { body: bodyOf(tree, block, dedent), isAsync, leaksValue: false };
  const last = block.body.at(-1) as t.Statement;
  const start = startOf(awaited) + (tree.matchAt(/await\s*/y, startOf(awaited)) ?? "").length;
  const body = returning(tree, block, awaited.argument, start, dedent);
  return { body, isAsync: false, leaksValue: t.isExpressionStatement(last) };
}
