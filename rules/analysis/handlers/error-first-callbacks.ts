import type { TSESTree } from "@typescript-eslint/utils";
import { ITERATION_METHODS, PROMISE_METHODS } from "../facts/language.ts";
import { FS_FUNCTIONS, FS_MODULES, LISTENER_METHODS, TIMERS } from "../facts/node.ts";
import { readsOf, variableOf } from "../syntax/bindings.ts";
import { importOf } from "../syntax/imports.ts";
import { callsNamed, type Landmarks } from "../syntax/landmarks.ts";
import {
  alternativesOf,
  callOf,
  callTaking,
  dottedName,
  isFunction,
  isNullish,
  lastName,
  parametersOf,
  rootOf,
  stepsOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../syntax/nodes.ts";
import { TAKES_ERROR_AS_DATA } from "../words/function-names.ts";
import { COUNTER } from "../words/value-names.ts";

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
    if (call.arguments.length < (isQuery ? 2 : 3) || neverFails(call.arguments.at(-2), sourceCode)) return false;
  } else if (/^to[A-Z]/.test(name)) {
    // Matchers are named like conversions.
    if (lastName(rootOf(call)) === "expect") return false;
    if (!takesResult && name !== "toFile") return false;
  }
  return !onlyComputes(fn);
}

/** The places where a function is passed as a call's last argument. */
export function errorFirstUses(fn: FunctionNode, sourceCode: SourceCode): [TSESTree.CallExpression, Node][] {
  const id = fn.type === "FunctionDeclaration" ? fn.id : fn.parent.type === "VariableDeclarator" ? fn.parent.id : null;
  const variable = id && variableOf(id, sourceCode);
  return (variable ? readsOf(variable) : [fn]).flatMap((use) => {
    const call = callTaking(use);
    const last = call?.arguments.at(-1);
    return call && last && unwrap(last) === use && takesErrorFirstCallback(call, fn, sourceCode) ? [[call, use]] : [];
  });
}

/** The calls of node:fs that take an error-first callback. */
export function fsCallsIn(landmarks: Landmarks, sourceCode: SourceCode): TSESTree.CallExpression[] {
  if (!FS_MODULES.some((module) => landmarks.modules.has(module))) return [];
  return callsNamed(landmarks, FS_FUNCTIONS).filter((call) => {
    const source = call.arguments.length > 1 ? importOf(call.callee, sourceCode) : undefined;
    return source?.name === lastName(call.callee) && FS_MODULES.includes(source.module);
  });
}
