// A busy flag, or a promise that is kept for other callers, which only a success resets.
import { CLOSES } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { destinationOf } from "../../model/handlers/where-a-throw-lands.ts";
import { plainestOf, type Failure } from "../../model/promises/failure.ts";
import { failureOf } from "../../model/promises/how-it-fails.ts";
import { findVariable, resolve, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  argumentOf,
  callTaking,
  closest,
  contains,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  stepsOf,
  unwrap,
  type FunctionNode,
  type Node,
} from "../../model/syntax/nodes.ts";
import { stepsBefore } from "./released-handle.ts";
import { exitsOnFailure } from "./skipped-releases.ts";
import { changeBy, type Change } from "./state-changes.ts";

export interface SkippedReset extends Change {
  readonly reset: Node;
  /** The function that a failure leaves early, or the `then` whose callback it skips. */
  readonly work: Node;
  readonly failure: Failure;
  readonly isHarmful: boolean;
}

/** The expressions that a function has as statements, outside its handlers and `finally` blocks. */
function expressionsIn(node: Node | null): Node[] {
  if (node?.type === "BlockStatement") return node.body.flatMap(expressionsIn);
  if (node?.type === "IfStatement") return [node.consequent, node.alternate].flatMap(expressionsIn);
  if (node?.type === "TryStatement") return expressionsIn(node.block);
  if (node?.type === "ExpressionStatement") return [unwrap(node.expression)];
  return node && /^(Call|Assignment)Expression$/.test(node.type) ? [node] : [];
}

const ownNodes = (code: Node, { sourceCode }: File): Node[] =>
  isFunction(code) ? [] : descendants(code, sourceCode, (node) => !isFunction(node));

function isStartOf(reset: Change, node: Node): boolean {
  const change = changeBy(node);
  return change?.target === reset.target && change.kind === reset.kind && !change.isReset;
}

/** Whether a setter's state is true from the first render, as in `useState(true)`. */
function startsSet(reset: Node, { sourceCode }: File): boolean {
  const declared = isCall(reset) ? variableOf(reset.callee, sourceCode)?.defs[0]?.node : undefined;
  const made = declared?.type === "VariableDeclarator" ? declared.init : undefined;
  const initial = isCall(made) && lastName(made.callee) === "useState" ? made.arguments[0] : undefined;
  return initial?.type === "Literal" && initial.value === true;
}

/** The promises that a step waits for, and whose failure takes the function out of it. */
function waitsIn(step: Node, file: File): Node[] {
  return ownNodes(step, file).flatMap((node) => {
    if (node.type !== "AwaitExpression") return [];
    const { handler } = destinationOf(node, file);
    const leaves = handler?.body && /^(Return|Throw)Statement$/.test(stepsOf(handler.body).at(-1)?.type ?? "");
    return !handler || !contains(step, handler.site) || leaves ? node.argument : [];
  });
}

/** Where the state was set, and the promises that have to be fulfilled from there to the reset. */
function wayTo(reset: Node, change: Change, fn: FunctionNode, file: File): { start?: Node; waits: Node[] } {
  const waits: Node[] = [];
  const startIn = (step: Node): Node | undefined => ownNodes(step, file).find((node) => isStartOf(change, node));
  for (const step of stepsBefore(reset, file)) {
    const start = startIn(step);
    waits.push(...waitsIn(step, file).filter(({ range }) => !start || range[0] > start.range[0]));
    if (start) return { start, waits };
  }
  const taker = callTaking(fn);
  const source = taker && methodName(taker) === "then" ? receiverOf(taker) : undefined;
  if (source) waits.push(source);
  const earlier = change.kind === "busy" && source ? stepsBefore(fn, file, fn).map(startIn).find(Boolean) : undefined;
  return { start: earlier ?? closest(fn, (node) => isStartOf(change, node)), waits };
}

