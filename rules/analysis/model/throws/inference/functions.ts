// What comes out of a function's body, whatever its tags say.
import type * as TS from "typescript";
import { memoize } from "../../syntax/memoize.ts";
import { reachedAt } from "../arguments/pass-arguments.ts";
import { cached, type Context } from "../cells/context.ts";
import type { Channel, Flow, Use } from "../cells/escapes.ts";
import { NOTHING, union } from "../cells/flows.ts";
import { baseClassOf } from "../program/inheritance.ts";
import { hasBody, hasModifier, returnedExpressions } from "../program/compiler-nodes.ts";
import { takesNever } from "../program/unreachable-code.ts";
import { thrownBy } from "./statements.ts";

const USE_OF_RETURNED = { rejects: "awaited", yields: "iterated", returns: "thrown" } as const satisfies Record<
  string,
  Use
>;

function fieldInitializers(cx: Context, owner: TS.ClassLikeDeclaration): Flow[] {
  return owner.members
    .filter(cx.ts.isPropertyDeclaration)
    .filter((field) => !hasModifier(cx.ts, field, "Static"))
    .map(({ initializer }) => (initializer ? thrownBy(cx, initializer) : NOTHING));
}

function ofImplicitConstructor(cx: Context, owner: TS.ClassLikeDeclaration): Flow {
  const base = baseClassOf(cx, owner);
  return union([base && cx.flowOf(base, "throws"), ...fieldInitializers(cx, owner)]);
}

function ofFunction(cx: Context, node: TS.FunctionLikeDeclaration & { body: TS.Node }, channel: Channel): Flow {
  const { ts } = cx;
  if (takesNever(cx, node)) return cx.unknown;
  const own = node.asteriskToken ? "yields" : hasModifier(ts, node, "Async") ? "rejects" : "throws";
  const flows: Flow[] = [];
  if (channel === own) {
    flows.push(...[...node.parameters, node.body].map((part) => thrownBy(cx, part)));
    if (ts.isConstructorDeclaration(node)) flows.push(...fieldInitializers(cx, node.parent));
    if (ts.canHaveDecorators(node) && ts.getDecorators(node)) flows.push(cx.unknown);
  }
  // A returned promise rejects after any `try` around the `return` has ended.
  if (channel !== "throws" && (own === "throws" || (own === "rejects" && channel !== "yields"))) {
    flows.push(
      ...returnedExpressions(ts, node.body).map((value) =>
        reachedAt(cx, value, cx.flowOf(value, USE_OF_RETURNED[channel])),
      ),
    );
  }
  return union(flows);
}

function infer(cx: Context, node: TS.Node, channel: Channel): Flow {
  if (hasBody(cx.ts, node)) return ofFunction(cx, node, channel);
  if (cx.ts.isClassLike(node)) return channel === "throws" ? ofImplicitConstructor(cx, node) : NOTHING;
  const { initializer } = node as TS.VariableDeclaration;
  return initializer ? cx.flowOf(initializer, channel) : cx.unknown;
}

const channelsOf = cached((cx, node: TS.Node) =>
  memoize((channel: Channel) => cx.solver.cell(() => infer(cx, node, channel))),
);

/** `node` is a function, a class without a constructor, or a variable or field that holds a function. */
export function inferredFlow(cx: Context, node: TS.Node, channel: Channel): Flow {
  return channelsOf(cx, node)(channel);
}
