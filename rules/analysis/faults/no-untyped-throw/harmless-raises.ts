// Values that are no Errors, and that `recommended` leaves alone since nobody would miss their stack trace.
import { LOGS } from "../../knowledge/words/function-names.ts";
import { ERROR_CLASS, TEXT_PROPERTY } from "../../knowledge/words/value-names.ts";
import { caughtBy, keepsError } from "../../model/caught-value/follow-value.ts";
import type { File } from "../../model/handlers/file.ts";
import { destinationOf } from "../../model/handlers/where-a-throw-lands.ts";
import { resolve, variableOf } from "../../model/syntax/bindings.ts";
import {
  closest,
  consumerOf,
  isCall,
  isFunction,
  isNullish,
  lastName,
  memberOf,
  stepsOf,
  stringValue,
  unwrap,
  type Node,
} from "../../model/syntax/nodes.ts";
import { isConvention } from "./conventions.ts";

/** Whether an executor rejects a promise that is awaited under a handler that does not look at the value. */
function isLocalRejection(node: Node, file: File): boolean {
  const executor = variableOf(isCall(node) ? node.callee : node, file.sourceCode)?.defs[0]?.node;
  const handler = isFunction(executor) ? destinationOf(executor.body, file).handler : undefined;
  return handler?.body !== undefined && caughtBy(handler, file.sourceCode).shares.size === 0;
}

/** Whether a `throw` only carries a record or a code to a handler around it. Text would be read as an error's message. */
function isLocalMessage(node: Node, file: File): boolean {
  const value = node.type === "ThrowStatement" ? unwrap(node.argument) : undefined;
  const isRecord =
    value?.type === "ObjectExpression" || (value?.type === "Literal" && stringValue(value) === undefined);
  return isRecord && destinationOf(node, file).handler?.owner !== undefined;
}

export function staysLocal(raise: Node, file: File): boolean {
  return isLocalRejection(raise, file) || isLocalMessage(raise, file);
}

/** Whether a bare rejection withholds a reason that is at hand: it is in a handler, or follows a log. Others say "no". */
export function withholdsReason(raise: Node, file: File): boolean {
  if (closest(raise, (node) => file.handlerOwnedBy.has(node))) return true;
  const statement = consumerOf(raise);
  const steps = statement.parent?.type === "BlockStatement" ? stepsOf(statement.parent) : [];
  const before = steps[steps.indexOf(statement) - 1];
  return (
    before?.type === "ExpressionStatement" && isCall(before.expression) && LOGS.test(lastName(before.expression.callee))
  );
}

/** Whether a value says "stop" or "no", and nothing of a failure: a number, a boolean, or an object of a class like `Redirect`. */
function isSignal(value: Node): boolean {
  if (value.type === "NewExpression") return !ERROR_CLASS.test(lastName(value.callee));
  return value.type === "Literal" && stringValue(value) === undefined && !isNullish(value);
}

/** Whether a value is built around an HTTP status, and so is an answer that a framework sends on. */
function isAnswer(value: Node): boolean {
  const record = isCall(value) ? value.arguments[0] : value;
  return (
    record?.type === "ObjectExpression" &&
    record.properties.some((item) => item.type === "Property" && /^status(_?code)?$/i.test(lastName(item.key)))
  );
}

/** Whether a record or a list carries the whole of the error that a handler around it caught. */
function carriesCaught(value: Node, file: File): boolean {
  const holds = (owner: Node): boolean => {
    const handler = file.handlerOwnedBy.get(owner);
    return handler !== undefined && keepsError(value, caughtBy(handler, file.sourceCode));
  };
  return /^(Object|Array)Expression$/.test(value.type) && closest(value, holds) !== undefined;
}

/** Whether a use of a caught value is written for this one: it reads a field of the record, or compares with the text. */
function expects(use: Node, value: Node, { sourceCode }: File): boolean {
  if (value.type === "ObjectExpression") {
    const member = memberOf(use);
    const field = member && !TEXT_PROPERTY.test(lastName(member)) ? lastName(member) : undefined;
    return value.properties.some((item) => item.type === "Property" && lastName(item.key) === field);
  }
  const consumer = consumerOf(use);
  const asksType = consumer.type === "UnaryExpression" && consumer.operator === "typeof";
  const test = asksType ? consumerOf(consumer) : consumer;
  const text = asksType ? "string" : stringValue(value);
  if (text === undefined || test.type !== "BinaryExpression" || !/^[=!]==?$/.test(test.operator)) return false;
  return [test.left, test.right].some((side) => stringValue(resolve(side, sourceCode)) === text);
}

function isExpectedInFile(value: Node, file: File): boolean {
  return file.handlers.some((handler) =>
    [...caughtBy(handler, file.sourceCode).shares].some(
      ([use, share]) => share === "self" && expects(use, value, file),
    ),
  );
}

/** Whether the code shows that this value, and no Error, is what its receivers are meant to get. */
export function isMeant(raised: Node, file: File): boolean {
  const value = resolve(raised, file.sourceCode);
  return (
    isSignal(value) ||
    isAnswer(value) ||
    carriesCaught(value, file) ||
    isExpectedInFile(value, file) ||
    isConvention(value, file)
  );
}
