import type { TSESTree } from "@typescript-eslint/utils";
import { WRITES } from "../../knowledge/words/function-names.ts";
import { GOES_OUTSIDE } from "../../knowledge/words/waiting.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { variableOf } from "../syntax/bindings.ts";
import { memoize } from "../syntax/memoize.ts";
import { argumentOf, consumerOf, dottedName, isFunction, lastName, rootOf, type Node } from "../syntax/nodes.ts";

const isAwaitedAtOnce = (call: Node): boolean => consumerOf(call).type === "AwaitExpression";

/** Whether the file awaits a request or a write of this name, which few calls of it then have to be looked at for. */
function awaitsRequestNamed(name: string, { calls }: File): boolean {
  return !!calls.get(name)?.some(isAwaitedAtOnce) && (GOES_OUTSIDE.test(name) || WRITES.test(name));
}

/** For a last name, the awaited calls of it by their whole name. */
const awaitedIn = oncePerFile((file: File) =>
  memoize((name: string) => {
    const calls = awaitsRequestNamed(name, file) ? (file.calls.get(name) ?? []) : [];
    return new Map(calls.filter(isAwaitedAtOnce).map((call) => [dottedName(call.callee), call]));
  }),
);

/** Whether the file awaits another call of the same request or write, which shows that it gives a promise. */
export function isAwaitedElsewhere(call: TSESTree.CallExpression, file: File): boolean {
  // Given a callback, many functions give no promise.
  if (file.asyncFunctions.length === 0 || isFunction(argumentOf(call, -1))) return false;
  const name = dottedName(call.callee);
  const other = name ? awaitedIn(file)(lastName(call.callee)).get(name) : undefined;
  const { sourceCode } = file;
  return !!other && variableOf(rootOf(other), sourceCode) === variableOf(rootOf(call), sourceCode);
}