/** Whether some code that runs after a failure of `fn` changes the state, itself or through a function of the file. */
function isRestored({ target }: Change, reset: Node, fn: FunctionNode, file: File): boolean {
  const { sourceCode } = file;
  const name = lastName(
    fn.id ?? ("id" in fn.parent && fn.parent.id ? fn.parent.id : "key" in fn.parent ? fn.parent.key : fn),
  );
  const places = [reset, ...(name ? callsNamed(file, [name]) : [])];
  const holdsPlace = (code: Node): boolean => places.some((place) => contains(code, place));
  // A handler may be put on the promise once that has a name.
  const isSamePromise = (promise: Node | undefined): boolean =>
    !!promise && (dottedName(promise) === target || holdsPlace(resolve(promise, sourceCode)));
  const isNear = (code: Node): boolean =>
    contains(fn, code) || holdsPlace(code) || (isCall(code) && isSamePromise(receiverOf(code)));
  const afterFailure = [
    ...file.tries.filter(isNear).flatMap(({ handler, finalizer }) => [handler, finalizer]),
    ...callsNamed(file, ["catch", "finally", "then"])
      .filter(isNear)
      .map((call) => call.arguments[methodName(call) === "then" ? 1 : 0]),
  ].filter((code) => !!code);
  const closesOwner = (node: Node): boolean =>
    isCall(node) && CLOSES.test(methodName(node)) && target.startsWith(`${dottedName(receiverOf(node) ?? node)}.`);
  const changes = (node: Node): boolean =>
    changeBy(node)?.target === target || dottedName(node) === target || closesOwner(node);
  const calledBy = (node: Node): Node | undefined => resolveFunction(isCall(node) ? node.callee : node, sourceCode);
  const reached = afterFailure.flatMap((code) => descendants(code, sourceCode));
  const called = new Set([...afterFailure, ...reached.filter(isCall)].flatMap((node) => calledBy(node) ?? []));
  if (reached.some(changes) || [...called].some((code) => descendants(code, sourceCode).some(changes))) return true;
  // A later reset may be past the handler: after the `try`, or in a `then` that follows the `catch`.
  const around = closest(
    reset,
    (node) => node.type === "TryStatement" || (isCall(node) && methodName(node) === "catch"),
  );
  const home = around && closest(around, isFunction);
  return (
    !!home &&
    descendants(home, sourceCode).some((node) => node.range[0] > around.range[1] && changeBy(node)?.target === target)
  );
}

/** The stored promise's failure, where it is what the reset waits for or what the reset is part of. */
function failureOfCached(start: Node, reset: Node, waits: readonly Node[], file: File): Failure | undefined {
  const { target, value } = changeBy(start) ?? {};
  const stored = value && resolve(value, file.sourceCode);
  if (!isCall(stored)) return undefined;
  if (contains(stored, reset)) return waits.map((wait) => failureOf(wait, file)).find(Boolean);
  const isStored = (wait: Node): boolean => dottedName(wait) === target || resolve(wait, file.sourceCode) === stored;
  return waits.some(isStored) ? failureOf(stored, file) : undefined;
}

/** Whether the function that stores a promise gives the stored one to a later caller, in place of a new one. */
function isReused(start: Node, { target }: Change, file: File): boolean {
  if (start.type === "AssignmentExpression" && start.operator !== "=") return true;
  const home = closest(start, isFunction);
  const isEarlierRead = (node: Node): boolean => node.range[1] <= start.range[0] && dottedName(node) === target;
  return !!home && ownNodes(home.body, file).some(isEarlierRead);
}

/**
 * A call that cannot be read is often an action of a store, which handles its own failures. It counts where the code has
 * a handler for it, or where it is made on a part of a client, as `api.orders.create()` is.
 */
function isLikely(failure: Failure, file: File): boolean {
  const [{ node }, further] = failure.path;
  if (failure.source !== "unread" || failure.isForeseen) return !failure.isForeseen;
  const receiver = isCall(node) && !further ? receiverOf(node) : undefined;
  return receiver?.type === "MemberExpression" || destinationOf(node, file).handler !== undefined;
}

function judge(reset: Node, fn: FunctionNode, file: File): SkippedReset | undefined {
  const change = changeBy(reset);
  if (!change?.isReset) return undefined;
  const { start, waits } = wayTo(reset, change, fn, file);
  const [first] = waits;
  if (!first || !(start ?? (change.kind === "busy" && startsSet(reset, file)))) return undefined;
  // State that the function declares ends with it.
  const declared = findVariable(change.target.split(".")[0] ?? "", reset, file.sourceCode)?.defs[0];
  if (declared?.type === "Variable" && declared.name.name === change.target && contains(fn, declared.node))
    return undefined;
  const failure =
    change.kind === "busy"
      ? plainestOf(waits, (wait) => failureOf(wait, file))
      : start && isReused(start, change, file) && failureOfCached(start, reset, waits, file);
  if (!failure || isRestored(change, reset, fn, file)) return undefined;
  const work = fn.async ? fn : (callTaking(fn) ?? fn);
  return {
    ...change,
    reset,
    work,
    failure,
    isHarmful:
      (change.kind === "cached" ? !failure.isForeseen : isLikely(failure, file)) && !exitsOnFailure(first, file),
  };
}

/** One for each function, at its last reset, since one `finally` mends them all. */
export function skippedResetsIn(file: File): SkippedReset[] {
  const callbacks = callsNamed(file, ["then"])
    .map((call) => argumentOf(call, 0))
    .filter(isFunction);
  return [...new Set([...file.asyncFunctions, ...callbacks])].flatMap((fn) => {
    const found = expressionsIn(fn.body).flatMap((reset) => judge(reset, fn, file) ?? []);
    return found.slice(-1);
  });
}
