import { dottedName, isNullish, isUndefined, lastName, stepsOf } from "../syntax/nodes.ts";
import { DOES_NOTHING } from "../words/function-names.ts";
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

/** Whether a `.catch()` is given no handler, so that the promise still rejects. */
export function isMissing({ kind, given }: Handler): boolean {
  return kind === "promise" && (!given || isNullish(given));
}
