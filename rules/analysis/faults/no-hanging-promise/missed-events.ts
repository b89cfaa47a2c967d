// Promises that wait for an event which a failure does not fire.
import type { TSESTree } from "@typescript-eslint/utils";
import { isChild } from "../../knowledge/facts/platform/emitters.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import { ALWAYS_LOAD, SUCCESS_EVENTS } from "../../knowledge/facts/platform/promises.ts";
import { RESPONSE_NAME } from "../../knowledge/words/outcome-names.ts";
import { LOGGER_METHOD } from "../../knowledge/words/value-names.ts";
import { FRAME_NAME } from "../../knowledge/words/waiting.ts";
import type { File } from "../../model/handlers/file.ts";
import { emittersIn } from "../../model/resources/find-emitters.ts";
import { eventOf } from "../../model/resources/follow-emitter.ts";
import { areAllUses, type Member } from "../../model/resources/follow-resource.ts";
import { responsesCutShortIn } from "../../model/resources/responses-cut-short.ts";
import { resolve, resolveFunction, variableOf } from "../../model/syntax/bindings.ts";
import { memoizeWeakly } from "../../model/syntax/memoize.ts";
import {
  callOf,
  closest,
  contains,
  descendants,
  dottedName,
  isCall,
  isFunction,
  lastName,
  methodName,
  receiverOf,
  rootOf,
  stringValue,
  unwrap,
  type Node,
} from "../../model/syntax/nodes.ts";
import { withoutChaining } from "../../model/syntax/without-chaining.ts";
import type { Executor } from "./executors.ts";
import { onlyLogs } from "./unsettled-failures.ts";

export interface MissedEvent {
  readonly node: Node;
  /** Nothing listens for `error`, or its listener only logs, or a response fires none. */
  readonly shape: "event" | "logged" | "cutShort";
  readonly event: string;
  /** The failure is an `error` event of Node's that nothing can be listening for. */
  readonly isUncaught?: boolean;
  /** The stream is another function's, which may be watching it. */
  readonly isBorrowed?: boolean;
}

/** The event and its target, where a node adds a listener. */
function listenedAt(node: Node): { event: string; target: Node | undefined; listener: Node } | undefined {
  if (node.type === "AssignmentExpression" && node.left.type === "MemberExpression") {
    const name = lastName(node.left);
    return name.startsWith("on")
      ? { event: name.slice(2), target: unwrap(node.left.object), listener: node.right }
      : undefined;
  }
  if (node.type !== "CallExpression") return undefined;
  if (!LISTENER_METHODS.has(methodName(node)) && lastName(node.callee) !== "addEventListener") return undefined;
  const [event, listener] = node.arguments;
  return listener && { event: stringValue(event) ?? "", target: receiverOf(node), listener };
}

const listensForErrors = memoizeWeakly((code: Node, { sourceCode }: File) =>
  descendants(code, sourceCode).some((node) =>
    ["error", "loadend", "close", ""].includes(listenedAt(node)?.event ?? "none"),
  ),
);

