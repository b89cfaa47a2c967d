// Whether a call writes, and whether it can fail: by its body where the project has it, and else by its name.
import { GIVES_DATA, WRITES } from "../../../knowledge/words/function-names.ts";
import type { File } from "../../../model/handlers/file.ts";
import { isUnforeseen } from "../../../model/promises/failure.ts";
import { failureOf, throwIn } from "../../../model/promises/how-it-fails.ts";
import { waysOutOf } from "../../../model/promises/ways-out.ts";
import { optionIn } from "../../../model/resources/option-values.ts";
import { consumerOf, isCall, lastName, type Call, type Node } from "../../../model/syntax/nodes.ts";
import { functionCalledBy } from "../../../model/values/value-of.ts";

/** How many calls away a write is still what a function is for. */
const REACH = 3;

/** A request that is kept alive past its page is a beacon, whose answer nobody could take. */
function sendsBody(call: Call, { sourceCode }: File): boolean {
  const has = (option: string): boolean => optionIn(call.arguments[1], option, sourceCode) !== undefined;
  return lastName(call.callee) === "fetch" && has("body") && !has("keepalive");
}

/** Inside a function, a `create…` or `update…` that is not waited for as likely only builds a value or redraws. */
function isEffect(call: Call): boolean {
  const { type } = consumerOf(call);
  const name = lastName(call.callee);
  if (type === "AwaitExpression" || name.endsWith("Sync") || name === "fetch") return true;
  return !GIVES_DATA.test(name) && type !== "VariableDeclarator";
}

/** Whether a call changes data that somebody expects to find later, and lets the failure of that out. */
export function isWrite(call: Call, file: File, reach = REACH): boolean {
  const fn = functionCalledBy(call, file);
  const isNamedSo = WRITES.test(lastName(call.callee));
  if (!fn) return isNamedSo || sendsBody(call, file);
  if (isNamedSo && (isUnforeseen(failureOf(call, file)) || throwIn(fn))) return true;
  const leadsToWrite = (inner: Node): boolean => isCall(inner) && isEffect(inner) && isWrite(inner, fn.file, reach - 1);
  return reach > 0 && waysOutOf(fn.node, fn.file).calls.some(leadsToWrite);
}

/** Whether the promise of a call is from a function of the project that shows no way to fail, or handles its failures. */
export function cannotFail(call: Call, file: File): boolean {
  const fn = functionCalledBy(call, file);
  if (!fn || isUnforeseen(failureOf(call, file))) return false;
  // A call that is not waited for, as of `readFileSync`, may still throw.
  const { calls, hasHandler } = waysOutOf(fn.node, fn.file);
  const mayThrow = (inner: Node): boolean =>
    isCall(inner) && (lastName(inner.callee).endsWith("Sync") || !!throwIn(functionCalledBy(inner, fn.file)));
  return hasHandler || !(calls.some(mayThrow) || isWrite(call, file) || fn.node.body.type !== "BlockStatement");
}
