import type { File } from "../../../model/handlers/file.ts";
import { callTaking, closest, isFunction, lastName, type Node } from "../../../model/syntax/nodes.ts";
import { addUseOfResult, quoted } from "../add-statement.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { listen: "Add a listener that calls `{{taker}}`." };

export type Remedy = keyof typeof REMEDIES;

/** The name of `reject`, in code that is written directly in a promise's executor. */
function rejectAround(node: Node): string | undefined {
  const fn = closest(node, isFunction);
  const promise = fn && callTaking(fn);
  return (promise && lastName(promise.callee) === "Promise" && fn.params[1] && lastName(fn.params[1])) || undefined;
}

/** For the call that makes an emitter, or the parameter by which a server hands one out. */
export function suggestListener(node: Node, { sourceCode }: File): Suggestions<Remedy> {
  const taker = rejectAround(node) ?? "console.error";
  const fix = addUseOfResult(node, (name) => `${name}.on(${quoted("error", sourceCode)}, ${taker})`, sourceCode);
  return offer("listen", fix, { taker });
}
