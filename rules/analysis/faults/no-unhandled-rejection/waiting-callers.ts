// Callers that wait for a callback or a response rather than for a promise, so that a rejection never reaches them.
import { WRITES_RESPONSE } from "../../knowledge/facts/platform/statuses.ts";
import { CALLBACK_NAMES, ERROR_TAKERS } from "../../knowledge/words/function-names.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import { reportsSuccess } from "../../model/handlers/error-first-callbacks.ts";
import type { File } from "../../model/handlers/file.ts";
import { nameFor } from "../../model/promises/function-uses.ts";
import { isAwaited } from "../../model/promises/pending-promises.ts";
import { isParameterFromOutside, readsOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  closest,
  descendants,
  isCall,
  isFunction,
  lastName,
  methodName,
  rootOf,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { isWatched } from "./dropped-promises.ts";

/** How the steps of a chain answer the caller of the function that it is in. */
export function answerOf(chain: Call, start: Node, { sourceCode }: File): "callback" | "response" | undefined {
  const isGiven = (name: Node): boolean => isParameterFromOutside(name, chain, sourceCode);
  const calls = descendants(chain, sourceCode, (node) => node !== start).filter(isCall);
  if (calls.some(({ callee }) => ERROR_TAKERS.includes(lastName(callee)) && isGiven(callee))) return "callback";
  const answers = (call: Call): boolean =>
    WRITES_RESPONSE.has(methodName(call)) &&
    (methodName(call) !== "json" || call.arguments.length > 0) &&
    RESPONSE_NAME.test(lastName(rootOf(call))) &&
    isGiven(rootOf(call));
  return calls.some(answers) ? "response" : undefined;
}

/** Whether an async function ends by calling an error-first callback, and nothing in the file looks at its promise. */
export function answersByCallback(fn: FunctionNode, file: File): boolean {
  const last = fn.params.at(-1);
  if (last?.type !== "Identifier" || fn.generator || !CALLBACK_NAMES.includes(last.name)) return false;
  const callback = file.sourceCode.getDeclaredVariables(fn).find(({ name }) => name === last.name);
  const calls = (callback ? readsOf(callback) : []).map(callOf);
  // One that is tested or passed on may be optional, and its caller then waits for the promise.
  if (calls.includes(undefined)) return false;
  const finishes = (call: Call | undefined): boolean =>
    !!call && reportsSuccess(call) && !isAwaited(call) && closest(call, isFunction) === fn;
  return (
    calls.some(finishes) && !(nameFor(fn) && callsNamed(file, [nameFor(fn)]).some((call) => isWatched(call, file)))
  );
}
