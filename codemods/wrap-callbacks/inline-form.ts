// `try … catch …` becomes `attempt(() => …, (error) => …)` where it stands.
import * as t from "@babel/types";
import { indented, replace, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { terminatorAt } from "../common/output/style.ts";
import { endsFunction, returnedValuesIn, returnsIn } from "../common/syntax/control-flow.ts";
import { endOf } from "../common/syntax/ranges.ts";
import { guardedOf, type Guarded } from "./guarded.ts";
import { layOutCall, type Argument } from "./layout.ts";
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

/** The call in place of an arrow function's braces, which lint rules want gone from around a lone `return`. */
function asArrowBody(site: CallbackSite, handler: Argument, returns: boolean): Rewrite[] {
  const { tree, owner, statement, isWholeBody, isAsync } = site;
  if (!isWholeBody || !t.isArrowFunctionExpression(owner) || !t.isBlockStatement(owner.body)) return [];
  if (!returns || owner.body.directives.length > 0) return [];
  const dedent = Math.max(0, tree.indentOf(statement).length - tree.indentOf(owner.body, "end").length);
  const parts = attemptCall(site, owner.body, isAsync ? ["await "] : [], guardedOf(site, 0), handler);
  return [replace(owner.body, indented(parts, -dedent))];
}

export function inlineForms(site: CallbackSite, handlers: readonly Argument[]): Rewrite[] {
  const { tree, statement, isAsync } = site;
  // A bare `return` at the end of the callback does what running off its end does.
  const returns = (endsFunction(tree, statement) ? returnedValuesIn(statement) : returnsIn(statement)).length > 0;
  const prefix = [returns ? "return " : "", isAsync ? "await " : ""];
  const guarded = guardedOf(site, 0);
  return handlers.flatMap((handler) => [
    ...asArrowBody(site, handler, returns),
    replace(statement, [
      ...attemptCall(site, statement, prefix, guarded, handler),
      terminatorAt(tree, endOf(statement)),
    ]),
  ]);
}