function canFailToLoad(target: Node | undefined, { sourceCode }: File): boolean {
  if (!target) return false;
  const made = resolve(target, sourceCode);
  const tag = isCall(made) ? stringValue(made.arguments[0]) : undefined;
  // A server's response tells of a lost client by `close`, and not by `error`.
  const firesNoError = (name: string): boolean =>
    ALWAYS_LOAD.has(name) || FRAME_NAME.test(name) || RESPONSE_NAME.test(name);
  // A bare emitter fires only what its owner emits.
  const isSilent = isCall(made) && lastName(made.callee) === "EventEmitter" && !/emit\(\W*error/.test(sourceCode.text);
  return !isSilent && ![lastName(target), lastName(made), tag ?? ""].some(firesNoError);
}

function hasTimeout({ nodes, settling }: Executor): boolean {
  return nodes.some(
    (node) => isCall(node) && dottedName(node.callee).replace("window.", "") === "setTimeout" && settling.has(node),
  );
}

/** The listeners for success that are the promise's only way to end. */
function waitsForSuccessAlone(executor: Executor, file: File): MissedEvent[] {
  if (executor.rejects.length > 0) return [];
  return executor.nodes.flatMap((node): MissedEvent[] => {
    const listened = executor.resolving.has(node) ? listenedAt(node) : undefined;
    if (!listened || !SUCCESS_EVENTS.has(listened.event) || !executor.resolving.has(listened.listener)) return [];
    const { event, target } = listened;
    const around = closest(executor.promise, isFunction) ?? executor.fn;
    const endsInTime = executor.nodes.some(
      (other) => isCall(other) && lastName(other.callee) === "setTimeout" && executor.resolving.has(other),
    );
    if (endsInTime || !target || !canFailToLoad(target, file) || listensForErrors(around, file)) return [];
    const callee = node.type === "AssignmentExpression" ? node.left : (node as TSESTree.CallExpression).callee;
    if (!/^(on|once|addListener)$/.test(lastName(callee))) return [{ node: callee, shape: "event", event }];
    const root = rootOf(target);
    const maker = resolve(root, file.sourceCode);
    const isUncaught = isCall(maker) && contains(executor.fn, maker) && root === withoutChaining(target);
    const isBorrowed =
      root.type === "ThisExpression" || variableOf(root, file.sourceCode)?.defs[0]?.type === "Parameter";
    return [{ node: callee, shape: "event", event, isUncaught, isBorrowed }];
  });
}

function isOnlyLogged({ call }: Member, { settling }: Executor, { sourceCode }: File): boolean {
  const listener = call?.arguments[1];
  if (!listener || stringValue(call.arguments[0]) !== "error") return false;
  const fn = resolveFunction(listener, sourceCode);
  return fn ? !settling.has(fn) && onlyLogs(fn.body) : LOGGER_METHOD.test(dottedName(listener));
}

/** The `error` listeners that only log, of a child, a file or a request whose success is the one way to settle. */
function listenersThatOnlyLog(executor: Executor, file: File): MissedEvent[] {
  const listens = (node: Node): boolean => node.type === "CallExpression" && listenedAt(node)?.event === "error";
  if (!executor.nodes.some(listens)) return [];
  return emittersIn(file).flatMap(({ emitter, call, uses }): MissedEvent[] => {
    if (emitter.life !== "task" || !contains(executor.fn, call) || !areAllUses(uses)) return [];
    const failures = uses.members.filter((member) => eventOf(member) === "error");
    if (!failures.every((member) => member.file === file && isOnlyLogged(member, executor, file))) return [];
    const success = uses.members.find((member) => {
      const [event = "", listener] = [eventOf(member), member.call?.arguments[1]];
      if (!listener || member.file !== file || !(isChild(emitter) ? event === "exit" : SUCCESS_EVENTS.has(event)))
        return false;
      const code = resolveFunction(listener, file.sourceCode) ?? listener;
      return [...executor.resolves, ...executor.rejects].every((read) => contains(code, read));
    });
    return success && failures[0] ? [{ node: failures[0].node, shape: "logged", event: eventOf(success) ?? "" }] : [];
  });
}

function responsesWithNoEnd(executor: Executor, file: File): MissedEvent[] {
  const own = responsesCutShortIn(file).filter(({ call }) => executor.nodes.includes(call));
  // A promise that is fulfilled before the body comes waits for nothing.
  const waits = ({ call }: (typeof own)[number]): boolean =>
    !executor.resolves.some(
      (read) =>
        closest(read, isFunction) === closest(call, isFunction) &&
        callOf(read) &&
        contains(closest(read, ({ type }) => type === "BlockStatement") ?? read, call),
    );
  return own.length === 0 || hasTimeout(executor)
    ? []
    : own.filter(waits).map(({ call }) => ({ node: call.callee, shape: "cutShort", event: "end" }));
}

export function missedEventsIn(executor: Executor, file: File): MissedEvent[] {
  return [responsesWithNoEnd, waitsForSuccessAlone, listenersThatOnlyLog].flatMap((find) => find(executor, file));
}
