// Async functions that are given to something which drops their promise.
import { CRON, MAKE_SERVERS, ROUTE_METHODS } from "../../knowledge/facts/libraries/callback-takers.ts";
import { LISTENER_METHODS, TIMERS } from "../../knowledge/facts/platform/node.ts";
import type { File } from "../../model/handlers/file.ts";
import { usesOf } from "../../model/promises/function-uses.ts";
import { givesPromise, holdsPromise, isAsyncWrapper, wrapperCallOf } from "../../model/promises/is-promise.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { isFunction, lastName, unwrap, type FunctionNode, type Node } from "../../model/syntax/nodes.ts";
import { typeOf } from "../../model/types/type-of-node.ts";
import { functionOf, valueOf } from "../../model/values/value-of.ts";
import { isTypedAsHandler } from "./is-request-handler.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

export interface IgnoredCallback {
  /** The function as it is given: in place, or by name. */
  readonly given: Node;
  /** The function itself, where it is in this file. */
  readonly fn: FunctionNode | undefined;
  readonly slot: Slot;
}

const TAKERS = [...TIMERS, ...LISTENER_METHODS, "forEach", "map", ...MAKE_SERVERS, ...ROUTE_METHODS];

function isAsync(given: Node, file: File): boolean {
  const fn = functionOf(given, file)?.node;
  return !!fn && fn.async && !fn.generator;
}

function isPromiseMaker(given: Node, file: File): boolean {
  const made = wrapperCallOf(given, file);
  if (made) return isAsyncWrapper(made, file) || (!!made.arguments[0] && isAsync(made.arguments[0], file));
  // What a plain function that is written in place returns is judged as a dropped promise.
  if (isFunction(given) ? isAsync(given, file) : givesPromise(valueOf(given, file))) return true;
  const results = typeOf(given, file.sourceCode)?.members.flatMap((type) => type.getCallSignatures()) ?? [];
  return holdsPromise(results.map((signature) => signature.getReturnType()));
}

function mayNameFunction({ type }: Node): boolean {
  return type === "Identifier" || type === "MemberExpression" || type === "CallExpression";
}

/** The arguments that may stand for a function that is written elsewhere. */
function passedByName(file: File): Node[] {
  return callsNamed(file, TAKERS)
    .flatMap((call) => call.arguments.map(unwrap).filter(mayNameFunction))
    .concat(file.constructions.flatMap((made) => (lastName(made.callee) === CRON.maker ? made.arguments : [])));
}

export function ignoredCallbacksIn(file: File): IgnoredCallback[] {
  const found = new Map<Node, IgnoredCallback>();
  function add(given: Node, slot: Slot | undefined): void {
    if (!slot || found.has(given) || !isPromiseMaker(given, file)) return;
    const fn = functionOf(given, file);
    found.set(given, { given, slot, fn: fn?.file === file ? fn.node : undefined });
  }
  for (const fn of file.asyncFunctions) {
    if (isTypedAsHandler(fn, file)) add(fn, "request");
    for (const given of usesOf(fn, file)) add(given, slotOf(given, file));
  }
  for (const given of passedByName(file)) add(given, slotOf(given, file));
  return [...found.values()];
}
