// `try … catch …` becomes `attempt(() => …, (error) => …)` where it stands.
import * as t from "@babel/types";
import { bodyOf, type Body } from "../common/output/function-body.ts";
import { replace, sketch, type Part, type Rewrite } from "../common/output/rewrite.ts";
import { terminatorAt } from "../common/output/style.ts";
import { endsFunction, returnedValuesIn, returnsIn } from "../common/syntax/control-flow.ts";
import { endOf } from "../common/syntax/ranges.ts";
import { handlersOf } from "./handler.ts";
import { layOutCall, type Argument } from "./layout.ts";
import type { CallbackSite } from "./site.ts";

/** `prefix` and a call of `attempt`, to be written where `place` starts. */
export function attemptCall(
  site: CallbackSite,
  place: t.Node,
  prefix: readonly Part[],
  body: Body,
  handler: Argument,
): Part[] {
  const opening = site.isAsync ? ["await ", { runtime: "attemptAsync" }] : [{ runtime: "attempt" }];
  const guarded = { head: [site.isAsync ? "async () => " : "() => "], body };
  return layOutCall(site, place, [...prefix, ...opening], guarded, handler);
}

/** The call in place of an arrow function's braces, where all of it fits on the arrow's line. */
function asArrowBody(site: CallbackSite, body: Body, handler: Argument): Rewrite[] {
  const { tree, owner, isWholeBody } = site;
  if (!isWholeBody || !t.isArrowFunctionExpression(owner) || !t.isBlockStatement(owner.body)) return [];
  if (owner.body.directives.length > 0 || !body.concise || !handler.body?.concise) return [];
  const parts = attemptCall(site, owner.body, [], body, handler);
  return /[\r\n]/.test(sketch(tree, parts)) ? [] : [replace(owner.body, parts)];
}

export function inlineForms(site: CallbackSite): Rewrite[] {
  const { tree, statement } = site;
  // A bare `return` at the end of the callback does what running off its end does.
  const returns = endsFunction(tree, statement) ? returnedValuesIn(statement) : returnsIn(statement);
  const prefix = returns.length > 0 ? ["return "] : [];
  const body = bodyOf(tree, statement.block, 0);
  return handlersOf(site, [], 0).flatMap((handler) => [
    ...asArrowBody(site, body, handler),
    replace(statement, [...attemptCall(site, statement, prefix, body, handler), terminatorAt(tree, endOf(statement))]),
  ]);
}
