import type { TSESTree } from "@typescript-eslint/utils";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { resolveFunction } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import { dottedName, isCall, methodName, receiverOf, stringValue, type Node } from "../syntax/nodes.ts";

export interface Listener {
  readonly call: TSESTree.CallExpression;
  readonly event: string;
  /** The emitter's name, or the expression that a chain of listeners starts with. */
  readonly emitter: Node | string;
  /** The listener's function where it is in this file, and otherwise the argument. */
  readonly code: Node;
}

function emitterOf(node: Node): Node | string {
  const receiver = isCall(node) && LISTENER_METHODS.has(methodName(node)) ? receiverOf(node) : undefined;
  return receiver ? emitterOf(receiver) : dottedName(node) || node;
}

export const listenersIn = oncePerFile((file: File): readonly Listener[] =>
  callsNamed(file, LISTENER_METHODS).flatMap((call) => {
    const [event, given] = [stringValue(call.arguments[0]), call.arguments[1]];
    if (!event || !given) return [];
    return { call, event, emitter: emitterOf(call), code: resolveFunction(given, file.sourceCode) ?? given };
  }),
);
