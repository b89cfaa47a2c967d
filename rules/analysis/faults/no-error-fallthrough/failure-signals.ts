import type { TSESTree } from "@typescript-eslint/utils";
import { makesError } from "../../model/caught-value/follow-value.ts";
import { ENDS_RESPONSE, LOWEST_FAILURE_STATUS, SETS_STATUS } from "../../knowledge/facts/platform/statuses.ts";
import { reportsSuccess } from "../../model/handlers/error-first-callbacks.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import type { Handler } from "../../model/handlers/handler.ts";
import { raisesIn } from "../../model/raising/find-raises.ts";
import { optionIn } from "../../model/resources/option-values.ts";
import { statementOf } from "../../model/resources/statement-of-call.ts";
import { resolve, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  dottedName,
  isCall,
  lastName,
  receiverOf,
  rootOf,
  stepsOf,
  stringValue,
  unwrap,
  withCasts,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { typeOf } from "../../model/types/type-of-node.ts";
import { ERROR_TAKERS } from "../../knowledge/words/function-names.ts";
import { NOTICE_KIND, NOTICE_OF_FAILURE, RESPONSE_NAME, SHOWS_NOTICE } from "../../knowledge/words/outcome-names.ts";
import { ERROR_NAME } from "../../knowledge/words/value-names.ts";
import { isCatchClauseInEffect } from "./what-runs-next.ts";

/** A statement that passes a failure on, and does not stop the function that it is in. */
export interface Signal {
  readonly kind: "callback" | "reject" | "response" | "notice";
  readonly call: Call;
  readonly statement: Node;
}

/** How far back the status of a response is looked for, in statements. */
const STATUS_REACH = 4;

function isErrorValue(node: Node, { sourceCode }: File): boolean {
  if (ERROR_NAME.test(lastName(node))) return true;
  const value = resolve(node, sourceCode);
  if (isCall(value) && makesError(value)) return true;
  if (variableOf(node, sourceCode)?.defs[0]?.type === "CatchClause") return true;
  return typeOf(node, sourceCode)?.members.some((type) => type.getProperty("stack")) ?? false;
}

const errorFirst = new WeakMap<Variable, boolean>();

/** Whether a function takes an error first: by its name, or because it is called with `null` there. */
export function isErrorFirst(callback: Variable): boolean {
  const answer =
    errorFirst.get(callback) ??
    (ERROR_TAKERS.includes(callback.name) ||
      callback.references.some(({ identifier }) => {
        const call = callOf(identifier);
        return call !== undefined && call.arguments.length > 1 && reportsSuccess(call);
      }));
  errorFirst.set(callback, answer);
  return answer;
}

export function isFailureStatus(node: Node | undefined): boolean {
  return node?.type === "Literal" && typeof node.value === "number" && node.value >= LOWEST_FAILURE_STATUS;
}

function setsFailureStatus(expression: Node): boolean {
  if (expression.type === "AssignmentExpression")
    return lastName(expression.left) === "statusCode" && isFailureStatus(expression.right);
  for (let link: Node | undefined = expression; isCall(link); link = receiverOf(link))
    if (SETS_STATUS.has(lastName(link.callee)) && isFailureStatus(link.arguments[0])) return true;
  return false;
}

/** Whether a call ends a response whose status, set in its own chain or just before, is a failure. */
function sendsFailure(call: Call, statement: Node): boolean {
  if (setsFailureStatus(call)) return true;
  // restify takes the status first. Checked in the source of 11.1.
  if (lastName(call.callee) === "send" && isFailureStatus(call.arguments[0]))
    return RESPONSE_NAME.test(lastName(rootOf(call)));
  const block = statement.parent;
  const response = lastName(rootOf(call));
  if (block?.type !== "BlockStatement" || !RESPONSE_NAME.test(response)) return false;
  const index = (block.body as Node[]).indexOf(statement);
  return block.body.slice(Math.max(0, index - STATUS_REACH), index).some((step) => {
    const expression = step.type === "ExpressionStatement" ? unwrap(step.expression) : undefined;
    const subject = expression?.type === "AssignmentExpression" ? expression.left : expression;
    return expression && subject && lastName(rootOf(subject)) === response && setsFailureStatus(expression);
  });
}

/** Whether a call shows the user a notice of some kind, as `toast.error(…)` and `notify({ type: "error" })` do. */
export function showsNotice(call: Call, kind: RegExp, { sourceCode }: File): boolean {
  const name = dottedName(call.callee);
  if (!SHOWS_NOTICE.test(name)) return false;
  const kinds = call.arguments.flatMap((item) =>
    [...NOTICE_KIND].map((key) => stringValue(optionIn(item, key, sourceCode))),
  );
  return [name, ...kinds].some((text) => text !== undefined && kind.test(text));
}

/** Whether a statement is in an `if` or a catch clause, or is a condition itself. Most calls are ruled out here. */
function isInBranch(statement: TSESTree.ExpressionStatement, file: File): boolean {
  const holder = statement.parent.type === "BlockStatement" ? statement.parent.parent : statement.parent;
  const handler = file.handlerOwnedBy.get(holder);
  return (
    holder.type === "IfStatement" ||
    holder.type === "CatchClause" ||
    (!!handler && isCatchClauseInEffect(handler)) ||
    statement.expression.type === "LogicalExpression"
  );
}

function kindOfPlainCall(call: Call, isCaught: boolean, file: File): Signal["kind"] | undefined {
  const [first] = call.arguments;
  const callback = first && variableOf(call.callee, file.sourceCode);
  if (!callback || callback.defs[0]?.type !== "Parameter" || !isErrorFirst(callback)) return undefined;
  // A promise's `reject` that is handed on can be called twice with no harm.
  if (callback.name === "reject") return "reject";
  return isCaught || isErrorValue(first, file) ? "callback" : undefined;
}

/** The calls of a plain name that are given a caught error first. */
export function callsPassingOn({ owner, parameter }: Handler, { sourceCode }: File): Call[] {
  if (!owner || parameter?.type !== "Identifier") return [];
  const variable = sourceCode.getDeclaredVariables(owner).find(({ name }) => name === parameter.name);
  return (variable?.references ?? []).flatMap(({ identifier }) => {
    const call = callTaking(identifier);
    return call && unwrap(call.callee).type === "Identifier" && call.arguments[0] === withCasts(identifier)
      ? [call]
      : [];
  });
}

/** Every statement in a branch that passes a failure on. */
export const signalsIn = oncePerFile((file: File): readonly Signal[] => {
  const signals = new Map<Call, Signal>();

  function add(call: Call, kindOf: (statement: Node) => Signal["kind"] | undefined): void {
    const statement = statementOf(call);
    const kind = statement && isInBranch(statement, file) && !signals.has(call) ? kindOf(statement) : undefined;
    if (statement && kind) signals.set(call, { kind, call, statement });
  }

  for (const { node } of raisesIn(file))
    if (node.type === "CallExpression" && !receiverOf(node)) add(node, () => "reject");
  for (const handler of file.handlerOwnedBy.values()) {
    for (const call of callsPassingOn(handler, file)) add(call, () => kindOfPlainCall(call, true, file));
    if ((handler.kind !== "catch" && !isCatchClauseInEffect(handler)) || !handler.body) continue;
    for (const step of stepsOf(handler.body)) {
      const call = step.type === "ExpressionStatement" ? unwrap(step.expression) : undefined;
      if (isCall(call) && showsNotice(call, NOTICE_OF_FAILURE, file)) add(call, () => "notice");
    }
  }
  for (const call of callsNamed(file, ERROR_TAKERS))
    if (!receiverOf(call)) add(call, () => kindOfPlainCall(call, false, file));
  for (const call of callsNamed(file, ENDS_RESPONSE))
    add(call, (statement) => (sendsFailure(call, statement) ? "response" : undefined));
  return [...signals.values()];
});
