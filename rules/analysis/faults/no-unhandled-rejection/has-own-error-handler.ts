import type { File } from "../../model/handlers/file.ts";
import { promiseApiOf } from "../../model/promises/library-calls.ts";
import { resolve } from "../../model/syntax/bindings.ts";
import { descendants, isCall, lastName, receiverOf, type Call, type Node } from "../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../model/values/value-of.ts";
import type { Place } from "../../model/values/value.ts";

function setsOnError({ node, file }: Place<Node>): boolean {
  return descendants(node, file.sourceCode).some(
    (part) => part.type === "Property" && lastName(part.key) === "onError",
  );
}

/** Whether a call's failure is told by another way than its promise: an error-first callback, or a mutation's `onError`. */
export function hasOwnErrorHandler(call: Call, file: File): boolean {
  const last = call.arguments.at(-1);
  if (last && file.handlerOwnedBy.get(last)?.kind === "callback") return true;
  if (call.type !== "CallExpression" || !promiseApiOf(call, file)?.hasTwin) return false;
  const made = resolve(receiverOf(call) ?? call.callee, file.sourceCode);
  const hook = isCall(made) ? functionCalledBy(made, file) : undefined;
  return [{ node: call, file }, { node: made, file }, ...(hook ? [hook] : [])].some(setsOnError);
}
