import type { Handler } from "../../../model/handlers/handler.ts";
import { memoizeWeakly } from "../../../model/syntax/memoize.ts";
import { closest, isFunction, type FunctionNode, type SourceCode } from "../../../model/syntax/nodes.ts";

const catchesIn = memoizeWeakly(
  (fn: FunctionNode, sourceCode: SourceCode) => sourceCode.getText(fn).match(/\bcatch\s*[({]/g)?.length ?? 0,
);

/** The function that speaks for a handler: the handler is its only one, and is in none of its branches or loops. */
export function functionServedBy({ site, kind }: Handler, sourceCode: SourceCode): FunctionNode | undefined {
  if (kind === "callback" || kind === "listener" || kind === "event") return undefined;
  const fn = closest(site, (node) => isFunction(node) || /^(If|Switch|For\w*|\w*While)Statement$/.test(node.type));
  return isFunction(fn) && catchesIn(fn, sourceCode) <= 1 ? fn : undefined;
}
