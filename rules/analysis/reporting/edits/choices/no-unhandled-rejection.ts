import type { File } from "../../../model/handlers/file.ts";
import { consumerOf, isCall, type Node } from "../../../model/syntax/nodes.ts";
import { addAwait } from "../promises/await-promise.ts";
import { logRejection, silenceBranch } from "../promises/handle-rejection.ts";
import { offer, type Suggestions } from "./offer.ts";

export const REMEDIES = {
  await: "Add `await`.",
  return: "Add `return`.",
  log: "Add `.catch(console.error)`.",
  silence: "Leave the error to the promise that this branches from.",
};

export type Remedy = keyof typeof REMEDIES;

/** For an assertion, or a chain that holds one, which its test does not wait for. */
export function suggestForAssertion(promise: Node, { sourceCode }: File): Suggestions<Remedy> {
  return offer("await", consumerOf(promise).type !== "UnaryExpression" && addAwait(promise, sourceCode));
}

/** For a promise that nothing looks at. `shape` is the id of the finding's message. */
export function suggestForRejection(shape: string, promise: Node, file: File): Suggestions<Remedy> {
  const { sourceCode } = file;
  if (!isCall(promise)) return [];
  if (shape === "branch") return offer("silence", silenceBranch(promise, sourceCode));
  if (shape === "unreturned")
    return offer("return", (fixer) => [fixer.insertTextBefore(consumerOf(promise), "return ")]);
  if (shape !== "dropped" && shape !== "chain") return [];
  return [...suggestForAssertion(promise, file), ...offer("log", logRejection(promise, sourceCode))];
}
