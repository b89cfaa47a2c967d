import { DOES_WORK, GIVES_DATA } from "../../knowledge/words/function-names.ts";
import { guardedCode, type Handler } from "../../model/handlers/handler.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import {
  isBooleanLiteral,
  isFunction,
  lastName,
  stepsOf,
  unwrapAwait,
  valueGivenBy,
  type Node,
  type SourceCode,
} from "../../model/syntax/nodes.ts";

/** Whether a value is plainly data, so that `false` in its place is a fallback and not an answer. */
function isData(node: Node): boolean {
  const value = unwrapAwait(node);
  if (value.type === "CallExpression")
    return GIVES_DATA.test(lastName(value.callee)) || DOES_WORK.test(lastName(value.callee));
  return /^((New|Object|Array)Expression|(Template)?Literal)$/.test(value.type) && !isBooleanLiteral(value);
}

/** Whether failure is the answer to a yes-or-no question, as in `try { check(); return true; } catch { return false; }`. */
export function isPredicate(handler: Handler, sourceCode: SourceCode): boolean {
  const [step, ...rest] = handler.body ? stepsBesideLogs(handler.body) : [];
  const answer = step && rest.length === 0 ? valueGivenBy(step) : undefined;
  if (!answer || !isBooleanLiteral(answer)) return false;
  if (handler.kind === "promise") return true;
  const code = guardedCode(handler, sourceCode);
  if (!code || isFunction(code)) return false;
  const last = stepsOf(code).at(-1);
  const isReturned = step?.type !== "ExpressionStatement";
  if (isReturned && last?.type === "ExpressionStatement") return true;
  const value = last && valueGivenBy(last);
  return !value || !isData(value) || /exists/i.test(sourceCode.getText(value));
}
