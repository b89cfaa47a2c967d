import type { TSESTree } from "@typescript-eslint/utils";
import type * as TypeScript from "typescript";
import { ITERATION_METHODS, PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { CALLBACK_FUNCTIONS, LISTENER_METHODS, TIMERS } from "../../knowledge/facts/platform/node.ts";
import { TAKES_ERROR_AS_DATA } from "../../knowledge/words/function-names.ts";
import { COUNTER, ERROR_NAME } from "../../knowledge/words/value-names.ts";
import { mentionsOf, readsOf, variableOf } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import { allCalls, callsNamed, type Landmarks } from "../syntax/landmarks.ts";
import {
  alternativesOf,
  argumentOf,
  callOf,
  callTaking,
  dottedName,
  isFunction,
  isNullish,
  lastName,
  parametersOf,
  receiverOf,
  stepsOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";
import { firstLinkOf } from "../syntax/first-link.ts";

const PLAIN_VALUE = /^(Literal|TemplateLiteral|JSX\w+|(Binary|Member|Object|Array)Expression)$/;

/** Whether a function only works out a value, as a selector or a predicate does. Nothing reads a callback's result. */
function onlyComputes({ body }: FunctionNode): boolean {
  const [step] = stepsOf(body);
  const result = step?.type === "ReturnStatement" ? step.argument : step === body ? body : undefined;
  if (!result) return false;
  return alternativesOf(result).every((value) =>
    value.type === "UnaryExpression" ? value.operator === "!" : PLAIN_VALUE.test(value.type) && !isNullish(value),
  );
}

/** Whether a call says that all went well, in the manner of an error-first callback. */
export function reportsSuccess({ arguments: [first] }: Call): boolean {
  return first !== undefined && isNullish(first);
}

/** Whether an iteratee only ever calls its `next` without an error, so that none reaches the final callback. */
function neverFails(iteratee: Node | undefined, sourceCode: SourceCode): boolean {
  const parameter = isFunction(iteratee) && !iteratee.async && iteratee.params.length > 1 && iteratee.params.at(-1);
  const next = parameter && variableOf(parameter, sourceCode);
  if (!next) return false;
  return readsOf(next).every((read) => {
    const call = callOf(read);
    return call && (!call.arguments[0] || isNullish(call.arguments[0]));
  });
}

function takesErrorFirstCallback(
  call: Call,
  fn: FunctionNode,
  sourceCode: SourceCode,
): call is TSESTree.CallExpression {
  if (call.type !== "CallExpression") return false;
  const name = lastName(call.callee);
  if (PROMISE_METHODS.has(name) || LISTENER_METHODS.has(name) || TIMERS.has(name)) return false;
  if (TAKES_ERROR_AS_DATA.test(name) || /errors$/i.test(dottedName(call.arguments[0] ?? call))) return false;
  const second = parametersOf(fn)[1];
  const takesResult = second !== undefined && !COUNTER.test(lastName(second));
  if (ITERATION_METHODS.has(name) || name.startsWith("each")) {
    // The callback comes after the iteratee in `async.map(items, load, done)`, and after the query in a model's `find`.
    const isQuery = name === "find" && (takesResult || call.arguments[0]?.type === "ObjectExpression");
    if (call.arguments.length < (isQuery ? 2 : 3) || neverFails(argumentOf(call, -2), sourceCode)) return false;
  } else if (/^to[A-Z]/.test(name)) {
    // Matchers are named like conversions.
    if (lastName(firstLinkOf(call)) === "expect") return false;
    if (!takesResult && name !== "toFile") return false;
  }
  return !onlyComputes(fn);
}

/** The places where a function is passed as a call's last argument. */
export function errorFirstUses(fn: FunctionNode, sourceCode: SourceCode): [TSESTree.CallExpression, Node][] {
  return mentionsOf(fn, sourceCode).flatMap((use) => {
    const call = callTaking(use);
    const last = call?.arguments.at(-1);
    return call && last && unwrap(last) === use && takesErrorFirstCallback(call, fn, sourceCode) ? [[call, use]] : [];
  });
}

/** Whether a call is to a function of Node's that takes an error-first callback. */
export function callsBackFromNode(call: TSESTree.CallExpression, sourceCode: SourceCode): boolean {
  const source = call.arguments.length > 1 ? importOf(call.callee, sourceCode) : undefined;
  return source?.name === lastName(call.callee) && CALLBACK_FUNCTIONS.get(source.module)?.has(source.name) === true;
}

export function nodeCallbackCallsIn(landmarks: Landmarks, sourceCode: SourceCode): TSESTree.CallExpression[] {
  const found = new Set<TSESTree.CallExpression>();
  for (const module of landmarks.modules) {
    const names = module && CALLBACK_FUNCTIONS.get(module.replace("node:", ""));
    if (names)
      for (const call of callsNamed(landmarks, names)) if (callsBackFromNode(call, sourceCode)) found.add(call);
  }
  return [...found];
}

/** Whether the types say that a callback with no parameters is the only one to be told of a failure. */
function isGivenError(call: TSESTree.CallExpression, callback: FunctionNode, sourceCode: SourceCode): boolean {
  const typed = typeOf(call.callee, sourceCode);
  if (!typed || typed.isOpaque) return false;
  const { ts, checker, services } = typed;
  const literal = services.esTreeNodeToTSNodeMap.get(callback) as TypeScript.Expression;
  const [signature, overload] = checker.getContextualType(literal)?.getNonNullableType().getCallSignatures() ?? [];
  const first = overload ? undefined : signature?.parameters[0];
  const declaration = first?.valueDeclaration;
  if (!first || !declaration || !ts.isParameter(declaration) || declaration.questionToken) return false;
  const type = checker.getTypeOfSymbol(first);
  // An error that is always there is what the callback is about, as in a handler or a predicate.
  if (
    !ERROR_NAME.test(first.name) ||
    type === type.getNonNullableType() ||
    !type.getNonNullableType().getProperty("stack")
  )
    return false;
  // A stream emits what it gives to the callback of a write.
  const receiver = receiverOf(call);
  return !(receiver && typeOf(receiver, sourceCode)?.members.some((member) => member.getProperty("on")));
}

/** The calls whose callback declares no parameter, though its type says that it is given an error. */
export function typedCallbackCallsIn(landmarks: Landmarks, sourceCode: SourceCode): TSESTree.CallExpression[] {
  if (!sourceCode.parserServices?.program) return [];
  return allCalls(landmarks).filter((call) => {
    const last = call.arguments.at(-1);
    const isBare = isFunction(last) && last.params.length === 0;
    return isBare && takesErrorFirstCallback(call, last, sourceCode) && isGivenError(call, last, sourceCode);
  });
}
