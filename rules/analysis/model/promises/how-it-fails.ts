// How a promise or a function fails, followed through the project. Undefined means that no failure can be shown.
import type { TSESTree } from "@typescript-eslint/utils";
import { COMBINATORS, RUNTIME_ABSORBERS } from "../../knowledge/facts/platform/promises.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import { GOES_OUTSIDE, ONLY_WAITS } from "../../knowledge/words/waiting.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import type { Handler } from "../handlers/handler.ts";
import { readsOf, resolve, variableOf } from "../syntax/bindings.ts";
import {
  alternativesOf,
  callOf,
  callTaking,
  dottedName,
  isFunction,
  lastName,
  memberOf,
  methodName,
  operandOf,
  parametersOf,
  receiverOf,
  rootOf,
  stepsOf,
  unwrap,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { isPromiseByType } from "../types/type-of-node.ts";
import { namesakesOf } from "../values/namesakes.ts";
import { functionCalledBy, functionOf } from "../values/value-of.ts";
import type { Place } from "../values/value.ts";
import { failureByTypes } from "./failure-by-types.ts";
import { failureAt, foreseen, plainerOf, plainestOf, through, type Failure } from "./failure.ts";
import { isCaughtByDecorator } from "./is-caught-by-decorator.ts";
import { executorOf, isPromise, runtimeCallBehind, wrapperCallOf } from "./is-promise.ts";
import { guardedBy } from "./preconditions.ts";
import { isKnownRequest, promiseApiOf } from "./library-calls.ts";
import { blocksOnDisk, isRaise, parsesData, raisesOutright, waysOutOf } from "./ways-out.ts";

type CallExpression = TSESTree.CallExpression;
type Answer = Failure | undefined;

/** Calls and chains can be as long as the project, and the stack cannot. */
const MAX_DEPTH = 90;
let depth = 0;

/** Gives a way to ask a question of a node once. Code that calls itself fails in no new way by that. */
function once<Of extends Node>(find: (node: Of, file: File) => Answer): (node: Of, file: File) => Answer {
  const answersIn = oncePerFile(() => new Map<Node, Answer>());
  return (node, file) => {
    const answers = answersIn(file);
    if (answers.has(node) || depth >= MAX_DEPTH) return answers.get(node);
    answers.set(node, undefined);
    depth += 1;
    try {
      answers.set(node, find(node, file));
      return answers.get(node);
    } finally {
      depth -= 1;
    }
  };
}

/** A returned call may well give no promise at all. */
function failureOfResult(value: Node, file: File): Answer {
  const isChain = value.type === "CallExpression" && (file.handlerAt.has(value) || methodName(value) === "finally");
  const isOwn = value.type === "CallExpression" && functionCalledBy(value, file) !== undefined;
  if (isOwn && !isPromise(value, file)) return through(value, file, failureIn(functionCalledBy(value, file)));
  return isChain || isRaise(value) || isPromise(value, file, true) ? failureOf(value, file) : undefined;
}

/** The failure that leaves a function by one of its ways out. Its path starts there. */
function failureLeaving(way: Node, fn: FunctionNode, file: File): Answer {
  if (isCaughtByDecorator(fn, file)) return undefined;
  let failure: Answer;
  if (way.type === "ThrowStatement" || parsesData(way)) failure = failureAt("throw", way, file);
  else if (blocksOnDisk(way)) failure = failureAt("outside", way, file);
  else if (way.type === "ForOfStatement") failure = failureAt("unread", way, file);
  else if (way.type === "AwaitExpression") failure = failureOf(way.argument, file);
  else failure = plainestOf(alternativesOf(operandOf(way)), (value) => failureOfResult(value, file));
  const guarded = guardedBy(way, fn, file);
  const isBesideHandler =
    waysOutOf(fn, file).catchesWaits &&
    (failure?.source !== "outside" || blocksOnDisk(way)) &&
    (!raisesOutright(way, file) || guarded === "state") &&
    // What gets past a handler of its own has been judged by that.
    !(way.type === "AwaitExpression" && file.handlerAt.has(operandOf(way.argument)));
  return isBesideHandler || guarded === "types" ? foreseen(failure) : failure;
}

/** A base class's method that only throws is there to be replaced. */
function isPlaceholder({ body, parent }: FunctionNode): boolean {
  const [step, next] = stepsOf(body);
  return parent.type === "MethodDefinition" && step?.type === "ThrowStatement" && !next;
}

/** The index of the parameter that a way out calls or awaits, where it does no more than that. */
function parameterUsedBy(way: Node, fn: FunctionNode, { sourceCode }: File): number {
  const value = operandOf(way.type === "AwaitExpression" ? way.argument : way);
  const definition = variableOf(value.type === "CallExpression" ? value.callee : value, sourceCode)?.defs[0];
  return definition?.type === "Parameter" ? parametersOf(fn).findIndex((item) => item === definition.name) : -1;
}

const ownFailureIn = once((fn: FunctionNode, file) => {
  if (isPlaceholder(fn)) return undefined;
  const ways = waysOutOf(fn, file).nodes.filter((way) => parameterUsedBy(way, fn, file) < 0);
  return plainestOf(ways, (way) => failureLeaving(way, fn, file));
});

/** How a function fails, whoever calls it: by a throw, or through the promise that it gives. */
function failureIn(fn: Place<FunctionNode> | undefined): Answer {
  if (!fn) return undefined;
  const { node, file } = fn;
  const given = waysOutOf(node, file).nodes.filter((way) => parameterUsedBy(way, node, file) >= 0);
  return plainerOf(ownFailureIn(node, file), () => plainestOf(given, (way) => failureLeaving(way, node, file)));
}

/** A response's `send` answers a request, and makes none. */
function isNamedLikeRequest({ callee }: CallExpression): boolean {
  return GOES_OUTSIDE.test(lastName(callee)) && !RESPONSE_NAME.test(lastName(rootOf(callee)));
}

/** The same where its result is waited for, and so is meant to be a promise, as are then the calls that it returns. */
export function failureAwaiting(fn: Place<FunctionNode>, own = failureIn): Answer {
  const { nodes, catchesWaits } = waysOutOf(fn.node, fn.file);
  const isResult = (way: Node): boolean =>
    unwrap(way).type === "CallExpression" && parameterUsedBy(way, fn.node, fn.file) < 0;
  // What a function returns beside its own handler is most often a fallback.
  const results = catchesWaits || isCaughtByDecorator(fn.node, fn.file) ? [] : nodes.filter(isResult).map(unwrap);
  const isRequest = (result: Node): boolean => !fn.node.async || isNamedLikeRequest(result as CallExpression);
  return plainerOf(own(fn), () => plainestOf(results.filter(isRequest), (result) => failureOf(result, fn.file)));
}

/** A helper that runs or awaits what it is given, as a lock or a retry does, fails as that does. */
function failureOfOwnCall(call: CallExpression, fn: Place<FunctionNode>, file: File): Answer {
  const ofArgument = (way: Node): Answer => {
    const given = call.arguments[parameterUsedBy(way, fn.node, fn.file)];
    const isCalled = operandOf(way.type === "AwaitExpression" ? way.argument : way).type === "CallExpression";
    const callback = given && isCalled ? functionOf(given, file) : undefined;
    if (callback) return failureAwaiting(callback);
    return given && (isCalled ? failureLeaving(way, fn.node, fn.file) : failureOf(given, file));
  };
  const own = failureAwaiting(fn, () => ownFailureIn(fn.node, fn.file));
  return through(
    call,
    file,
    plainerOf(own, () => plainestOf(waysOutOf(fn.node, fn.file).nodes, ofArgument)),
  );
}

/** What is left once a handler has run. One that chooses which errors to rethrow has been thought about. */
function failureAfter({ owner }: Handler, file: File): Answer {
  if (!isFunction(owner)) return undefined;
  const isLastStep = (way: Node): boolean =>
    isRaise(way) && stepsOf(owner.body).includes(way.parent?.type === "ReturnStatement" ? way.parent : way);
  const rethrow = waysOutOf(owner, file).nodes.find(isLastStep);
  return rethrow ? failureAt("throw", rethrow, file) : foreseen(failureIn({ node: owner, file }));
}

function failureOfWrapped(made: CallExpression, file: File): Answer {
  const name = file.runtimeName?.(made) ?? "";
  if (RUNTIME_ABSORBERS.has(name)) return undefined;
  const handler = file.handlerAt.get(made);
  if (handler?.seesRejections && handler.wrapper !== "withRethrow")
    return handler.filtered ? foreseen(failureAt("unread", made, file)) : failureAfter(handler, file);
  const [wrapped] = made.arguments;
  return name !== "runAllAsync" && wrapped ? failureOfCalling(wrapped, file) : failureAt("unread", made, file);
}

/** How the promise that a function gives fails, whoever calls it. */
export const failureOfCalling = once((callee: Node, file): Answer => {
  const made = wrapperCallOf(callee, file);
  if (made) return failureOfWrapped(made, file);
  const fn = functionOf(callee, file);
  if (!fn) return failureByTypes(callee, "rejects", file);
  return fn.node === callee ? failureIn(fn) : through(callee, file, failureIn(fn));
});

function failureOfExecutor(executor: FunctionNode, file: File): Answer {
  const [resolves = [], [reject] = []] = executor.params.map((parameter) => {
    const variable = variableOf(parameter, file.sourceCode);
    return variable ? readsOf(variable) : [];
  });
  if (reject) return failureAt("rejection", reject, file);
  const thrown = !executor.async && waysOutOf(executor, file).nodes.find(({ type }) => type === "ThrowStatement");
  if (thrown) return failureAt("throw", thrown, file);
  // `resolve(load())` takes on the rejection of what it is given.
  const given = resolves.flatMap((read) => callOf(read)?.arguments[0] ?? []).map(unwrap);
  return plainestOf(given, (value) => (isPromise(value, file) ? failureOf(value, file) : undefined));
}

/** What is put in a list that starts empty. */
function pushedInto(list: Node, { sourceCode }: File): Node[] {
  const variable = variableOf(list, sourceCode);
  return (variable ? readsOf(variable) : []).flatMap((read) => {
    const method = memberOf(read);
    return method && lastName(method) === "push" ? (callOf(method)?.arguments ?? []) : [];
  });
}

const failureOfElements = once((list: Node, file): Answer => {
  const value = resolve(list, file.sourceCode);
  const elements =
    value.type === "ArrayExpression"
      ? [...value.elements.filter((one) => one !== null), ...pushedInto(list, file)]
      : [];
  if (elements.length > 0)
    return plainestOf(elements, (one) =>
      one.type === "SpreadElement" ? failureOfElements(one.argument, file) : failureOf(one, file),
    );
  const mapper = value.type === "CallExpression" && methodName(value) === "map" && value.arguments[0];
  const fn = mapper && functionOf(mapper, file);
  // A mapper that only picks a field gives promises that were made elsewhere.
  if (fn && unwrap(fn.node.body).type !== "MemberExpression") return failureAwaiting(fn);
  return failureAt("unread", callTaking(list) ?? list, file);
});

/** With no body to read, there are the facts, then the types, and last of all the name. */
function failureOfUnread(call: CallExpression, file: File): Answer {
  const api = promiseApiOf(call, file);
  if (api) return api.rejects === "outside" ? failureAt("outside", call, file) : undefined;
  if (ONLY_WAITS.test(lastName(call.callee)) || methodName(call) === "emit") return undefined;
  if (isPromiseByType(call, file.sourceCode) === false) return undefined;
  const namesakes = namesakesOf(call, file).filter(({ node }) => !isPlaceholder(node));
  const [first, ...others] = namesakes.map((namesake) => failureOfOwnCall(call, namesake, file));
  if (namesakes.length > 0 && others.every((other) => other?.source === first?.source)) return first;
  const failure = failureByTypes(call, "awaited", file, failureAt("unread", call, file));
  if (failure?.source !== "unread") return failure;
  if (isNamedLikeRequest(call)) return { ...failure, source: "outside" };
  // What is given nothing but async work, as a lock or a queue is, fails as that work does.
  const [work, more] = call.arguments;
  return isFunction(work) && work.async && !more ? through(call, file, failureIn({ node: work, file })) : failure;
}

function failureOfCall(call: CallExpression, file: File): Answer {
  const made = runtimeCallBehind(call, file);
  if (made) return failureOfWrapped(made, file);
  const handler = file.handlerAt.get(call);
  if (handler?.kind === "promise") return failureAfter(handler, file);
  const [first] = call.arguments;
  const receiver = receiverOf(call);
  const name = dottedName(call.callee);
  if (receiver && (methodName(call) === "then" || methodName(call) === "finally"))
    return plainerOf(failureOf(receiver, file), () =>
      isFunction(first) ? failureIn({ node: first, file }) : undefined,
    );
  if (COMBINATORS.has(name)) return first && failureOfElements(first, file);
  if (name === "Promise.resolve") return first?.type === "CallExpression" ? failureOf(first, file) : undefined;
  if (name === "Promise.allSettled") return undefined;
  if (name === "Promise.reject") return failureAt("rejection", call, file);
  const fn = functionCalledBy(call, file);
  if (fn && !isPlaceholder(fn.node)) return failureOfOwnCall(call, fn, file);
  return isKnownRequest(call, file) ? failureAt("outside", call, file) : failureOfUnread(call, file);
}

/** The values that a file gives to a field, such as `this.ready`. */
export function assignedTo(field: Node, file: File): Node[] {
  const name = dottedName(field);
  const assignments = name.startsWith("this.") ? (file.assignments.get(lastName(field)) ?? []) : [];
  return assignments.filter(({ left }) => dottedName(left) === name).map(({ right }) => right);
}

function failureOfValue(node: Node, file: File): Answer {
  const value = resolve(node, file.sourceCode);
  const executor = executorOf(value);
  if (executor) return failureOfExecutor(executor, file);
  if (value.type === "CallExpression") return failureOfCall(value, file);
  if (value.type === "MemberExpression") return plainestOf(assignedTo(value, file), (given) => failureOf(given, file));
  if (value.type === "ImportExpression") return failureAt("unread", value, file);
  return value.type === "ConditionalExpression" || value.type === "LogicalExpression"
    ? failureOf(value, file)
    : undefined;
}

/** How an expression that is taken to be a promise rejects. */
export const failureOf = once((node: Node, file): Answer =>
  plainestOf(alternativesOf(node), (value) => failureOfValue(value, file)),
);

/** How a function throws at once, by itself or in the functions that it calls, up to `reach` calls away. */
export function throwIn(fn: Place<FunctionNode> | undefined, reach = 2): Answer {
  if (!fn || fn.node.async || isPlaceholder(fn.node)) return undefined;
  const { node, file } = fn;
  const { nodes, calls } = waysOutOf(node, file);
  const own = nodes.find((way) => way.type === "ThrowStatement" || parsesData(way));
  if (own) return failureAt("throw", own, file);
  const ofCall = (call: Node): Answer =>
    through(call, file, throwIn(functionCalledBy(call as CallExpression, file), reach - 1));
  return reach > 0 ? plainestOf(calls, ofCall) : undefined;
}

export interface Exit {
  readonly node: Node;
  readonly failure: Failure;
}

/** Each place by which a failure leaves a function, in source order. */
export function exitsOf(fn: FunctionNode, file: File): Exit[] {
  return waysOutOf(fn, file).nodes.flatMap((node) => {
    const failure = failureLeaving(node, fn, file);
    return failure ? { node, failure } : [];
  });
}

/** The first exit, leaving out those that were foreseen if there are others. */
export function firstExit(exits: readonly Exit[]): Exit | undefined {
  return exits.find(({ failure }) => !failure.isForeseen) ?? exits[0];
}
