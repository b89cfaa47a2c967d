// `error` listeners that are added only after the emitter has had time to fail.
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import type { File } from "../../model/handlers/file.ts";
import { emittersIn, valuesGivenTo } from "../../model/resources/find-emitters.ts";
import { eventOf, usesOfEmitter, watchersOf, type EmitterUses } from "../../model/resources/follow-emitter.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  argumentOf,
  callTaking,
  closest,
  contains,
  descendants,
  isCall,
  isFunction,
  methodName,
  receiverOf,
  stringValue,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { valueOf } from "../../model/values/value-of.ts";

export interface LateListener {
  readonly call: Call;
  /** What it comes after, as a message says it. */
  readonly after: string;
}

const namesError = (call: Call): boolean => stringValue(call.arguments[0]) === "error";

/** The event of the same emitter in whose listener a node is written. */
function eventAround(node: Node, { members }: EmitterUses): string | undefined {
  const events = members.map((member) => {
    const listener = member.call && argumentOf(member.call, 1);
    return isFunction(listener) && contains(listener, node) ? eventOf(member) : undefined;
  });
  return events.find(Boolean);
}

function followsAwait(node: Node, maker: Call, { sourceCode }: File): boolean {
  const fn = closest(maker, isFunction);
  if (!fn?.async || closest(node, isFunction) !== fn) return false;
  return descendants(fn.body, sourceCode, (inner) => !isFunction(inner)).some((wait) => {
    if (wait.type !== "AwaitExpression" || wait.range[0] < maker.range[1] || wait.range[1] > node.range[0])
      return false;
    // A wait in a branch of its own may not be on the way.
    const block = closest(wait, ({ type }) => type === "BlockStatement" || type === "IfStatement");
    return block !== undefined && contains(block, node);
  });
}

function lateListenerOf(maker: Call, uses: EmitterUses, startsAtOnce: boolean, file: File): LateListener[] {
  function delayOf(node: Node): string | undefined {
    const event = eventAround(node, uses);
    if (event) return `\`${event}\``;
    return startsAtOnce && followsAwait(node, maker, file) ? "an `await`" : undefined;
  }
  const call = uses.members.find((member) => member.call && eventOf(member) && namesError(member.call))?.call;
  // What the same function did with the variable before was done to another value.
  const watchers = watchersOf(uses).filter(
    ({ node }) => node.range[1] > maker.range[0] || closest(node, isFunction) !== closest(maker, isFunction),
  );
  if (!call || !delayOf(call.callee) || uses.leaves || !watchers.every((one) => one.file === file && delayOf(one.node)))
    return [];
  return [{ call, after: delayOf(call.callee) ?? "" }];
}

/** Whether a `new` is of one of the project's classes, which emits `error`. */
function makesEmitter(maker: Call, file: File): boolean {
  const made = maker.type === "NewExpression" ? valueOf(maker.callee, file) : undefined;
  if (made?.kind !== "class") return false;
  return callsNamed(made.file, ["emit"]).some(
    (call) => namesError(call) && receiverOf(call)?.type === "ThisExpression" && contains(made.node, call),
  );
}

/** The project's own emitters that are given an `error` listener inside another listener. */
function ownEmittersIn(listeners: readonly Call[], file: File): Set<Call> {
  const makers = listeners.flatMap((call) => {
    const [fn, receiver] = [closest(call, isFunction), receiverOf(call)];
    const outer = fn && callTaking(fn);
    return outer && receiver && LISTENER_METHODS.has(methodName(outer)) ? valuesGivenTo(receiver, file) : [];
  });
  return new Set(makers.filter(isCall).filter((maker) => makesEmitter(maker, file)));
}

export function lateListenersIn(file: File): LateListener[] {
  const listeners = callsNamed(file, LISTENER_METHODS).filter(namesError);
  if (listeners.length === 0) return [];
  const found = [
    ...emittersIn(file).flatMap(({ call, uses, emitter }) =>
      emitter.isWatched || emitter.life === "setup" ? [] : lateListenerOf(call, uses, !emitter.waitsFor, file),
    ),
    ...[...ownEmittersIn(listeners, file)].flatMap((maker) =>
      lateListenerOf(maker, usesOfEmitter({ value: maker }, file), false, file),
    ),
  ];
  return [...new Map(found.map((late) => [late.call, late])).values()];
}
