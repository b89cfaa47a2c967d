// How errors pass through the language's own promises and collections.
import type * as TS from "typescript";
import {
  CALLS_FIRST,
  CALLS_SECOND,
  COLLECTION,
  NEVER_THROWING,
  RUNS_NO_OTHER_CODE,
} from "../../../knowledge/facts/platform/built-in-failures.ts";
import type { Context } from "../cells/context.ts";
import type { Call, Channel, Flow } from "../cells/escapes.ts";
import { awaitedCall, BUILT_IN_DOUBT, handlerCall, knownError, NOTHING, replaced, union } from "../cells/flows.ts";
import { constantValue, referencesTo } from "../program/declarations.ts";
import { lastWord } from "../program/error-types.ts";
import type { External } from "../program/external-names.ts";
import { isFunctionLiteral } from "../program/compiler-nodes.ts";

function isAbsent({ ts }: Context, node: TS.Expression | undefined): node is undefined {
  return !node || node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
}

/** What a promise rejects with, by its executor: a throw, `reject(error)`, or `resolve` of a promise that rejects. */
function ofExecutor(cx: Context, executor: TS.Expression): Flow {
  const { ts } = cx;
  const literal = constantValue(cx, executor);
  if (!isFunctionLiteral(ts, literal)) return union([cx.flowOf(executor, "throws"), cx.unknown]);
  const settlements = literal.parameters.slice(0, 2).flatMap((parameter, index) =>
    referencesTo(cx, parameter, () => true).map((settle) => {
      const call = settle.parent;
      if (!ts.isCallExpression(call)) return cx.unknown;
      const [first, second] = call.arguments;
      if (call.expression === settle) return first && cx.flowOf(first, index === 0 ? "awaited" : "thrown");
      if (index === 0) return cx.exhaustive === cx ? cx.unknown : NOTHING;
      if (!ts.isPropertyAccessExpression(call.expression)) return cx.unknown;
      const { name, expression: promise } = call.expression;
      const forwards = name.text === "catch" || (name.text === "then" && second === settle);
      return forwards ? cx.flowOf(promise, "awaited") : cx.unknown;
    }),
  );
  return union([cx.flowOf(executor, "throws"), ...settlements]);
}

function ofPromise(cx: Context, name: string, receiver: TS.Expression | undefined, call: Call): Flow | undefined {
  const [first, second] = call.written ?? [];
  const of = (value: TS.Expression | undefined, use: "awaited" | "thrown" | "elements"): Flow =>
    value ? cx.flowOf(value, use) : NOTHING;
  const run = (callback: TS.Expression | undefined): Flow =>
    isAbsent(cx, callback) ? NOTHING : awaitedCall(cx, callback);
  const handled = (handler: TS.Expression | undefined): Flow =>
    isAbsent(cx, handler)
      ? of(receiver, "awaited")
      : awaitedCall(cx, handler, handlerCall(cx, call.at, of(receiver, "awaited")));
  switch (name.replace("PromiseLike", "Promise")) {
    case "Promise":
      return first && ofExecutor(cx, first);
    case "Promise.then":
      return union([handled(second), run(first)]);
    case "Promise.catch":
      return handled(first);
    case "Promise.finally":
      return union([of(receiver, "awaited"), run(first)]);
    case "Promise.resolve":
      return of(first, "awaited");
    case "Promise.reject":
      return of(first, "thrown");
    case "Promise.try":
      return run(first);
    case "Promise.all":
    case "Promise.race":
      return of(first, "elements");
    case "Promise.any":
      return replaced(of(first, "elements"), knownError(cx.types.named("AggregateError"), call.at, true, name));
    case "Promise.allSettled":
      return NOTHING;
    case "Readable.forEach":
      return union([run(first), cx.unknown]);
    case "Array.fromAsync":
      return first && union([cx.flowOf(first, "iterated"), of(first, "elements"), run(second)]);
    default:
      return undefined;
  }
}

/** The errors that a built-in passes on from its callbacks and from the iterators that it drains. */
export function passedOn(cx: Context, { name }: External, receiver: TS.Expression | undefined, call: Call): Flow {
  const [first, second] = call.written ?? [];
  const drained = /^(?:Array\.from|Object\.fromEntries|Map|Set)$/.test(name)
    ? first
    : /^(?:Generator|Iterator|IteratorObject)\.(?:next|toArray|forEach)$/.test(name) && receiver;
  const callback = COLLECTION.test(name) && (CALLS_FIRST.test(name) ? first : CALLS_SECOND.test(name) && second);
  const isText =
    callback && name.startsWith("String.") && cx.checker.getTypeAtLocation(callback).getCallSignatures().length === 0;
  return union([
    drained ? cx.flowOf(drained, "iterated") : undefined,
    callback && !isText ? cx.flowOf(callback, "throws") : undefined,
  ]);
}

/** What else a call of the platform may throw. Only the exhaustive analysis cares. */
export function platformDoubt(cx: Context, { name, from }: External): Flow {
  const owner = name.slice(0, Math.max(0, name.lastIndexOf(".")));
  if (cx.exhaustive !== cx || (Object.hasOwn(NEVER_THROWING, owner) && NEVER_THROWING[owner]?.has(lastWord(name))))
    return NOTHING;
  return from === "path" || RUNS_NO_OTHER_CODE.test(name) ? BUILT_IN_DOUBT : cx.unknown;
}

/** What the promise or iterator that a built-in returns fails with. */
export function deferredBy(
  cx: Context,
  { name }: External,
  receiver: TS.Expression | undefined,
  channel: Channel,
  call: Call,
): Flow {
  if (channel !== "rejects") return cx.unknown;
  if (receiver && /^Async(?:Generator|Iterator)\.next$/.test(name)) return cx.flowOf(receiver, "iterated");
  return ofPromise(cx, name, receiver, call) ?? cx.unknown;
}

/** What the promises in the array that a built-in returns reject with. */
export function elementsOf(
  cx: Context,
  { name }: External,
  receiver: TS.Expression | undefined,
  args: readonly TS.Expression[],
): Flow {
  const [first, second] = args;
  if (/^Array\.(?:map|flatMap)$/.test(name) && first) return cx.flowOf(first, "rejects");
  if (name === "Array.from" && first) return second ? cx.flowOf(second, "rejects") : cx.flowOf(first, "elements");
  if (!receiver || !/^Array\.(?:filter|slice|concat|flat|reverse|toReversed)$/.test(name)) return cx.unknown;
  return union([receiver, ...(name === "Array.concat" ? args : [])].map((array) => cx.flowOf(array, "elements")));
}
