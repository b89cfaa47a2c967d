// Finds what a call runs.
import type * as TS from "typescript";
import { withArguments, writtenCall } from "../arguments/pass-arguments.ts";
import { deferredBy, passedOn, platformDoubt } from "../library/passed-through-built-ins.ts";
import { runtimeCallFlow, wrapperFlow } from "../library/runtime-wrappers.ts";
import { throwerFlow } from "../library/thrown-by-built-ins.ts";
import { cached, type Context } from "../cells/context.ts";
import type { Call, Channel, Flow } from "../cells/escapes.ts";
import { leaving, NOTHING, union } from "../cells/flows.ts";
import { constantValue, declarationsOf, laterValues } from "../program/declarations.ts";
import { externalsOf, runtimeExportOf } from "../program/external-names.ts";
import { baseClassOf } from "../program/inheritance.ts";
import {
  displayName,
  hasBody,
  isFunctionLiteral,
  receiverOf,
  returnedExpressions,
  unwrapped,
  valueOf,
} from "../program/compiler-nodes.ts";
import { declaredFlow, signatureFlow, tagsOf } from "./contracts.ts";
import { inferredFlow } from "./functions.ts";
import { markShared } from "./shared-origins.ts";

type CallLike = TS.CallExpression | TS.NewExpression | TS.TaggedTemplateExpression;

/** Of a function's declarations: its bodies, or else the overload that this call picks. */
function chosen(cx: Context, declarations: readonly TS.Node[], { at }: Call): readonly TS.Node[] {
  const { ts } = cx;
  const runnable = declarations.filter(
    (node) => !ts.isInterfaceDeclaration(node) && !ts.isModuleDeclaration(node) && !ts.isTypeAliasDeclaration(node),
  );
  if (runnable.length < 2) return runnable;
  const bodies = runnable.filter((node) => hasBody(ts, node));
  if (bodies.length > 0) return bodies;
  if (!runnable.some((node) => tagsOf(cx, node).length > 0)) return runnable;
  const picked = ts.isCallOrNewExpression(at) ? cx.checker.getResolvedSignature(at)?.declaration : undefined;
  return picked && runnable.includes(picked) && runnable.every(({ parent }) => parent === picked.parent)
    ? [picked]
    : runnable;
}

/** What the tags on the call signatures of a value's type say. With `followBodies`, a function's own type counts too. */
export function byTypeFlow(cx: Context, node: TS.Node, channel: Channel, call: Call, followBodies = false): Flow {
  const { ts } = cx;
  const type = cx.checker.getTypeAtLocation(node).getNonNullableType();
  const signatures = ts.isNewExpression(call.at) ? type.getConstructSignatures() : type.getCallSignatures();
  const declarations = signatures.flatMap(({ declaration }) => declaration ?? []);
  if (declarations.length === 0) return cx.unknown;
  return union(
    chosen(cx, declarations, call).map((declaration) => {
      if (hasBody(ts, declaration)) return followBodies ? declarationFlow(cx, declaration, channel, call) : cx.unknown;
      const documented = ts.isTypeAliasDeclaration(declaration.parent) ? declaration.parent : declaration;
      return signatureFlow(cx, documented, channel, call) ?? cx.unknown;
    }),
  );
}

/** What callers see of a function with a body. */
export function summaryFlow(cx: Context, node: TS.Node, channel: Channel): Flow {
  return declaredFlow(cx, node, channel, inferredFlow(cx, node, channel));
}

/** What comes of calling the thing that `node` declares. */
export function declarationFlow(cx: Context, node: TS.Node, channel: Channel, call: Call): Flow {
  const { ts } = cx;
  if (hasBody(ts, node)) {
    const summary = markShared(cx, node, summaryFlow(cx, node, channel));
    return withArguments(cx, leaving(summary, displayName(ts, node), call), node, call);
  }
  if (ts.isClassLike(node)) {
    const constructors = chosen(cx, node.members.filter(ts.isConstructorDeclaration), call);
    if (constructors.length > 0) return union(constructors.map((one) => declarationFlow(cx, one, channel, call)));
    return leaving(inferredFlow(cx, node, channel), displayName(ts, node), call);
  }
  if (ts.isFunctionLike(node)) return signatureFlow(cx, node, channel, call) ?? cx.unknown;
  const value = valueOf(cx, node);
  if (!value || (ts.isVariableDeclaration(node) && laterValues(cx, node).length > 0)) {
    return signatureFlow(cx, node, channel, call) ?? byTypeFlow(cx, node, channel, call, ts.isBindingElement(node));
  }
  const flow = cx.flowOf(value, channel, call);
  return isFunctionLiteral(ts, unwrapped(ts, value)) ? flow : declaredFlow(cx, node, channel, flow);
}

