// Uses of an error that look like passing it on, and reach nobody.
import type { TSESTree } from "@typescript-eslint/utils";
import { caughtBy, makesError } from "../../model/caught-value/follow-value.ts";
import { TIMERS } from "../../knowledge/facts/platform/node.ts";
import { callsBackFromNode } from "../../model/handlers/error-first-callbacks.ts";
import type { File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { frameworkWith } from "../../model/raising/framework-signals.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import { allCalls } from "../../model/syntax/landmarks.ts";
import {
  callTaking,
  closest,
  consumerOf,
  contains,
  dottedName,
  isCall,
  isFunction,
  lastName,
  unwrap,
  withCasts,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";

export type IdleUse = "unreturnedRejection" | "returnedToNobody" | "onlySignals";

/** Whether a call makes a rejected promise that goes nowhere. */
export function isUnreturnedRejection(node: Node | undefined): boolean {
  return (
    isCall(node) && dottedName(node.callee) === "Promise.reject" && consumerOf(node).type === "ExpressionStatement"
  );
}

function isDropped(call: Node): boolean {
  const consumer = consumerOf(call);
  return consumer.type === "AwaitExpression" ? isDropped(consumer) : consumer.type === "ExpressionStatement";
}

/** Whether whoever calls a function throws away what it returns. */
function hasNoTaker(fn: FunctionNode, { kind, owner, site, wrapper }: Handler, sourceCode: SourceCode): boolean {
  const returnsFor = fn !== owner ? fn : kind === "wrapper" && wrapper !== "attempt" ? site : undefined;
  if (returnsFor) {
    const name = lastName(callTaking(returnsFor)?.callee ?? returnsFor);
    return contains(returnsFor, site) && (name === "forEach" || TIMERS.has(name));
  }
  if (kind === "callback") return site.type === "CallExpression" && callsBackFromNode(site, sourceCode);
  return kind === "listener" || (kind === "promise" && isDropped(site));
}

export function idleUseOf(use: Node, handler: Handler, sourceCode: SourceCode): IdleUse | undefined {
  const call = callTaking(use);
  if (isUnreturnedRejection(call)) return "unreturnedRejection";
  if (call) return frameworkWith(call.callee, ["rethrowing"], sourceCode) ? "onlySignals" : undefined;
  const consumer = consumerOf(use);
  const isReturned = consumer.type === "ReturnStatement" || (isFunction(consumer) && consumer.body === withCasts(use));
  // What a call gives may have come from doing something with the error.
  const value = unwrap(use);
  const isOnlyValue = value.type === "Identifier" || (value.type === "NewExpression" && makesError(value));
  const fn = isReturned && isOnlyValue ? closest(use, isFunction) : undefined;
  return fn && hasNoTaker(fn, handler, sourceCode) ? "returnedToNobody" : undefined;
}

/** The first use in a handler that reaches nobody. */
export function firstIdleUse(handler: Handler, sourceCode: SourceCode): { use: Node; kind: IdleUse } | undefined {
  for (const use of caughtBy(handler, sourceCode).uses) {
    const kind = idleUseOf(use, handler, sourceCode);
    if (kind) return { use, kind };
  }
  return undefined;
}

/** The calls that give a Result, which holds the error, and whose value nothing takes. */
export function droppedResultsIn(file: File): TSESTree.CallExpression[] {
  const { runtimeName, sourceCode } = file;
  if (!runtimeName) return [];
  return allCalls(file).filter((call) => {
    if (!isDropped(call)) return false;
    const maker = resolve(call.callee, sourceCode);
    return maker.type === "CallExpression"
      ? /^withResult/.test(runtimeName(maker) ?? "")
      : /^resultOf/.test(runtimeName(call) ?? "");
  });
}
