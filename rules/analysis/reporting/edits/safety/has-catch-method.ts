import type { File } from "../../../model/handlers/file.ts";
import { functionCalledBy } from "../../../model/values/value-of.ts";
import { importOf } from "../../../model/syntax/imports.ts";
import {
  dottedName,
  isCall,
  lastName,
  returnedValues,
  rootOf,
  stepsOf,
  unwrap,
  type FunctionNode,
  type Node,
  type SourceCode,
} from "../../../model/syntax/nodes.ts";
import { typeOf } from "../../../model/types/type-of-node.ts";
import { sourceOf } from "./is-worth-awaiting.ts";
import { partsOf } from "./what-follows.ts";

const MAKES_PROMISE = /^(fetch|Promise(\.(all|any|race|resolve|reject|try))?)$/;

/** What gives objects that have `then` and no `catch`: VS Code's API, and Cypress's. */
const GIVES_THENABLES = /^(vscode|cy)$/;

function isPromiseOfPlatform(node: Node, sourceCode: SourceCode): boolean {
  if (!isCall(node)) return node.type === "ImportExpression";
  const source = importOf(node.callee, sourceCode);
  return MAKES_PROMISE.test(dottedName(node.callee)) || /\bpromises\b/.test(`${source?.module} ${source?.name}`);
}

function alwaysGivesPromise(fn: FunctionNode, sourceCode: SourceCode): boolean {
  if (fn.async || fn.generator) return !fn.generator;
  const last = stepsOf(fn.body).at(-1);
  if (last !== fn.body && last?.type !== "ReturnStatement") return false;
  const hasBareReturn = partsOf(fn.body, sourceCode).some((node) => node.type === "ReturnStatement" && !node.argument);
  return !hasBareReturn && returnedValues(fn, sourceCode).every((value) => isMadeOnTheSpot(unwrap(value)));
}

function isMadeOnTheSpot(value: Node): boolean {
  const source = sourceOf(value);
  return isCall(source) && MAKES_PROMISE.test(dottedName(source.callee));
}

/** Whether there is a sign that an expression may be `undefined`, or a thenable with no `catch` method. */
export function mayLackCatch(promise: Node, sourceCode: SourceCode): boolean {
  const typed = typeOf(promise, sourceCode);
  if (typed && !typed.isOpaque) return !typed.members.every((type) => type.getProperty("catch"));
  const root = rootOf(sourceOf(promise));
  return GIVES_THENABLES.test(importOf(root, sourceCode)?.module ?? lastName(root));
}

/** Whether the code shows that an expression is a promise on every path, and so has started its work. */
export function isSurelyPromise(promise: Node, file: File): boolean {
  const source = sourceOf(promise);
  const fn = isCall(source) ? functionCalledBy(source, file) : undefined;
  return fn ? alwaysGivesPromise(fn.node, fn.file.sourceCode) : isPromiseOfPlatform(source, file.sourceCode);
}