function madeBy(cx: Context, value: TS.Expression): string | undefined {
  const made = constantValue(cx, value);
  return cx.ts.isCallExpression(made) ? runtimeExportOf(cx, made.expression) : undefined;
}

/** What comes of calling a name or a member. */
export function referenceFlow(cx: Context, callee: TS.Expression, channel: Channel, call: Call): Flow {
  const receiver = receiverOf(cx, callee);
  const externals = externalsOf(cx, callee);
  const listed = externals.map((external) => throwerFlow(cx, external, channel, call)).find((flow) => !!flow);
  const [builtIn] = externals.filter(({ platform }) => platform);
  if (builtIn && channel === "throws") {
    return union([listed ?? platformDoubt(cx, builtIn), passedOn(cx, builtIn, receiver, call)]);
  }
  if (listed) return listed;
  if (builtIn) return deferredBy(cx, builtIn, receiver, channel, call);
  // The view's methods have the types of the originals, but not their errors.
  if (receiver && madeBy(cx, receiver) === "wrapMethods") return cx.unknown;
  const declarations = chosen(cx, declarationsOf(cx, callee), call);
  if (declarations.length === 0) return cx.unknown;
  return union(
    declarations.map((node) => (cx.ts.isAccessor(node) ? cx.unknown : declarationFlow(cx, node, channel, call))),
  );
}

/** The function of `fn.call(…)`, `fn.apply(…)` or `fn.bind(…)`. */
function targetOf(cx: Context, callee: TS.Expression, method: string): TS.Expression | undefined {
  if (!cx.ts.isPropertyAccessExpression(callee) || callee.name.text !== method) return undefined;
  return externalsOf(cx, callee)[0]?.name.endsWith(`Function.${method}`) ? callee.expression : undefined;
}

/** What comes of calling the function that `made` returns. */
export function returnedFunctionFlow(cx: Context, made: TS.CallExpression, channel: Channel, call: Call): Flow {
  const { ts } = cx;
  const wrapper = runtimeExportOf(cx, made.expression);
  if (wrapper) return wrapperFlow(cx, wrapper, made, channel, call);
  const bound = targetOf(cx, made.expression, "bind");
  if (bound) return cx.flowOf(bound, channel, made.arguments.length > 1 ? { at: call.at, args: [] } : call);
  const maker = constantValue(cx, made.expression);
  const factory = [maker, ...declarationsOf(cx, maker)].find((node) => hasBody(ts, node));
  if (!factory) return cx.unknown;
  const flow = union(returnedExpressions(ts, factory.body).map((value) => cx.flowOf(value, channel, call)));
  return withArguments(
    cx,
    leaving(flow, displayName(ts, factory), call),
    factory,
    writtenCall(cx, made, made.arguments),
  );
}

const callAt = cached((cx, node: CallLike): { callee: TS.Expression | undefined; call: Call } => {
  const { ts } = cx;
  if (ts.isTaggedTemplateExpression(node)) return { callee: node.tag, call: { at: node, args: [] } };
  const [callee, args] = [unwrapped(ts, node.expression), node.arguments ?? []];
  const [called, applied] = [targetOf(cx, callee, "call"), targetOf(cx, callee, "apply")];
  if (called) return { callee: called, call: writtenCall(cx, node, args.slice(1)) };
  if (applied) return { callee: applied, call: { at: node, args: [] } };
  const owner = callee.kind === ts.SyntaxKind.SuperKeyword && ts.findAncestor(node, ts.isClassLike);
  return { callee: owner ? baseClassOf(cx, owner) : callee, call: writtenCall(cx, node, args) };
});

/** What comes of a call, a `new` or a tagged template, apart from evaluating its arguments. */
export function callFlow(cx: Context, node: CallLike, channel: Channel): Flow {
  const { callee, call } = callAt(cx, node);
  if (!callee) return cx.unknown;
  if (cx.ts.isCallExpression(node)) {
    const name = runtimeExportOf(cx, callee);
    if (name) return runtimeCallFlow(cx, name, node, channel);
    if (targetOf(cx, callee, "bind")) return NOTHING;
  }
  return cx.flowOf(callee, channel, call);
}
