import { ITERATION_METHODS, PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import {
  callOf,
  callTaking,
  isFunction,
  lastName,
  methodName,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { standInFor } from "../syntax/relays.ts";
import type { File } from "./file.ts";
import type { Handler } from "./handler.ts";

/** The runtime call that has this function as its guarded code or its handler. */
export function wrapperAround(fn: Node, file: File): Handler | undefined {
  if (!file.runtimeName) return undefined;
  let call = callTaking(fn);
  if (call?.type === "CallExpression" && file.runtimeName(call) === "only") call = callTaking(call);
  const handler = call && file.handlerAt.get(call);
  return handler?.kind === "wrapper" ? handler : undefined;
}

/** The function that a node runs as part of. The two functions of an `attempt` are blocks of the one around it. */
export function functionAround(node: Node, file: File): FunctionNode | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (isFunction(outer) && wrapperAround(outer, file)?.wrapper !== "attempt") return outer;
  }
  return undefined;
}

/** Where a failure goes, as far as the code around it shows. */
export interface Destination {
  /** The handler that gets it, if there is one. */
  readonly handler?: Handler;
  /** Otherwise, the function that it leaves, as the expression that is passed on: with any wrappers around it. */
  readonly leaves?: Node;
}

function runsAtOnce(call: Call): boolean {
  return ITERATION_METHODS.has(methodName(call));
}

/** Follows a throw at `start` outwards, through the callbacks that are known to pass it on. */
export function destinationOf(start: Node, file: File): Destination {
  let isRejection = false;
  let lastFunction: Node | undefined;
  for (let node: Node | undefined = start; node; node = standInFor(node).parent) {
    let isCallable = isFunction(node);
    if (isFunction(node)) isRejection = node.async;
    else if (node.type === "AwaitExpression") isRejection = false;
    else if (isRejection && node.type === "ExpressionStatement") return { leaves: lastFunction };

    for (;;) {
      const handler = file.handlerGuarding.get(node);
      if (handler && (isRejection ? handler.seesRejections : handler.kind !== "promise")) return { handler };
      const wrapper: Handler | undefined = isCallable ? wrapperAround(node, file) : undefined;
      if (!wrapper) break;
      node = wrapper.site;
      isRejection ||= wrapper.seesRejections;
      isCallable = wrapper.wrapper !== "attempt";
    }
    if (!isCallable) continue;

    lastFunction = node;
    const taker = callTaking(node);
    const isPromiseStep = taker && (PROMISE_METHODS.has(methodName(taker)) || lastName(taker.callee) === "Promise");
    if (isPromiseStep) isRejection = true;
    else if (
      !callOf(node) &&
      !(taker && runsAtOnce(taker) && !(isRejection && lastName(unwrap(taker.callee)) === "forEach"))
    ) {
      return { leaves: node };
    }
  }
  return { leaves: lastFunction };
}
