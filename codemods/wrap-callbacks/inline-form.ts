// `try … catch …` becomes `attempt(() => …, (error) => …)` where it stands.
import * as t from "@babel/types";
import { commentsAbove } from "../common/output/function-body.ts";
import { indented, keep, replace, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { terminatorAt } from "../common/output/style.ts";
import { endsFunction, returnedValuesIn, returnsIn } from "../common/syntax/control-flow.ts";
import { endOf, startOf } from "../common/syntax/ranges.ts";
import { asyncKeywordOf, guardedOf, type Guarded } from "./guarded.ts";
import { layOutCall, type Argument } from "./layout.ts";
import { ignoresResult, isOnlyCalled, mayTellAsync } from "./receivers.ts";
import type { CallbackSite } from "./site.ts";

/** `prefix` and a call of `attempt`, to be written where `place` starts. */
export function attemptCall(
  site: CallbackSite,
  place: t.Node,
  prefix: readonly Part[],
  { body, isAsync }: Pick<Guarded, "body" | "isAsync">,
  handler: Argument,
): Part[] {
  const opening = [...prefix, { runtime: site.isAsync ? "attemptAsync" : "attempt" }];
  return layOutCall(site, place, opening, { head: [isAsync ? "async () => " : "() => "], body }, handler);
}

/** The call as the body of the callback, if that is an arrow function with nothing else in it. */
function asArrowBody(site: CallbackSite, prefix: string, handler: Argument): Rewrite[] {
  const { tree, owner, statement, isWholeBody } = site;
  if (!isWholeBody || !t.isArrowFunctionExpression(owner) || !t.isBlockStatement(owner.body)) return [];
  if (owner.body.directives.length > 0) return [];
  const above = commentsAbove(tree, owner.body, statement, 0);
  const call = attemptCall(site, above.length > 0 ? statement : owner.body, [prefix], guardedOf(site, 0), handler);
  const dedent = Math.max(0, tree.indentOf(statement).length - tree.indentOf(owner.body, "end").length);
  return [replace(owner.body, above.length > 0 ? [...above, ...call] : indented(call, -dedent))];
}

/** `(a) => attemptAsync(…)`, for a receiver that only calls its callback and so cannot tell that it is no longer async. */
export function listenerForms(site: CallbackSite, handler: Argument): Rewrite[] {
  const { tree, owner, isAsync } = site;
  const hasPlainParameters = owner.params.every((parameter) => t.isIdentifier(parameter));
  if (owner.async !== isAsync || !hasPlainParameters || !isOnlyCalled(site)) return [];
  if (isAsync && mayTellAsync(site)) return [];
  if (guardedOf(site, 0).leaksValue && (!ignoresResult(site) || owner.returnType)) return [];
  const head = { start: startOf(owner) + asyncKeywordOf(tree, owner).length, end: startOf(owner.body) };
  return asArrowBody(site, "", handler).map(({ parts }) => replace(owner, [keep(head), ...parts]));
}

export function inlineForms(site: CallbackSite, handlers: readonly Argument[]): Rewrite[] {
  const { tree, statement, isAsync } = site;
  // A bare `return` at the end of the callback does what running off its end does.
  const returns = (endsFunction(tree, statement) ? returnedValuesIn(statement) : returnsIn(statement)).length > 0;
  const prefix = [returns ? "return " : "", isAsync ? "await " : ""];
  const guarded = guardedOf(site, 0);
  return handlers.flatMap((handler) => [
    // Lint rules want no braces around a lone `return`.
    ...(returns ? asArrowBody(site, isAsync ? "await " : "", handler) : []),
    replace(statement, [
      ...attemptCall(site, statement, prefix, guarded, handler),
      terminatorAt(tree, endOf(statement)),
    ]),
  ]);
}
