// Callbacks that run with no caller to catch for them.
import type * as TS from "typescript";
import { LISTENER_METHODS, TIMERS } from "../../../knowledge/facts/platform/node.ts";
import type { Context } from "../cells/context.ts";
import { declarationsOf } from "../program/declarations.ts";
import { lastWord, lineageOf } from "../program/error-types.ts";
import { externalsOf } from "../program/external-names.ts";
import { isAssignment, isFunctionLiteral, nodesOf, ownName, receiverOf, unwrapped } from "../program/compiler-nodes.ts";

export type DetachedKind = "timer" | "listener" | "forEach" | "executor";

export interface Detached {
  readonly kind: DetachedKind;
  readonly callback: TS.Expression;
}

/** Other objects with an `on`, such as routers and argument parsers, often catch for their callbacks. */
function isEmitter(cx: Context, callee: TS.Expression): boolean {
  const receiver = receiverOf(cx, callee);
  if (externalsOf(cx, callee).some(({ platform }) => platform)) return true;
  const types = receiver ? cx.types.ofValue(cx.checker.getTypeAtLocation(receiver)) : [];
  return types.some(
    (type) => type && lineageOf(type).some(({ name }) => name === "EventEmitter" || name === "EventTarget"),
  );
}

/** A stream's `forEach` awaits its callback, and rejects for it. */
function returnsPromise({ checker }: Context, callee: TS.Expression): boolean {
  const signatures = checker.getTypeAtLocation(callee).getNonNullableType().getCallSignatures();
  return signatures.some((signature) => signature.getReturnType().getProperty("then") !== undefined);
}

function ofCall(cx: Context, node: TS.CallExpression | TS.NewExpression): Detached | undefined {
  const { ts } = cx;
  const callee = unwrapped(ts, node.expression);
  const taker = (ts.isIdentifier(callee) ? callee.text : ownName(callee)) ?? "";
  const [first, second] = node.arguments ?? [];
  const isBuiltIn = (): boolean =>
    externalsOf(cx, callee).some(
      ({ platform, from, name }) => platform && from !== "timers/promises" && lastWord(name) === taker,
    );
  if (!first) return undefined;
  if (TIMERS.has(taker) && isBuiltIn()) return { kind: "timer", callback: first };
  if (taker === "forEach" && isBuiltIn() && !returnsPromise(cx, callee)) return { kind: "forEach", callback: first };
  if (taker === "Promise" && isBuiltIn()) return { kind: "executor", callback: first };
  if (/^create(?:Secure)?Server$/.test(taker) && isBuiltIn()) return { kind: "listener", callback: second ?? first };
  if (!second || !LISTENER_METHODS.has(taker)) return undefined;
  // Nothing but an event target has this method, so it counts without types too.
  const isUntypedTarget = taker === "addEventListener" && declarationsOf(cx, callee).length === 0;
  return isUntypedTarget || isEmitter(cx, callee) ? { kind: "listener", callback: second } : undefined;
}

/** `socket.onmessage = …` */
function ofAssignment(cx: Context, { left, right }: TS.BinaryExpression): Detached | undefined {
  const taker = ownName(left) ?? "";
  const isListener = /^on[a-z]+$/.test(taker) && externalsOf(cx, left).some(({ platform }) => platform);
  return isListener ? { kind: "listener", callback: right } : undefined;
}

export function detachedCallbacksIn(cx: Context, file: TS.SourceFile): Detached[] {
  const { ts } = cx;
  return nodesOf(cx, file).flatMap((node) => {
    if (ts.isCallOrNewExpression(node)) return ofCall(cx, node) ?? [];
    return (isAssignment(ts, node) && ofAssignment(cx, node)) || [];
  });
}

/** `setTimeout(() => { throw error; })` is how code hands an error to the host on purpose. */
export function onlyRethrows({ ts }: Context, callback: TS.Expression): boolean {
  if (!isFunctionLiteral(ts, callback) || !ts.isBlock(callback.body)) return false;
  const [statement, other] = callback.body.statements;
  return (
    !!statement && !other && ts.isThrowStatement(statement) && ts.isIdentifier(unwrapped(ts, statement.expression))
  );
}
