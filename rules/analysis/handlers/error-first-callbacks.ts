import type { TSESTree } from "@typescript-eslint/utils";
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

function words(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

/** Methods that call their callback before they return. */
export const ITERATION_METHODS = words(`every filter find findIndex findLast findLastIndex flatMap forEach from groupBy
  map reduce reduceRight replace replaceAll some sort toSorted`);
export const PROMISE_METHODS = words("then catch finally");
export const LISTENER_METHODS = words("on once addListener prependListener prependOnceListener addEventListener");
export const TIMERS = words(`setTimeout setInterval setImmediate queueMicrotask nextTick requestAnimationFrame
  requestIdleCallback`);

const FS_MODULES = ["fs", "node:fs", "graceful-fs", "fs-extra"];

/** Functions of node:fs whose last argument is an error-first callback. */
const FS_FUNCTIONS =
  words(`access appendFile chmod chown close copyFile cp fchmod fchown fdatasync fstat fsync ftruncate
  futimes link lstat mkdir mkdtemp open opendir read readFile readdir readlink realpath rename rm rmdir stat symlink
  truncate unlink utimes write writeFile`);

/** Functions whose callback is given an error as plain data, or is a handler of another kind. */
const TAKES_ERROR_AS_DATA =
  /^(use[A-Z]?|on[A-Z]|off$|remove\w*Listener$|subscribe$|throws$|rejects$|mock|fn$|watch$|tap$|observeErrors$|only$|with[A-Z]|attempt|push$|add$|set[A-Z]\w*(Handler|Callback)$|catch|createSelector$|retry(When|If)$|satisf|sortBy$|\w*Error$)/;

const PLAIN_VALUE = /^(Literal|TemplateLiteral|JSX\w+|(Binary|Member|Object|Array)Expression)$/;
const COUNTER = /^(i|idx|index|key|attempts?|retries|\w*(Index|Count))$/;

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
