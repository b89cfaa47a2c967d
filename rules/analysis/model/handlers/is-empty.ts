import { DOES_NOTHING } from "../../knowledge/words/function-names.ts";
import {
  consumerOf,
  dottedName,
  isCall,
  isNullish,
  isUndefined,
  lastName,
  methodName,
  stepsOf,
  unwrap,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";
import type { Handler } from "./handler.ts";

/** Whether a handler does nothing at all. */
export function isEmpty({ kind, wrapper, given, body }: Handler): boolean {
  if (!given || wrapper === "withFallback" || wrapper === "withRethrow") return false;
  if (!body) return DOES_NOTHING.test(lastName(given)) || dottedName(given) === "Function.prototype";
  const [step, ...rest] = stepsOf(body);
  if (!step) return true;
  // A catch clause that returns undefined gives a fallback value, and so do the wrappers that stand for one.
  if (rest.length > 0 || kind === "catch" || wrapper === "attempt") return false;
  if (step.type !== "ReturnStatement") return isUndefined(step);
  return kind !== "wrapper" && (!step.argument || isUndefined(step.argument));
}

/** Whether a value is plainly no function: what `console` returns, or what the types say cannot be called. */
function isNoFunction(given: Node, sourceCode: SourceCode): boolean {
  const value = unwrap(given);
  if (value.type === "CallExpression" && /^console\.\w+$/.test(dottedName(value.callee))) return true;
  const typed = value.type === "CallExpression" ? typeOf(given, sourceCode) : undefined;
  return !!typed && typed.members.every(({ flags }) => flags & typed.ts.TypeFlags.VoidLike);
}

/** A schema's `.catch([])` takes data, so the code has to show a promise: it follows a `then`, or is awaited. */
function isGivenData({ site, guarded }: Handler, given: Node): boolean {
  if (!/^(Array|Object)Expression$|^(Template)?Literal$/.test(unwrap(given).type)) return false;
  return consumerOf(site).type === "AwaitExpression" || (isCall(guarded) && methodName(guarded) === "then");
}

/** Whether a `.catch()` is given no handler, so that the promise still rejects. */
export function isMissing(handler: Handler, sourceCode: SourceCode): boolean {
  const { kind, given } = handler;
  if (kind !== "promise") return false;
  return !given || isNullish(given) || isNoFunction(given, sourceCode) || isGivenData(handler, given);
}
