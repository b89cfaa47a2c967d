// HTTP responses whose `end` the code waits for, with nothing for the case that it never comes.
import { CUT_SHORT_EVENTS, isRequest } from "../../knowledge/facts/platform/emitters.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { nameFor } from "../promises/function-uses.ts";
import { mentionsOf, variableOf } from "../syntax/bindings.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import {
  callTaking,
  isFunction,
  methodName,
  parametersOf,
  receiverOf,
  stringValue,
  type Call,
  type FunctionNode,
  type Node,
} from "../syntax/nodes.ts";
import { withoutChaining } from "../syntax/without-chaining.ts";
import { functionCalledBy } from "../values/value-of.ts";
import { emittersIn } from "./find-emitters.ts";
import { eventOf, usesOfEmitter, watchersOf, type EmitterUses } from "./follow-emitter.ts";
import { areAllUses } from "./follow-resource.ts";

export interface Unguarded {
  /** The call that listens for `end`, or else the one that pipes it. */
  readonly call: Call;
  readonly listensForEnd: boolean;
}

const MAX_CALLERS = 3;

/** The parameters of callbacks by which a value first comes into this file. There are none if that is not known. */
function entriesOf(value: Node | undefined, file: File, steps = MAX_CALLERS): Node[] {
  const definition = value && variableOf(withoutChaining(value), file.sourceCode)?.defs[0];
  if (definition?.type !== "Parameter" || !isFunction(definition.node)) return [];
  const fn: FunctionNode = definition.node;
  const index = (parametersOf(fn) as Node[]).indexOf(definition.name);
  const calls = (file.calls.get(nameFor(fn)) ?? []).filter((call) => functionCalledBy(call, file)?.node === fn);
  if (calls.length === 0) return index === 0 && isCallback(fn, file) ? [definition.name] : [];
  return steps > 0 ? calls.flatMap((call) => entriesOf(call.arguments[index], file, steps - 1)) : [];
}

function isCallback(fn: FunctionNode, { sourceCode }: File): boolean {
  return mentionsOf(fn, sourceCode).some(callTaking);
}

/** The request that a callback is given to, where a library that is known makes it. */
function requestAnswering(callback: Node, file: File): EmitterUses | undefined {
  const taker = callTaking(callback);
  return emittersIn(file).find(
    ({ emitter, call, uses }) =>
      isRequest(emitter) &&
      !emitter.modules.includes("http2") &&
      (call === taker || uses.members.some((member) => member.call === taker && eventOf(member) === "response")),
  )?.uses;
}

const hearsOfLoss = ({ members }: EmitterUses): boolean =>
  members.some((member) => CUT_SHORT_EVENTS.has(eventOf(member) ?? ""));

function isUnguardedResponse(parameter: Node, file: File): boolean {
  const uses = usesOfEmitter({ parameter }, file);
  if (!areAllUses(uses) || watchersOf(uses).length > 0 || hearsOfLoss(uses)) return false;
  const request = requestAnswering(parameter.parent ?? parameter, file);
  // Whatever makes the request, a stream to read that has a `statusCode` is its response.
  if (!request) return uses.members.some(({ name }) => name === "statusCode");
  return !request.members.some((member) => eventOf(member) === "close");
}

export const responsesCutShortIn = oncePerFile((file): Unguarded[] => {
  const ends = callsNamed(file, ["on", "once"]).filter((call) => stringValue(call.arguments[0]) === "end");
  const judged = new Set<Node>();
  return [...ends, ...callsNamed(file, ["pipe"])].flatMap((call) => {
    const entries = entriesOf(receiverOf(call), file).filter((entry) => !judged.has(entry));
    for (const entry of entries) judged.add(entry);
    const isUnguarded = entries.some((entry) => isUnguardedResponse(entry, file));
    return isUnguarded ? { call, listensForEnd: methodName(call) !== "pipe" } : [];
  });
});
