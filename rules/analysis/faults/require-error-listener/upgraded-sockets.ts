// Sockets that node:http has given up. They are often handed on along one path and answered by hand along another.
import { UPGRADE_EVENTS, WRITING_METHODS } from "../../knowledge/facts/platform/emitters.ts";
import { LISTENER_METHODS } from "../../knowledge/facts/platform/node.ts";
import type { File } from "../../model/handlers/file.ts";
import { eventOf, usesOfEmitter, watchersOf } from "../../model/resources/follow-emitter.ts";
import { receiverOfArguments } from "../../model/resources/follow-resource.ts";
import { readsOf, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  callOf,
  callTaking,
  closest,
  contains,
  isFunction,
  lastName,
  memberOf,
  methodName,
  parametersOf,
  stepsOf,
  stringValue,
  withCasts,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { functionOf } from "../../model/values/value-of.ts";

const MAX_CALLS = 3;

/** The code that runs whenever a node does: its block, or the branch or function that it is the whole of. */
function branchOf(node: Node): Node {
  const isBranch = (outer: Node): boolean =>
    /^(BlockStatement|SwitchCase)$/.test(outer.type) ||
    isFunction(outer) ||
    (outer.parent?.type === "IfStatement" && outer.parent.test !== outer);
  return closest(node, isBranch) ?? node;
}

function covers(guard: Node, use: Node): boolean {
  if (!contains(branchOf(guard), use)) return false;
  const branch = branchOf(use);
  const leavesFirst = !contains(branch, guard) && stepsOf(branch).at(-1)?.type === "ReturnStatement";
  return guard.range[0] <= use.range[0] || !leavesFirst;
}

/** The call by which a mention of a socket sends or receives. */
function trafficAt(read: Node): Call | undefined {
  const member = memberOf(read);
  const call = member ? callOf(member) : callTaking(read);
  const name = call ? methodName(call) : "";
  const isTraffic = name === "pipe" || (member && (WRITING_METHODS.has(name) || eventOf({ name, call }) === "data"));
  return isTraffic ? call : undefined;
}

/** The first use of a socket that no listener covers, in its function and in each of this file's that it is given to. */
function unguardedUses(parameter: Node | undefined, file: File, steps = MAX_CALLS): Call[] {
  const variable = parameter && variableOf(parameter, file.sourceCode);
  const reads = variable ? readsOf(variable) : [];
  const guards = reads.filter((read) => {
    const uses = usesOfEmitter({ value: read }, file);
    return watchersOf(uses).length > 0 || (!trafficAt(read) && (uses.leaves || uses.isCollected));
  });
  // A socket that is destroyed in the same breath emits nothing.
  const destroys = reads.filter((read) => lastName(memberOf(read) ?? read) === "destroy");
  const open = reads.filter((read) => !guards.some((guard) => guard !== read && covers(guard, read)));
  const own = open
    .filter((read) => !guards.includes(read) && !destroys.some((end) => branchOf(end) === branchOf(read)))
    .flatMap((read) => trafficAt(read) ?? []);
  const passedOn = open.flatMap((read) => {
    const call = steps > 0 ? callTaking(read) : undefined;
    const fn = call && receiverOfArguments(call.callee, file);
    const index = (call?.arguments as Node[] | undefined)?.indexOf(withCasts(read)) ?? -1;
    return fn?.file === file ? unguardedUses(parametersOf(fn.node)[index], file, steps - 1) : [];
  });
  return [...own.slice(0, 1), ...passedOn];
}

export function unguardedUpgradesIn(file: File): Set<Call> {
  const found = callsNamed(file, LISTENER_METHODS).flatMap(({ arguments: [event, listener] }) => {
    const fn = listener && UPGRADE_EVENTS.has(stringValue(event) ?? "") ? functionOf(listener, file) : undefined;
    return fn?.file === file ? unguardedUses(parametersOf(fn.node)[1], file) : [];
  });
  return new Set(found);
}
