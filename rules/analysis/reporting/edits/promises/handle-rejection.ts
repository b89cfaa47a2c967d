import { consumerOf, methodName, type Call, type SourceCode } from "../../../model/syntax/nodes.ts";
import { appendTo, type Edit } from "../text.ts";

export function logRejection(promise: Call, sourceCode: SourceCode): Edit | undefined {
  // A cast would come between the promise and its method.
  if (consumerOf(promise) !== promise.parent || sourceCode.getLastToken(promise)?.value !== ")") return undefined;
  return (fixer) => [fixer.insertTextAfter(promise, ".catch(console.error)")];
}

const IGNORE = "() => { /* Whoever waits for the promise itself gets the error. */ }";

/** Ends a side branch, whose source has its own handler. The second argument of `then` hides no error of the first. */
export function silenceBranch(branch: Call, sourceCode: SourceCode): Edit | undefined {
  if (methodName(branch) === "then")
    return branch.arguments.length === 1 ? appendTo(branch, IGNORE, sourceCode) : undefined;
  return (fixer) => [fixer.insertTextAfter(branch, `.catch(${IGNORE})`)];
}
