// Promises that are made and then left.
import type { TSESTree } from "@typescript-eslint/utils";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { FS_FUNCTIONS } from "../../knowledge/facts/platform/node.ts";
import { PROMISE_MODULES } from "../../knowledge/facts/platform/promises.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import type { Leads } from "../../model/handlers/which-rules-apply.ts";
import { calleeOf } from "../../model/promises/called-function.ts";
import { asyncNamesIn, nameFor } from "../../model/promises/function-uses.ts";
import { awaitsRequestNamed } from "../../model/promises/is-awaited-elsewhere.ts";
import { executorOf, importsNodePromises, isPromise } from "../../model/promises/is-promise.ts";
import { allCalls, callsNamed } from "../../model/syntax/landmarks.ts";
import {
  closest,
  consumerOf,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  withCasts,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { isPromiseByType } from "../../model/types/type-of-node.ts";
import { slotOf, type Slot } from "./who-ignores-result.ts";

/** How a value is left: as a statement, under `void`, or as the result of a callback that is not looked at. */
export type Drop = "statement" | "void" | Slot;

export function dropOf(node: Node, file: File): Drop | undefined {
  const value = withCasts(node);
  const consumer = consumerOf(node);
  switch (consumer.type) {
    case "ExpressionStatement":
      return "statement";
    case "UnaryExpression":
      return consumer.operator === "void" ? "void" : undefined;
    case "LogicalExpression":
      return consumer.right === value ? dropOf(consumer, file) : undefined;
    case "ConditionalExpression":
      return consumer.test === value ? undefined : dropOf(consumer, file);
    case "SequenceExpression":
      return consumer.expressions.at(-1) === value ? dropOf(consumer, file) : "statement";
    case "ArrowFunctionExpression":
    case "ReturnStatement": {
      // An async function is judged whole, where it is given away.
      const fn = closest(value, isFunction);
      return fn && !fn.async && fn.type !== "FunctionDeclaration" ? slotOf(fn, file) : undefined;
    }
    default:
      return undefined;
  }
}

/** The last call of the `then`, `catch` and `finally` that follow a promise. */
export function endOfChain(promise: Node): Node {
  for (let end = promise; ;) {
    const member = consumerOf(end);
    const call = member.type === "MemberExpression" ? consumerOf(member) : undefined;
    if (call?.type !== "CallExpression" || !PROMISE_METHODS.has(methodName(call)) || receiverOf(call) !== end)
      return end;
    end = call;
  }
}

/** The promise that a chain starts with. */
export function startOfChain(chain: Node): Node {
  let start = chain;
  while (start.type === "CallExpression" && PROMISE_METHODS.has(methodName(start))) start = receiverOf(start) ?? start;
  return start;
}

const ALWAYS_TRIED = [...PROMISE_METHODS, "fetch", "all", "any", "race"];
const TRIED_IN_NODE = [...ALWAYS_TRIED, ...FS_FUNCTIONS, "pipeline"];

export const PROMISE_LEADS = {
  kinds: ["asyncFunctions", "promises"],
  calls: ALWAYS_TRIED,
  modules: PROMISE_MODULES.flatMap((name) => [name, `${name}/promises`]),
} as const satisfies Leads;

const NAMES_A_PROMISE = /Promise|import\s*\(/;

/** A quick test, which spares most files the search. */
export const mayHoldPromises = oncePerFile(
  (file) =>
    file.asyncFunctions.length > 0 ||
    ALWAYS_TRIED.some((name) => file.calls.has(name)) ||
    importsNodePromises(file) ||
    file.runtimeName !== undefined ||
    NAMES_A_PROMISE.test(file.sourceCode.text) ||
    !!file.sourceCode.parserServices?.program,
);

/** Without types, only calls with certain names can be shown to give a promise. */
function candidatesIn(file: File, promises: readonly Call[]): TSESTree.CallExpression[] {
  if (file.runtimeName || file.sourceCode.parserServices?.program) return allCalls(file);
  const builtIn = callsNamed(file, importsNodePromises(file) ? TRIED_IN_NODE : ALWAYS_TRIED);
  const names = new Set(asyncNamesIn(file));
  if (names.size > 0) {
    for (const [name, calls] of file.calls) if (calls.length > 1 && awaitsRequestNamed(name, file)) names.add(name);
  }
  for (const promise of [...builtIn, ...promises]) {
    const { type } = consumerOf(promise);
    const fn = (type === "ReturnStatement" || type === "ArrowFunctionExpression") && closest(promise, isFunction);
    if (fn) names.add(nameFor(fn));
  }
  if (names.size === 0) return builtIn;
  const indirect = callsNamed(file, ["call", "apply"]).filter((call) => names.has(lastName(calleeOf(call))));
  return [...new Set([...builtIn, ...callsNamed(file, names), ...indirect])];
}

function givesPromise(call: Call, file: File): boolean {
  if (!PROMISE_METHODS.has(methodName(call))) return isPromise(call, file);
  return methodName(call) === "catch" ? file.handlerAt.has(call) : (isPromiseByType(call, file.sourceCode) ?? true);
}

export interface Dropped {
  readonly promise: Call;
  readonly drop: Drop;
}

export const droppedPromisesIn = oncePerFile((file: File): readonly Dropped[] => {
  const promises = file.promises.filter(executorOf);
  const dropped: Dropped[] = [];
  for (const promise of [...candidatesIn(file, promises), ...promises]) {
    const drop = dropOf(promise, file);
    if (drop && givesPromise(promise, file)) dropped.push({ promise, drop });
  }
  return dropped;
});
