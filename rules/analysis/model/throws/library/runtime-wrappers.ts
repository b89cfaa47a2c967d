// What the runtime's functions do to the errors of the functions that they are given.
import type * as TS from "typescript";
import type { Context } from "../cells/context.ts";
import type { Call, Channel, Flow } from "../cells/escapes.ts";
import { awaitedCall, filtered, handlerCall, just, knownError, NOTHING, replaced, union } from "../cells/flows.ts";
import { matcherFilters } from "../narrowing/errors-that-reach.ts";
import { constantValue } from "../program/declarations.ts";
import { runtimeExportOf } from "../program/external-names.ts";
import { ownName } from "../program/compiler-nodes.ts";

/** What comes of handing errors to a `translate` function, whose result is thrown. */
function translated(cx: Context, translate: TS.Expression, caught: Flow, isAsync: boolean): Flow {
  const call = handlerCall(cx, translate, caught);
  const own = isAsync ? awaitedCall(cx, translate, call) : cx.flowOf(translate, "throws", call);
  return union([own, cx.flowOf(translate, "returns", call)]);
}

function ofOnly(cx: Context, matcher: TS.Expression, handler: TS.Expression, channel: Channel, call: Call): Flow {
  const caught = call.args[0]?.("thrown") ?? cx.unknown;
  const { taken, left } = matcherFilters(cx, matcher);
  const handled = cx.flowOf(handler, channel, handlerCall(cx, call.at, filtered(caught, taken)));
  return channel === "throws" ? union([filtered(caught, left), handled]) : handled;
}

function ofRetry(cx: Context, made: TS.CallExpression, caught: Flow): Flow {
  const options = made.arguments[1] && constantValue(cx, made.arguments[1]);
  const mayRefuse =
    options &&
    cx.ts.isObjectLiteralExpression(options) &&
    options.properties.some((one) => ownName(one) === "shouldRetry");
  const givenUp = knownError(cx.types.named("RetryError", made), made, true, "withRetry");
  return union([just([givenUp]), mayRefuse ? caught : undefined, cx.unknown]);
}

/** What comes of calling the function that `made`, a call of the runtime's `name`, returns. */
export function wrapperFlow(cx: Context, name: string, made: TS.CallExpression, channel: Channel, call: Call): Flow {
  const [fn, second] = made.arguments;
  if (!fn) return cx.unknown;
  if (name === "only") return second ? ofOnly(cx, fn, second, channel, call) : cx.unknown;
  const isAsync = name.endsWith("Async") || name === "withRetry";
  const own = isAsync ? "rejects" : "throws";
  if (isAsync && channel !== own) return NOTHING;
  // A sync wrapper never looks at the promise or iterator that it returns.
  const caught = isAsync ? awaitedCall(cx, fn, call) : cx.flowOf(fn, "throws", call);
  const passed = channel === own ? NOTHING : cx.flowOf(fn, channel, call);
  switch (name.replace(/Async$/, "")) {
    case "withCatch":
    case "attempt": {
      if (!second) return cx.unknown;
      const handling = handlerCall(cx, made, caught);
      return union([passed, isAsync ? awaitedCall(cx, second, handling) : cx.flowOf(second, channel, handling)]);
    }
    case "withFallback":
      return passed;
    case "withResult":
    case "resultOf":
      return NOTHING;
    case "withRethrow":
      return channel === own && second ? translated(cx, second, caught, isAsync) : passed;
    case "withOrigin":
      return channel === own ? caught : passed;
    case "withRetry":
      return ofRetry(cx, made, caught);
    default:
      return cx.unknown;
  }
}

/** The errors that a `Result` may hold. */
function failuresIn(cx: Context, result: TS.Expression): Flow {
  const { ts } = cx;
  const value = constantValue(cx, result);
  const call = ts.isAwaitExpression(value) ? constantValue(cx, value.expression) : value;
  if (!ts.isCallExpression(call)) return cx.unknown;
  const callee = constantValue(cx, call.expression);
  const made = ts.isCallExpression(callee) ? callee : call;
  const [name, [fn]] = [runtimeExportOf(cx, made.expression) ?? "", made.arguments];
  if (!fn || !/^(?:withResult|resultOf)/.test(name)) return cx.unknown;
  return name.endsWith("Async") ? awaitedCall(cx, fn) : cx.flowOf(fn, "throws");
}

function ofTasks(cx: Context, name: string, node: TS.CallExpression, list: TS.Expression): Flow {
  const tasks = constantValue(cx, list);
  if (!cx.ts.isArrayLiteralExpression(tasks)) return cx.unknown;
  const failures = tasks.elements.map((task) =>
    name === "runAll" ? cx.flowOf(task, "throws") : awaitedCall(cx, task),
  );
  return replaced(union(failures), knownError(cx.types.named("AggregateError"), node, true, name));
}

/** What comes of a call of the runtime's `name` itself. */
export function runtimeCallFlow(cx: Context, name: string, node: TS.CallExpression, channel: Channel): Flow {
  const [first, second] = node.arguments;
  if (!first) return cx.unknown;
  switch (name.replace(/Async$/, "")) {
    case "attempt":
    case "resultOf":
      return wrapperFlow(cx, name, node, channel, { at: node, args: [] });
    case "runAll":
      return channel === (name === "runAll" ? "throws" : "rejects") ? ofTasks(cx, name, node, first) : NOTHING;
    case "translateErrors":
      return channel === "yields" && second
        ? translated(cx, second, cx.flowOf(first, "iterated"), name.endsWith("Async"))
        : NOTHING;
    case "unwrap":
      return channel === "throws" ? failuresIn(cx, first) : cx.unknown;
    case "toError":
      return channel === "returns" ? union([cx.flowOf(first, "thrown"), cx.unknown]) : NOTHING;
    case "expectThrow":
      return cx.unknown;
    default:
      return channel === "returns" ? cx.unknown : NOTHING;
  }
}
