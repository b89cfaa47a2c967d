// A callback is to be called once. These are ways to call it too early, once more, or never.
import { LISTENER_REMOVERS, START_EVENTS } from "../../knowledge/facts/platform/callbacks.ts";
import { PROMISE_METHODS } from "../../knowledge/facts/platform/language.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import { CALLBACK_NAMES } from "../../knowledge/words/function-names.ts";
import { NEXT_HANDLER } from "../../knowledge/words/outcome-names.ts";
import { reportsSuccess } from "../../model/handlers/error-first-callbacks.ts";
import type { File } from "../../model/handlers/file.ts";
import { listenersIn } from "../../model/resources/listeners.ts";
import { mentionsOf, readsOf, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { stepsBesideLogs } from "../../model/syntax/log-lines.ts";
import {
  callOf,
  callTaking,
  closest,
  consumerOf,
  contains,
  descendants,
  dottedName,
  expressionOf,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  stepsOf,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { mayBeWrapped } from "./repeated-callbacks.ts";

export interface Miscount {
  readonly shape: "calledAtOnce" | "afterStart" | "perItem" | "neverCalled";
  readonly node: Node;
}

const NAMES = [...CALLBACK_NAMES, NEXT_HANDLER];

function callbackNamedBy(node: Node, { sourceCode }: File): Variable | undefined {
  const variable = NAMES.includes(lastName(node)) ? variableOf(node, sourceCode) : undefined;
  return variable?.defs[0]?.type === "Parameter" && !mayBeWrapped(variable) ? variable : undefined;
}

/** The call that a step makes, as a statement or to return its value. */
function callMadeBy(step: Node | undefined): Call | undefined {
  const value = step && expressionOf(step);
  return isCall(value) ? value : undefined;
}

/** The name by which a listener calls back whatever happens: it is the callback, or calls it under no test. */
function alwaysCalledBy(code: Node, file: File): Node | undefined {
  if (!isFunction(code)) return callbackNamedBy(code, file) && code;
  const steps = stepsOf(code.body);
  if (steps.some(({ type }) => type === "IfStatement")) return undefined;
  return steps.map((step) => callMadeBy(step)?.callee).find((callee) => callee && callbackNamedBy(callee, file));
}

/** An `error` listener that calls back, and stays on once the listener for the emitter's start has. */
function failuresAfterStart(file: File): Miscount[] {
  const listeners = listenersIn(file);
  return listeners.flatMap(({ call, event, emitter, code }): Miscount | [] => {
    const name = event === "error" ? alwaysCalledBy(code, file) : undefined;
    const home = name && closest(call, isFunction);
    if (!name || !home || callsNamed(file, LISTENER_REMOVERS).some((remover) => contains(home, remover))) return [];
    const callsBackToo = listeners.some((other) => {
      const success = other.emitter === emitter && START_EVENTS.has(other.event) && alwaysCalledBy(other.code, file);
      if (!success || callbackNamedBy(success, file) !== callbackNamedBy(name, file)) return false;
      // An emitter that is closed at once has no later failure.
      const closes = (node: Node): boolean => isCall(node) && TIDIES.test(methodName(node));
      return !descendants(other.code, file.sourceCode).some(closes);
    });
    return callsBackToo ? { shape: "afterStart", node: callOf(name) ?? name } : [];
  });
}

/** The `map` or `forEach` whose callback passes a failure on, where the code after it goes on to report a success. */
function loopGoingOnAfter(call: Call, callback: Variable): Node | undefined {
  const fn = closest(call, isFunction);
  const loop = fn && callTaking(fn);
  if (!loop || !/^(map|forEach)$/.test(methodName(loop)) || contains(loop, callback.identifiers[0] ?? loop))
    return undefined;
  // An assignment beside the call may be what keeps the others back.
  const exit = consumerOf(call);
  const isAlone = exit.type === "ReturnStatement" && stepsBesideLogs(exit.parent).length === 1;
  const home = closest(loop, isFunction);
  const last = home && callMadeBy(stepsOf(home.body).at(-1));
  const succeeds =
    last &&
    last.range[0] > loop.range[1] &&
    lastName(last.callee) === callback.name &&
    (reportsSuccess(last) || last.arguments.length === 0);
  return isAlone && succeeds && call.arguments.length > 0 && !reportsSuccess(call) ? loop : undefined;
}

/** A bare `return` in a function that ends with this call of its callback, and calls it in its other guards. */
function silentReturnBefore(last: Call, callback: Variable, { sourceCode }: File): Node | undefined {
  const fn = closest(last, isFunction);
  // Only the callback of some other work is sure to run once. A listener may wait for its next event.
  const [taker] = fn ? mentionsOf(fn, sourceCode).map(callTaking) : [];
  if (!fn || !taker || LISTENER_METHODS.has(methodName(taker)) || callMadeBy(stepsOf(fn.body).at(-1)) !== last)
    return undefined;
  const returns = descendants(fn.body, sourceCode, (node) => !isFunction(node)).filter(
    (node) => node.type === "ReturnStatement",
  );
  const uses = readsOf(callback).filter((read) => contains(fn, read));
  const [silent, other] = returns.filter(({ argument, parent }) => !argument && parent.type === "IfStatement");
  if (!silent || other || silent.parent.type !== "IfStatement") return undefined;
  const answered = returns.filter((exit) => exit.range[1] < silent.range[0] && uses.some((use) => contains(exit, use)));
  const isUsedBefore = (use: Node): boolean =>
    use.range[0] < silent.range[0] && !answered.some((exit) => contains(exit, use));
  // A plain flag says that the callback has been called, or that the work was given up, or waits for the last item.
  const { test } = silent.parent;
  const subject = test.type === "UnaryExpression" ? test.argument : test;
  const isFlag = dottedName(subject) !== "" && !(subject.type === "MemberExpression" && subject.computed);
  const counts = descendants(test, sourceCode).some(
    ({ type }) => type === "UpdateExpression" || type === "BinaryExpression",
  );
  return answered.length > 0 && !uses.some(isUsedBefore) && !isFlag && !counts && !isCall(subject) ? silent : undefined;
}

export function miscountsIn(file: File): Miscount[] {
  const found = file.calls.has("on") || file.calls.has("once") ? failuresAfterStart(file) : [];
  const loops = new Set<Node>();
  for (const call of callsNamed(file, [...NAMES, "resolve"])) {
    if (receiverOf(call)) continue;
    const taker = callTaking(call);
    const isParameter = (): boolean => variableOf(call.callee, file.sourceCode)?.defs[0]?.type === "Parameter";
    if (taker && PROMISE_METHODS.has(methodName(taker)) && isParameter())
      found.push({ shape: "calledAtOnce", node: call });
    const callback = callbackNamedBy(call.callee, file);
    if (!callback) continue;
    const loop = loopGoingOnAfter(call, callback);
    if (loop && !loops.has(loop)) found.push({ shape: "perItem", node: call });
    if (loop) loops.add(loop);
    const silent = silentReturnBefore(call, callback, file);
    if (silent) found.push({ shape: "neverCalled", node: silent });
  }
  return found;
}
