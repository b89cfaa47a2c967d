// Whether a promise, or the one that a function gives, can reject.
import type { TSESTree } from "@typescript-eslint/utils";
import { COMBINATORS, RUNTIME_ABSORBERS } from "../../knowledge/facts/platform/promises.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import type { Handler } from "../handlers/handler.ts";
import { destinationOf, wrapperAround } from "../handlers/where-a-throw-lands.ts";
import { readsOf, resolve, variableOf } from "../syntax/bindings.ts";
import {
  alternativesOf,
  callOf,
  closest,
  contains,
  descendants,
  dottedName,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  stepsOf,
  unwrap,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { isPromiseByType } from "../types/type-of-node.ts";
import { GOES_OUTSIDE, ONLY_WAITS } from "../../knowledge/words/waiting.ts";
import { calledFunction, ownFunction } from "./called-function.ts";
import { executorOf, isPlatformRequest, isPromise, runtimeCallBehind, wrapperCallOf } from "./is-promise.ts";
import { riskByTypes } from "./risk-by-types.ts";
import { isAtLeast, worstOf, type Risk } from "./risk.ts";

/** A `throw`, an `await` or a returned promise whose failure leaves its function. */
export interface Failure {
  readonly node: Node;
  readonly risk: Risk;
}

interface Summary {
  readonly failures: readonly Failure[];
  readonly risk: Risk;
  readonly hasHandler: boolean;
}

/** Calls and chains can be as long as the file, and the stack cannot. */
const MAX_DEPTH = 60;

const summariesIn = oncePerFile(() => new Map<Node, Summary>());
const risksIn = oncePerFile(() => new Map<Node, Risk>());

/** The risk that `node` itself brings to the function that it is in, if it is a way to fail. */
function riskAt(node: Node, fn: FunctionNode, file: File, depth: number): (() => Risk) | undefined {
  if (node.type === "ThrowStatement") return () => "known";
  if (node.type === "AwaitExpression") return () => riskOf(node.argument, file, depth);
  if (node.type === "ForOfStatement" && node.await) return () => "likely";
  return node === fn.body || node.parent?.type === "ReturnStatement"
    ? () => worstOf(alternativesOf(node).map((value) => riskOfResult(value, file, depth)))
    : undefined;
}

/** A returned call may well give no promise at all. */
function riskOfResult(value: Node, file: File, depth: number): Risk {
  if (value.type === "AwaitExpression" || value.type === "BlockStatement") return "none";
  const isChain = value.type === "CallExpression" && (file.handlerAt.has(value) || methodName(value) === "finally");
  if (isChain || isRaise(value) || isPromise(value, file, true)) return riskOf(value, file, depth);
  return value.type === "CallExpression" ? "slight" : "none";
}

function isRaise(node: Node): boolean {
  return (
    node.type === "ThrowStatement" || (node.type === "CallExpression" && dottedName(node.callee) === "Promise.reject")
  );
}

/** Whether a node throws, other than in a branch of a handler that chooses which errors to pass on. */
function raisesOutright(node: Node, file: File): boolean {
  if (!isRaise(node)) return false;
  const owner = closest(node, (outer) => outer.type === "CatchClause" || isFunction(outer));
  const handler = owner && file.handlerOwnedBy.get(owner);
  return (handler?.kind !== "catch" && handler?.kind !== "wrapper") || node.parent === handler.body;
}

function summarize(fn: FunctionNode, file: File, depth: number): Summary {
  const inside = descendants(
    fn.body,
    file.sourceCode,
    (node) => !isFunction(node) || wrapperAround(node, file)?.wrapper === "attempt",
  );
  const hasHandler = inside.some((node) => file.handlerAt.has(node));
  const escaping: Failure[] = [];
  let catchesWaits = false;
  let waits = false;
  for (const node of isFunction(fn.body) ? [] : inside) {
    const ask = riskAt(node, fn, file, depth);
    if (!ask) continue;
    const isWait = node.type === "AwaitExpression" || node.type === "ForOfStatement";
    const handler = hasHandler ? destinationOf(node, file).handler : undefined;
    waits ||= isWait;
    if (handler && contains(fn, handler.site)) {
      catchesWaits ||= isWait;
      continue;
    }
    const risk = ask();
    if (risk !== "none") escaping.push({ node, risk });
  }
  // What a function returns beside its own handler is most often a fallback, and no promise.
  const weighty = catchesWaits ? escaping.filter(({ risk }) => risk !== "slight") : escaping;
  const failures = weighty.map((failure): Failure =>
    catchesWaits && (failure.risk === "likely" || (failure.risk === "known" && !raisesOutright(failure.node, file)))
      ? { ...failure, risk: "stray" }
      : failure,
  );
  const floor = fn.async && !hasHandler && !waits ? "slight" : "none";
  return { failures, hasHandler, risk: worstOf([floor, ...failures.map(({ risk }) => risk)]) };
}

export function summaryOf(fn: FunctionNode, file: File, depth = 0): Summary {
  const summaries = summariesIn(file);
  let summary = summaries.get(fn);
  if (summary) return summary;
  // A function that calls itself fails in no new way by that.
  summaries.set(fn, (summary = { failures: [], risk: "none", hasHandler: false }));
  if (!fn.generator) summaries.set(fn, (summary = summarize(fn, file, depth + 1)));
  return summary;
}

export function canReject(fn: FunctionNode, file: File): boolean {
  return summaryOf(fn, file).risk !== "none";
}

/** The first in the source of some failures, leaving out those that are less than likely if there are others. */
export function firstOf(failures: readonly Failure[]): Failure | undefined {
  const ordered = failures.toSorted((a, b) => a.node.range[0] - b.node.range[0]);
  return ordered.find(({ risk }) => isAtLeast(risk, "likely")) ?? ordered.find(({ risk }) => risk === "stray");
}

/** What is left once a handler has run. One that chooses which errors to rethrow has been thought about. */
function riskAfter({ owner }: Handler, file: File, depth: number): Risk {
  if (!isFunction(owner)) return "none";
  const { failures } = summaryOf(owner, file, depth);
  const isLastStep = ({ node }: Failure): boolean =>
    isRaise(node) && stepsOf(owner.body).includes(node.parent?.type === "ReturnStatement" ? node.parent : node);
  if (failures.some(isLastStep)) return "known";
  return failures.some(({ risk }) => isAtLeast(risk, "stray")) ? "stray" : "none";
}

function riskOfWrapped(made: TSESTree.CallExpression, file: File, depth: number): Risk {
  const name = file.runtimeName?.(made) ?? "";
  if (RUNTIME_ABSORBERS.has(name)) return "none";
  const handler = file.handlerAt.get(made);
  if (handler?.seesRejections && handler.wrapper !== "withRethrow")
    return handler.filtered ? "stray" : riskAfter(handler, file, depth);
  return name !== "runAllAsync" && made.arguments[0] ? riskOfCalling(made.arguments[0], file, depth + 1) : "likely";
}

/** The risk of the promise that a function gives, whoever calls it. */
export function riskOfCalling(callee: Node, file: File, depth = 0): Risk {
  if (depth > MAX_DEPTH) return "slight";
  const made = wrapperCallOf(callee, file);
  if (made) return riskOfWrapped(made, file, depth);
  const fn = ownFunction(callee, file.sourceCode);
  return fn ? summaryOf(fn, file, depth).risk : (riskByTypes(callee, "rejects", file) ?? "slight");
}

function riskOfExecutor(executor: FunctionNode, file: File, depth: number): Risk {
  const [resolves = [], rejects = []] = executor.params.map((parameter) => {
    const variable = variableOf(parameter, file.sourceCode);
    return variable ? readsOf(variable) : [];
  });
  if (rejects.length > 0) return "known";
  // `resolve(load())` takes on the rejection of what it is given.
  const given = resolves.flatMap((read) => callOf(read)?.arguments[0] ?? []);
  const throws =
    !executor.async && summaryOf(executor, file, depth).failures.some(({ node }) => node.type === "ThrowStatement");
  return throws ? "known" : worstOf(given.map((value) => riskOfResult(unwrap(value), file, depth)));
}

/** The risk of a function whose result is meant to be a promise, as are then the calls that it returns. */
function riskOfAwaiting(fn: FunctionNode, file: File, depth: number): Risk {
  const { risk, failures } = summaryOf(fn, file, depth);
  const results = failures.filter(({ node }) => unwrap(node).type === "CallExpression");
  return worstOf([risk, ...results.map(({ node }) => riskOf(node, file, depth))]);
}

function riskOfElements(list: Node, file: File, depth: number): Risk {
  if (depth > MAX_DEPTH) return "slight";
  const value = resolve(list, file.sourceCode);
  if (value.type === "ArrayExpression" && value.elements.length > 0) {
    const riskOfOne = (element: Node): Risk =>
      element.type === "SpreadElement"
        ? riskOfElements(element.argument, file, depth + 1)
        : riskOf(element, file, depth);
    return worstOf(value.elements.filter((element) => element !== null).map(riskOfOne));
  }
  const mapper = value.type === "CallExpression" && methodName(value) === "map" && value.arguments[0];
  const fn = mapper && ownFunction(mapper, file.sourceCode);
  if (!fn) return "likely";
  return riskOfAwaiting(fn, file, depth);
}

function riskOfCall(call: TSESTree.CallExpression, file: File, depth: number): Risk {
  const made = runtimeCallBehind(call, file);
  if (made) return riskOfWrapped(made, file, depth);
  const handler = file.handlerAt.get(call);
  if (handler?.kind === "promise") return riskAfter(handler, file, depth);
  const [first] = call.arguments;
  const receiver = receiverOf(call);
  const name = dottedName(call.callee);
  if (receiver && (methodName(call) === "then" || methodName(call) === "finally")) {
    const step = first && isFunction(first) ? summaryOf(first, file, depth).risk : "none";
    return worstOf([riskOf(receiver, file, depth), step === "slight" ? "none" : step]);
  }
  if (COMBINATORS.has(name)) return first ? riskOfElements(first, file, depth) : "none";
  if (name === "Promise.resolve") return first?.type === "CallExpression" ? riskOf(first, file, depth) : "none";
  if (name === "Promise.allSettled") return "none";
  if (name === "Promise.reject") return "known";
  if (isPlatformRequest(call, file)) return "outside";
  const fn = calledFunction(call, file.sourceCode);
  if (fn) return fn.async ? summaryOf(fn, file, depth).risk : riskOfAwaiting(fn, file, depth);
  if (ONLY_WAITS.test(lastName(call.callee))) return "slight";
  if (isPromiseByType(call, file.sourceCode) === false) return "slight";
  const risk = riskByTypes(call, "awaited", file) ?? "likely";
  return isAtLeast(risk, "likely") && GOES_OUTSIDE.test(lastName(call.callee)) ? "outside" : risk;
}

function riskOfValue(node: Node, file: File, depth: number): Risk {
  const value = resolve(node, file.sourceCode);
  const executor = executorOf(value);
  if (executor) return riskOfExecutor(executor, file, depth);
  switch (value.type) {
    case "CallExpression":
      return riskOfCall(value, file, depth);
    case "ImportExpression":
      return "likely";
    case "ConditionalExpression":
    case "LogicalExpression":
      return riskOf(value, file, depth);
    case "Identifier":
    case "MemberExpression":
    case "NewExpression":
    case "TaggedTemplateExpression":
      return "slight";
    default:
      return "none";
  }
}

/** The risk of an expression that is taken to be a promise. */
export function riskOf(node: Node, file: File, depth = 0): Risk {
  if (depth > MAX_DEPTH) return "slight";
  const risks = risksIn(file);
  let risk = risks.get(node);
  if (risk) return risk;
  risks.set(node, "none");
  risks.set(node, (risk = worstOf(alternativesOf(node).map((value) => riskOfValue(value, file, depth + 1)))));
  return risk;
}
