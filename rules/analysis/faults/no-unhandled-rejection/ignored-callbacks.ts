// Async functions that are given to something which drops their promise.
import { MAKE_SERVERS, ROUTE_METHODS } from "../../knowledge/facts/libraries/callback-takers.ts";
import { LISTENER_METHODS, TIMERS } from "../../knowledge/facts/platform/node.ts";
import type { File } from "../../model/handlers/file.ts";
import { ownFunction } from "../../model/promises/called-function.ts";
import { riskOfCalling } from "../../model/promises/can-reject.ts";
import { asyncNamesIn, usesOf } from "../../model/promises/function-uses.ts";
import { holdsPromise, isAsyncWrapper, wrapperCallOf } from "../../model/promises/is-promise.ts";
import type { Risk } from "../../model/promises/risk.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  isFunction,
  lastName,
  methodName,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { typeOf } from "../../model/types/type-of-node.ts";
import { isTypedAsHandler, mayServeRequests } from "./is-request-handler.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

export interface IgnoredCallback {
  /** The function as it is given: in place, or by name. */
  readonly given: Node;
  /** The function itself, where it is in this file. */
  readonly fn: FunctionNode | undefined;
  readonly slot: Slot;
  readonly risk: Risk;
}

const TAKERS = [...TIMERS, ...LISTENER_METHODS, "forEach", "map", ...MAKE_SERVERS, "use"];
const SERVER_TAKERS = [...ROUTE_METHODS].filter((name) => !TAKERS.includes(name));

function givesPromise(given: Node, file: File): boolean {
  const made = wrapperCallOf(given, file);
  if (made) return isAsyncWrapper(made, file) || (!!made.arguments[0] && isAsync(made.arguments[0], file));
  if (isAsync(given, file)) return true;
  const results = typeOf(given, file.sourceCode)?.members.flatMap((type) => type.getCallSignatures()) ?? [];
  return results.length > 0 && holdsPromise(results.map((signature) => signature.getReturnType()));
}

function isAsync(given: Node, { sourceCode }: File): boolean {
  const fn = ownFunction(given, sourceCode);
  return !!fn && fn.async && !fn.generator;
}

/** The arguments that may stand for an async function without being a variable that holds one of this file. */
function passedOtherwise(file: File): Node[] {
  const triesAll = file.runtimeName !== undefined || !!file.sourceCode.parserServices?.program;
  if (!triesAll && file.asyncFunctions.length === 0) return [];
  const hasServer = triesAll || mayServeRequests(file);
  return callsNamed(file, hasServer ? [...TAKERS, ...SERVER_TAKERS] : TAKERS).flatMap((call) =>
    call.arguments.map(unwrap).filter((given) => {
      if (isFunction(given) || given.type === "Literal") return false;
      const named = given.type === "CallExpression" && methodName(given) === "bind" ? receiverOf(given) : given;
      const name = named ? lastName(named) : "";
      return triesAll || (given.type !== "Identifier" && name !== "" && asyncNamesIn(file).has(name));
    }),
  );
}

export function ignoredCallbacksIn(file: File): IgnoredCallback[] {
  const found = new Map<Node, IgnoredCallback>();
  function add(given: Node, slot: Slot | undefined): void {
    if (!slot || found.has(given) || !givesPromise(given, file)) return;
    found.set(given, { given, slot, fn: ownFunction(given, file.sourceCode), risk: riskOfCalling(given, file) });
  }
  for (const fn of file.asyncFunctions) {
    if (isTypedAsHandler(fn, file)) add(fn, "request");
    for (const given of usesOf(fn, file)) add(given, slotOf(given, file));
  }
  for (const given of passedOtherwise(file)) add(given, slotOf(given, file));
  return [...found.values()];
}
