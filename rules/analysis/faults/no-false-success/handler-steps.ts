// What runs once something has failed: in its handler, and after that.
import type { TSESTree } from "@typescript-eslint/utils";
import { LOG_LEVELS, LOGGER_MODULES } from "../../knowledge/facts/libraries/outcomes.ts";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { CLEANS_UP, LOGS_ALOUD } from "../../knowledge/words/function-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { errorGuardOf, type Handler } from "../../model/handlers/handler.ts";
import { resolveFunction } from "../../model/syntax/bindings.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import {
  callOf,
  consumerOf,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  memberOf,
  methodName,
  operandOf,
  receiverOf,
  stepsOf,
  unwrap,
  unwrapAwait,
  type Node,
} from "../../model/syntax/nodes.ts";
import { useOfRelay } from "../../model/syntax/relays.ts";
import { functionOf, valueOf } from "../../model/values/value-of.ts";

type CallExpression = TSESTree.CallExpression;

/** The expression that a step evaluates, or else the step. */
export function effectOf(step: Node): Node {
  if (step.type === "ExpressionStatement") return effectOf(step.expression);
  if (step.type === "UnaryExpression" && step.operator === "void") return effectOf(step.argument);
  return step.type === "ReturnStatement" && step.argument ? effectOf(step.argument) : unwrapAwait(step);
}

/** What is in some code, apart from the insides of its functions. */
export function nodesRunBy(code: Node, { sourceCode }: File): Node[] {
  return descendants(code, sourceCode, (node) => !isFunction(node)).sort((a, b) => a.range[0] - b.range[0]);
}

export function isJump({ type }: Node): boolean {
  return /^(Return|Throw|Break|Continue)Statement$/.test(type);
}

/** `process.exit`, whether it is a global or imported. It is empty for the project's own values. */
export function libraryNameOf(node: Node, file: File): string {
  const value = valueOf(node, file);
  return value?.kind === "library" ? [value.module, value.name].filter(Boolean).join(".") : "";
}

/** Whether a function prints, and does no more. */
export function isLogger(callee: Node, file: File): boolean {
  const name = dottedName(callee);
  if (/^(process\.std(err|out)\.write|console\.(debug|trace))$/.test(name)) return true;
  if (!LOG_LEVELS.has(lastName(callee)) && !(LOGS_ALOUD.test(name) && lastName(callee) !== "fatal")) return false;
  const value = valueOf(callee, file);
  if (value?.kind === "function") return !/\b(exit|exitCode|throw)\b/.test(value.file.sourceCode.getText(value.node));
  return LOGS_ALOUD.test(name) || (value?.kind === "library" && LOGGER_MODULES.has(value.module));
}

export function isLog(step: Node, file: File): boolean {
  const effect = effectOf(step);
  if (effect.type !== "IfStatement") return effect.type === "CallExpression" && isLogger(effect.callee, file);
  const branches = [effect.consequent, effect.alternate ?? []].flat().flatMap(stepsOf);
  return branches.every((inner) => !isJump(inner) && isLog(inner, file));
}

export function isCleanup(step: Node): boolean {
  const effect = effectOf(step);
  return effect.type === "CallExpression" && CLEANS_UP.test(lastName(effect.callee));
}

/** Whether a function of the project may end the process. */
export function mayExit(callee: Node, file: File): boolean {
  const fn = functionOf(callee, file);
  return /exit/i.test(fn ? fn.file.sourceCode.getText(fn.node) : lastName(callee));
}

/** The code of a handler that runs for a failure. In an error-first callback, that is the branch that tests for one. */
export function failureBranchOf(handler: Handler): Node | undefined {
  return handler.kind === "callback" ? errorGuardOf(handler)?.consequent : handler.body;
}

export function statementsAfter(statement: Node): Node[] {
  const { parent } = statement;
  const siblings: Node[] = parent?.type === "BlockStatement" || parent?.type === "Program" ? parent.body : [];
  return siblings
    .slice(siblings.indexOf(statement) + 1)
    .filter((step) => !/^(Function|Empty|TS)/.test(step.type) && !useOfRelay(step));
}

/** The calls of `then`, `catch` and `finally` that follow a promise. */
function linksAfter(promise: Node): CallExpression[] {
  const member = memberOf(promise);
  const link = member && PROMISE_METHODS.has(lastName(member)) ? callOf(member) : undefined;
  return link?.type === "CallExpression" ? [link, ...linksAfter(link)] : [];
}

/** The call that a chain of promises starts with. */
export function startOfChain(promise: Node): Node {
  const receiver = isCall(promise) && PROMISE_METHODS.has(methodName(promise)) ? receiverOf(promise) : undefined;
  return receiver ? startOfChain(receiver) : unwrap(promise);
}

/** The statement that a handler is part of, unless that does something with its result. */
export function statementOf({ site }: Handler): Node | undefined {
  if (site.type === "CatchClause") return site.parent;
  let consumer = consumerOf(linksAfter(site).at(-1) ?? site);
  while (consumer.type === "AwaitExpression" || consumer.type === "UnaryExpression") consumer = consumerOf(consumer);
  return consumer.type === "ExpressionStatement" ? consumer : undefined;
}

/** The steps that run once a handler has ended without a throw, as far as the block around it goes. */
export function stepsAfterHandler(handler: Handler, { sourceCode }: File): Node[] {
  const { site, body, kind } = handler;
  const statement = statementOf(handler);
  if (site.type === "CatchClause") {
    const [leaves, { finalizer }] = [stepsOf(site.body).some(isJump), site.parent];
    return [...(finalizer ? stepsOf(finalizer) : []), ...(leaves ? [] : statementsAfter(site.parent))];
  }
  if (kind === "callback") return body && !failureBranchLeaves(handler) ? stepsBesideLogs(body).slice(1) : [];
  const chained = linksAfter(site).flatMap((link) => {
    const [given] = methodName(link) === "catch" ? [] : link.arguments;
    const fn = given && resolveFunction(given, sourceCode);
    return fn ? stepsOf(fn.body) : (given ?? []);
  });
  const isAwaited = statement?.type === "ExpressionStatement" && statement.expression.type === "AwaitExpression";
  return [...chained, ...(isAwaited ? statementsAfter(statement) : [])];
}

function failureBranchLeaves(handler: Handler): boolean {
  const branch = failureBranchOf(handler);
  return !branch || stepsOf(branch).some(isJump);
}

/** The calls that some code waits for. */
export function awaitedCallsIn(code: Node, file: File): CallExpression[] {
  return nodesRunBy(code, file).flatMap((node) => {
    const start = node.type === "AwaitExpression" ? startOfChain(operandOf(node.argument)) : undefined;
    return start?.type === "CallExpression" ? start : [];
  });
}

/** The calls in a block or a chain whose failure its handler is there for: those that are waited for, if any is. */
export function workIn(guarded: Node, file: File): CallExpression[] {
  if (guarded.type !== "BlockStatement")
    return [startOfChain(guarded)].filter((node) => node.type === "CallExpression");
  const awaited = awaitedCallsIn(guarded, file);
  if (awaited.length > 0) return awaited;
  const calls = nodesRunBy(guarded, file).filter((node) => node.type === "CallExpression");
  return calls.filter(({ callee }) => !isLogger(callee, file));
}

export function workOf({ guarded, site, kind }: Handler, file: File): CallExpression[] {
  return kind === "callback" ? workIn(site, file) : guarded ? workIn(guarded, file) : [];
}
