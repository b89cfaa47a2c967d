// Promises that are kept, but not as promises: taken for their value, or left unwatched while other work is awaited.
import type { TSESTree } from "@typescript-eslint/utils";
import { ENDS_RESPONSE } from "../../knowledge/facts/platform/statuses.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { isPromise } from "../../model/promises/is-promise.ts";
import { isNodeRequest } from "../../model/promises/library-calls.ts";
import { isReassigned, readsOf, variableOf, variablesIn } from "../../model/syntax/bindings.ts";
import { allCalls } from "../../model/syntax/landmarks.ts";
import {
  callTaking,
  closest,
  consumerOf,
  descendants,
  dottedName,
  isFunction,
  lastName,
  methodName,
  parametersOf,
  rootOf,
  withCasts,
  type Call,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { isPromiseByType } from "../../model/types/type-of-node.ts";
import { calledValue, functionCalledBy } from "../../model/values/value-of.ts";

export interface Misuse {
  readonly shape: "value" | "held";
  readonly promise: TSESTree.CallExpression | TSESTree.ImportExpression;
}

/** What a promise has of its own, in the language or in the libraries that extend it. */
const OF_A_PROMISE =
  /^(then|catch|finally|done|cancel|abort|nodeify|asCallback|tap|timeout|return|spread|map|each|constructor|)$/;

/** Whether only a promise's value would make sense here: it is tested, taken apart, or sent as data. */
function needsValue(node: Node, file: File): boolean {
  const consumer = consumerOf(node);
  const value = withCasts(node);
  switch (consumer.type) {
    case "UnaryExpression":
      return consumer.operator === "!";
    case "IfStatement":
    case "WhileStatement":
    case "ConditionalExpression":
      return consumer.test === value;
    case "LogicalExpression":
      return consumer.left === value ? consumer.operator === "&&" : needsValue(consumer, file);
    case "VariableDeclarator":
      return consumer.id.type === "ObjectPattern" || consumer.id.type === "ArrayPattern";
    case "MemberExpression":
      return consumer.object === value && !OF_A_PROMISE.test(lastName(consumer));
    case "CallExpression":
      return consumer.callee !== value && sendsAsData(consumer, consumer.arguments.indexOf(value as never), file);
    default:
      return false;
  }
}

/** Whether a call writes an argument out as JSON, itself or in a helper that does nothing else with it. */
function sendsAsData(call: Call, index: number, file: File, mayFollow = true): boolean {
  const isAnswer = ENDS_RESPONSE.has(methodName(call)) && RESPONSE_NAME.test(lastName(rootOf(call)));
  if (isAnswer || dottedName(call.callee) === "JSON.stringify") return true;
  const helper = mayFollow ? functionCalledBy(call, file) : undefined;
  // A package's helper that is given the response, as in `ok(res, rows)`.
  const isGivenResponse = index > 0 && RESPONSE_NAME.test(dottedName(call.arguments[0] ?? call));
  if (mayFollow && isGivenResponse && calledValue(call, file)?.kind === "library") return true;
  const parameter = helper && parametersOf(helper.node)[index];
  const [variable] = parameter ? variablesIn(parameter, helper.file.sourceCode) : [];
  const takers = variable ? readsOf(variable).map(callTaking) : [];
  return !!helper && takers.length > 0 && takers.every((taker) => taker && sendsAsData(taker, 0, helper.file, false));
}

/** A promise that a plain function makes may have members of its own. That of an async function has none. */
function isBarePromise(call: Node, file: File): boolean {
  if (call.type === "ImportExpression") return true;
  const fn = call.type === "CallExpression" ? functionCalledBy(call, file)?.node : undefined;
  // A decorator may make anything of a method.
  const isDecorated = !!fn && "decorators" in fn.parent && fn.parent.decorators?.length > 0;
  return fn ? fn.async && !fn.generator && !isDecorated : call.type === "CallExpression" && isNodeRequest(call, file);
}

function readsOfResult(call: Node, { sourceCode }: File): Node[] {
  const consumer = consumerOf(call);
  const variable =
    consumer.type === "VariableDeclarator" && consumer.id.type === "Identifier" && variableOf(consumer.id, sourceCode);
  return variable && !isReassigned(variable) ? readsOf(variable) : [];
}

function isTakenForValue(call: Node, file: File): boolean {
  if (needsValue(call, file)) return isBarePromise(call, file);
  const reads = readsOfResult(call, file);
  const isNeeded = (read: Node): boolean => needsValue(read, file);
  // What this file shows comes first, since a callee may have to be read.
  if (reads.length === 0 || !reads.every((read) => callTaking(read) ?? isNeeded(read))) return false;
  return isBarePromise(call, file) && reads.every(isNeeded);
}

/** The first wait of a function that comes between a promise's making and its first use. */
function waitWhileHeld(call: Node, fn: FunctionNode, file: File): Node | undefined {
  const [first] = readsOfResult(call, file);
  if (!first || closest(first, isFunction) !== fn) return undefined;
  if (!file.sourceCode.text.slice(call.range[1], first.range[0]).includes("await")) return undefined;
  return descendants(fn.body, file.sourceCode, (node) => !isFunction(node)).find(
    (node) => node.type === "AwaitExpression" && node.range[0] > call.range[1] && node.range[1] <= first.range[0],
  );
}

function isHeldAcrossWait(call: TSESTree.CallExpression, file: File): boolean {
  const fn = consumerOf(call).type === "VariableDeclarator" ? closest(call, isFunction) : undefined;
  if (!fn?.async) return false;
  const isCallersWork = variableOf(call.callee, file.sourceCode)?.defs[0]?.type === "Parameter";
  const wait = waitWhileHeld(call, fn, file);
  if (!wait || !isCallersWork) return !!wait && isPromise(call, file);
  // What a transaction is given to run is a promise far more often than not.
  return /\bcommit/i.test(file.sourceCode.getText(wait)) && isPromiseByType(call, file.sourceCode) !== false;
}

export function misusedPromisesIn(file: File): Misuse[] {
  return [...allCalls(file), ...file.dynamicImports].flatMap((promise): Misuse | [] => {
    if (isTakenForValue(promise, file)) return { shape: "value", promise };
    return promise.type === "CallExpression" && isHeldAcrossWait(promise, file) ? { shape: "held", promise } : [];
  });
}
