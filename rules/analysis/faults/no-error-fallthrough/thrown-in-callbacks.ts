// Callbacks that run later, where a throw reaches no caller.
import { CALLBACK_NAMES } from "../../knowledge/words/function-names.ts";
import { nodeCallbackCallsIn } from "../../model/handlers/error-first-callbacks.ts";
import type { File } from "../../model/handlers/file.ts";
import { failureAt, type Failure } from "../../model/promises/failure.ts";
import { parsesData, waysOutOf } from "../../model/promises/ways-out.ts";
import { listenersIn } from "../../model/resources/listeners.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import { closest, contains, isCall, isFunction, lastName, rootOf, type Node } from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";

export interface Thrown {
  readonly shape: "thrownPastCallback" | "thrownByMessage";
  readonly failure: Failure;
}

/** A parse of what the other side of a window or a socket has sent. */
function parsedMessagesIn(file: File): Node[] {
  return listenersIn(file).flatMap(({ call, event, emitter, code }) => {
    if (event !== "message" || !isFunction(code) || code.async || !code.params[0]) return [];
    const message = lastName(code.params[0]);
    const isOfMessage = (way: Node): boolean =>
      isCall(way) && parsesData(way) && !!way.arguments[0] && lastName(rootOf(way.arguments[0])) === message;
    const parse = waysOutOf(code, file).nodes.find(isOfMessage);
    const listens = parse && valueOf(call.callee, file);
    // A worker or a channel hears only the program itself.
    return parse && (emitter === "window" || (listens?.kind === "library" && listens.module === "ws")) ? parse : [];
  });
}

/** A throw in a callback of Node's, in a function that has a callback of its own to give the failure to. */
function throwsPastCallbacksIn(file: File): Node[] {
  return nodeCallbackCallsIn(file, file.sourceCode).flatMap((call) => {
    const [given, home] = [resolve(call.arguments.at(-1) ?? call, file.sourceCode), closest(call, isFunction)];
    const last = home?.params.at(-1);
    if (!isFunction(given) || given.async || !last || !CALLBACK_NAMES.includes(lastName(last))) return [];
    // Under a `try`, it is for no-ineffective-try to say.
    if (file.tries.some(({ block }) => contains(block, call))) return [];
    return waysOutOf(given, file).nodes.find((way) => way.type === "ThrowStatement" || parsesData(way)) ?? [];
  });
}

export function thrownInCallbacksIn(file: File): Thrown[] {
  const thrown = (shape: Thrown["shape"], nodes: readonly Node[]): Thrown[] =>
    [...new Set(nodes)].map((node) => ({ shape, failure: failureAt("throw", node, file) }));
  const messages = file.calls.has("parse") ? parsedMessagesIn(file) : [];
  return [...thrown("thrownByMessage", messages), ...thrown("thrownPastCallback", throwsPastCallbacksIn(file))];
}
