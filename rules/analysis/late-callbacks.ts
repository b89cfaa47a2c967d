import type { TSESTree } from "@typescript-eslint/utils";
import { descendants, isCall, isFunction, lastName, methodName, unwrap, type Node } from "./ast.ts";
import { resolveFunction } from "./bindings.ts";
import { fsCallsIn, LISTENER_METHODS, TIMERS } from "./callbacks.ts";
import type { File } from "./file.ts";
import { destinationOf } from "./guards.ts";
import type { Handler } from "./handlers.ts";
import { callsNamed } from "./landmarks.ts";
import { canReject } from "./promises.ts";

const TAKES_LATE_CALLBACK = [...TIMERS, ...LISTENER_METHODS, "forEach", "map"];

type Timing = "loop" | "timer" | "listener" | "io";

/** A callback that is written under a handler, but fails where that handler cannot see it. */
interface LateCallback {
  readonly call: TSESTree.CallExpression;
  readonly callback: Node;
  readonly timing: Timing;
  readonly handler: Handler;
}

function timingOf(call: TSESTree.CallExpression): Timing | undefined {
  const name = lastName(call.callee);
  if (TIMERS.has(name)) return "timer";
  if (name === "forEach" || (name === "map" && call.parent.type === "ExpressionStatement")) return "loop";
  return LISTENER_METHODS.has(name) ? "listener" : undefined;
}

function failsLate(callback: Node, timing: Timing, file: File): boolean {
  const wrapper = file.handlerAt.get(callback);
  const fn = wrapper ? wrapper.owner : resolveFunction(callback, file.sourceCode);
  const isAsync = wrapper ? wrapper.seesRejections : isFunction(fn) && fn.async;
  if (!isFunction(fn) || (timing === "loop" && !isAsync)) return false;
  const throws = descendants(fn, file.sourceCode).some(
    (node) => node.type === "ThrowStatement" && destinationOf(node, file).leaves === (wrapper?.site ?? fn),
  );
  // Nobody expects a `try` to cover all that a listener awaits.
  return throws || (isAsync && !wrapper && timing !== "listener" && canReject(fn, file));
}

function lateCallbackOf(
  call: TSESTree.CallExpression,
  timing: Timing | undefined,
  file: File,
): LateCallback | undefined {
  const given = timing && call.arguments.at(timing === "io" ? -1 : timing === "listener" ? 1 : 0);
  const handler = given && destinationOf(call, file).handler;
  if (!timing || !given || !handler?.guarded || handler.kind === "promise") return undefined;
  const callback = unwrap(given);
  // A listener that is declared elsewhere was not written with this `try` in mind.
  if (timing === "listener" && !isFunction(callback) && !file.handlerAt.has(callback)) return undefined;
  if (!failsLate(callback, timing, file)) return undefined;
  // An event that is emitted inside the block calls its listeners there.
  const emits = (node: Node): boolean => isCall(node) && methodName(node) === "emit";
  if (timing === "listener" && descendants(handler.guarded, file.sourceCode).some(emits)) return undefined;
  return { call, callback, timing, handler };
}

export function lateCallbacksIn(file: File): LateCallback[] {
  if (file.handlerGuarding.size === 0) return [];
  return [
    ...callsNamed(file, TAKES_LATE_CALLBACK).map((call) => lateCallbackOf(call, timingOf(call), file)),
    ...fsCallsIn(file, file.sourceCode).map((call) => lateCallbackOf(call, "io", file)),
  ].filter((found) => found !== undefined);
}
