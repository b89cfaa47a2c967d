import type { File } from "../../../model/handlers/file.ts";
import { findVariable } from "../../../model/syntax/bindings.ts";
import { consumerOf, descendants, methodName, type Call, type SourceCode } from "../../../model/syntax/nodes.ts";
import { isSurelyPromise, mayLackCatch } from "../safety/has-catch-method.ts";
import { appendTo, type Edit } from "../text.ts";

export function logRejection(promise: Call, file: File): Edit | undefined {
  const { sourceCode } = file;
  // A cast would come between the promise and its method.
  if (consumerOf(promise) !== promise.parent || sourceCode.getLastToken(promise)?.value !== ")") return undefined;
  if (!isSurelyPromise(promise, file) || mayLackCatch(promise, sourceCode)) return undefined;
  if (findVariable("console", promise, sourceCode)?.defs.length) return undefined;
  return (fixer) => [fixer.insertTextAfter(promise, ".catch(console.error)")];
}

const IGNORE = "() => { /* Whoever waits for the promise itself gets the error. */ }";

/** Ends a side branch, whose source has its own handler. The second argument of `then` hides no error of the first. */
export function silenceBranch(branch: Call, sourceCode: SourceCode): Edit | undefined {
  if (methodName(branch) === "then")
    return branch.arguments.length === 1 ? appendTo(branch, IGNORE, sourceCode) : undefined;
  // After `finally`, a handler would hide the failure of the clean-up too.
  const cleanUp = branch.arguments.flatMap((given) => descendants(given, sourceCode));
  if (cleanUp.some(({ type }) => type === "AwaitExpression" || type === "ThrowStatement")) return undefined;
  return (fixer) => [fixer.insertTextAfter(branch, `.catch(${IGNORE})`)];
}
