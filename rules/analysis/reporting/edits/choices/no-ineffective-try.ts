import type { File } from "../../../model/handlers/file.ts";
import type { Call, Node } from "../../../model/syntax/nodes.ts";
import { addAwait, callTwin } from "../promises/await-promise.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = { await: "Add `await`.", useTwin: "Use `{{wrapper}}Async`." };

export type Remedy = keyof typeof REMEDIES;

/** For a promise that outlives the `try`, the `finally` or the `using` around it. */
export function suggestAwait(promise: Node, { sourceCode }: File): Suggestions<Remedy> {
  return offer("await", addAwait(promise, sourceCode));
}

/** For a call of a wrapper that is given async work, and does not wait for it. */
export function suggestTwin(call: Call, wrapper: string, { sourceCode }: File): Suggestions<Remedy> {
  return offer("useTwin", callTwin(call, `${wrapper}Async`, sourceCode), { wrapper });
}
