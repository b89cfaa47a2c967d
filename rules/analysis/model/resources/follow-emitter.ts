// What is done with an emitter, and who listens to it.
import { CHAINING_METHODS, FAILURE_RECEIVERS, PROXY_METHODS } from "../../knowledge/facts/platform/emitters.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import type { File } from "../handlers/file.ts";
import {
  closest,
  consumerOf,
  dottedName,
  isFunction,
  methodName,
  rootOf,
  stringValue,
  type Call,
  type FunctionNode,
} from "../syntax/nodes.ts";
import { functionOf } from "../values/value-of.ts";
import type { Place } from "../values/value.ts";
import { usesOf, type Member, type Route, type Start, type Uses } from "./follow-resource.ts";

export interface EmitterUses extends Uses {
  /** The calls of `pipe` that it is either end of. */
  readonly pipes: readonly Call[];
}

/** Follows an emitter, also through its chained methods and through `pipe`, which returns its argument. */
export function usesOfEmitter(start: Start, file: File, callers?: Route["callers"]): EmitterUses {
  const pipes: Call[] = [];
  const givesBack: Route["givesBack"] = (call, role) => {
    const isPipe = methodName(call) === "pipe";
    if (isPipe) pipes.push(call);
    // `return this.client.connect()` is returned to be waited for. Whoever listens does so through the field.
    const isOnlyAwaited =
      methodName(call) === "connect" &&
      consumerOf(call).type === "ReturnStatement" &&
      rootOf(call).type === "ThisExpression";
    return role === "argument" ? isPipe : CHAINING_METHODS.has(methodName(call)) && !isOnlyAwaited;
  };
  return { ...usesOf(start, file, { givesBack, callers }), pipes };
}

/** The event that a member adds a listener for. One that is worked out may be `error`, and is taken to be. */
export function eventOf({ name, call }: Pick<Member, "name" | "call">): string | undefined {
  return LISTENER_METHODS.has(name) ? (stringValue(call?.arguments[0]) ?? "error") : undefined;
}

/** The functions that listen for one of some events. One that cannot be read is undefined. */
export function listenersFor(events: ReadonlySet<string>, { members }: Uses): (Place<FunctionNode> | undefined)[] {
  return members.flatMap((member) => {
    const listener = events.has(eventOf(member) ?? "") && member.call?.arguments[1];
    return listener ? [functionOf(listener, member.file)] : [];
  });
}

export function receivesFailure(member: Member): boolean {
  const { name, call, file } = member;
  if (!name || FAILURE_RECEIVERS.has(name) || eventOf(member) === "error") return true;
  const last = PROXY_METHODS.has(name) ? call?.arguments.at(-1) : undefined;
  return last !== undefined && functionOf(last, file) !== undefined;
}

/** A hook that need not be there cannot be relied on to add the listener. */
function isOptionalHook(call: Call): boolean {
  if (call.type === "CallExpression" && call.optional) return true;
  const guard = closest(call, (node) => node.type === "IfStatement" || isFunction(node));
  return (
    guard?.type === "IfStatement" &&
    !guard.alternate &&
    dottedName(guard.test) !== "" &&
    dottedName(guard.test) === dottedName(call.callee)
  );
}

/** The places that listen for an emitter's failure, or hand it to code that may. */
export function watchersOf({ members, takers }: Uses): Place[] {
  return [...members.filter(receivesFailure), ...takers.filter(({ node }) => !isOptionalHook(node))];
}
